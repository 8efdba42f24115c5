skip_if_not_installed("phutil")

# One finite bar, from 0 to the given death, and a class that never dies.
one_bar <- function(death, base, first = -1) {
  pd_bundle(fibered_filtration(list(1, 2, 1:2), function(...) c(first, 0, death(...)), base), 0)
}

test_that("distances are the means of their closed forms", {
  line <- base_grid(t = c(0, 0.1, 1))
  x <- one_bar(function(t) 10, line)
  y <- one_bar(function(t) 10 + 2 * t, base_grid(t = 0:1), first = -2)
  expect_equal(bundle_distance(x, y), data.frame(dimension = 0L, value = 1.25), tolerance = 1e-4)
  expect_equal(bundle_distance(x, y, p = 1)$value, 2, tolerance = 1e-4)
  expect_equal(
    bundle_distance(x, y, p = 2)$value, stats::integrate(function(t) sqrt(1 + 4 * t^2), 0, 1)$value,
    tolerance = 1e-4
  )
  expect_identical(bundle_distance(y, y, p = 2)$value, 0)
})

test_that("the quadrature is uniform on surfaces and solids", {
  solid <- base_grid(a = c(0, 1, 5), b = 0:1, c = 0:1)
  for (base in list(ring_base(), base_simplex(letters[1:4]), solid)) {
    x <- one_bar(function(...) 50, base)
    y <- one_bar(function(a, b, ...) 50 + a^2 + abs(b), base)
    exact <- bundle_mean(y, "max")$value - 50
    expect_equal(bundle_distance(x, y, points = 1000)$value, exact, tolerance = 0.01)
  }
})

test_that("moving a shape moves its transform by the mean length of the step's shadow", {
  pentagon <- regular_polygon(5)
  flat <- lapply(list(pentagon, pentagon + rep(c(0.3, 0.4), each = 5)), fibered_height)
  distance <- bundle_distance(pd_bundle(flat[[1]]), pd_bundle(flat[[2]]), p = 1)
  expect_equal(distance$value, rep(0.5 * 2 / pi, 2), tolerance = 1e-3)
  solid <- lapply(c(0, 1), function(z) pd_bundle(fibered_height(cbind(1, 2, z), list(1)), 0))
  expect_equal(bundle_distance(solid[[1]], solid[[2]])$value, 0.5, tolerance = 1e-3)
})

test_that("only the common part of two bases counts", {
  x <- one_bar(function(t) 10, base_grid(t = c(0, 2)))
  y <- one_bar(function(t) 10 + t, base_grid(t = c(1, 5)))
  expect_equal(bundle_distance(x, y)$value, 1.5, tolerance = 1e-4)
  far <- one_bar(function(t) 1, base_grid(t = 7:8))
  expect_input_error(bundle_distance(x, far), "too little in common", "outside")
})

test_that("diagrams that are empty, huge, tiny or alike but for rounding all get an answer", {
  images <- noise_filtration(12, base_grid(t = 0:1))$fibers
  scaled <- function(by) pd_bundle(fibered_image(lapply(images, `*`, by), base_grid(t = 0:1)), 2)
  for (p in c(1, 2, Inf)) {
    distance <- function(a, b) bundle_distance(scaled(a), scaled(b), p = p, points = 3)$value
    plain <- distance(1, 2)
    expect_identical(plain[3], 0)
    expect_equal(distance(1e-300, 2e-300) / 1e-300, plain, tolerance = 1e-3)
    expect_equal(distance(1e300, 2e300) / 1e300, plain, tolerance = 1e-3)
    expect_lt(max(distance(1, 1 + 1e-15), distance(1, 1 + 1e-11)), 1e-8)
  }
  fewer <- pd_bundle(dust(rbind(1:2, 1:2), base_grid(t = 0:1)))
  expect_identical(bundle_distance(scaled(1), fewer, dimension = 0)$value, Inf)
})

test_that("bundles that cannot be compared are named", {
  x <- one_bar(function(t) 1, base_grid(t = 0:1))
  expect_input_error(bundle_distance(x, twisted_bundle()), "same parameters")
  upper <- pd_bundle(fibered_image(list(1, 2), base_grid(t = 0:1), superlevel = TRUE))
  expect_input_error(bundle_distance(x, upper), "superlevel")
  expect_input_error(bundle_distance(x, x, p = 0.5), "`p`")
  expect_input_error(bundle_distance(x, x, 1), "needs its name")
})
