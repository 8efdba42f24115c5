test_that("a grid has the vertices of expand.grid(), with their classes", {
  axes <- list(
    size = c(3L, 1L, 2L), day = as.Date("2024-02-28") + 0:1,
    time = as.POSIXct("2024-03-01 12:00", tz = "Europe/Oslo") + c(0, 0.5)
  )
  expected <- expand.grid(axes, KEEP.OUT.ATTRS = FALSE)
  expected$size <- as.double(expected$size)
  expect_identical(as.data.frame(do.call(base_grid, axes)), expected)
})

test_that("each box of a grid is cut around its diagonal from lowest to highest", {
  # Only the highest corner is 1, so the interpolant is the least of the scaled coordinates.
  withr::local_seed(1)
  for (count in 1:5) {
    axes <- stats::setNames(lapply(seq_len(count), function(i) sample(c(0, i))), letters[1:count])
    base <- do.call(base_grid, axes)
    bundle <- pd_bundle(dust(rbind(1 * (apply(base$vertices, 1, min) > 0)), base))
    shares <- matrix(stats::runif(20 * count), 20, dimnames = list(NULL, names(axes)))
    points <- shares * rep(seq_len(count), each = 20)
    expect_equal(bundle_diagrams(bundle, points)$birth, apply(shares, 1, min))
  }
})

test_that("a point is found in any base, with its right weights", {
  expect_property(200, function() {
    base <- random_base(names(base_makers))
    values <- stats::runif(nrow(base$vertices))
    weights <- random_weights(base, 20)
    found <- bundle_diagrams(pd_bundle(dust(rbind(values), base)), weights %*% base$vertices)
    isTRUE(all.equal(found$birth, as.vector(weights %*% values)))
  })
})

test_that("a scattered design is triangulated alike whatever the units of its axes", {
  skip_if_not_installed("geometry")
  withr::local_seed(1)
  for (axes in 1:4) {
    design <- replicate(axes, (sample(30) - stats::runif(30)) / 30)
    colnames(design) <- letters[seq_len(axes)]
    scaled <- design * rep(10^c(-9, 12, 0, 3)[seq_len(axes)], each = 30)
    base <- base_mesh(scaled)
    expect_identical(base$cells, base_mesh(design)$cells)
    weights <- prop.table(matrix(stats::rexp(300)^4, 10), 1)
    bundle <- pd_bundle(dust(rbind(rowSums(design)), base))
    expect_equal(bundle_diagrams(bundle, weights %*% scaled)$birth, rowSums(weights %*% design))
  }
})

test_that("a lattice with a gap is triangulated without flat simplices", {
  skip_if_not_installed("geometry")
  expect_equal(base_area(base_mesh(expand.grid(a = 0:3, b = 0:3)[-6, ])), 9)
  cube <- base_mesh(expand.grid(a = 0:2, b = 0:2, c = 0:2))
  bundle <- pd_bundle(dust(rbind(rowSums(cube$vertices)), cube))
  points <- withr::with_seed(1, random_points(base_grid(a = c(0, 2), b = c(0, 2), c = c(0, 2)), 99))
  expect_equal(bundle_diagrams(bundle, points)$birth, rowSums(points))
})

test_that("a nearly regular design is triangulated to meet in whole faces", {
  skip_if_not_installed("geometry")
  expect_property(20, function() {
    axes <- pick(c(3, 3, 4))
    ticks <- replicate(axes, c(0, pick(c(0.5, 0.5, 0.1, 1 / 3)), 1), simplify = FALSE)
    design <- stats::setNames(expand.grid(ticks), letters[seq_len(axes)])
    inner <- which(rowSums(design > 0 & design < 1) > 0)
    expect_conforming_cube(base_mesh(design[-sample(inner, pick(1:4)), ]))
    TRUE
  })
  table <- merge(expand.grid(a = 0:2, b = 0:2, c = 0:2)[-2, ], data.frame(id = 1:2))
  table$x <- (table$id - 1) * (1 + table$a * table$b)
  bundle <- pd_bundle(fibered_rips(table, id = "id", coords = "x", params = c("a", "b", "c")))
  expect_equal(base_area(bundle_slice(bundle, c = 1)$filtration$base), 4)
  at <- expand.grid(a = 1:7 / 4, b = 1:7 / 4 - 0.1)
  sides <- lapply(1 + c(-1e-9, 1e-9), function(c) bundle_statistic(bundle, cbind(at, c), "max", 0))
  expect_equal(sides[[1]]$value, sides[[2]]$value, tolerance = 1e-7)
})

test_that("base simplices that overlap are named", {
  months <- data.frame(month = 1:12)
  expect_input_error(
    base_mesh(months, cbind(1:12, c(2:12, 1))), "rows 1 and 12 .*\\(12, 1\\), overlap"
  )
  circle <- data.frame(x = cospi(months$month / 6), y = sinpi(months$month / 6))
  expect_silent(base_mesh(circle, cbind(1:12, c(2:12, 1))))
  square <- data.frame(a = c(0, 1, 1, 0), b = c(0, 0, 1, 1))
  expect_input_error(base_mesh(square, rbind(1:3, c(1, 2, 4))), "rows 1 and 2 .* overlap")
  expect_input_error(base_mesh(cbind(square, c = square$a), rbind(1:3, c(1, 2, 4))), "overlap")
  # Neither of these slivers holds a vertex or the centre of the other.
  crossed <- data.frame(a = c(0, 0, 20, 14, 15, 15), b = c(0, 1, 0, -20, -20, 5))
  expect_input_error(base_mesh(crossed * 1e-9 + 1, rbind(1:3, 4:6)), "overlap")
  solid <- cbind(a = c(0, 4, 0, 0, 1), b = c(0, 0, 4, 0, 1), c = c(0, 0, 0, 4, 1))
  expect_input_error(base_mesh(solid, rbind(1:4, c(1:3, 5))), "overlap")
})

test_that("base simplices that touch without sharing a face get a warning, and can be crossed", {
  corners <- data.frame(a = c(0, 2, 0, 1, 2), b = c(0, 0, 2, 1, 2))
  cells <- rbind(1:3, c(2, 4, 5), c(3, 4, 5))
  base <- expect_pdbundle_warning(base_mesh(corners, cells), "rows 1 and .* touch", "mesh")
  bundle <- pd_bundle(dust(rbind(corners$a + corners$b), base))
  vines <- bundle_vines(bundle, data.frame(a = c(0.2, 1.9), b = c(0.1, 1)))
  expect_equal(vines$birth, c(0.3, 2, 2.9))
})

test_that("bases print what they are", {
  expect_output(print(base_grid(t = 1:3, s = c(0.5, 2))), "t 1 to 3, s 0.5 to 2\n6 vertices, 4 tri")
  expect_output(print(base_simplex(c("r", "g"))), "weights r, g.*1 segment")
  expect_output(print(base_sphere()), "directions.*6 vertices, 8 triangles")
  expect_output(print(torus_base()), "a mesh within p.*18 triangles")
})

test_that("a bad grid is named", {
  expect_input_error(base_grid(1:2), "must all have names")
  expect_input_error(base_grid(a = 1:2, a = 1:2), "used twice")
  expect_input_error(base_grid(birth = 1:2), "cannot be named \"birth\"")
  expect_input_error(base_grid(a = c(1, 2, 1)), "`a` repeats the value 1 at position 3")
  expect_input_error(base_grid(a = c(1, NA)), "`a` has the value NA at position 2")
  expect_input_error(base_grid(a = c(1, Inf)), "value Inf")
  expect_input_error(base_grid(a = 1), "needs two or more")
  expect_input_error(base_grid(a = c("1", "2,5")), "row 2 holds \"2,5\".*decimal commas")
  expect_input_error(base_grid(a = 1:1e5, b = 1:1e5), "estimated", "limit")
  expect_input_error(base_simplex(letters[1:8]), "from 1 to 6")
  expect_input_error(base_sphere(3), "from 1 to 2")
})

test_that("a bad mesh is named", {
  corners <- data.frame(a = c(0, 1, 2, 0), b = c(0, 1, 2, 1))
  expect_input_error(base_mesh(corners, rbind(c(1, 2, 4), 1:3)), "row 2 .* is flat")
  expect_input_error(base_mesh(corners, rbind(c(1, 2, 5))), "vertex 5")
  expect_input_error(base_mesh(corners, rbind(c(0, 1, 2))), "counted from 1")
  expect_input_error(base_mesh(corners, rbind(c(1, 2, 4), c(4, 2, 1))), "repeats simplex 1")
  expect_input_error(base_mesh(corners, rbind(c(1, 2, 4))), "Row 3 .* none of")
  expect_input_error(base_mesh(corners, rbind(1:4)), "is flat")
  expect_input_error(base_mesh(corners[1:3, ]), "flat")
  expect_input_error(base_mesh(corners[c(1:4, 2), ]), "2 and 5 are the same")
  expect_input_error(base_mesh(unname(as.matrix(corners))), "must all have names")
})
