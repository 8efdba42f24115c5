# Features, singular points and cycles, held against vines, monodromy and plain linear algebra.

# A path between random points that stays in the base. On a mesh it crosses one shared face.
crossing_path <- function(base, count) {
  if (base$kind == "mesh") {
    first <- base$cells[sample.int(nrow(base$cells), 1), ]
    shared <- rowSums(matrix(base$cells %in% first, nrow(base$cells)))
    second <- base$cells[pick(as.list(which(shared == ncol(base$cells) - 1))), ]
    inside <- function(cell) proportions(stats::runif(length(cell))) %*% base$vertices[cell, ]
    return(rbind(inside(first), inside(intersect(first, second)), inside(second)))
  }
  random_weights(base, count, generic = TRUE) %*% base$vertices
}

features_hold <- function() {
  case <- derived_case(c(names(base_makers), "square", "strip"))
  spherical <- case$plain$kind == "sphere"
  least <- pick(c(0, 0, 0.31, 1))
  features <- bundle_features(case$bundle, min_persistence = least)
  path <- case$move(crossing_path(case$plain, 3))
  vines <- bundle_vines(case$bundle, path, min_persistence = least, features = TRUE)
  # A knee that is just as long as `least` ends a stretch too.
  long <- abs(vines$death - vines$birth) > least * 1.01 + 1e-9 | least == 0
  stretch <- cumsum(!long | !duplicated(vines$vine))
  at <- case$move(random_points(case$plain, 150))
  bars <- bundle_diagrams(case$bundle, at, min_persistence = least, features = TRUE)
  counts <- table(factor(bars$point, 1:150), factor(bars$feature, features$feature))
  lengths <- abs(bars$death - bars$birth)
  start <- bundle_diagrams(case$bundle, path[1, , drop = FALSE], NULL, least, features = TRUE)
  sheets <- bundle_sheets(case$bundle, min_persistence = least, features = TRUE)
  mean_count <- sum(bundle_mean(case$bundle, "count", min_persistence = least)$value)
  all(
    !anyNA(c(bars$feature, vines$feature[long])),
    tapply(vines$feature[long], stretch[long], function(x) all(x == x[1])),
    identical(sort(start$feature), sort(vines$feature[vines$position == 1 & long])) || least > 0,
    features$dimension[bars$feature] == bars$dimension,
    lengths <= features$persistence[bars$feature] + 1e-9, !is.unsorted(-features$persistence),
    t(counts) <= features$layers, setequal(stats::na.omit(sheets$feature), features$feature),
    sum(features$share) <= mean_count + 1e-9,
    sum(features$share * features$layers) >= mean_count - 1e-9,
    spherical || case$plain$kind == "mesh" || all(abs(colMeans(counts > 0) - features$share) < 0.3)
  )
}

# Whether a small loop around a point moves a diagram point that starts near a bar. The two
# points may be apart in a narrow sector only, so the loop starts in many directions.
permutes <- function(bundle, centre, bar = NULL) {
  turns <- 0.1 + 0:(if (is.null(bar)) 5 else 43)
  !is.na(Position(x = turns, f = function(turn) {
    loop <- sweep(1e-5 * regular_polygon(7, turn), 2, centre, "+")
    colnames(loop) <- colnames(bundle$filtration$base$vertices)
    ends <- bundle_monodromy(bundle, loop, bar$dimension)
    top <- bundle$filtration$threshold
    gap <- function(a, b) ifelse(a == b, 0, abs(pmin(a, top) - pmin(b, top)))
    moved <- gap(ends$birth, ends$end_birth) + gap(ends$death, ends$end_death) > 1e-10
    near <- if (is.null(bar)) {
      TRUE
    } else {
      gap(ends$birth, bar$birth) + gap(ends$death, bar$death) < 0.01
    }
    any(moved & near, na.rm = TRUE)
  }))
}

singularities_hold <- function() {
  base <- base_grid(a = c(0, 1, 3), b = c(0, 2, 3))
  ties <- pick(c(TRUE, FALSE))
  simplices <- simplicial(all_simplices(pick(4:5), 3))
  values <- simplices$dimension * 7 + random_values(length(simplices$cells), 9, ties)
  filtration <- if (pick(c(TRUE, FALSE))) {
    fibered_filtration(simplices$cells, values, base)
  } else {
    random_case(base = base)$filtration
  }
  bundle <- pd_bundle(filtration)
  points <- bundle_singularities(bundle)
  inner <- points[pmin(points$a, points$b, 3 - points$a, 3 - points$b) > 1e-4, ]
  some <- inner[utils::head(sample.int(nrow(inner)), 4), ]
  all(
    pmin(points$a, points$b, 3 - points$a, 3 - points$b) > 0,
    vapply(seq_len(nrow(some)), function(i) permutes(bundle, unlist(some[i, 4:5]), some[i, ]), NA),
    !permutes(bundle, stats::runif(2, 0.1, 2.9))
  )
}

# Whether a chain, given by its cells, is a sum of the boundaries of some cells.
is_boundary <- function(complex, chain, cells) {
  pivots <- list()
  reduce <- function(column) {
    while (length(column) > 0 && !is.null(known <- pivots[[as.character(max(column))]])) {
      column <- c(setdiff(column, known), setdiff(known, column))
    }
    column
  }
  for (cell in cells) {
    column <- reduce(complex$faces[[cell]])
    if (length(column) > 0) pivots[[as.character(max(column))]] <- column
  }
  length(reduce(chain)) == 0
}

# `values` are those of the complex's cells, on the scale of sublevel sets.
represents <- function(rows, bar, complex, values, threshold) {
  names <- vapply(complex$cells, function(cell) toString(sort(cell)), "")
  chain <- match(tapply(rows$vertex, rows$simplex, function(x) toString(sort(x))), names)
  above <- which(complex$dimension == bar$dimension + 1)
  before <- above[which(values[above] < min(bar$death - 1e-9, threshold + 1e-9))]
  by_death <- above[which(values[above] <= bar$death + 1e-9)]
  if (length(chain) == 0 || anyNA(chain) || anyDuplicated(chain)) {
    return(FALSE)
  }
  if (bar$dimension == 0) {
    vertices <- which(complex$dimension == 0)
    joined <- vapply(
      vertices,
      function(v) v == chain[1] || is_boundary(complex, c(v, chain[1]), before),
      NA
    )
    return(setequal(vertices[joined], chain) && abs(min(values[chain]) - bar$birth) < 1e-9)
  }
  all(table(unlist(complex$faces[chain])) %% 2 == 0) &&
    abs(max(values[chain]) - bar$birth) < 1e-9 &&
    !is_boundary(complex, chain, before) &&
    (bar$death == Inf || is_boundary(complex, chain, by_death))
}

cycles_hold <- function() {
  base <- random_base(names(base_makers))
  case <- random_case(base = base)
  bundle <- pd_bundle(case$filtration, min(case$top, 2))
  # With a threshold, a point off the vertices must not tie with it.
  weights <- random_weights(base, 1, generic = !is.null(case$cap) && pick(c(TRUE, TRUE, FALSE)))
  if (!is.null(case$cap) && any(abs(case$cells(weights[1, ]) - case$cap) < 1e-9)) {
    return(TRUE)
  }
  at <- weights %*% base$vertices
  bars <- bundle_diagrams(bundle, at)
  cycles <- bundle_cycles(bundle, at)
  values <- case$cells(weights[1, ])
  sign <- if (case$filtration$superlevel) -1 else 1
  identical(as.list(cycles[3:5]), as.list(bars[cycles$bar, 1:3])) &&
    all(vapply(seq_len(nrow(bars)), function(i) {
      bar <- list(
        dimension = bars$dimension[i], birth = sign * bars$birth[i], death = sign * bars$death[i]
      )
      represents(cycles[cycles$bar == i, ], bar, case$complex, values, case$filtration$threshold)
    }, NA))
}
