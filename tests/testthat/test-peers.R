triangle <- base_simplex(c("r", "g", "b"))
mixture <- c(r = 0.2, g = 0.5, b = 0.3)
mix <- function(data) Reduce(`+`, Map(`*`, data, mixture))

drifting_clouds <- function(count, axes, step) {
  start <- matrix(stats::runif(count * axes), count)
  replicate(3, stats::dist(start + stats::rnorm(length(start), sd = step)), simplify = FALSE)
}

# Ripser works in single precision. Sorted ends differ by no more than the bars do.
expect_near_bars <- function(actual, expected) {
  ends <- lapply(list(actual, expected), function(bars) {
    apply(tidy_bars(bars, 1e-6), 2, sort)
  })
  expect_equal(ends[[1]], ends[[2]], tolerance = 1e-6)
}

test_that("Rips diagrams agree with ripserr", {
  skip_if_not_installed("ripserr")
  withr::local_seed(1)
  for (shape in list(c(130, 2, 0.02, 1), c(40, 3, 0.1, 2), c(25, 5, 0.1, 3), c(40, 2, 1, 1))) {
    clouds <- drifting_clouds(shape[1], shape[2], shape[3])
    bars <- bundle_diagrams(pd_bundle(quietly(fibered_rips(clouds, triangle)), shape[4]), mixture)
    peer <- as.data.frame(ripserr::vietoris_rips(mix(clouds), max_dim = shape[4]))
    expect_near_bars(bars[is.finite(bars$death), ], peer[is.finite(peer$death), ])
  }
})

test_that("image diagrams agree with ripserr, which omits the class that never dies", {
  skip_if_not_installed("ripserr")
  withr::local_seed(1)
  for (extent in list(c(40, 30), c(9, 8, 7))) {
    images <- replicate(3, array(stats::runif(prod(extent)), extent), simplify = FALSE)
    bars <- bundle_diagrams(pd_bundle(fibered_image(images, triangle), 2), mixture)
    peer <- as.data.frame(ripserr::cubical(mix(images)))
    expect_near_bars(bars[is.finite(bars$death), ], peer[peer$dimension >= 0 & peer$death < 2, ])
  }
})

test_that("Rips diagrams with a threshold agree with TDA", {
  skip_if_not_installed("TDA")
  withr::local_seed(2)
  clouds <- drifting_clouds(60, 2, 0.03)
  bars <- bundle_diagrams(pd_bundle(fibered_rips(clouds, triangle, threshold = 0.22)), mixture)
  peer <- TDA::ripsDiag(as.matrix(mix(clouds)), 1, 0.22, "arbitrary", "Dionysus")$diagram
  expect_gt(sum(bars$death == Inf), 1)
  expect_bars(transform(bars, death = pmin(death, 0.22)), unclass(peer)[, ])
})

test_that("lower stars on a torus agree with TDA", {
  skip_if_not_installed("TDA")
  withr::local_seed(3)
  simplices <- with_faces(as_simplices(torus_triangles(8, 8)))
  values <- replicate(3, stats::rnorm(64), simplify = FALSE)
  bars <- bundle_diagrams(pd_bundle(fibered_lower_star(simplices, values, triangle)), mixture)
  peer <- TDA::filtrationDiag(TDA::funFiltration(mix(values), simplices), 1)$diagram
  expect_bars(bars, unclass(peer)[, ])
})
