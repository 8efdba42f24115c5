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

test_that("both algorithms find what trying every assignment finds", {
  expect_property(300, function() {
    ties <- stats::runif(1) < 0.5
    scale <- pick(c(1, 1, 2^-900, 2^900))
    a <- random_diagram(pick(0:9), ties)
    b <- random_diagram(pick(0:7), ties)
    p <- pick(c(1, 2, 3.5, 20, Inf))
    expected <- plain_distance(a, b, p)
    exact <- core_distance(scale * a, scale * b, p) / scale
    auction <- core_distance(scale * a, scale * b, p, exact_limit = -1) / scale
    abs(exact - expected) <= 1e-12 * expected && auction >= expected * (1 - 1e-12) &&
      auction <= expected * (1 + 1e-4) && exact == core_distance(scale * b, scale * a, p) / scale
  })
})

test_that("distances between larger diagrams are phutil's", {
  skip_if_not_installed("phutil")
  expect_property(20, function() {
    a <- random_diagram(pick(c(40, 300)), FALSE)
    b <- pick(list(
      random_diagram(280, FALSE), 1.1 * a, a + 0.01, round(a, 1) + c(0 * a[, 1], a[, 1] / 9)
    ))
    b <- b[b[, 2] > b[, 1], ]
    p <- pick(c(1, 2))
    abs(core_distance(a, b, Inf) / phutil::bottleneck_distance(a, b) - 1) < 1e-7 &&
      abs(core_distance(a, b, p) / phutil::wasserstein_distance(a, b, 1e-4, p) - 1) < 2e-4
  })
})

test_that("the auction keeps its bound beside a very long bar, and between diagrams nearly alike", {
  expect_property(30, function() {
    a <- rbind(random_diagram(60), c(0, pick(c(5, 1e11))))
    b <- a + pick(c(1e-13, 1e-8, 0.1)) * rbind(cbind(0, stats::runif(60)), 0)
    p <- pick(c(1, 2, 20))
    ratio <- core_distance(a, b, p, exact_limit = 0) / core_distance(a, b, p)
    ratio > 1 - 1e-9 && ratio < 1 + 1e-4
  })
})

test_that("bundles that differ by rounding have their small distance", {
  noise <- withr::with_seed(1, matrix(stats::runif(400), 20))
  distance <- bundle_distance(still_image(noise), still_image(round(noise, 8)), p = 2, points = 1)
  expect_equal(distance$value * 1e8, c(3.339, 2.123), tolerance = 3e-4)
})

test_that("one long bar does not hide the others", {
  x <- still_image(c(-1, 3, 1, 1e11, 0))
  y <- still_image(c(-1, 20, 10, 1e11, 0))
  expect_equal(bundle_distance(x, y, dimension = 0)$value, 5)
  expect_equal(bundle_distance(x, y, dimension = 0, p = 2)$value, sqrt(26))
})

test_that("the quadrature falls in step with neither base, and is the same both ways", {
  # Between ticks h apart, a square is interpolated with a mean error of h^2 / 6.
  squares <- function(steps, axes) {
    ticks <- stats::setNames(rep(list(0:steps / steps), axes), letters[seq_len(axes)])
    pd_bundle(fibered_image(function(...) sum(c(...)^2), do.call(base_grid, ticks)), 0)
  }
  for (sizes in list(c(16, 64, 2), c(256, 512, 1), c(128, 1024, 1), c(233, 466, 1), c(4, 8, 3))) {
    x <- squares(sizes[1], sizes[3])
    y <- squares(sizes[2], sizes[3])
    expected <- sizes[3] * (sizes[1]^-2 - sizes[2]^-2) / 6
    expect_equal(bundle_distance(x, y)$value / expected, 1, tolerance = 0.005)
    expect_identical(bundle_distance(y, x), bundle_distance(x, y))
  }
})

test_that("a distance uses neither R's random numbers nor the number of threads", {
  bundles <- lapply(1:2, function(seed) pd_bundle(noise_filtration(8, seed = seed)))
  withr::local_seed(1)
  before <- .Random.seed
  distances <- lapply(1:2, function(threads) {
    withr::local_options(pdbundle.threads = threads)
    bundle_distance(bundles[[1]], bundles[[2]], p = 2)
  })
  expect_identical(distances[[1]], distances[[2]])
  expect_identical(.Random.seed, before)
})

test_that("bundles that cannot be compared are named", {
  x <- one_bar(function(t) 1, base_grid(t = 0:1))
  expect_input_error(bundle_distance(x, twisted_bundle()), "same parameters")
  upper <- pd_bundle(fibered_image(list(1, 2), base_grid(t = 0:1), superlevel = TRUE))
  expect_input_error(bundle_distance(x, upper), "superlevel")
  expect_input_error(bundle_distance(x, x, p = 0.5), "`p`")
  expect_input_error(bundle_distance(x, x, 1), "needs its name")
})
