for (kind in c("image", "star", "explicit")) {
  test_that(paste("diagrams from tiles are those of a plain reduction:", kind), {
    expect_property(500, function() {
      case <- random_case(kind, random_base(c(curves, surfaces, "triangle", "tetrahedron")))
      count_wrong(case, in_tiles(pick(1:18), pd_bundle(case$filtration, case$top))) == 0
    })
  })
}

same_from_tiles <- function(filtration, size) {
  tiled <- in_tiles(size, pd_bundle(filtration, 2))
  whole <- pd_bundle(filtration, 2)
  base <- filtration$base
  all(apply(random_weights(base, 5) %*% base$vertices, 1, function(point) {
    same_bars(bundle_diagrams(tiled, rbind(point)), bundle_diagrams(whole, rbind(point)))
  }))
}

test_that("tiles change no diagram of larger meshes, with holes and loose parts or not", {
  expect_property(100, function() {
    base <- random_base(c("line", "circle", "triangle"))
    faces <- torus_triangles(pick(3:20), pick(5:15))
    faces[] <- sample(max(faces))[faces]
    faces <- faces[c(TRUE, stats::runif(nrow(faces) - 1) < pick(c(1, 1, 0.9, 0.3))), , drop = FALSE]
    count <- max(faces)
    values <- pick(0:6) * random_values(count, 1)[, 1] + random_values(count, nrow(base$vertices))
    interpolate <- pick(c("vertices", "simplices"))
    filtration <- quietly(fibered_lower_star(faces, values, base, interpolate = interpolate))
    same_from_tiles(filtration, pick(c(10, 50, 200)))
  })
})

test_that("a torus so large that it is built in tiles has its classes at the right heights", {
  angles <- expand.grid(v = 2 * pi * (1:100) / 100, u = 2 * pi * (1:200) / 200)
  height <- (3 + cos(angles$v)) * cos(angles$u)
  values <- cbind(height, 3 * height)
  filtration <- fibered_lower_star(torus_triangles(200, 100), values, base_grid(t = 0:1))
  bundle <- pd_bundle(filtration, 2, threads = 1)
  bars <- bundle_diagrams(bundle, 0.5, min_persistence = 0.1)
  expect_equal(bars$dimension, c(0, 1, 1, 2))
  expect_equal(sort(bars$birth), c(-8, -4, 4, 8))
  expect_equal(bars$death, rep(Inf, 4))
  skip_on_cran()
  expect_identical(pd_bundle(filtration, 2, threads = 3), bundle)
})

test_that("tiles change no diagram of larger images, masked or not", {
  expect_property(150, function() {
    base <- random_base(c("line", "circle", "triangle"))
    extent <- pick(list(300, c(17, 23), c(40, 3), c(2, 30), c(7, 8, 6), c(12, 2, 9), c(9, 1, 14)))
    size <- prod(extent)
    values <- pick(0:6) * random_values(size, 1)[, 1] + random_values(size, nrow(base$vertices))
    values[sample(size, pick(c(0, 0, 5, size %/% 3))), ] <- NA
    images <- lapply(asplit(values, 2), array, extent)
    filtration <- quietly(fibered_image(images, base, pick(c(TRUE, FALSE))))
    same_from_tiles(filtration, pick(c(9, 20, 30, 70, 150)))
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
  skip_on_cran()
  expect_identical(pd_bundle(filtration, threads = 3), bundle)
})
