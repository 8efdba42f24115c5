point <- c(x = 0.25, y = 0.5)

test_that("phutil takes a diagram", {
  skip_if_not_installed("phutil")
  diagram <- phutil::as_persistence(twisted_bundle(), at = point)
  expect_s3_class(diagram, "persistence")
  expect_bars(as.data.frame(diagram), bundle_diagrams(twisted_bundle(), point))
  moved <- phutil::as_persistence(twisted_bundle(), at = c(x = 0.5, y = 0.5))
  expect_equal(phutil::bottleneck_distance(diagram, moved, dimension = 1), 0.25)
  none <- phutil::as_persistence(twisted_bundle(), at = point, dimension = 1, min_persistence = 99)
  expect_identical(nrow(phutil::get_pairs(none, 1)), 0L)
})

test_that("phutil measures superlevel diagrams as TDA does", {
  skip_if_not_installed("phutil")
  bundles <- lapply(list(datasets::volcano, 2 * datasets::volcano), still_image, superlevel = TRUE)
  diagrams <- expect_silent(lapply(bundles, phutil::as_persistence, at = 0))
  expect_equal(phutil::bottleneck_distance(diagrams[[1]], diagrams[[2]], dimension = 1), 20)
  expect_equal(phutil::bottleneck_distance(diagrams[[1]], diagrams[[2]], dimension = 0), 195)
})

test_that("TDA's filtration of a 3-D grid comes in, though it repeats its tetrahedra", {
  skip_if_not_installed("TDA")
  withr::local_seed(1)
  for (sublevel in c(TRUE, FALSE)) {
    theirs <- replicate(2, simplify = FALSE, {
      TDA::gridFiltration(FUNvalues = array(stats::runif(80), c(4, 4, 5)), sublevel = sublevel)
    })
    bundle <- pd_bundle(fibered_tda(theirs, base_grid(t = 0:1)), 2)
    for (vertex in 1:2) {
      expected <- TDA::filtrationDiag(theirs[[vertex]], 2, "GUDHI")$diagram
      expect_bars(unclass(as_tda_diagram(bundle, vertex - 1))[, ], unclass(expected)[, ])
    }
  }
})

test_that("a mesh3d with collapsed and repeated faces is the shape that it shows", {
  corners <- rbind(diag(3), -diag(3))
  equator <- c(1, 2, 4, 5)
  next_one <- c(2, 4, 5, 1)
  quads <- cbind(rbind(equator, next_one, 3, 3), rbind(6, 6, next_one, equator))
  mesh <- list(
    vb = t(cbind(corners, 1)), ib = cbind(quads, quads[, 1], c(1, 2, 1, 3)), it = cbind(c(1, 1, 2))
  )
  plain <- fibered_height(corners, rbind(cbind(equator, next_one, 3), cbind(equator, next_one, 6)))
  expect_identical(fibered_height(structure(mesh, class = "mesh3d")), plain)
})

test_that("TDA takes a diagram, of sublevel or superlevel sets, as it makes its own", {
  skip_if_not_installed("TDA")
  path <- with_faces(list(1:2, 2:3, 3:4, c(1, 4)))
  values <- c(0, 3, 1, 5)
  for (superlevel in c(FALSE, TRUE)) {
    filtration <- fibered_lower_star(path, list(values, values), base_grid(t = 0:1), superlevel)
    ours <- as_tda_diagram(pd_bundle(filtration), 0.5)
    filtration <- TDA::funFiltration(values, path, !superlevel)
    theirs <- TDA::filtrationDiag(filtration, 1, "Dionysus")$diagram
    expect_identical(colnames(ours), colnames(theirs))
    expect_identical(class(ours), class(theirs))
    expect_bars(unclass(ours)[, ], unclass(theirs)[, ])
  }
  loops <- as_tda_diagram(twisted_bundle(), point, infinite = 12)
  expect_equal(as.vector(TDA::landscape(loops, 1, 1, c(2, 6))), c(0.5, 3.75))
  others <- as_tda_diagram(twisted_bundle(), c(x = 0.5, y = 0.5))
  expect_equal(TDA::bottleneck(loops, others, 1), 0.25)
  withr::local_pdf(NULL)
  expect_silent(plot(loops))
})

test_that("TDAvec takes a diagram", {
  skip_if_not_installed("TDAvec")
  levels <- c(2, 6, 10)
  expect_equal(
    as.vector(
      TDAvec::computePersistenceLandscape(as_tda_diagram(twisted_bundle(), point), 1, levels)
    ),
    bundle_statistic(twisted_bundle(), point, "landscape", 1, level = levels)$value
  )
})

test_that("only one diagram is converted at a time", {
  two <- data.frame(x = 0:1, y = 0)
  expect_input_error(as_tda_diagram(twisted_bundle(), two), "one point, not 2")
  expect_input_error(as_tda_diagram(twisted_bundle()), "one point")
})

test_that("TDA's filtrations come in, each in its own order", {
  skip_if_not_installed("TDA")
  withr::local_seed(1)
  simplices <- with_faces(as_simplices(torus_triangles(4, 4)))
  values <- replicate(2, stats::runif(16), simplify = FALSE)
  base <- base_grid(t = 0:1)
  for (sublevel in c(TRUE, FALSE)) {
    theirs <- lapply(values, TDA::funFiltration, simplices, sublevel)
    ours <- fibered_lower_star(simplices, values, base, !sublevel, "simplices")
    expect_bars(
      bundle_diagrams(pd_bundle(fibered_tda(theirs, base), 2), 0.3),
      bundle_diagrams(pd_bundle(ours, 2), 0.3)
    )
  }
  other <- TDA::funFiltration(values[[1]], simplices[1:7], FALSE)
  expect_input_error(fibered_tda(list(theirs[[1]], other), base), "base vertex 2.*one complex")
  expect_input_error(fibered_tda(values, base), "cmplx")
})

test_that("polygons of tied Rips input are valid for sf, and none is without area", {
  skip_if_not_installed("sf")
  expect_property(40, function() {
    base <- base_grid(a = 0:1, b = 0:1)
    bundle <- pd_bundle(fibered_rips(function(...) matrix(sample(0:3, 12, TRUE), 6), base))
    shapes <- sf::st_as_sf(bundle)
    all(sf::st_is_valid(shapes), sf::st_area(shapes) > 0, abs(sum(sf::st_area(shapes)) - 1) < 1e-9)
  })
})

test_that("sf takes the polygons, valid and with their holes", {
  skip_if_not_installed("sf")
  values <- function(x, y) c(0, 1, if (x == 0 && y == 0) 2 else 1)
  holed <- pd_bundle(fibered_filtration(list(1, 2, 1:2), values, base_grid(x = -2:2, y = -2:2)))
  expect_equal(sf::st_area(sf::st_as_sf(holed)), c(13, 3))

  bundle <- pd_bundle(noise_filtration(5, base_grid(a = 0:1, b = 0:1)))
  shapes <- sf::st_as_sf(bundle, dimension = 0)
  expect_true(all(sf::st_is_valid(shapes)))
  expect_equal(sum(sf::st_area(shapes)), 1)
  points <- as.data.frame(withr::with_seed(1, random_points(bundle$filtration$base, 50)))
  holding <- unlist(sf::st_within(sf::st_as_sf(points, coords = c("a", "b")), shapes))
  expect_identical(shapes$polygon[holding], bundle_locate(bundle, points, dimension = 0)$polygon)
  expect_input_error(sf::st_as_sf(pd_bundle(fibered_height(diag(2)))), "flat surface")
})
