eruptions <- function(base = base_grid(h = axis_log(c(0.1, 0.3, 1.2))), ...) {
  pd_bundle(fibered_kde(faithful$eruptions, base, "h", 128, ...), 0)
}

test_that("a band follows the seed, on any number of threads, and is that of plain resampling", {
  band_with <- function(threads, bundle, ...) {
    withr::local_options(pdbundle.threads = threads)
    withr::with_seed(1, bundle_band(bundle, 0.9, 39, ...))$epsilon
  }
  rows <- function() faithful[sample.int(272, 272, TRUE), ]
  bundles <- list(
    pd_bundle(fibered_kde(faithful, base_grid(a = c(0.3, 0.6), b = c(4, 8)), c("a", "b"), 32)),
    pd_bundle(fibered_dtm(faithful, base_grid(m = c(0.3, 0.5)), "m", 32))
  )
  for (bundle in bundles) {
    expect_identical(band_with(1, bundle), band_with(2, bundle))
    expect_equal(band_with(1, bundle), band_with(1, bundle, rows))
  }
})

test_that("the band is the formula's, for repeated images", {
  withr::local_seed(1)
  base <- base_grid(t = 1:3)
  noise <- array(stats::rnorm(4 * 3 * 19) * rep(1:3, each = 4), c(2, 2, 3, 19))
  drawn <- 0
  bundle <- pd_bundle(fibered_image(array(0, c(2, 2, 3)), base))
  band <- bundle_band(bundle, 0.8, 19, function() noise[, , , drawn <<- drawn + 1])
  changes <- apply(abs(noise), 3:4, max)
  alone <- apply(changes, 1, sort)[16, ]
  expected <- sort(apply(changes / alone, 2, max))[16] * alone
  expect_equal(as.data.frame(band), data.frame(t = 1:3, epsilon = expected))
})

test_that("resample may return a long table, a shape or a filtration", {
  herd <- data.frame(id = 1:2, x = c(0, 1), t = rep(0:1, each = 2))
  rips <- function(table) fibered_rips(table, id = "id", coords = "x", params = "t")
  moved <- transform(herd, x = x * (2 + t))[4:1, ]
  for (data in list(moved, rips(moved))) {
    expect_equal(bundle_band(pd_bundle(rips(herd)), 0.5, 3, function() data)$epsilon, 1:2)
  }
  shape <- pd_bundle(fibered_height(regular_polygon(4)))
  expect_equal(bundle_band(shape, 0.5, 3, function() regular_polygon(4) + 1)$epsilon, rep(1, 4))
})

test_that("at one bandwidth the band is TDA's", {
  skip_if_not_installed("TDA")
  withr::local_seed(1)
  bundle <- eruptions(base_grid(h = axis_discrete(0.3)))
  grid <- bundle$filtration$estimator$ticks[[1]]
  known <- TDA::bootstrapBand(cbind(faithful$eruptions), TDA::kde, grid, B = 600, h = 0.3)$width
  expect_equal(bundle_band(bundle, replicates = 600)$epsilon, unname(known), tolerance = 0.1)
})

test_that("the second mode of the eruptions is significant at middling bandwidths only", {
  withr::local_seed(1)
  bundle <- eruptions()
  band <- bundle_band(bundle)
  expect_identical(
    bundle_statistic(bundle, c(0.3, 1.2), "count", min_persistence = band)$value, c(2, 1)
  )
  expect_identical(nrow(as_tda_diagram(bundle, 0.3, min_persistence = band)), 2L)
  expect_identical(max(bundle_vines(bundle, min_persistence = band)$vine), 2L)
  expect_identical(bundle_features(bundle, 0, unserialize(serialize(band, NULL)))$layers, c(1L, 1L))
  expect_output(print(band), "95% at all parameter values at once, from 200 replicates")
  finer <- bundle_refine(bundle, tolerance = 0.02)
  expect_input_error(bundle_diagrams(finer, min_persistence = band), "another base.*bundle_band")
  expect_identical(nrow(bundle_diagrams(finer, 0.3, min_persistence = bundle_band(finer))), 2L)
})

test_that("what a band cannot be made of is named", {
  bundle <- eruptions()
  expect_input_error(bundle_band(bundle, 95), "between 0 and 1")
  expect_input_error(bundle_band(bundle, 0.99, 50), "needs 99 `replicates`")
  expect_length(bundle_band(bundle, 0.99, 99)$epsilon, 3)
  expect_input_error(bundle_band(twisted_bundle()), "`resample` is needed")
  expect_input_error(
    bundle_band(bundle, resample = function() faithful$eruptions), "the same as the data"
  )
  expect_input_error(
    bundle_band(bundle, resample = function() faithful), "1 sample with 1 coordinate"
  )
  expect_input_error(bundle_band(bundle, resample = function() stop("no")), "replicate 1")
  expect_input_error(
    bundle_band(volcano_bundle(), resample = function() function(...) diag(2)), "2 x 2 pixels"
  )
})
