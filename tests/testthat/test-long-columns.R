# The columns that repeat a point are written out only when they are used.
long_answer <- function() {
  days <- .Date(c(19000, 20000))
  base <- base_grid(day = days, size = 0:1)
  bundle <- pd_bundle(fibered_image(function(day, size) c(0, 3 * size, 1, 2, 1.5), base), 1)
  at <- data.frame(day = days[1] + 0:9999 %% 1000, size = seq(0, 1, length.out = 10000))
  list(
    bars = bundle_diagrams(bundle, at), at = at,
    point = rep(seq_len(nrow(at)), 2 + (3 * at$size > 1))
  )
}

test_that("long columns hold their values however they are read", {
  long <- long_answer()
  rows <- withr::with_seed(1, c(sample(nrow(long$bars), 500), NA, 1e6))
  expect_identical(long$bars$point[rows], long$point[rows])
  expect_identical(long$bars$day[rows], long$at$day[long$point][rows])
  expect_identical(sum(long$bars$point), sum(long$point))
  expect_identical(unserialize(serialize(long$bars, NULL))$size, long$at$size[long$point])
  expect_identical(long$bars$dimension + 0L, integer(length(long$point)))
  expect_identical(long$bars$point, long$point)
})

test_that("changing a long column changes nothing else", {
  long <- long_answer()
  copy <- long$bars
  copy$point[2] <- 0L
  copy$size[2] <- 7
  expect_identical(copy$point, replace(long$point, 2, 0L))
  expect_identical(long$bars$point, long$point)
  expect_identical(long$bars$size[2], 0)

  skip_if_not_installed("data.table")
  long <- long_answer()
  size <- long$at$size[long$point]
  data.table::set(long$at, 1L, "size", 5)
  data.table::setorderv(data.table::setDT(long$bars), "point", -1L)
  expect_identical(long$bars$size, rev(size))
})
