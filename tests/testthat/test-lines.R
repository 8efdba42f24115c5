test_that("barcodes are RIVET's", {
  cloud <- utils::read.csv(public_file("rivet_circle_240.csv"))
  expected <- utils::read.csv(public_file("rivet_circle_240_expected.csv"))
  bundle <- pd_bundle(fibered_lines(dist(cloud[1:2]), cloud$codensity))
  for (known in split(expected, expected[1:2], drop = TRUE)) {
    bars <- bundle_diagrams(bundle, known[1, 1:2], 1)
    expect_lt(core_distance(as.matrix(bars[2:3]), as.matrix(known[3:4]), Inf), 2e-4)
  }
})

test_that("the matching distance of two single points is the greater of their differences", {
  one <- function(x, y) pd_bundle(fibered_lines(x, y, list(1)), 0)
  found <- bundle_distance(one(1, 2), one(4, 0.5), summary = "max", tolerance = 0.01)
  expect_equal(found$value, 3)
  expect_lte(found$bound, 3.01)
  # A second component lives on a square of side 2, and so for 2 on its diagonal.
  square <- fibered_lines(
    c(0, 0, 0, 0, 2, 0), c(0, 0, 0, 0, 0, 2), list(1, 2, 3, 2:3, 1:2, c(1, 3))
  )
  found <- bundle_distance(pd_bundle(square, 0), one(0, 0), summary = "max", tolerance = 0.01)
  expect_equal(found$value, 1, tolerance = 0.01)
})

test_that("the Betti numbers over the plane are those of each grade's complex", {
  expect_property(30, function() {
    case <- random_bifiltration()
    request <- bundle_request(pd_bundle(case$filtration, 1), NULL, 0)
    grid <- plane_grid(case$filtration, 4)
    found <- plane_betti(request, grid)
    all(apply(expand.grid(1:4, 1:4), 1, function(at) {
      present <- case$x <= grid$x[at[1]] + 1e-9 & case$y <= grid$y[at[2]] + 1e-9
      bars <- plain_diagram(case$complex, ifelse(present, 0, NA), 1)
      tabulate(bars[, 1] + 1, 2) == c(found[[1]][at[1], at[2]], found[[2]][at[1], at[2]])
    }))
  })
})

ring_lines <- function(...) {
  cloud <- rbind(regular_polygon(12), 0)
  pd_bundle(fibered_lines(cloud, c(rep(9, 12), 1), decreasing = c(FALSE, TRUE), ...))
}

test_that("a ring's loop outlasts its outlier, in the data's own units however it is scaled", {
  for (bundle in list(ring_lines(), ring_lines(rescale = TRUE))) {
    loop <- bundle_line(bundle, data.frame(y = c(8, 7), x = c(0, 2)), 1)
    expect_equal(
      c(loop$birth_x, loop$death_x, loop$death_y), c(2 * sinpi(1 / 12), sqrt(3), 8 - sqrt(3) / 2)
    )
    expect_setequal(bundle_cycles(bundle, attr(loop, "at"), 1)$vertex, 1:12)
    expect_equal(bundle_line(bundle, cbind(0:1, 1), 1)$death_x, 1)
  }
})

test_that("all that works on a bundle works on this one", {
  bundle <- ring_lines()
  expect_identical(pd_bundle(bundle$filtration, checkpoint = withr::local_tempdir()), bundle)
  at <- c(tilt = 0.3, offset = 4)
  expect_bars(bundle_diagrams(bundle_slice(bundle, tilt = 0.3), 4), bundle_diagrams(bundle, at))
  expect_identical(bundle_features(bundle, 1, 0.1)$layers, 1L)
  expect_identical(nrow(bundle_singularities(bundle, 1)), 0L)
  expect_equal(bundle_maximum(bundle, "max", 1)$value, sqrt(3) - 2 * sinpi(1 / 12))
  bars <- bundle_diagrams(bundle, c(tilt = 0, offset = 3), 1, cells = TRUE)
  expect_equal(
    bundle_cells(bundle, bars$birth_cell)[-1], data.frame(axis = "x", value = 2 * sinpi(1 / 12))
  )
  withr::local_pdf(NULL)
  withr::local_seed(1)
  drawn <- ggplot2::layer_data(plot(bundle, line = cbind(0:1, 5), dimension = 1), 3)
  expect_equal(c(drawn$x, drawn$xend), c(2 * sinpi(1 / 12), sqrt(3)))
  for (i in 1:8) {
    other <- pd_bundle(random_bifiltration()$filtration)
    expect_silent(plot(other, "cycles", dimension = 0:1))
    expect_silent(plot(other))
  }
  skip_if_not_installed("shiny")
  shiny::testServer(viewer_app(bundle_request(bundle, NULL, 0), "total"), {
    session$setInputs(degree = "1", box = list(xmin = 0, xmax = 2, ymin = 7, ymax = 8))
    expect_identical(output$here, "At tilt = -0.5, offset = 4")
    expect_match(c(output$map$src, output$data$src), "^data:image/png")
  })
})

test_that("a bad bifiltration or line is named", {
  expect_input_error(fibered_lines(dist(1:4), 1:3), "`y` has 3 values, but needs 4")
  expect_input_error(fibered_lines(dist(1:4), c(1, NA, 1, 1)), "point 2")
  expect_input_error(fibered_lines(diag(2), diag(3)), "2 x 2 pixels and `y` is 3 x 3")
  expect_input_error(fibered_lines(diag(2), diag(c(1, NA))), "pixel \\[2, 2\\]")
  expect_input_error(fibered_lines(1:3, c(1, 2, 1), list(1, 2, 1:2)), "`y` gives simplex 3")
  expect_input_error(fibered_lines(dist(1:2), 1:2, decreasing = c(TRUE, TRUE)), "Distances cannot")
  expect_input_error(bundle_line(ring_lines(), cbind(0:1, 0:1)), "x rises as y falls")
  expect_input_error(bundle_line(twisted_bundle(), diag(2)), "fibered_lines")
  expect_input_error(bundle_refine(ring_lines(), function(...) 1, 0.1), "exact as they are")
})
