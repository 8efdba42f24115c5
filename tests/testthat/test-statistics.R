statistic_in_r <- function(bars, statistic, level, k, sign) {
  birth <- sign * bars$birth
  death <- sign * bars$death
  lengths <- (death - birth)[is.finite(death)]
  shares <- lengths / sum(lengths)
  switch(statistic,
    count = nrow(bars),
    total = sum(lengths),
    max = max(lengths, 0),
    entropy = -sum(shares * log(shares)),
    betti = vapply(sign * level, function(at) sum(birth <= at & at < death), double(1)),
    landscape = vapply(sign * level, function(at) {
      sort(c(pmin(at - birth, death - at), double(k)), decreasing = TRUE)[k]
    }, double(1))
  )
}

test_that("statistics equal those computed in R from the diagrams", {
  expect_property(400, function() {
    case <- random_bundle(names(base_makers))
    points <- random_weights(case$base, 4) %*% case$base$vertices
    statistic <- pick(c("count", "total", "max", "entropy", "betti", "landscape"))
    level <- if (statistic %in% c("betti", "landscape")) sample(c(0:3, 2, stats::runif(3, 0, 4)))
    k <- pick(1:3)
    least <- pick(c(0, 0.5))
    found <- bundle_statistic(
      case$bundle, points, statistic,
      level = level, k = k, min_persistence = least, infinite = "drop"
    )
    bars <- bundle_diagrams(case$bundle, points, min_persistence = least)
    each <- split(bars, list(factor(bars$dimension, 0:case$top), factor(bars$point, 1:4)))
    sign <- if (case$filtration$superlevel) -1 else 1
    expected <- unlist(lapply(each, statistic_in_r, statistic, level, k, sign), use.names = FALSE)
    isTRUE(all.equal(found$value, expected))
  })
})

test_that("results have the documented columns, with or without rows", {
  bundle <- twisted_bundle()
  at <- data.frame(x = c(0.5, 3), y = 0.25)
  expect_identical(
    bundle_statistic(bundle, at, "total", outside = "drop"),
    data.frame(point = 1L, dimension = 0:1, value = c(0, 16), x = 0.5, y = 0.25)
  )
  curve <- bundle_statistic(bundle, at[1, ], "betti", 1, level = c(5, 2))
  expect_identical(
    curve,
    data.frame(point = 1L, dimension = 1L, value = c(2, 1), x = 0.5, y = 0.25, level = c(5, 2))
  )
  expect_identical(bundle_statistic(bundle, at[0, ], "betti", 1, level = 2), curve[0, ])
  expect_identical(range(bundle_statistic(bundle, at[1, ], "betti", 1)$level), c(1, 11))
})

test_that("a bad statistic is named", {
  bundle <- twisted_bundle()
  expect_input_error(bundle_statistic(bundle), "`statistic` must be")
  expect_input_error(bundle_statistic(bundle, NULL, "mean"), "not \"mean\"")
  expect_input_error(bundle_statistic(bundle, NULL, "max", level = 1), "for curves")
  expect_input_error(bundle_statistic(bundle, NULL, "betti", levels = 1), "no argument `levels`")
  expect_input_error(bundle_statistic(bundle, NULL, "betti", level = NA), "value NA")
})
