# One point takes a short way, and any of the later arguments makes it take the general one.
general_diagrams <- function(...) bundle_diagrams(..., cells = FALSE)

test_that("one point has the very rows that the general way gives, on any base and axes", {
  expect_property(200, function() {
    case <- derived_case(names(base_makers))
    at <- random_weights(case$plain, 1) %*% case$plain$vertices
    least <- pick(c(0, 0, 0.5, 1))
    degree <- pick(list(NULL, 0, case$top:0))
    same <- function(bundle, at) {
      isTRUE(all.equal(
        bundle_diagrams(bundle, at, degree, least), general_diagrams(bundle, at, degree, least),
        tolerance = 1e-14
      ))
    }
    same(case$same, at[1, ]) && same(case$bundle, case$move(at))
  })
})

test_that("one point is read, or refused, as in a batch", {
  bundle <- pd_bundle(fibered_image(function(a, b) c(a, 9, b, 5), base_grid(a = 0:2, b = 0:2)))
  outcome <- function(query, ...) tryCatch(query(bundle, ...), condition = conditionMessage)
  points <- list(
    c(b = 0.5, a = 2), list(a = 1L, b = 0.5), data.frame(x = "text", b = 1, a = 0.25), c(1, 0.5),
    c(a = 1), c(a = 1, c = 1), list(a = 1, c = 1), c(a = NA, b = 1), c(a = 1, b = 3),
    c(a = 1, b = Inf), c(a = 1, b = 2 + 1e-12), c(a = 1, a = 2, b = 0), list(a = TRUE, b = 1),
    list(a = factor(2), b = 1), list(a = "1", b = 1), data.frame(a = 1, b = 1)[0, ], list(), "a",
    data.frame(a = .Date(1), b = 1), cbind(a = 1, b = 2), array(1:2, 2, list(c("b", "a")))
  )
  for (at in points) {
    expect_identical(outcome(bundle_diagrams, at), outcome(general_diagrams, at))
  }
  for (least in list(-1, NA_real_, Inf, 1L, c(1, 2), "1")) {
    expect_identical(
      outcome(bundle_diagrams, points[[1]], 0, least),
      outcome(general_diagrams, points[[1]], 0, least)
    )
  }
})
