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

test_that("a vineyard is drawn in silence where a death touches the threshold at one point", {
  touching <- fibered_rips(function(t) c(0, 2 + abs(t)), base_grid(t = -1:1), threshold = 2)
  expect_silent(draws(autoplot(pd_bundle(touching, 0), "vineyard")))
  base <- base_mesh(data.frame(x = c(0, 1, 0), y = c(0, 0, 1)), rbind(1:3))
  fading <- fibered_rips(list(c(0, 0), c(0, NA), c(0, 3)), base, threshold = 2, missing = "absent")
  path <- data.frame(x = c(0.5, 0.25), y = c(0, 0.5))
  expect_silent(draws(autoplot(pd_bundle(fading, 0), "vineyard", path = path)))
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
    bundle <- pd_bundle(quietly(fibered_image(function(...) matrix(stats::runif(6), 2), base)))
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

test_that("bands, features, cycles and tests draw over every kind of axis", {
  withr::local_seed(1)
  group <- axis_discrete(c("p", "q"))
  days <- as.Date("2024-01-01") + c(0, 9)
  bases <- list(
    base_grid(h = axis_log(c(1, 100)), g = group), base_grid(g = group), base_sphere(1),
    base_grid(g = group, k = axis_discrete(1:2), j = axis_discrete(1:2)), base_sphere(2),
    base_grid(a = axis_periodic(0:2, 3), g = group, day = days), base_simplex(letters[1:3])
  )
  for (base in bases) {
    bundles <- replicate(12, pd_bundle(quietly(noise_filtration(3, base, sample(1e6, 1)))), FALSE)
    band <- made_up_band(bundles[[1]], rep(0.1, count_vertices(base)))
    types <- c("diagram", "cycles", "features", "polygons", "statistic")
    for (type in c(types, if (base_dimension(base) == 1) c("vineyard", "crocker"))) {
      expect_true(draws(autoplot(band, type, resolution = 6)), info = type)
    }
    expect_true(draws(autoplot(bundles[[1]], "polygons")))
    expect_true(draws(autoplot(bundle_test(bundles, gl(2, 6)))))
    expect_true(draws(autoplot(bundle_test(bundles, gl(2, 6), "euler", level = 0:1))))
  }
})

test_that("cycles are drawn on every kind of data", {
  withr::local_seed(1)
  for (kind in rep(names(case_makers), 3)) {
    bundle <- pd_bundle(random_case(kind, base_makers$line())$filtration)
    expect_true(draws(autoplot(bundle, "cycles", at = c(0, 0.4), dimension = 0:1)), info = kind)
  }
  hexagon <- autoplot(pd_bundle(fibered_height(regular_polygon(6))), "cycles")
  path <- ggplot2::layer_data(hexagon, 4)
  expect_equal(path$x^2 + path$y^2, rep(1, 12))
})

test_that("a log axis is drawn in logarithms, and each discrete value has a panel", {
  base <- base_grid(h = axis_log(c(1, 100)), g = axis_discrete(c("p", "q")))
  image <- function(h, g) c(-99, 0, -log10(h) * if (g == "p") 1 else 2)
  line <- layer_with(autoplot(pd_bundle(fibered_image(image, base), 0), "statistic"), "y")
  expect_equal(line$y, line$x * as.integer(line$PANEL))
})

test_that("each degree is shaded over its own range, and axes say what they measure", {
  shapes <- layer_with(autoplot(volcano_bundle(), "statistic", resolution = 10), "fill")
  expect_true(all(tapply(shapes$fill, shapes$PANEL, function(x) "#FDE725" %in% x)))
  expect_identical(autoplot(pd_bundle(fibered_height(regular_polygon(5))))$labels$y, "height")
  slanted <- autoplot(twisted_bundle(), path = data.frame(x = 0:1, y = 0:1))
  expect_identical(slanted$labels$x, "x (y varies too)")
  expect_gt(length(unique(count_classes(10:60))), 4)
})

test_that("a diagram draws the band, even if that is wider than the plot", {
  bundle <- volcano_bundle()
  for (epsilon in c(3, 1000 / 3)) {
    band <- made_up_band(bundle, rep(epsilon, count_vertices(bundle$filtration$base)))
    shape <- ggplot2::layer_data(autoplot(band, at = c(east = 0.1, north = 0.3)), 1)
    expect_equal(max(shape$x - shape$y), min(2 * epsilon, diff(range(shape$x))))
  }
})

test_that("the map of significant features has the exact area", {
  bundle <- pd_bundle(noise_filtration(4, base_grid(a = 0:1, b = 0:1)))
  band <- made_up_band(bundle, 1:4 / 10)
  faces <- autoplot(band, dimension = 0)$layers[[1]]$data
  area <- function(face) abs(signed_area(face$x, face$y)) * as.double(as.character(face$bars[1]))
  expected <- bundle_mean(bundle, "count", 0, min_persistence = band)$value
  expect_equal(sum(vapply(split(faces, faces$face), area, 0)), expected)
})

test_that("an individual that leaves does not squeeze the others into a corner", {
  herd <- data.frame(id = c(1:3, 1:2), x = c(0, 1, 2, 0, 1), t = rep(0:1, 3:2))
  bundle <- pd_bundle(
    fibered_rips(herd, NULL, 100, id = "id", coords = "x", params = "t", missing = "absent"), 0
  )
  expect_equal(autoplot(bundle)$coordinates$limits$y, c(0, 1.1))
  expect_lt(max(layer_with(autoplot(bundle, "crocker"), "ymax")$ymax), 1.1)
})
