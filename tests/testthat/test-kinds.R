test_that("every kind of filtration has every method", {
  for (kind in filtration_kinds) {
    expect_identical(lapply(kind, class), lapply(filtration_kinds[[1]], class))
  }
})

test_that("the core has a mean and a maximum of just the statistics that R says", {
  request <- bundle_request(twisted_bundle(), 1, 0)
  request[c("share", "known")] <- list(c(0.5, 0.5), 0)
  works <- function(statistic, routine) {
    summary <- read_statistic(request, statistic, if (is_curve(statistic)) 5)
    tryCatch(length(call_core(routine, c(request, summary))) > 0, pdbundle_error = function(cause) {
      FALSE
    })
  }
  expect_identical(unname(vapply(statistic_names(), works, NA, C_mean)), statistic_kinds$mean)
  expect_identical(unname(vapply(statistic_names(), works, NA, C_maximum)), statistic_kinds$maximum)
})
