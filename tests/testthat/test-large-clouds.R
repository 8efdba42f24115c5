moved_shape <- function(shape, count, base, step = 0.02) {
  start <- shape_points(shape, count)
  replicate(nrow(base$vertices), start + stats::rnorm(3 * count, sd = step), simplify = FALSE)
}

# Ripser works in single precision, and sorted ends differ by no more than the bars do.
agrees_with_ripser <- function(bundle, distances, threshold = Inf) {
  base <- bundle$filtration$base
  weights <- random_weights(base, 1)
  bars <- bundle_diagrams(bundle, weights %*% base$vertices)
  peer <- as.data.frame(ripserr::vietoris_rips(
    Reduce(`+`, Map(`*`, distances, weights)),
    max_dim = nrow(bundle$trees) - 1, threshold = if (is.finite(threshold)) threshold else -1
  ))
  ends <- lapply(list(bars, peer), function(x) {
    x <- x[is.finite(x$death) & x$death - x$birth > 1e-5, ]
    sort(c(x$birth, x$death) + 10 * x$dimension)
  })
  length(ends[[1]]) == length(ends[[2]]) && max(abs(ends[[1]] - ends[[2]])) < 1e-5
}

test_that("voids of spheres, tori and solids are those of Ripser", {
  skip_if_not_installed("ripserr")
  expect_property(24, function() {
    base <- random_base(c("line", "triangle"))
    top <- pick(c(2, 2, 3))
    clouds <- moved_shape(pick(c("sphere", "sphere", "torus", "solid")), 100 - 22 * top, base)
    distances <- lapply(clouds, stats::dist)
    distances <- if (pick(c(TRUE, FALSE))) lapply(distances, round, 1) else distances
    threshold <- pick(c(Inf, Inf, 1.25 + 1e-3 * pi))
    bundle <- pd_bundle(fibered_rips(distances, base, threshold), top)
    agrees_with_ripser(bundle, distances, threshold)
  })
})

test_that("an even cloud on a sphere has one void, which closes near the inscribed tetrahedron", {
  height <- (1:150 - 75.5) / 75
  angle <- 1:150 * pi * (3 - sqrt(5))
  sphere <- cbind(sqrt(1 - height^2) * cbind(cos(angle), sin(angle)), height)
  withr::local_options(pdbundle.memory_limit = 5e8)
  bundle <- pd_bundle(fibered_rips(list(sphere, 3 * sphere), base_grid(t = 0:1)), 2)
  void <- bundle_diagrams(bundle, 0.5, 2, min_persistence = 0.5)
  expect_equal(void$death, 2 * sqrt(8 / 3), tolerance = 0.05)
})

test_that("clouds whose edges are collapsed in bands have Ripser's diagrams, on any threads", {
  skip_if_not_installed("ripserr")
  expect_property(20, function() {
    base <- random_base(c("line", "triangle"))
    top <- pick(c(1, 1, 2))
    clouds <- moved_shape(pick(c("ring", "sphere", "torus", "solid")), pick(256:300), base, 0.005)
    clouds <- if (pick(c(TRUE, FALSE))) lapply(clouds, round, 1) else clouds
    distances <- lapply(clouds, stats::dist)
    threshold <- pick(c(if (top == 1) Inf, 0.6 + 1e-3 * pi))
    filtration <- fibered_rips(pick(list(clouds, distances)), base, threshold)
    bundle <- pd_bundle(filtration, top, threads = 1)
    agrees_with_ripser(bundle, distances, threshold) &&
      identical(pd_bundle(filtration, top, threads = 2), bundle)
  })
})

test_that("large clouds and networks, in clusters and tiles, are right on any threads", {
  withr::local_seed(1)
  for (form in c("points", "network")) {
    case <- large_case(random_base("triangle"), form, 4200)
    bundle <- pd_bundle(case$filtration, case$top, threads = 1)
    expect_identical(count_wrong(case, bundle), 0L)
    expect_identical(pd_bundle(case$filtration, case$top, threads = 2), bundle)
  }
})

test_that("a spatial tree finds the edges that all pairs give, with absences and at any scale", {
  expect_property(20, function() {
    base <- random_base(c("line", "triangle"))
    scale <- 2^pick(c(0, 0, -600, 600))
    clouds <- lapply(moved_shape("solid", 600, base, 0.03), function(cloud) {
      rownames(cloud) <- seq_len(nrow(cloud))
      round(8 * cloud[stats::runif(600) < pick(c(1, 0.9)), ]) / 8
    })
    at <- random_weights(base, 1) %*% base$vertices
    bars_of <- function(data, unit) {
      # Among so many who come and go, two ids may look like one that is mistyped.
      filtration <- suppressWarnings(
        fibered_rips(data, base, unit / 4, missing = "absent"),
        classes = "pdbundle_warning_id"
      )
      bars <- bundle_diagrams(pd_bundle(filtration), at)
      cbind(bars$dimension, bars$birth / unit, bars$death / unit)
    }
    same_bars(bars_of(lapply(clouds, `*`, scale), scale), bars_of(lapply(clouds, stats::dist), 1))
  })
})

test_that("slices of a large cloud under a threshold are right, and can be sliced again", {
  expect_property(4, function() {
    case <- large_case(random_base("cube"), pick(c("points", "distances")), 520)
    bundle <- pd_bundle(case$filtration, 1)
    at <- data.frame(a = stats::runif(1), b = stats::runif(1), c = stats::runif(1))
    slice <- bundle_slice(bundle_slice(bundle, a = at$a), b = at$b)
    same_bars(bundle_diagrams(slice, at["c"]), bundle_diagrams(bundle, at))
  })
})

test_that("the pairs of a cloud may outnumber R's integers", {
  skip_on_cran()
  count <- 66000
  row <- cbind(10 * seq_len(count - 4), 0)
  square <- function(side) rbind(row, cbind(c(0, 1, 1, 0), c(9, 9, 10, 10)) * side)
  base <- base_grid(a = 0:1, b = 0:1)
  withr::local_options(pdbundle.memory_limit = 5e8)
  bundle <- pd_bundle(fibered_rips(function(a, b) square(1 + a), base, threshold = 3))
  bundle <- unserialize(serialize(bundle, NULL))
  at <- c(a = 0.5, b = 0.25)
  loop <- bundle_diagrams(bundle, at, 1, cells = TRUE)
  expect_equal(c(loop$birth, loop$death), 1.5 * c(1, sqrt(2)))
  expect_gt(loop$birth_cell, .Machine$integer.max)
  corners <- count - 3:0
  diagonal <- bundle_cells(bundle, loop$death_cell)
  expect_true(diagonal$from %in% corners[1:2] && diagonal$to == diagonal$from + 2)
  expect_identical(sum(bundle_diagrams(bundle, at, 0)$death == Inf), as.integer(count - 3))
  expect_setequal(bundle_cycles(bundle, at, 1)$vertex, corners)
  expect_identical(unique(bundle_templates(bundle, 1)$death_cell), loop$death_cell)
  expect_equal(range(bundle_sheets(bundle, 1)$birth), 1:2)
  expect_equal(range(bundle_vines(bundle, data.frame(a = 0:1, b = 0.5), 1)$birth), 1:2)
  expect_bars(bundle_diagrams(bundle_slice(bundle, b = 0.25), 0.5, 1), loop)

  bundle$trees[[2, 1]]$cells[] <- NaN
  expect_error(bundle_diagrams(bundle, cells = TRUE), class = "pdbundle_error_damaged")
})
