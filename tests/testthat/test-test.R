# Bundles whose one finite bar has a given length at each of two settings.
with_lengths <- function(first, second = 0 * first + 1) {
  base <- base_grid(g = axis_discrete(1:2))
  Map(
    function(a, b) pd_bundle(fibered_image(list(c(-99, 0, -a), c(-99, 0, -b)), base), 0),
    first, second
  )
}

test_that("the statistic is the F of a linear model, for groups, a covariate and strata", {
  withr::local_seed(1)
  y <- stats::runif(12)
  block <- rep(1:2, 6)
  bundles <- with_lengths(y)
  for (group in list(rep(c("a", "b", "c"), c(3, 4, 5)), stats::rnorm(12))) {
    found <- as.data.frame(bundle_test(bundles, group))
    expect_equal(found$statistic, c(stats::anova(stats::lm(y ~ group))$F[1], 0))
    expect_identical(found$p_value[2], 1)
    within <- bundle_test(bundles, group, strata = block)$statistic
    expect_equal(unname(within), stats::anova(stats::lm(y ~ block + group))$F[2])
  }
})

test_that("few permutations are all used, and the p-values are those of listing them", {
  withr::local_seed(2)
  y <- matrix(stats::runif(16), 8) + c(0.4, 0.4, 0.4, 0, 0, 0, 0, 0)
  f_of <- function(chosen) {
    apply(y, 2, function(x) stats::t.test(x[chosen], x[-chosen], var.equal = TRUE)$statistic^2)
  }
  maxima <- utils::combn(8, 3, function(chosen) max(f_of(chosen)))
  test <- bundle_test(with_lengths(y[, 1], y[, 2]), 1:8 <= 3)
  expect_equal(
    as.data.frame(test)$p_value, vapply(f_of(1:3), function(f) mean(maxima >= f - 1e-9), 0)
  )
  expect_output(print(test), "all 56\\s+permutations")
  paired <- bundle_test(
    with_lengths(1:12 + 1:2 / 2), rep(c("a", "b"), 6), strata = rep(1:6, each = 2)
  )
  expect_equal(paired$p.value, 2 / 64)
})

test_that("a test that can find nothing says so, and bad groups are named", {
  expect_pdbundle_warning(
    bundle_test(with_lengths(1:6), gl(2, 3)), "only 20 distinct", "permutations"
  )
  expect_pdbundle_warning(
    bundle_test(with_lengths(rep(1, 9)), gl(3, 3)), "the same for all", "constant"
  )
  bundles <- with_lengths(1:4)
  expect_input_error(bundle_test(bundles, 1:3), "each of the 4 bundles")
  expect_input_error(bundle_test(bundles, c(1, NA, 2, 2)), "NA for `bundles\\[\\[2\\]\\]`")
  expect_input_error(bundle_test(bundles, rep("a", 4)), "only one value")
  expect_input_error(bundle_test(bundles, gl(2, 2), strata = gl(2, 2)), "in each stratum")
  expect_input_error(bundle_test(bundles, letters[1:4]), "too few bundles")
})
