segment <- base_grid(t = 0:1)

test_that("a regular hexagon has its known diagram, up to degree 2", {
  expect_bars(
    constant_diagram(fibered_rips, regular_polygon(6), max_dimension = 3),
    rbind(cbind(0, 0, c(rep(1, 5), Inf)), c(1, 1, sqrt(3)), c(2, sqrt(3), 2))
  )
})

test_that("one point, duplicate points and symmetric clouds get the right diagram", {
  expect_bars(constant_diagram(fibered_rips, rbind(c(1, 2))), rbind(c(0, 0, Inf)))
  expect_bars(constant_diagram(fibered_rips, matrix(7, 5, 2)), rbind(c(0, 0, Inf)))
  lattice <- as.matrix(expand.grid(1:4, 1:4))
  expected <- rbind(cbind(0, 0, c(rep(1, 15), Inf)), cbind(1, rep(1, 9), sqrt(2)))
  expect_bars(constant_diagram(fibered_rips, lattice), expected)
  expect_bars(constant_diagram(fibered_rips, rbind(lattice, lattice)), expected)
})

test_that("coordinates near 1e-300 and 1e300 neither underflow nor overflow", {
  for (scale in c(1e-300, 1e300)) {
    bars <- constant_diagram(fibered_rips, scale * rbind(c(0, 0), c(3, 4)))
    expect_equal(sort(bars$death) / scale, c(5, Inf))
  }
})

test_that("a threshold drops later births, makes later deaths infinite, and is printed", {
  grown <- list(regular_polygon(4), 2 * regular_polygon(4))
  bundle <- pd_bundle(fibered_rips(grown, segment, threshold = 2.2))
  loops <- bundle_diagrams(bundle, c(0, 0.5, 1), dimension = 1)
  expected <- data.frame(birth = c(1, 1.5) * sqrt(2), death = c(2, Inf))
  expect_equal(loops[c("birth", "death")], expected)
  expect_identical(bundle_diagrams(bundle, 1)$death, rep(Inf, 4))
  expect_output(print(bundle), "Threshold: 2.2 .*death Inf")
})

test_that("integers, data frames, dists and empty rows are the same as clean input", {
  cloud <- cbind(x = c(0L, 3L, 3L, 9L), y = c(0L, 0L, 4L, 1L))
  clean <- constant_diagram(fibered_rips, cloud + 0)
  table <- as.data.frame(cloud)
  for (form in list(cloud, table, stats::dist(cloud), table[c(1, NA, 2:4, NA), ])) {
    expect_identical(constant_diagram(fibered_rips, form), clean)
  }
})

test_that("clouds and dists are matched by their row names", {
  first <- rbind(a = c(0, 0), b = c(1, 0), c = c(5, 0))
  second <- rbind(a = c(0, 0), b = c(4, 0), c = c(6, 0))
  for (form in c(identity, as.data.frame, stats::dist)) {
    bundle <- pd_bundle(fibered_rips(list(form(first), form(second[c(3, 1, 2), ])), segment))
    expect_identical(sort(bundle_diagrams(bundle, 0.5)$death), c(2.5, 3, Inf))
  }
  rownames(second)[2] <- "z"
  expect_input_error(fibered_rips(list(first, second), segment), "only in part: see \"b\"")
})

test_that("a function is called once per base vertex, with the parameters by name", {
  seen <- NULL
  cloud <- function(day, size) {
    seen <<- rbind(seen, data.frame(size, day))
    c(0, size)
  }
  base <- base_grid(size = c(1, 2), day = as.Date("2024-01-01") + 0:1)
  pd_bundle(fibered_rips(cloud, base))
  expect_identical(seen, as.data.frame(base))
  expect_input_error(
    fibered_rips(function(t) if (t == 1) stop("No data.") else 1:2, segment),
    "base vertex 2 \\(t = 1\\).*No data"
  )
})

test_that("individuals come and go in lists of clouds too", {
  clouds <- list(rbind(a = 0, b = 1), rbind(c = 4, a = 0, b = 2))
  absent <- pd_bundle(fibered_rips(clouds, segment, threshold = 5, missing = "absent"))
  bars <- bundle_diagrams(absent)
  deaths <- lapply(split(bars$death, bars$t), sort)
  expect_identical(deaths, list(`0` = c(1, Inf), `1` = c(2, 2, Inf)))
  expect_message(kept <- fibered_rips(clouds, segment, missing = "drop"), "\"c\"")
  expect_identical(sort(bundle_diagrams(pd_bundle(kept), 0.5)$death), c(1.5, Inf))
  expect_input_error(fibered_rips(clouds, segment, missing = "absent"), "finite `threshold`")
})

test_that("bad clouds are named, with their base vertex", {
  good <- rbind(c(0, 0), c(1, 0), c(0, 2))
  second <- function(cloud) fibered_rips(list(good, cloud), segment)
  expect_input_error(second(replace(good, 5, NA)), "base vertex 2 \\(t = 1\\).*NA at row 2")
  expect_input_error(second(replace(good, 3, Inf)), "Inf at row 3")
  expect_input_error(second(replace(good, 1, NaN)), "NaN at row 1")
  expect_input_error(second(good[-1, ]), "2 points, but the first cloud has 3")
  expect_input_error(second(-stats::dist(good)), "negative distance -1 between points 1 and 2")
  expect_input_error(second(replace(stats::dist(good), 3, NA)), "NA at points 2 and 3")
  expect_input_error(second(as.matrix(stats::dist(good))), "as.dist")
  expect_input_error(second(data.frame(x = c("1", "2 m", "3"), y = 0)), "`x`.*row 2 holds \"2 m\"")
  expect_input_error(second(good[0, ]), "no point")
  expect_input_error(
    fibered_rips(list(good), segment), "data for 1 base vertex, but the base has 2"
  )
  expect_input_error(fibered_rips(list(good, good)), "`base` must come from")
  expect_input_error(fibered_rips(list(good, good), segment, threshold = -1), "`threshold`")
})
