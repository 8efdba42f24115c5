test_that("the columns, their types and the order of rows are as documented", {
  at <- data.frame(y = c(0.5, -0.25), note = "ignored", x = c(0.25, 0.5))
  bars <- bundle_diagrams(twisted_bundle(), at, cells = TRUE)
  expect_identical(
    vapply(bars, typeof, ""),
    c(
      dimension = "integer", birth = "double", death = "double", point = "integer", x = "double",
      y = "double", birth_cell = "integer", death_cell = "integer"
    )
  )
  expect_identical(class(bars), "data.frame")
  expect_identical(bars$point, rep(1:2, each = 3))
  expect_identical(bars$dimension, rep(c(0L, 1L, 1L), 2))
  expect_identical(bars$x, at$x[bars$point])
  expect_bars(bars[1:3, ], rbind(c(0, 0, Inf), c(1, 1.5, 9.75), c(1, 2.5, 10.25)))
  expect_identical(bundle_diagrams(twisted_bundle(), at[0, ], cells = TRUE), bars[0, ])
})

test_that("points may come in any form", {
  bundle <- twisted_bundle()
  clean <- bundle_diagrams(bundle, data.frame(x = 1, y = 0))
  expect_identical(bundle_diagrams(bundle, c(y = 0, x = 1)), clean)
  expect_identical(bundle_diagrams(bundle, cbind(y = 0L, z = 5L, x = 1L)), clean)
  expect_identical(bundle_diagrams(bundle, list(x = 1, y = 0)), clean)
  expect_identical(bundle_diagrams(bundle, data.frame(x = c(1, NA), y = c(0, NA))), clean)
  skip_if_not_installed("tibble")
  expect_identical(bundle_diagrams(bundle, tibble::tibble(x = 1, y = 0)), clean)
})

test_that("at base vertices, values are the input's own, bit for bit", {
  expect_property(100, function() {
    base <- random_base(names(base_makers))
    values <- matrix(stats::rnorm(3 * nrow(base$vertices)) * 10^pick(c(-300, 0, 300)), 3)
    bars <- bundle_diagrams(pd_bundle(dust(values, base)), cells = TRUE)
    identical(bars$birth, values[cbind(bars$birth_cell, bars$point)])
  })
})

test_that("dimension and min_persistence select bars", {
  bundle <- twisted_bundle()
  at <- c(x = 0.25, y = 0.5)
  expect_identical(bundle_diagrams(bundle, at, dimension = 0)$death, Inf)
  expect_identical(bundle_diagrams(bundle, at, 1, min_persistence = 7.75)$death, 9.75)
  expect_input_error(bundle_diagrams(bundle, at, dimension = 2), "max_dimension = 2")
  expect_input_error(bundle_diagrams(bundle, at, min_persistence = -1), "0 or more")
})

test_that("a point that misses by rounding is answered, and one outside is named or dropped", {
  for (base in list(base_grid(t = c(0, 0.3)), base_mesh(cbind(t = c(0, 0.3)), rbind(1:2)))) {
    bundle <- pd_bundle(dust(rbind(1:2), base))
    expect_identical(bundle_diagrams(bundle, 0.1 + 0.2)$birth, 2)
    expect_input_error(bundle_diagrams(bundle, c(0, 0.31)), "Row 2 .* t = 0.31", "outside")
    expect_identical(bundle_diagrams(bundle, c(-1, 0, 0.31), outside = "drop")$point, 2L)
  }
  weights <- pd_bundle(dust(rbind(1:3), base_simplex(c("r", "g", "b"))))
  expect_equal(bundle_diagrams(weights, c(r = 0.9, g = 0.1, b = 1 - 0.9 - 0.1))$birth, 1.1)
  expect_input_error(bundle_diagrams(weights, c(r = 1, g = 1, b = 1)), "sum to 1", "outside")
  hollow <- pd_bundle(dust(rbind(1:6), ring_base()))
  expect_input_error(bundle_diagrams(hollow, c(a = 0, b = 0)), "outside", "outside")
})

test_that("any vector other than zero is a direction", {
  bundle <- pd_bundle(fibered_height(rbind(c(3, 4))))
  at <- data.frame(x = 3 * c(1, 1e-310, 1e300, -1), y = 4 * c(1, 1e-310, 1e300, -1))
  expect_equal(bundle_diagrams(bundle, at)$birth, c(5, 5, 5, -5))
  expect_input_error(bundle_diagrams(bundle, c(x = 0, y = 0)), "other than zero", "outside")
})

test_that("bad points are named", {
  bundle <- twisted_bundle()
  expect_input_error(bundle_diagrams(bundle, c(0, 0)), "must name the parameters")
  expect_input_error(bundle_diagrams(bundle, c(x = 0)), "no column \"y\"")
  expect_input_error(bundle_diagrams(bundle, data.frame(x = c(0, NA), y = 0)), "`x`.*NA at row 2")
  expect_input_error(bundle_diagrams(bundle, data.frame(x = "0,5", y = 0)), "`x`.*\"0,5\"")
  expect_input_error(bundle_diagrams(bundle, list(x = 0:1, y = 0)), "differ in length")
  expect_input_error(bundle_diagrams(bundle, data.frame(x = Sys.Date(), y = 0)), "Date")
  expect_input_error(bundle_diagrams(bundle$filtration), "must come from `pd_bundle\\(\\)`")
})

test_that("an error names the user's call", {
  error <- expect_error(fibered_image(list(1, NaN), base_grid(t = 0:1)) |> pd_bundle())
  expect_identical(conditionCall(error)[[1]], quote(fibered_image))
  error <- expect_error(do.call(base_grid, list(t = 1)))
  expect_identical(conditionCall(error), quote(base_grid()))
})

test_that("a result past the memory limit is refused, with the estimate and advice", {
  bundle <- pd_bundle(noise_filtration(20))
  at <- data.frame(a = rep(0.2, 1e5), b = 0.3, c = 0.5)
  withr::local_options(pdbundle.memory_limit = 5e7)
  expect_input_error(
    bundle_diagrams(bundle, at), "estimated .* MB.*50 MB.*fewer points.*pdbundle.memory_limit",
    "limit"
  )
  expect_identical(nrow(bundle_statistic(bundle, at, "max", 1)), 100000L)
  line <- pd_bundle(dust(rbind(1:2), base_grid(t = c(1, 1e9))))
  expect_input_error(bundle_diagrams(line, seq_len(1e9)), "fewer points", "limit")
})

test_that("a result with more rows than R can count is refused", {
  bundle <- pd_bundle(dust(matrix(1, 5e4, 2), base_grid(t = 0:1)), 0)
  withr::local_options(pdbundle.memory_limit = Inf)
  expect_input_error(bundle_diagrams(bundle, rep(0.5, 5e4)), "2,500,000,000", "limit")
})
