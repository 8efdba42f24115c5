# The data of the first layer that has some columns.
layer_with <- function(plot, columns) {
  Find(function(layer) all(columns %in% names(layer)), ggplot2::ggplot_build(plot)$data)
}

draws <- function(plot) {
  withr::local_pdf(NULL)
  inherits(ggplot2::ggplotGrob(plot), "gtable")
}

test_that("a diagram has its bars, and those that never die past all the others", {
  points <- layer_with(autoplot(twisted_bundle(), at = c(x = 0.25, y = 0.5)), "shape")
  expect_equal(points[order(points$x), "x"], c(0, 1.5, 2.5))
  expect_equal(points[order(points$x), "y"], c(1.1 * 10.25, 9.75, 10.25))
  peaks <- layer_with(autoplot(volcano_bundle(), at = c(east = 0, north = 0)), "shape")
  expect_identical(peaks$x[which.min(peaks$y)], 195)
})

test_that("a barcode has the longest bars", {
  plot <- autoplot(twisted_bundle(), "barcode", c(x = 0.25, y = 0.5), dimension = 1, max_bars = 1)
  expect_equal(layer_with(plot, "xend")[c("x", "xend")], data.frame(x = 1.5, xend = 9.75))
})

test_that("drawn polygons cover the base, and on the sphere keep their areas", {
  drawn_area <- function(plot) {
    shapes <- layer_with(plot, "fill")
    sum(vapply(split(shapes, shapes$group), function(s) abs(signed_area(s$x, s$y)), double(1)))
  }
  expect_equal(drawn_area(autoplot(twisted_bundle())), 4)
  expect_equal(drawn_area(autoplot(pd_bundle(noise_filtration(3)))), sqrt(3) / 4)
  corners <- rbind(c(1, 2, 0), c(-2, 0, 1), c(0, -1, -1), c(1, -1, 2))
  shape <- pd_bundle(fibered_height(corners, list(1:2, 2:3, 3:4)))
  expect_equal(drawn_area(autoplot(shape)), 2 * pi, tolerance = 1e-3)
  expect_equal(drawn_area(autoplot(shape, "statistic", dimension = 0)), 2 * pi, tolerance = 1e-3)
})

test_that("a statistic along a path is drawn against the parameter that varies", {
  path <- data.frame(x = c(0, 1), y = 0.5)
  line <- layer_with(autoplot(twisted_bundle(), statistic = "max", path = path, dimension = 1), "y")
  expect_equal(line$y, 8 + abs(line$x - 0.5))
})

test_that("a vineyard has the knees of its vines, on an axis of dates", {
  days <- as.Date("2024-01-01") + c(0, 3)
  values <- cbind(c(0, 3, 1), c(2, 3, 0))
  filtration <- fibered_lower_star(rbind(1:2, 2:3), values, base_grid(day = days))
  ribbon <- layer_with(autoplot(pd_bundle(filtration)), "ymin")
  expect_equal(ribbon$x, as.double(days[1]) + c(0, 1, 3))
  expect_equal(ribbon$ymin, c(1, 2 / 3, 2))
})

test_that("a CROCKER plot changes colour where the Betti number does", {
  bundle <- pd_bundle(fibered_rips(function(t) c(0, t), base_grid(t = 1:2)), 0)
  tiles <- layer_with(autoplot(bundle, "crocker", resolution = 20), "xmin")
  apart <- (tiles$ymin + tiles$ymax) / 2 < (tiles$xmin + tiles$xmax) / 2
  expect_identical(sort(as.vector(table(apart, tiles$fill))), sort(c(0L, 0L, tabulate(apart + 1))))
})

test_that("every type draws on every base that it suits, with bars or without", {
  withr::local_seed(1)
  for (name in names(base_makers)) {
    base <- base_makers[[name]]()
    bundle <- pd_bundle(fibered_image(function(...) matrix(stats::runif(6), 2), base))
    path <- (diag(ncol(base$cells))[1:2, ] + 0.1) %*% base$vertices[base$cells[1, ], ] /
      (1 + 0.1 * ncol(base$cells))
    colnames(path) <- colnames(base$vertices)
    expect_true(draws(autoplot(bundle)), info = name)
    # These images are too narrow to have a loop.
    for (degree in if (name %in% c("line", "square", "sphere")) 0:1 else 0) {
      show <- function(...) draws(autoplot(bundle, ..., dimension = degree, resolution = 8))
      expect_true(show("vineyard", path = path) && show("crocker", path = path), info = name)
      expect_true(show("diagram") && show("barcode"), info = name)
      expect_true(name %in% solids || show("polygons"), info = name)
      expect_true(name %in% c(solids, "loop") || show("statistic"), info = name)
    }
  }
})

test_that("a bundle with too many polygons to see is drawn as a statistic", {
  crowded <- pd_bundle(noise_filtration(20))
  shapes <- layer_with(autoplot(crowded, dimension = 1, resolution = 4), "fill")
  expect_identical(tabulate(shapes$group), rep(3L, 36))
})

test_that("plot() draws and returns the plot", {
  withr::local_pdf(NULL)
  drawn <- expect_invisible(plot(twisted_bundle(), "diagram", at = c(x = 0, y = 0)))
  expect_identical(nrow(layer_with(drawn, "shape")), 3L)
})

test_that("arguments that do not suit a plot are named", {
  bundle <- twisted_bundle()
  expect_input_error(autoplot(bundle, "pie"), "`type` must be")
  expect_input_error(autoplot(bundle, "polygons", at = c(x = 0, y = 0)), "`at` has no use")
  expect_input_error(autoplot(bundle, "vineyard"), "`path` is needed")
  expect_input_error(autoplot(bundle, colour = "red"), "no argument `colour`")
  solid <- pd_bundle(dust(rbind(1:4), base_simplex(letters[1:4])))
  expect_input_error(autoplot(solid, "statistic"), "bundle_slice")
})
