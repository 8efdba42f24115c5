# Random small filtrations. A case has the `filtration`, its `top` degree, and `truth()`, which
# gives the diagram by plain reduction from a weight for each base vertex. From the same, `cells()`
# gives the values of the cells of its `complex`.

pick <- function(x) x[[sample.int(length(x), 1)]]

count_vertices <- function(base) nrow(as.data.frame(base))

# Mostly small integers, so that ties are the rule.
random_values <- function(rows, columns, ties = stats::runif(1) < 0.75) {
  values <- if (ties) sample(0:pick(1:6), rows * columns, TRUE) else stats::runif(rows * columns)
  matrix(as.double(values), rows, columns)
}

torus_triangles <- function(around = 3, across = 3) {
  at <- function(i, j) (i %% around) * across + j %% across + 1
  grid <- expand.grid(i = seq_len(around) - 1, j = seq_len(across) - 1)
  i <- grid$i
  j <- grid$j
  rbind(
    cbind(at(i, j), at(i + 1, j), at(i + 1, j + 1)),
    cbind(at(i, j), at(i, j + 1), at(i + 1, j + 1))
  )
}

plane_triangles <- function() {
  rbind(cbind(1:5, c(2:5, 1), 6), cbind(1:5, c(2:5, 1), c(4, 5, 1, 2, 3)))
}

# From a tetrahedron's boundary, by putting each new vertex into a triangle.
sphere_triangles <- function(count = 6) {
  faces <- t(utils::combn(4, 3))
  for (vertex in seq_len(count)[-(1:4)]) {
    old <- sample.int(nrow(faces), 1)
    faces <- rbind(faces[-old, ], cbind(t(utils::combn(faces[old, ], 2)), vertex))
  }
  matrix(sample(count)[faces], ncol = 3)
}

as_simplices <- function(rows) {
  lapply(seq_len(nrow(rows)), function(i) rows[i, ])
}

random_simplices <- function(small = FALSE) {
  kind <- if (small) "random" else pick(c(rep("random", 4), "torus", "plane", "sphere"))
  if (kind != "random") {
    surfaces <- list(torus = torus_triangles, plane = plane_triangles, sphere = sphere_triangles)
    return(with_faces(as_simplices(surfaces[[kind]]())))
  }
  count <- pick(if (small) 3:4 else 3:7)
  tops <- replicate(pick(2:8), sample(count, min(count, pick(c(2, 2, 3, 3, 4)))), simplify = FALSE)
  with_faces(c(as.list(seq_len(count)), tops))
}

torus_base <- function(around = 3, across = 3) {
  angles <- expand.grid(v = 2 * pi * (1:across) / across, u = 2 * pi * (1:around) / around)
  radius <- 3 + cos(angles$v)
  vertices <- cbind(p = radius * cos(angles$u), q = radius * sin(angles$u), r = sin(angles$v))
  base_mesh(vertices, torus_triangles(around, across))
}

moebius_base <- function() {
  t <- 2 * pi * (1:5) / 5
  vertices <- cbind(p = cos(t), q = sin(t), r = cos(2 * t), s = sin(2 * t))
  base_mesh(vertices, cbind(1:5, c(2:5, 1), c(3:5, 1, 2)))
}

ring_base <- function() {
  vertices <- data.frame(a = c(-4, 4, 0, -1, 1, 0), b = c(-2, -2, 4, -0.5, -0.5, 1))
  base_mesh(vertices, rbind(cbind(1:3, c(2, 3, 1), 4:6), cbind(c(2, 3, 1), c(5, 6, 4), 4:6)))
}

base_makers <- list(
  line = function() base_grid(t = sample(c(0, 1, 3))),
  loop = function() base_mesh(cbind(a = c(0, 2, 0), b = c(0, 0, 2)), cbind(1:3, c(2, 3, 1))),
  circle = function() base_sphere(1),
  square = function() base_grid(a = c(0, 1), b = c(2, 0)),
  strip = function() base_grid(a = c(0, 4, 2), b = c(0, 1)),
  triangle = function() base_simplex(c("r", "g", "b")),
  ring = ring_base,
  moebius = moebius_base,
  torus = torus_base,
  sphere = function() base_sphere(2),
  cube = function() base_grid(a = 0:1, b = 0:1, c = 1:0),
  tetrahedron = function() base_simplex(letters[1:4]),
  solid = function() {
    corners <- rbind(0, diag(3), 1)
    colnames(corners) <- c("a", "b", "c")
    base_mesh(corners, rbind(1:4, 2:5))
  },
  four = function() base_simplex(letters[1:5])
)
curves <- c("line", "loop", "circle")
surfaces <- c("square", "strip", "triangle", "ring", "moebius", "torus", "sphere")
solids <- c("cube", "tetrahedron", "solid", "four")

random_base <- function(kinds = c(curves, surfaces, "square", "triangle")) {
  base_makers[[pick(kinds)]]()
}

over_cells <- function(complex, values, combine = max) {
  vapply(complex$cells, function(cell) combine(values[cell]), double(1))
}

explicit_case <- function(base, small) {
  complex <- simplicial(lapply(sample(random_simplices(small)), function(s) s[sample(length(s))]))
  values <- random_values(length(complex$cells), count_vertices(base))
  for (i in order(complex$dimension)) {
    values[i, ] <- apply(values[c(i, complex$faces[[i]]), , drop = FALSE], 2, max)
  }
  list(
    filtration = fibered_filtration(complex$cells, values, base), top = pick(1:3),
    complex = complex, values = values, cells = function(weights) as.vector(values %*% weights),
    truth = function(weights) plain_diagram(complex, as.vector(values %*% weights))
  )
}

# The values are on the vertices of the complex. Those of its cells are of sublevel sets.
star_cells <- function(complex, values, superlevel, by_simplex = FALSE) {
  sign <- if (superlevel) -1 else 1
  own <- matrix(apply(sign * values, 2, over_cells, complex = complex), ncol = ncol(values))
  function(weights) {
    as.vector(if (by_simplex) own %*% weights else over_cells(complex, sign * values %*% weights))
  }
}

star_truth <- function(complex, values, superlevel, by_simplex = FALSE) {
  sign <- if (superlevel) -1 else 1
  cells <- star_cells(complex, values, superlevel, by_simplex)
  function(weights) {
    bars <- plain_diagram(complex, cells(weights))
    cbind(bars[, 1], sign * bars[, 2], sign * bars[, 3])
  }
}

star_case <- function(base, small) {
  complex <- simplicial(random_simplices(small))
  values <- random_values(max(unlist(complex$cells)), count_vertices(base))
  superlevel <- pick(c(TRUE, FALSE))
  interpolate <- pick(c("vertices", "vertices", "simplices"))
  list(
    filtration = fibered_lower_star(complex$cells, values, base, superlevel, interpolate),
    top = pick(1:3), truth = star_truth(complex, values, superlevel, interpolate == "simplices"),
    complex = complex, cells = star_cells(complex, values, superlevel, interpolate == "simplices")
  )
}

image_case <- function(base, small) {
  extent <- if (small) {
    pick(list(4, c(2, 3), c(3, 3), c(2, 2, 2)))
  } else {
    pick(list(7, c(1, 5), c(3, 3), c(4, 5), c(5, 4), c(3, 1, 4), c(2, 3, 2), c(3, 3, 3)))
  }
  values <- random_values(prod(extent), count_vertices(base))
  values[sample(nrow(values), pick(c(0, 0, 1, 2))), ] <- NA
  superlevel <- pick(c(TRUE, FALSE))
  images <- lapply(seq_len(ncol(values)), function(v) array(values[, v], extent))
  list(
    filtration = fibered_image(images, base, superlevel), top = pick(1:3),
    truth = star_truth(cubical(extent), values, superlevel), complex = cubical(extent),
    cells = star_cells(cubical(extent), values, superlevel)
  )
}

rips_case <- function(base, small) {
  count <- pick(if (small) 2:4 else 1:8)
  top <- pick(c(0, 1, 1, 2))
  flat <- base$kind != "sphere"
  threshold <- if (flat) pick(c(Inf, Inf, 0.7, 2.3, 3.3)) + 1e-4 * pi else Inf
  absent <- is.finite(threshold) && pick(c(TRUE, FALSE))
  interpolate <- pick(c("edges", "edges", "simplices"))
  ties <- stats::runif(1) < 0.75
  given <- pick(c("points", "distances"))
  data <- lapply(seq_len(count_vertices(base)), function(vertex) {
    points <- random_values(count, 2, ties) + 1
    rownames(points) <- letters[seq_len(count)]
    points <- points[!absent | vertex == 1 | stats::runif(count) < 0.8, , drop = FALSE]
    if (given == "points" || nrow(points) == 0) {
      return(points)
    }
    distances <- stats::dist(points)
    replace(distances, TRUE, random_values(length(distances), 1, ties))
  })
  complex <- simplicial(all_simplices(count, top + 2))
  squares <- vapply(data, function(cloud) {
    square <- matrix(2 * threshold, count, count, dimnames = rep(list(letters[seq_len(count)]), 2))
    if (NROW(cloud) > 0 || inherits(cloud, "dist")) {
      known <- as.matrix(if (inherits(cloud, "dist")) cloud else stats::dist(cloud))
      square[rownames(known), rownames(known)] <- known
    }
    as.vector(square)
  }, double(count^2))
  entries <- complex
  entries$cells <- lapply(complex$cells, function(s) as.vector(outer(s, count * (s - 1), "+")))
  whole <- star_truth(entries, matrix(squares, count^2), FALSE, interpolate == "simplices")
  list(
    filtration = fibered_rips(
      data, base, threshold, interpolate,
      missing = if (absent) "absent" else "error"
    ),
    top = top, complex = complex,
    cells = star_cells(entries, matrix(squares, count^2), FALSE, interpolate == "simplices"),
    # Half way to an absent individual, values meet the threshold, and rounding picks the side.
    cap = if (absent) threshold,
    truth = function(weights) below_threshold(whole(weights), threshold)
  )
}

network_case <- function(base, small) {
  count <- pick(if (small) 3:4 else 3:8)
  top <- pick(c(0, 1, 1, 2))
  threshold <- if (base$kind == "sphere") Inf else pick(c(Inf, 0.7, 2.3, 3.3)) + 1e-4 * pi
  pairs <- t(utils::combn(count, 2))
  lengths <- random_values(nrow(pairs), count_vertices(base))
  unlisted <- stats::runif(if (is.finite(threshold)) length(lengths) else nrow(pairs)) < 0.3
  lengths[unlisted & pairs[, 1] > 1] <- Inf
  edges <- data.frame(
    from = pairs[row(lengths), 2], to = pairs[row(lengths), 1], length = c(lengths)
  )
  edges <- cbind(edges, as.data.frame(base)[col(lengths), , drop = FALSE])
  edges <- edges[sample(which(is.finite(lengths) | stats::runif(length(lengths)) < 0.2)), ]
  complex <- simplicial(all_simplices(count, top + 2))
  edge <- as.matrix(structure(seq_len(nrow(pairs)), Size = count, class = "dist")) + 1
  entries <- complex
  entries$cells <- lapply(complex$cells, function(s) as.vector(edge[s, s]))
  waiting <- if (is.finite(threshold)) 2 * threshold else NA
  values <- rbind(0, replace(lengths, lengths == Inf, waiting))
  whole <- star_truth(entries, values, FALSE)
  list(
    filtration = fibered_network(edges, base, c("from", "to"), "length", threshold = threshold),
    complex = complex, cells = star_cells(entries, values, FALSE),
    top = top, cap = if (is.finite(threshold)) threshold,
    truth = function(weights) below_threshold(whole(weights), threshold)
  )
}

below_threshold <- function(bars, threshold) {
  bars[bars[, 3] > threshold, 3] <- Inf
  bars[bars[, 2] <= threshold, , drop = FALSE]
}

case_makers <- list(
  explicit = explicit_case, star = star_case, image = image_case, rips = rips_case,
  network = network_case
)

# Random data is no height, and random clouds are unrelated.
quietly <- function(code) {
  suppressWarnings(code, classes = c("pdbundle_warning_sphere", "pdbundle_warning_unrelated"))
}

random_case <- function(kind = pick(names(case_makers)), base = random_base(), small = FALSE) {
  quietly(case_makers[[kind]](base, small))
}

# Weights of base vertices, a point a row. Small integers put many on vertices, edges and cuts.
random_weights <- function(base, count, generic = FALSE) {
  t(replicate(count, {
    cell <- base$cells[sample.int(nrow(base$cells), 1), ]
    share <- if (generic || stats::runif(1) < 0.3) {
      stats::runif(length(cell))
    } else {
      sample(c(pick(1:3), sample(0:3, length(cell) - 1, TRUE)))
    }
    size <- if (base$kind == "sphere") sqrt(sum(share^2)) else sum(share)
    replace(double(count_vertices(base)), cell, share / size)
  }))
}

# How many of some random points get a wrong diagram. The first is also asked for alone.
count_wrong <- function(case, bundle, points = 6) {
  base <- case$filtration$base
  weights <- random_weights(base, points)
  at <- weights %*% base$vertices
  found <- bundle_diagrams(bundle, at)
  capped <- function(bars) cbind(bars[, 1], bars[, 2], pmin(bars[, 3], min(case$cap, Inf)))
  bars <- capped(found)
  sum(vapply(seq_len(points), function(i) {
    truth <- capped(case$truth(weights[i, ]))
    truth <- truth[truth[, 1] <= case$top, , drop = FALSE]
    alone <- if (i == 1) bundle_diagrams(bundle, as.data.frame(at[1, , drop = FALSE]))
    !same_bars(bars[found$point == i, , drop = FALSE], truth) ||
      (i == 1 && !same_bars(capped(alone), truth))
  }, logical(1)))
}

# The seeds at which a property does not hold. CRAN runs a tenth of them.
failing_seeds <- function(count, holds) {
  count <- if (identical(Sys.getenv("NOT_CRAN"), "true")) count else ceiling(count / 10)
  Filter(function(seed) !isTRUE(withr::with_seed(seed, holds())), seq_len(count))
}

expect_property <- function(count, holds) {
  testthat::expect_identical(failing_seeds(count, holds), integer())
}

# Runs code with images and listed complexes cut into tiles of about so many pixels or cells.
in_tiles <- function(size, code) {
  hooks <- asNamespace("pdbundle")$test_hooks
  hooks$tile_cells <- as.integer(size)
  on.exit(hooks$tile_cells <- 0L)
  code
}
