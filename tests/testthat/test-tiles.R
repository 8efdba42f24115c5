test_that("diagrams of images in tiles are those of a plain reduction", {
  expect_property(600, function() {
    case <- random_case("image", random_base(c(curves, surfaces, "triangle", "tetrahedron")))
    count_wrong(case, in_tiles(pick(1:18), pd_bundle(case$filtration, case$top))) == 0
  })
})

test_that("tiles change no diagram of larger images, masked or not", {
  expect_property(150, function() {
    base <- random_base(c("line", "circle", "triangle"))
    extent <- pick(list(300, c(17, 23), c(40, 3), c(2, 30), c(7, 8, 6), c(12, 2, 9), c(9, 1, 14)))
    size <- prod(extent)
    values <- pick(0:6) * random_values(size, 1)[, 1] + random_values(size, nrow(base$vertices))
    values[sample(size, pick(c(0, 0, 5, size %/% 3))), ] <- NA
    filtration <- fibered_image(lapply(asplit(values, 2), array, extent), base, pick(c(TRUE, FALSE)))
    tiled <- in_tiles(pick(c(9, 20, 30, 70, 150)), pd_bundle(filtration, 2))
    whole <- pd_bundle(filtration, 2)
    all(apply(random_weights(base, 5) %*% base$vertices, 1, function(point) {
      same_bars(bundle_diagrams(tiled, rbind(point)), bundle_diagrams(whole, rbind(point)))
    }))
  })
})

test_that("bars of an image in tiles name their own pixels", {
  withr::local_seed(1)
  values <- random_values(6 * 7 * 5, 2, ties = FALSE)
  values[3 + 6 * (3 + 7 * 2), ] <- 2:3
  filtration <- fibered_image(lapply(asplit(values, 2), array, c(6, 7, 5)), base_grid(t = 0:1))
  bars <- bundle_diagrams(in_tiles(30, pd_bundle(filtration, 2)), 0.3, cells = TRUE)
  here <- as.vector(values %*% c(0.7, 0.3))
  expect_setequal(bars$dimension, 0:2)
  expect_equal(bars$birth, here[bars$birth_cell])
  expect_equal(bars$death, ifelse(is.na(bars$death_cell), Inf, here[bars$death_cell]))
})

test_that("a ring that passes through many tiles is one class, on any number of threads", {
  from_centre <- sqrt(outer((-200:200)^2, (-150:150)^2, "+"))
  valley <- pmax(abs(from_centre - 100), 2)
  filtration <- fibered_image(list(valley, 3 * valley), base_grid(t = 0:1))
  bundle <- pd_bundle(filtration, threads = 1)
  bars <- bundle_diagrams(bundle, 0.5)
  expect_equal(bars$dimension, 0:1)
  expect_equal(bars$birth, c(4, 4))
  expect_equal(bars$death, c(Inf, 200))
  expect_identical(pd_bundle(filtration, threads = 3), bundle)
})
