value_bundle <- function(value, base) {
  pd_bundle(fibered_filtration(list(1, 2, 1:2), function(...) c(-1, 0, value(...)), base), 0)
}

value_at_points <- function(bundle, at = NULL) {
  bundle_statistic(bundle, at, "max")$value
}

test_that("a log axis is linear in the logarithm, and gives back the user's numbers", {
  ticks <- c(0.003, 0.3, 30)
  bundle <- value_bundle(function(h) 10 + log10(h / 0.3), base_grid(h = axis_log(ticks)))
  expect_identical(as.data.frame(bundle$filtration$base)$h, ticks)
  expect_identical(bundle_statistic(bundle, c(0.07, 3), "max")$h, c(0.07, 3))
  expect_equal(value_at_points(bundle, c(0.03, 3)), c(9, 11))
  expect_equal(bundle_mean(bundle, "max")$value, 10)
  expect_identical(bundle_maximum(bundle)$h, 30)
  expect_identical(unique(bundle_vines(bundle)$h), ticks)
  expect_input_error(bundle_diagrams(bundle, 0), "outside the base: h = 0.*\\(log\\)", "outside")
})

test_that("a periodic axis joins its last value to its first, and a path goes as written", {
  bundle <- value_bundle(function(month) month, base_grid(month = axis_periodic(1:12, 12)))
  expect_identical(nrow(as.data.frame(bundle$filtration$base)), 12L)
  expect_equal(value_at_points(bundle, c(12.5, 0.5, 13, -23, 1202)), c(6.5, 6.5, 1, 1, 2))
  expect_equal(bundle_mean(bundle, "max")$value, 6.5)
  finite <- function(path) subset(bundle_vines(bundle, path), is.finite(death))
  expect_equal(
    finite(c(11, 14))[c("death", "month")], data.frame(death = c(11, 12, 1, 2), month = 11:14),
    ignore_attr = TRUE
  )
  expect_identical(finite(c(12, 1))$death, as.double(12:1))
  expect_identical(finite(NULL)$month, as.double(1:13))
  expect_identical(
    bundle_maximum(value_bundle(function(month) 13 - month, bundle$filtration$base))$month, 1
  )
  days <- base_grid(
    day = axis_periodic(as.Date("2024-01-01") + c(0, 3), as.difftime(1, units = "weeks"))
  )
  weekly <- value_bundle(function(day) as.numeric(format(day, "%u")), days)
  expect_equal(value_at_points(weekly, as.Date("2025-01-04")), 2.5)
})

test_that("a seasonal loop has monodromy", {
  year <- base_grid(month = axis_periodic(1:12, 12))
  seasons <- function(month) twisted_values(cospi(month / 6 + 0.1) / 2, sinpi(month / 6 + 0.1) / 2)
  bundle <- pd_bundle(fibered_filtration(twisted_simplices, seasons, year))
  for (loop in list(c(1, 13), c(4.5, -7.5))) {
    turn <- bundle_monodromy(bundle, loop, dimension = 1)
    expect_equal(turn$end_birth, rev(turn$birth))
  }
  for (loop in list(c(1, 25), c(1, 12))) {
    turn <- bundle_monodromy(bundle, loop, dimension = 1)
    expect_equal(turn$end_birth, turn$birth)
  }
})

test_that("nothing lies between the values of a discrete axis", {
  base <- base_grid(k = axis_discrete(c(1L, 2L, 10L)), site = axis_discrete(c("n", "s")), t = 0:1)
  bundle <- value_bundle(function(k, site, t) k + 100 * (site == "s") + t, base)
  expect_equal(bundle_mean(bundle, "max")$value, 13 / 3 + 50.5)
  expect_identical(bundle_maximum(bundle)[-(1:2)], data.frame(k = 10L, site = "s", t = 1))
  between <- data.frame(k = c(2, 1.5), site = "n", t = 0)
  expect_input_error(bundle_diagrams(bundle, between), "Row 2 .*k = 1.5.*discrete", "outside")
  expect_identical(unique(bundle_diagrams(bundle, between, outside = "drop")$point), 1L)
  expect_input_error(bundle_diagrams(bundle, list(k = 1, site = "w", t = 0)), "site = w", "outside")
  expect_input_error(
    bundle_vines(bundle, transform(between, k = 1:2)), "differ in \"k\"", "outside"
  )
  expect_input_error(bundle_slice(bundle, k = 3), "no value 3", "outside")
  expect_identical(max(bundle_vines(bundle)$vine), 12L)
  expect_equal(value_at_points(bundle_slice(bundle, t = 0.5, site = "s")), c(101.5, 102.5, 110.5))
})

test_that("a base of discrete axes alone is a collection of diagrams", {
  base <- base_grid(delay = axis_discrete(1:3), window = axis_discrete(c(2, 4)))
  bundle <- value_bundle(function(delay, window) delay * window, base)
  expect_output(print(bundle), "delay in \\{1, 2, 3\\}.*6 settings")
  expect_equal(bundle_mean(bundle, "max")$value, 6)
  expect_identical(nrow(bundle_sheets(bundle)), 12L)
  expect_identical(bundle_polygons(bundle)[-(1:2)], as.data.frame(base))
  expect_identical(bundle_refine(bundle, function(...) 1, 0.1)$trees, bundle$trees)
  expect_input_error(bundle_vines(bundle), "no path")
  other <- value_bundle(
    function(window, delay) delay * window + delay / 8,
    base_grid(window = axis_discrete(4), delay = axis_discrete(2:5))
  )
  expect_equal(bundle_distance(bundle, other)$value, 2.5 / 8)
})

test_that("the best whole-number delay and window for lynx are those of a loop over ripserr", {
  skip_if_not_installed("ripserr")
  windows <- function(delay, window) {
    sapply(seq_len(window) - 1, function(i) log(datasets::lynx)[1:60 + i * delay])
  }
  base <- base_grid(delay = axis_discrete(1:6), window = axis_discrete(2:4))
  settings <- as.data.frame(base)
  longest <- unlist(Map(function(...) {
    bars <- as.data.frame(ripserr::vietoris_rips(windows(...), max_dim = 1))
    max((bars$death - bars$birth)[bars$dimension == 1], 0)
  }, settings$delay, settings$window))
  best <- bundle_maximum(pd_bundle(fibered_rips(windows, base)), "max", 1)
  expect_equal(
    best[-1], cbind(value = max(longest), settings[which.max(longest), ]), ignore_attr = TRUE,
    tolerance = 1e-6
  )
})

test_that("refinement works on every kind of axis, and keeps a period closed", {
  wave <- function(h, angle, k) 3 + sin(log(h)) * cos(angle + k)
  base <- base_grid(
    h = axis_log(c(0.1, 10)), angle = axis_periodic(0:2 * 2, 2 * pi), k = axis_discrete(1:2)
  )
  fine <- bundle_refine(value_bundle(wave, base), function(...) c(-1, 0, wave(...)), 0.05)
  at <- withr::with_seed(
    1, data.frame(h = 10^stats::runif(300, -1, 1), angle = stats::runif(300, -9, 9), k = 1:2)
  )
  expect_lt(max(abs(value_at_points(fine, at) - do.call(wave, at))), 0.07)
  sides <- lapply(c(-1e-12, 1e-12), function(angle) {
    value_at_points(fine, replace(at, "angle", angle))
  })
  expect_equal(sides[[1]], sides[[2]], tolerance = 1e-9)
  vertices <- as.data.frame(fine$filtration$base)
  expect_identical(vertices[1:12, ], as.data.frame(base))
  expect_lt(max(vertices$angle), 2 * pi)
})

test_that("distances weigh each kind of axis as means do", {
  base <- function(ticks) {
    base_grid(h = axis_log(ticks), m = axis_periodic(0:2, 3), k = axis_discrete(1:3))
  }
  x <- value_bundle(function(...) 50, base(c(1, 100)))
  y <- value_bundle(function(h, m, k) 50 + log10(h) + m + k^2, base(c(1, 2, 100)))
  expect_equal(bundle_distance(x, y)$value, 2 + 14 / 3, tolerance = 5e-3)
  plain <- value_bundle(
    function(...) 1,
    base_grid(h = 1:2, m = axis_periodic(0:2, 3), k = axis_discrete(1))
  )
  expect_input_error(bundle_distance(x, plain), "\"h\" must be of one kind")
})

test_that("a long table takes any axes as its base", {
  table <- expand.grid(id = 1:2, month = c(13, 7), run = c("a", "b"), stringsAsFactors = FALSE)
  table$x <- (table$id - 1) * (table$month + 100 * (table$run == "b"))
  tracks <- function(...) fibered_rips(table, id = "id", coords = "x", ...)
  base <- base_grid(run = axis_discrete(c("b", "a")), month = axis_periodic(c(1, 7), 12))
  expect_equal(
    bundle_statistic(pd_bundle(tracks(base)), list(run = "b", month = 10), "max", 0)$value, 110
  )
  expect_input_error(tracks(params = c("month", "run")), "`run`.*labels.*axis_discrete")
  expect_input_error(tracks(params = "month"), "Rows 1 and 5.*axis_discrete")
})

test_that("data other than heights over a sphere gets a warning", {
  expect_pdbundle_warning(
    fibered_image(function(...) datasets::volcano, base_sphere(1)), "axis_periodic", "sphere"
  )
  expect_silent(fibered_image(function(x, y) x * datasets::volcano + y, base_sphere(1)))
})

test_that("a bad axis is named", {
  expect_input_error(axis_log(c(1, 0)), "positive.*0 at position 2")
  expect_input_error(axis_log(Sys.Date() + 0:1), "dates")
  expect_input_error(axis_periodic(0:12, 12), "repeats the least")
  expect_input_error(axis_periodic(c(0, 400), 360), "span 400.*360")
  expect_input_error(axis_periodic(1:3), "`period`")
  expect_input_error(axis_discrete(c("a", "b", "a")), "repeats the value a at position 3")
  expect_input_error(axis_discrete(c(1, NA)), "empty at position 2")
  expect_input_error(axis_discrete(list(1)), "must be one or more")
})
