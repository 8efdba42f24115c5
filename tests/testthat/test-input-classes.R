pair <- data.frame(id = c(1, 2, 1, 2), t = c(0, 0, 60, 60), x = c(0, 3, 0, 6), y = c(0, 4, 0, 8))

pair_bundle <- function(table, ...) {
  pd_bundle(fibered_rips(table, id = "id", coords = c("x", "y"), params = "t", ...), 0)
}

gap_at <- function(bundle, at = NULL, ...) {
  bundle_statistic(bundle, at, "max", 0, ..., infinite = "drop")$value
}

test_that("64-bit integers give their values, wherever numbers are taken", {
  skip_if_not_installed("bit64")
  wide <- bit64::as.integer64
  table <- transform(pair, id = wide("9007199254740992") + wide(id), t = wide(t), x = wide(x) + 3e9)
  bundle <- pair_bundle(table, threshold = wide(9))
  expect_identical(gap_at(bundle, wide(c(0, 30)), min_persistence = wide(1)), c(5, 7.5))
  expect_identical(gap_at(bundle, data.frame(t = wide(30))), 7.5)
  expect_identical(
    bundle_cells(bundle, wide(3))[-1],
    data.frame(from = "9007199254740993", to = "9007199254740994")
  )
  expect_bars(constant_diagram(fibered_image, wide(c(1, 5, 2))), rbind(c(0, 1, Inf), c(0, 2, 5)))
  star <- fibered_lower_star(list(wide(1:2)), list(wide(3:4), wide(5:6)), base_grid(t = wide(0:1)))
  expect_identical(bundle_diagrams(pd_bundle(star))$birth, c(3, 5))
  expect_pdbundle_warning(base_grid(t = table$id[1] * 0:1), "9007199254740993.*rounded", "rounded")
})

test_that("numbers with units are converted", {
  skip_if_not_installed("units")
  as <- function(x, unit) units::set_units(x, unit, mode = "standard")
  table <- transform(pair, t = as(t, "s"), x = as(x, "km"), y = as(1000 * y, "m"))
  bundle <- pair_bundle(table, threshold = as(9000, "m"))
  expect_output(print(bundle), "t 0 to 60 s.*Unit of births and deaths: km.*Threshold: 9")
  for (at in list(30, as(0.5, "min"), as.difftime(0.5, units = "mins"))) {
    expect_equal(gap_at(bundle, at), 7.5)
  }
  expect_equal(gap_at(bundle, c(0, 30), min_persistence = as(6000, "m")), c(0, 7.5))
  expect_equal(gap_at(pair_bundle(table, base = base_grid(t = as(0:1, "min"))), 0.5), 7.5)
  minutes <- pair_bundle(transform(table, t = as(t, "min")))
  expect_equal(bundle_distance(pair_bundle(table), minutes)$value, 0)
  images <- list(as(c(0, 2, 1), "km"), as(c(0, 4000, 1000), "m"))
  expect_equal(gap_at(pd_bundle(fibered_image(images, base_grid(t = 0:1)))), c(1, 3))
  expect_equal(gap_at(pd_bundle(fibered_rips(images, base_grid(t = 0:1)))), c(1, 3))
  expect_pdbundle_warning(gap_at(bundle, as(30, "kg")), "\"kg\".*cannot be converted", "unit")
  expect_pdbundle_warning(gap_at(pair_bundle(pair), as(30, "s")), "has no unit", "unit")
  expect_pdbundle_warning(pair_bundle(transform(table, y = pair$y)), "`y`.*has no unit", "unit")
})

test_that("a duration is converted to the units of its axis, in a table too", {
  table <- transform(pair, t = as.difftime(t, units = "secs"))
  bundle <- pair_bundle(table, base = base_grid(t = as.difftime(0:1, units = "mins")))
  expect_identical(gap_at(bundle, as.difftime(30, units = "secs")), 7.5)
})

test_that("codes that an SPSS file declares missing are missing", {
  spss <- function(x, ...) {
    structure(x, ..., class = c("haven_labelled_spss", "haven_labelled", "vctrs_vctr", "double"))
  }
  for (column in list(
    spss(c(0, 3, 0, -999), na_values = -999), spss(c(0, 3, 0, -5), na_range = c(-Inf, -1))
  )) {
    table <- replace(pair, "x", list(column))
    expect_input_error(pair_bundle(table), "Individual 2 is missing at base vertex 2")
    expect_identical(gap_at(pair_bundle(table, missing = "absent", threshold = 2000)), c(5, 0))
    expect_input_error(pair_bundle(replace(pair, "id", list(column))), "empty in row 4")
    expect_input_error(pair_bundle(replace(pair, "t", list(column))), "NA at row 4")
  }
})

test_that("the advice on a factor of numbers gives its numbers", {
  table <- transform(pair, x = factor(x))
  expect_input_error(pair_bundle(table), "a factor.*as.numeric\\(as.character\\(x\\)\\)")
  expect_identical(gap_at(pair_bundle(transform(table, x = as.numeric(as.character(x))))), c(5, 10))
})

test_that("logical, raw and padded arrays are their numbers, and NaN is a mask", {
  image <- 1 * (datasets::volcano > 150)
  clean <- constant_diagram(fibered_image, image)
  forms <- list(
    image > 0, array(as.raw(image), dim(image)), array(image, c(87, 61, 1, 1)),
    array(image, c(1, 87, 1, 61, 1))
  )
  for (form in forms) {
    expect_identical(constant_diagram(fibered_image, form), clean)
  }
  expect_identical(
    constant_diagram(fibered_image, replace(image, 2000:2100, NaN)),
    constant_diagram(fibered_image, replace(image, 2000:2100, NA))
  )
  expect_input_error(still_image(array(0, c(2, 2, 2, 2))), "4 dimensions")
  expect_input_error(still_image(matrix(1i)), "not <complex matrix>")
})
