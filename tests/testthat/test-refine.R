wave <- function(a, b = 0, c = 0) {
  sin(1:6 + 2 * a * (1:6 %% 2) + b * c(2, 0, 1) + c^2)
}

test_that("a refined bundle is near the truth, conforming, and what a fresh build gives", {
  bases <- lapply(1:3, function(count) base_grid(!!!list(a = 0:1, b = 0:1, c = 0:1)[1:count]))
  for (base in bases) {
    fine <- bundle_refine(pd_bundle(fibered_image(wave, base)), wave, tolerance = 0.05)
    expect_lte(fine$error, 0.05)
    mesh <- fine$filtration$base
    expect_identical(mesh$vertices[seq_len(nrow(base$vertices)), ], base$vertices[, ])
    expect_identical(fine$trees, pd_bundle(fibered_image(wave, mesh))$trees)

    expect_conforming_cube(mesh)

    points <- withr::with_seed(1, as.data.frame(random_points(base, 50)))
    bars <- bundle_diagrams(fine, points)
    lowest <- apply(points, 1, function(point) min(do.call(wave, as.list(point))))
    expect_lt(max(abs(bars$birth[bars$death == Inf] - lowest)), 0.1)
  }
})

test_that("only what is not linear is refined, and the function is called once per point", {
  seen <- double()
  bent <- function(t) {
    seen <<- c(seen, t)
    c(0, 1 + max(t - 1, 0)^2)
  }
  for (method in both_methods) {
    coarse <- pd_bundle(fibered_rips(bent, base_grid(t = 0:2)), method = method)
    seen <- double()
    fine <- bundle_refine(coarse, bent, tolerance = 0.02)
    expect_identical(anyDuplicated(seen), 0L)
    expect_identical(sort(as.data.frame(fine$filtration$base)$t), c(0, 1, 1.25, 1.5, 1.75, 2))
    expect_identical(fine$error, 1 / 64)
    expect_identical(fine$trees[, 1], coarse$trees[, 1])
    expect_output(print(fine), "an estimate, not a bound")
    expect_identical(range(bundle_polygons(fine, merge = FALSE)$t), c(0, 2))
  }
})

refined <- function(data, base, ...) {
  bundle_refine(pd_bundle(fibered_image(data, base), 0), data, ...)
}

true_error <- function(bundle, data) {
  at <- as.data.frame(withr::with_seed(1, random_points(bundle$filtration$base, 500)))
  max(abs(bundle_diagrams(bundle, at)$birth - do.call(data, at)))
}

test_that("products of waves converge, with about the vertices of a plain grid", {
  for (rates in list(c(3, 2), c(1, 5), c(6, 6), c(4, 1))) {
    product <- function(a, b) sin(rates[1] * a) * cos(rates[2] * b)
    fine <- refined(product, base_grid(a = 0:1, b = 0:1), 0.01, max_vertices = 2000)
    expect_lte(fine$error, 0.01)
    expect_lt(true_error(fine, product), 0.0135)
    # On a grid of step h, the error is at most (h * sum(rates))^2 / 8.
    expect_lt(nrow(fine$filtration$base$vertices), 1.2 * (1 + sum(rates) / sqrt(0.08))^2)
  }
})

test_that("the error falls as vertices are added, and simplices keep their shape", {
  for (count in 2:4) {
    base <- do.call(base_grid, list(a = 0:1, b = 0:1, c = 0:1, d = 0:1)[1:count])
    peak <- function(...) exp(-Reduce(`+`, lapply(list(...), function(x) (x - 0.3)^2)))
    bundle <- pd_bundle(fibered_image(peak, base), 0)
    errors <- double()
    for (more in c(10, 40, 160)) {
      bundle <- suppressWarnings(bundle_refine(bundle, peak, 0, more))
      errors <- c(errors, bundle$error)
    }
    expect_true(all(diff(errors) < 0))
    mesh <- bundle$filtration$base
    expect_lte(nrow(mesh$vertices), 2^count + 210)
    expect_conforming_cube(mesh)
    roundness <- apply(mesh$cells, 1, function(cell) {
      corners <- mesh$vertices[cell, ]
      abs(det(cbind(1, corners))) / max(stats::dist(corners))^count
    })
    expect_gte(min(roundness), count^(-count / 2) / 2)
  }
})

test_that("a function that is linear along the edges, or at their midpoints, is still refined", {
  bubble <- function(a, b) 20 * a * (1 - a) * b * (1 - b) * (a - b)
  fine <- refined(bubble, base_grid(a = 0:1, b = 0:1), 0.02)
  expect_lt(true_error(fine, bubble), 0.03)
  for (turns in c(1, 2, 8)) {
    ripple <- function(t) sinpi(2 * turns * t)
    expect_lt(true_error(refined(ripple, base_grid(t = 0:1), 0.02), ripple), 0.03)
  }
})

test_that("data that jumps gives a warning and a usable bundle", {
  step <- function(t) c(0, 1 + (t > 1 / 3))
  coarse <- pd_bundle(fibered_rips(step, base_grid(t = 0:1)))
  expect_warning(fine <- bundle_refine(coarse, step, 0.01), class = "pdbundle_warning_unrefined")
  expect_identical(bundle_statistic(fine, c(0.33, 0.34), "max", 0)$value, c(1, 2))
  expect_warning(bundle_refine(coarse, step, 0.01, max_vertices = 2), "max_vertices")
})

test_that("bad data for refining is named with its place", {
  bundle <- pd_bundle(fibered_image(wave, base_grid(a = 0:1)))
  expect_input_error(bundle_refine(bundle, list(), 0.1), "must be a function")
  expect_input_error(bundle_refine(bundle, function(a) 1:3, 0.1), "a = 0.5.*3 pixels")
  expect_input_error(bundle_refine(bundle, wave, -1), "`tolerance`")
})
