test_that("a Rips death is the edge of that length, by the names of its ends", {
  withr::local_seed(1)
  cloud <- matrix(stats::runif(40), 20, dimnames = list(letters[1:20], NULL))
  distances <- as.matrix(stats::dist(cloud))
  bundle <- pd_bundle(fibered_rips(list(cloud, 2 * cloud), base_grid(t = 0:1)))
  bars <- stats::na.omit(bundle_diagrams(bundle, 0, cells = TRUE))
  edges <- bundle_cells(bundle, bars$death_cell)
  expect_equal(distances[cbind(edges$from, edges$to)], bars$death)
  expect_identical(
    bundle_cells(bundle, c(2, NA)),
    data.frame(cell = c(2L, NA), from = c("b", NA), to = NA_character_)
  )

  bundle <- pd_bundle(fibered_rips(list(cloud, cloud), base_grid(t = 0:1), Inf, "simplices"))
  loops <- bundle_diagrams(bundle, 0, dimension = 1, cells = TRUE)
  corners <- as.matrix(bundle_cells(bundle, loops$death_cell)[paste0("vertex_", 1:3)])
  expect_equal(apply(corners, 1, function(ids) max(distances[ids, ids])), loops$death)
})

test_that("an image's birth is the pixel of that value", {
  image <- withr::with_seed(1, array(stats::runif(60), 3:5))
  bundle <- pd_bundle(fibered_image(list(image, image), base_grid(t = 0:1), TRUE), 2)
  bars <- bundle_diagrams(bundle, 0, cells = TRUE)
  pixels <- bundle_cells(bundle, bars$birth_cell)
  expect_identical(image[as.matrix(pixels[c("row", "column", "slice")])], bars$birth)
})

test_that("a listed simplex is found by its place in the list", {
  expect_identical(
    bundle_cells(twisted_bundle(), c(11, 6)),
    data.frame(
      cell = c(11L, 6L), dimension = 2:1, vertex_1 = 1L, vertex_2 = 3L, vertex_3 = c(4L, NA)
    )
  )
  expect_input_error(bundle_cells(twisted_bundle(), c(1, 12)), "12 at position 2")
})
