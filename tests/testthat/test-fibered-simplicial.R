segment <- base_grid(t = 0:1)

test_that("values may be a matrix, a list or a function", {
  values <- cbind(c(0L, 1L, 2L), c(1L, 0L, 4L))
  made <- lapply(list(values, asplit(values, 2), function(t) values[, t + 1]), function(data) {
    fibered_filtration(list(1, 2, 2:1), data, segment)
  })
  expect_identical(made[[2]], made[[1]])
  expect_identical(made[[3]], made[[1]])
  expect_bars(bundle_diagrams(pd_bundle(made[[1]]), 0.25), rbind(c(0, 0.25, Inf), c(0, 0.75, 2.5)))
})

test_that("interpolating simplices adds bars that belong to no function on the vertices", {
  crossing <- function(interpolate) {
    filtration <- fibered_lower_star(rbind(1:2), rbind(0:1, 1:0), segment, FALSE, interpolate)
    bundle_diagrams(pd_bundle(filtration), 0.5)
  }
  expect_bars(crossing("vertices"), rbind(c(0, 0.5, Inf)))
  expect_bars(crossing("simplices"), rbind(c(0, 0.5, Inf), c(0, 0.5, 1)))
})

test_that("a lower star adds faces, from a matrix or a list", {
  sphere <- t(utils::combn(4, 3))
  for (simplices in list(sphere, as_simplices(sphere), as.data.frame(sphere))) {
    bundle <- pd_bundle(fibered_lower_star(simplices, cbind(1:4, 1:4), segment), 2)
    expect_bars(bundle_diagrams(bundle, 0), rbind(c(0, 1, Inf), c(2, 4, Inf)))
  }
})

test_that("a bad complex or value is named", {
  listed <- function(simplices, values = seq_along(simplices)) {
    fibered_filtration(simplices, list(seq_along(simplices), values), segment)
  }
  expect_input_error(listed(list(1, 1:2)), "Simplex 2 .*lacks its face \\(2\\)")
  expect_input_error(listed(list(1, 2, 1:2, 2:1)), "Simplex 4 .*repeats simplex 3")
  expect_input_error(listed(list(1, c(1, 1))), "repeats a vertex")
  expect_input_error(listed(list(0, 1)), "counted from 1")
  expect_input_error(listed(list(1, 2.5)), "vertex 2.5")
  expect_input_error(listed(list(1, "2")), "Simplex 2")
  expect_input_error(listed(list()), "no simplex")
  expect_input_error(
    listed(list(1, 2, 1:2), c(0, 5, 4)), "base vertex 2 .*simplex 3.*value 4.*simplex 2, has 5"
  )
  expect_input_error(listed(list(1, 2), c(1, NA)), "NA at simplex 2")
  expect_input_error(listed(list(1, 2), 1), "1 value, but needs 2")
  expect_input_error(fibered_lower_star(rbind(1:3), cbind(1:2, 1:2), segment), "needs 3")
  huge <- list(1:60)
  expect_input_error(fibered_lower_star(huge, matrix(0, 60, 2), segment), "estimated", "limit")
})
