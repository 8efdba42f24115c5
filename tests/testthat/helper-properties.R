# Each result that is derived from a bundle, held against plain diagrams, on axes that are shifted,
# rescaled, or dates. The tests and the soak both run these.

# Each gives the type and the numbers of an axis. All keep multiples of 1/8 exact.
axis_changes <- list(
  plain = function(x) x,
  shifted = function(x) x + 2^20,
  tiny = function(x) x * 2^-600,
  huge = function(x) (x - 3) * 2^600,
  odd = function(x) 3 * x - 1000,
  date = function(x) .Date(19800 + 8 * x),
  time = function(x) .POSIXct(1714521600 + 480 * x, "UTC"),
  duration = function(x) .difftime(15 * x, "mins")
)

# The same base with other axes. `move()` takes a matrix of plain points to a data frame of its own.
changed_axes <- function(plain) {
  rigid <- plain$kind %in% c("simplex", "sphere")
  changes <- if (rigid) "plain" else sample(names(axis_changes), ncol(plain$vertices), TRUE)
  changes <- rep_len(axis_changes[changes], ncol(plain$vertices))
  move <- function(points) {
    columns <- Map(function(change, j) change(unname(points[, j])), changes, seq_along(changes))
    list2DF(stats::setNames(columns, colnames(plain$vertices)))
  }
  base <- switch(plain$kind,
    grid = do.call(base_grid, lapply(move(plain$vertices), function(x) x[!duplicated(x)])),
    mesh = base_mesh(move(plain$vertices), plain$cells),
    plain
  )
  list(plain = plain, base = base, move = move)
}

# A random case with its `bundle` over changed axes, and the `same` one over the plain axes.
derived_case <- function(bases, kind = pick(names(case_makers))) {
  axes <- changed_axes(random_base(bases))
  seed <- sample.int(1e9, 1)
  force(kind)
  build <- function(base) {
    case <- withr::with_seed(seed, random_case(kind, base))
    c(case, list(bundle = pd_bundle(case$filtration, case$top)))
  }
  c(build(axes$base), axes, list(same = build(axes$plain)$bundle))
}

# Points with weights in eighths, so that many lie on vertices, edges and cuts.
lattice_points <- function(base, count) {
  t(replicate(count, {
    cell <- base$cells[sample.int(nrow(base$cells), 1), ]
    steps <- pick(c(1, 2, 8, 8))
    colSums(
      tabulate(sample(length(cell), steps, TRUE), length(cell)) /
        steps *
        base$vertices[cell, , drop = FALSE]
    )
  }, simplify = FALSE) |> do.call(what = cbind))
}

# It stays in one simplex unless the base is convex.
lattice_path <- function(base, count) {
  if (base$kind == "mesh") {
    base$cells <- base$cells[sample.int(nrow(base$cells), 1), , drop = FALSE]
  }
  lattice_points(base, count)
}

# Bases whose vertices stay exact under every change of axes.
exact_bases <- setdiff(names(base_makers), c("circle", "sphere", "moebius", "torus"))

bars_at <- function(bars, point) {
  bars[bars$point == point, ]
}

vines_hold <- function() {
  case <- derived_case(exact_bases)
  path <- lattice_path(case$plain, 3)
  vines <- bundle_vines(case$bundle, case$move(path))
  back <- bundle_vines(case$bundle, case$move(path[3:1, , drop = FALSE]))
  plain <- bundle_vines(case$same, path)
  position <- stats::runif(4, 1, 3)
  share <- position %% 1
  points <- (1 - share) *
    path[position, , drop = FALSE] +
    share * path[position + 1, , drop = FALSE]
  bars <- bundle_diagrams(case$same, points)
  count <- function(vines) max(vines$vine, 0)
  count(vines) == count(plain) &&
    count(vines) == count(back) &&
    all(vapply(
      1:4,
      function(i) same_bars(vine_bars(vines, position[i]), bars_at(bars, i), 1e-6),
      NA
    ))
}

monodromy_holds <- function() {
  case <- derived_case(c("line", "square", "strip", "triangle", "cube", "tetrahedron", "solid"))
  loop <- lattice_path(case$plain, 4)
  turn <- bundle_monodromy(case$bundle, case$move(loop))
  plain <- bundle_monodromy(case$same, loop)
  start <- bundle_diagrams(case$same, loop[1, , drop = FALSE])
  key <- function(...) do.call(paste, lapply(list(...), function(x) round(x + pi, 6)))
  ends <- table(do.call(key, turn[!is.na(turn$end_birth), c(1, 4, 5)]))
  starts <- table(do.call(key, start[1:3]))
  nrow(turn) == nrow(start) && same_bars(turn, start) && all(ends <= starts[names(ends)]) &&
    # Where points coincide along a stretch, the rounding of a mesh's weights decides which is
    # which.
    (case$plain$kind == "mesh" || identical(sort(do.call(key, turn)), sort(do.call(key, plain))))
}

slices_hold <- function() {
  case <- derived_case(c("square", "strip", "triangle", "ring", solids, "cube"))
  inside <- lattice_path(case$plain, 1)
  centre <- colMeans(case$plain$vertices[case$plain$cells[1, ], , drop = FALSE])
  inside <- if (case$plain$kind == "grid") {
    inside + pick(c(0, 1 / 3)) * (inside == 0)
  } else {
    rbind(centre)
  }
  fixed <- sample(colnames(inside), pick(seq_len(ncol(case$plain$cells) - 2)))
  slice <- do.call(bundle_slice, c(list(case$bundle), case$move(inside)[fixed]))
  plain <- do.call(bundle_slice, c(list(case$same), as.list(inside[1, ])[fixed]))
  points <- inside[rep(1, 3), ]
  points[, !colnames(points) %in% fixed] <- random_points(plain$filtration$base, 3)
  part <- bundle_diagrams(slice, case$move(points))
  whole <- bundle_diagrams(case$same, points)
  count <- function(bundle, least) bundle_mean(bundle, "count", min_persistence = least)$value
  all(vapply(1:3, function(i) same_bars(bars_at(part, i), bars_at(whole, i), 1e-6), NA)) &&
    max(abs(count(plain, 0) - count(plain, 1e-9)), abs(count(plain, 1) - count(plain, 1 + 1e-9))) <
      1e-5 &&
    max(abs(count(slice, 1e-7) - count(plain, 1e-7))) < 1e-4
}

refinement_holds <- function() {
  axes <- changed_axes(random_base(c(
    "line", "loop", "square", "strip", "triangle", "ring", "solid"
  )))
  ends <- apply(axes$base$vertices, 2, range)
  slopes <- matrix(stats::rnorm(6 * ncol(ends), sd = 0.7), 6)
  image <- function(...) {
    matrix(
      sin(
        1:6 + slopes %*% ((vapply(list(...), as.double, 0) - ends[1, ]) / (ends[2, ] - ends[1, ]))
      ),
      2
    )
  }
  superlevel <- pick(c(TRUE, FALSE))
  fine <- bundle_refine(pd_bundle(fibered_image(image, axes$base, superlevel)), image, 0.04)
  at <- axes$move(random_points(axes$plain, 4))
  bars <- bundle_diagrams(fine, at, 0)
  sign <- if (superlevel) -1 else 1
  fine$error <= 0.04 && all(vapply(1:4, function(i) {
    truth <- star_truth(cubical(2:3), matrix(do.call(image, at[i, , drop = FALSE])), superlevel)(1)
    found <- as.matrix(bars_at(bars, i)[c("birth", "death")])
    plain_distance(sign * found, sign * truth[truth[, 1] == 0, -1, drop = FALSE], Inf) < 0.06
  }, NA))
}

distances_hold <- function() {
  axes <- changed_axes(random_base(names(base_makers)))
  superlevel <- pick(c(TRUE, FALSE))
  bundles <- replicate(2, simplify = FALSE, {
    pd_bundle(quietly(fibered_image(function(...) random_values(3, 4), axes$base, superlevel)))
  })
  p <- pick(c(1, 2, 3.5, Inf))
  rule <- asNamespace("pdbundle")$common_quadrature(list(axes$base), 3)
  bars <- lapply(bundles, bundle_diagrams, rule$at)
  expected <- vapply(0:1, function(degree) {
    sum(rule$weight * vapply(seq_along(rule$weight), function(i) {
      pair <- lapply(bars, function(x) as.matrix(x[x$point == i & x$dimension == degree, 2:3]))
      plain_distance(pair[[1]], pair[[2]], p)
    }, 0))
  }, 0)
  found <- bundle_distance(bundles[[1]], bundles[[2]], p = p, points = 3)
  isTRUE(all.equal(found$value, expected)) &&
    identical(found, bundle_distance(bundles[[2]], bundles[[1]], p = p, points = 3))
}

# The lengths of the bars at each of some points in one degree, as `infinite` has them.
plain_lengths <- function(case, at, degree, infinite) {
  bars <- bundle_diagrams(case$bundle, at, degree)
  death <- if (infinite == "cap") pmin(bars$death, case$filtration$threshold) else bars$death
  lengths <- ifelse(is.finite(death), abs(death - bars$birth), 0)
  split(lengths, factor(bars$point, seq_len(nrow(at))))
}

means_hold <- function() {
  case <- derived_case(c("line", "circle", "square", "strip", "triangle", "ring", "sphere", solids))
  at <- case$move(asNamespace("pdbundle")$even_points(case$plain, 1500))
  degree <- pick(0:min(case$top, 1))
  infinite <- pick(c("drop", "cap"))
  lengths <- plain_lengths(case, at, degree, infinite)
  all(vapply(list(total = sum, max = function(x) max(x, 0)), function(summarise) {
    name <- if (identical(summarise, sum)) "total" else "max"
    sampled <- vapply(lengths, summarise, 0)
    exact <- bundle_mean(case$bundle, name, degree, infinite = infinite)$value
    found <- bundle_statistic(case$bundle, at, name, degree, infinite = infinite)$value
    isTRUE(all.equal(found, unname(sampled))) &&
      isTRUE(all.equal(exact, bundle_mean(case$same, name, degree, infinite = infinite)$value)) &&
      abs(exact - mean(sampled)) <= 5 * stats::sd(sampled) / sqrt(1500) + 0.01
  }, NA))
}

maxima_hold <- function() {
  case <- derived_case(names(base_makers))
  degree <- pick(0:min(case$top, 1))
  infinite <- pick(c("drop", "cap"))
  name <- pick(c("total", "max"))
  summarise <- if (name == "total") sum else function(x) max(x, 0)
  peak <- bundle_maximum(case$bundle, name, degree, infinite)
  at <- rbind(peak[-(1:2)], case$move(random_points(case$plain, 100)))
  sampled <- vapply(plain_lengths(case, at, degree, infinite), summarise, 0)
  abs(sampled[1] - peak$value) < 1e-5 && max(sampled) < peak$value + 1e-5
}

polygons_hold <- function() {
  case <- derived_case(c(curves, surfaces))
  least <- if (case$plain$kind == "sphere") 0 else pick(c(0, 0, 1))
  at <- case$move(random_points(case$plain, 10))
  polygon <- bundle_locate(case$bundle, at, min_persistence = least)$polygon
  templates <- bundle_templates(case$bundle, min_persistence = least)
  bars <- bundle_diagrams(case$bundle, at, min_persistence = least)
  kinds <- function(dimension, infinite) sort(2 * dimension + infinite)
  identical(templates, bundle_templates(case$same, min_persistence = least)) &&
    all(vapply(1:10, function(i) {
      template <- templates[templates$polygon == polygon[i], ]
      own <- bars_at(bars, i)
      identical(
        kinds(template$dimension, is.na(template$death_cell)),
        kinds(own$dimension, is.infinite(own$death))
      )
    }, NA))
}

conversions_hold <- function() {
  case <- derived_case(c("square", "strip", "triangle", "ring"))
  at <- case$move(lattice_points(case$plain, 1))
  bars <- bundle_diagrams(case$bundle, at)
  intervals <- cbind(bars$dimension, pmin(bars$birth, bars$death), pmax(bars$birth, bars$death))
  holds <- same_bars(unclass(as_tda_diagram(case$bundle, at))[, , drop = FALSE], intervals)
  if (requireNamespace("phutil", quietly = TRUE)) {
    pairs <- phutil::as_persistence(case$bundle, at = at)$pairs
    degree <- rep(seq_along(pairs) - 1, vapply(pairs, nrow, 0))
    holds <- holds && same_bars(cbind(degree, do.call(rbind, pairs)), intervals)
  }
  # Areas of the extreme axes overflow in sf.
  if (requireNamespace("sf", quietly = TRUE) && all(abs(log10(case$base$tolerance)) < 100)) {
    shapes <- sf::st_as_sf(case$bundle, pick(0:case$top))
    area <- base_area(list(
      cells = case$base$cells, vertices = scale(case$base$vertices, scale = FALSE)
    ))
    holds <- holds && all(sf::st_is_valid(shapes), sf::st_area(shapes) > 0) &&
      abs(sum(sf::st_area(shapes)) / area - 1) < 1e-6
  }
  holds
}

derived_properties <- list(
  "large graphs" = large_graphs_hold, lines = lines_hold, axes = axes_hold,
  features = features_hold,
  singularities = singularities_hold, cycles = cycles_hold, bands = bands_hold,
  "greatest distances" = greatest_distances_hold, vines = vines_hold, monodromy = monodromy_holds,
  slices = slices_hold, refinement = refinement_holds, distances = distances_hold,
  means = means_hold, maxima = maxima_hold, polygons = polygons_hold, conversions = conversions_hold
)
