cube <- as.matrix(expand.grid(0:1, 0:1, 0:1))
cube_faces <- rbind(
  c(1, 2, 4, 3), c(5, 6, 8, 7), c(1, 2, 6, 5), c(3, 4, 8, 7), c(1, 3, 7, 5), c(2, 4, 8, 6)
)

test_that("the transform is right in any direction, with flat faces and equal coordinates", {
  expect_property(200, function() {
    complex <- simplicial(Filter(function(s) length(s) <= 3, random_simplices()))
    axes <- pick(2:3)
    vertices <- random_values(max(unlist(complex$cells)), axes)
    bundle <- pd_bundle(fibered_height(vertices, complex$cells), 2)
    all(replicate(4, {
      direction <- pick(list(stats::rnorm(axes), sample(c(1, sample(-2:2, axes - 1)))))
      heights <- vertices %*% direction / sqrt(sum(direction^2))
      same_bars(
        bundle_diagrams(bundle, stats::setNames(direction, c("x", "y", "z")[seq_len(axes)])),
        plain_diagram(complex, over_cells(complex, heights))
      )
    }))
  })
})

test_that("a convex shape is born at its lowest point and closes at its highest", {
  directions <- withr::with_seed(1, random_points(base_sphere(), 20))
  heights <- directions %*% t(cube)
  bars <- bundle_diagrams(pd_bundle(fibered_height(cube, cube_faces), 2), directions)
  expect_identical(bars$dimension, rep(c(0L, 2L), 20))
  expect_equal(bars$birth, as.vector(apply(heights, 1, range)))

  outline <- pd_bundle(fibered_height(as.data.frame(regular_polygon(5))))
  expect_equal(bundle_diagrams(outline, c(x = 2, y = 0))$birth, c(-cos(pi / 5), 1))
})

test_that("a mesh3d is read with its homogeneous coordinates, triangles and quadrilaterals", {
  halves <- rbind(cube_faces[1, 1:3], cube_faces[1, c(1, 3, 4)])
  mesh <- structure(
    list(vb = 2 * rbind(t(cube), 1), it = t(halves), ib = t(cube_faces[-1, ])),
    class = c("mesh3d", "shape3d")
  )
  expect_identical(fibered_height(mesh), fibered_height(cube, cube_faces))
})

test_that("a quadrilateral that is not convex is cut inside", {
  dart <- rbind(c(-1, 0), c(0, 1), c(1, 0), c(0, 3))
  bars <- bundle_diagrams(pd_bundle(fibered_height(dart, rbind(1:4))), c(x = 0, y = 1))
  expect_bars(bars, rbind(c(0, 0, Inf), c(0, 0, 1)))
})

test_that("a bad shape is named", {
  expect_input_error(fibered_height(cube), "3 columns")
  expect_input_error(fibered_height(cube, cube_faces + 1), "vertex 9")
  expect_input_error(fibered_height(replace(cube, 2, NA), cube_faces), "NA at row 2")
  expect_input_error(fibered_height(cube, list(1:5)), "5 vertices")
  expect_input_error(fibered_height(cube, rbind(c(1, 2, 3, 5), c(2, 3, 5, 8))), "tetrahedra")
})
