# tools/save-format.R wrote these files, one for each format.
saved_objects <- function(version) {
  readRDS(test_path("saved", sprintf("format-%d.rds", version)))
}

total <- function(bundle) bundle_mean(bundle, "total", infinite = "drop")

for (version in seq_len(format_version)) {
  test_that(paste("what was saved in format", version, "opens and gives the same answers"), {
    for (saved in saved_objects(version)) {
      expect_identical(as.data.frame(saved$base), saved$vertices)
      expect_equal(bundle_diagrams(saved$bundle, saved$at, cells = TRUE), saved$diagrams)
      expect_identical(bundle_cells(saved$bundle, saved$diagrams$birth_cell), saved$cells)
      rebuilt <- pd_bundle(saved$filtration, nrow(summary(saved$bundle)) - 1)
      for (point in seq_len(nrow(saved$at))) {
        expected <- saved$diagrams[saved$diagrams$point == point, ]
        expect_bars(bundle_diagrams(rebuilt, saved$at[point, , drop = FALSE]), expected)
      }
      expect_equal(total(saved$bundle), total(rebuilt))
      constant <- pd_bundle(fibered_image(function(...) 0, saved$base), 0)
      if (!is.null(saved$band)) {
        expect_equal(bundle_diagrams(saved$bundle, min_persistence = saved$band), saved$significant)
      }
      expect_identical(bundle_diagrams(constant, saved$at)$point, seq_len(nrow(saved$at)))
    }
  })
}

test_that("an object of a newer format asks for a newer pdbundle", {
  saved <- saved_objects(format_version)$listed
  newer <- function(x) replace(x, "format", format_version + 1L)
  expect_input_error(bundle_diagrams(newer(saved$bundle)), "newer pdbundle.*Update", "damaged")
  expect_input_error(pd_bundle(newer(saved$filtration)), "newer pdbundle", "damaged")
  expect_input_error(print(newer(saved$base)), "newer pdbundle", "damaged")
})

test_that("a damaged object gives an answer or the package's own error", {
  saved <- saved_objects(format_version)
  expect_property(400, function() is.null(damage_fault(pick(saved))))
})
