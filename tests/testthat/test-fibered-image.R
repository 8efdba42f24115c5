test_that("one pixel, one row, equal values and negative values get the right diagram", {
  expect_bars(constant_diagram(fibered_image, matrix(-3)), rbind(c(0, -3, Inf)))
  expect_bars(constant_diagram(fibered_image, array(2L, c(3, 3, 3))), rbind(c(0, 2, Inf)))
  row <- c(-5, 1, -2, 3, 0)
  for (image in list(row, t(row), cbind(row), array(row, c(1, 1, 5)))) {
    expect_bars(constant_diagram(fibered_image, image), cbind(0, c(-5, -2, 0), c(Inf, 1, 3)))
  }
})

test_that("a ring has a loop and a shell has a void, at any scale", {
  for (scale in c(1, 1e-300, 1e300)) {
    ring <- constant_diagram(fibered_image, scale * replace(matrix(1, 3, 3), 5, 4))
    expect_identical(ring$death, c(Inf, 4 * scale))
    shell <- replace(array(1, c(3, 3, 3)), 14, 4)
    void <- constant_diagram(fibered_image, scale * shell, max_dimension = 2)
    expected <- data.frame(dimension = 2L, birth = scale, death = 4 * scale, row.names = 2L)
    expect_identical(void[2, 1:3], expected)
  }
})

test_that("superlevel sets keep the function's own values", {
  bars <- constant_diagram(fibered_image, c(5, 1, 3), superlevel = TRUE)
  expect_bars(bars, rbind(c(0, 5, -Inf), c(0, 3, 1)))
})

test_that("a pixel that is NA everywhere is a mask", {
  holed <- replace(matrix(1:9, 3), 5, NA)
  expect_bars(constant_diagram(fibered_image, holed), rbind(c(0, 1, Inf), c(1, 9, Inf)))
  expect_bars(constant_diagram(fibered_image, c(1, NA, 2)), cbind(0, 1:2, Inf))
})

test_that("bad images are named, with their base vertex and pixel", {
  good <- matrix(1:6, 2)
  second <- function(image) fibered_image(list(good, image), base_grid(t = 0:1))
  expect_input_error(second(replace(good, 4, NA)), "base vertex 2.*NA at pixel \\[2, 2\\]")
  expect_input_error(second(replace(good, 5, -Inf)), "-Inf at pixel \\[1, 3\\]")
  expect_input_error(second(replace(good, 1, NaN)), "NaN or NA at pixel \\[1, 1\\]")
  expect_input_error(second(t(good)), "3 x 2 pixels, but the first image is 2 x 3")
  expect_input_error(second(array(0, c(2, 2, 2, 2))), "4 dimensions")
  expect_input_error(second("a"), "is text")
  expect_input_error(
    fibered_image(array(0, c(2, 2, 3)), base_grid(t = 0:1)), "data for 3 base vertices"
  )
  expect_input_error(fibered_image(list(NA, NA), base_grid(t = 0:1)), "no pixel")
})

test_that("an array with a layer for each base vertex is the list of its layers", {
  base <- base_grid(a = 1:2, b = 1:3)
  layers <- noise_filtration(4, base)$fibers
  expected <- bundle_diagrams(pd_bundle(fibered_image(layers, base)))
  for (extent in list(c(4, 4, 6), c(4, 4, 2, 3))) {
    expect_identical(
      bundle_diagrams(pd_bundle(fibered_image(array(unlist(layers), extent), base))), expected
    )
  }
})

test_that("pixels that only some images lack can be dropped from all", {
  images <- list(c(0, 5, 1, NA, 2), c(0, NaN, 1, 9, 2))
  expect_input_error(fibered_image(images, base_grid(t = 0:1)), "missing = \"drop\"")
  expect_message(kept <- fibered_image(images, base_grid(t = 0:1), missing = "drop"), "2 of 5")
  expect_bars(bundle_diagrams(pd_bundle(kept), 0.5), cbind(0, 0:2, Inf))
})

test_that("a raster's layers are images, and its pixels have map coordinates", {
  skip_if_not_installed("terra")
  layers <- array(c(datasets::volcano, 2 * datasets::volcano), c(87, 61, 2))
  raster <- terra::rast(layers, extent = terra::ext(0, 610, 1000, 1870))
  bundle <- pd_bundle(fibered_image(raster, base_grid(t = 0:1), superlevel = TRUE))
  expect_identical(bundle$trees, pd_bundle(fibered_image(layers, base_grid(t = 0:1), TRUE))$trees)
  peaks <- bundle_diagrams(bundle, 0, 0, cells = TRUE)
  places <- bundle_cells(bundle, peaks$birth_cell)
  expect_identical(terra::extract(raster, as.matrix(places[c("x", "y")]))[[1]], peaks$birth)
  moved <- list(raster[[1]], terra::shift(raster[[2]], 5))
  expect_input_error(fibered_image(moved, base_grid(t = 0:1)), "vertex 2.*another extent")
})
