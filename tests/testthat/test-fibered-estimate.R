grid_points <- function(filtration) {
  as.matrix(expand.grid(filtration$estimator$ticks))
}

plain_kde <- function(sample, grid, bandwidth) {
  apply(grid, 1, function(x) mean(apply(stats::dnorm(t(sample), x, bandwidth), 2, prod)))
}

plain_dtm <- function(sample, grid, mass) {
  weights <- diff(pmin(0:nrow(sample), mass * nrow(sample)))
  apply(grid, 1, function(x) sqrt(stats::weighted.mean(sort(colSums((t(sample) - x)^2)), weights)))
}

coarse <- function(code) suppressWarnings(code, classes = "pdbundle_warning_resolution")

test_that("estimates are those of their formulas, with the diagrams of the plain reduction", {
  expect_property(60, function() {
    axes <- pick(1:3)
    scale <- pick(c(1, 1, 2^-200, 2^200))
    samples <- replicate(4, scale * random_values(pick(c(1, 5, 70)), axes), simplify = FALSE)
    resolution <- pick(list(3, sample(2:5, axes)))
    dtm <- pick(c(TRUE, FALSE))
    smoothing <- if (dtm) c(pick(c(0.01, 0.2)), pick(c(0.37, 1))) else scale * c(0.3, 1.1)
    base <- base_grid(s = axis_log(smoothing), t = 0:1)
    widths <- list("s", scale, "s")[seq_len(axes)]
    filtration <- coarse(
      if (dtm) {
        fibered_dtm(samples, base, "s", resolution)
      } else {
        fibered_kde(samples, base, widths, resolution)
      }
    )
    truth <- mapply(
      function(sample, s) {
        if (dtm) {
          plain_dtm(sample, grid_points(filtration), s)
        } else {
          plain_kde(sample, grid_points(filtration), c(s, scale, s)[seq_len(axes)])
        }
      },
      samples, smoothing
    )
    unit <- max(truth)
    bars <- bundle_diagrams(pd_bundle(filtration, 2), list(s = smoothing[2], t = 0.25))
    expected <- star_truth(cubical(filtration$extent), truth / unit, !dtm)(c(0, 0.75, 0, 0.25))
    max(abs(do.call(cbind, filtration$fibers) - truth)) < 1e-12 * unit &&
      same_bars(cbind(bars$dimension, bars$birth / unit, bars$death / unit), expected)
  })
})

test_that("estimates are TDA's", {
  skip_if_not_installed("TDA")
  sample <- scale(as.matrix(datasets::faithful))
  density <- fibered_kde(sample, base_grid(h = c(0.2, 0.4)), "h", 40)
  expect_equal(
    density$fibers[[1]] / as.vector(TDA::kde(sample, grid_points(density), 0.2)), rep(1, 1600)
  )
  distance <- fibered_dtm(sample, base_grid(m = c(0.05, 0.5)), "m", 40)
  expect_equal(
    distance$fibers, lapply(c(0.05, 0.5), function(m) TDA::dtm(sample, grid_points(distance), m))
  )
})

test_that("a long table, a list and a function give the same estimates, on any number of threads", {
  species <- levels(datasets::iris$Species)
  base <- base_grid(h = c(0.2, 0.3), Species = axis_discrete(species))
  petals <- split(datasets::iris[3:4], datasets::iris$Species)
  long <- fibered_kde(datasets::iris[150:1, 3:5], base, "h")
  expect_equal(fibered_kde(unname(petals)[rep(1:3, each = 2)], base, "h")$fibers, long$fibers)
  alone <- withr::with_options(
    list(pdbundle.threads = 1), fibered_kde(datasets::iris[150:1, 3:5], base, "h")
  )
  expect_identical(alone, long)
  expect_equal(
    fibered_kde(function(...) petals[[list(...)$Species]], base, "h")$fibers, long$fibers
  )
  timed <- data.frame(x = c(0, 0, 1, 5, 5), t = c(0, 0, 0, 1, 1))
  expect_identical(
    as.data.frame(fibered_kde(timed, bandwidth = 1, params = "t")$base), data.frame(t = c(0, 1))
  )
})

test_that("a mode has the coordinates of its data, and the grid has room for the widest kernel", {
  bundle <- pd_bundle(fibered_kde(
    data.frame(east = 3, north = -2), base_grid(h = c(1, 2)), "h", 65
  ))
  peak <- bundle_diagrams(bundle, 1, cells = TRUE)
  expect_equal(peak$birth, 1 / (2 * pi))
  expect_equal(
    bundle_cells(bundle, peak$birth_cell)[c("east", "north")], data.frame(east = 3, north = -2)
  )
  expect_equal(bundle_cells(bundle, c(1, 65))$east, c(-3, 9))
})

test_that("an estimate is refined without more data, also between samples", {
  peak <- function(bundle, at) bundle_diagrams(bundle, at, 0)$birth
  coarse <- pd_bundle(fibered_kde(0, base_grid(h = c(1, 4)), "h", 49))
  expect_equal(
    peak(bundle_refine(coarse, tolerance = 1e-4), 1.7), stats::dnorm(0, 0, 1.7), tolerance = 1e-3
  )
  mixed <- pd_bundle(fibered_kde(
    list(0, 0, c(0, 99), c(0, 99)), base_grid(h = c(1, 4), t = 0:1), "h", 9, c(-4, 4)
  ))
  fine <- bundle_refine(mixed, tolerance = 1e-3)
  expect_equal(peak(fine, c(h = 1.7, t = 0.4)), 0.8 * stats::dnorm(0, 0, 1.7), tolerance = 0.01)
  expect_input_error(bundle_refine(coarse, 0.01), "`tolerance` by name")
})

test_that("a grid that is too coarse gets a warning, whose advice removes it", {
  sample <- withr::with_seed(1, matrix(stats::rnorm(400), 200))
  calls <- list(
    function(size) fibered_kde(sample, base_grid(h = c(0.1, 1)), "h", size),
    function(size) fibered_dtm(sample, base_grid(m = c(0.02, 1)), "m", size)
  )
  for (call in calls) {
    said <- tryCatch(call(8), pdbundle_warning_resolution = conditionMessage)
    expect_silent(call(as.double(sub(".*resolution = ([0-9]+).*", "\\1", gsub("\\s+", " ", said)))))
  }
})

test_that("bad samples and settings are named", {
  base <- base_grid(s = c(0.5, 2))
  expect_input_error(fibered_dtm(1:9, base, "s"), "at most 1.*axis `s` has 2")
  expect_input_error(fibered_dtm(1:9, base, 0), "above 0.*is 0")
  expect_input_error(fibered_kde(1:9, base, -1), "above 0")
  expect_input_error(fibered_kde(1:9, base), "`bandwidth` must have one value")
  expect_input_error(fibered_kde(cbind(1:9, 1), base, c("s", 2)), "\"2\".*use `list\\(\\)`")
  expect_input_error(fibered_kde(diag(4), base, 1), "4 coordinates")
  expect_input_error(fibered_kde(list(1:3, diag(2)), base, 1), "vertex 2.*2 coordinates")
  expect_input_error(fibered_kde(c(1, NA), base, 1), "NA at row 2")
  expect_input_error(fibered_kde(1:9, base, 1, limits = 2:1), "lower end")
  expect_input_error(fibered_kde(diag(3), base, 1, 5000), "estimated.*resolution", "limit")
  expect_input_error(fibered_kde(data.frame(x = 1, s = 2), base, 1), "no point at s = 0.5")
})
