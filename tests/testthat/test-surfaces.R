# A surface with no handle is built from degree 0 alone.

surface_case <- function(faces, base) {
  complex <- simplicial(with_faces(as_simplices(faces)))
  values <- random_values(max(faces), count_vertices(base))
  superlevel <- pick(c(TRUE, FALSE))
  list(
    filtration = quietly(fibered_lower_star(faces, values, base, superlevel)), top = pick(1:3),
    truth = star_truth(complex, values, superlevel)
  )
}

test_that("functions on a sphere have the diagrams of a plain reduction, in tiles too", {
  expect_property(100, function() {
    case <- surface_case(sphere_triangles(pick(4:16)), random_base(names(base_makers)))
    count_wrong(case, in_tiles(pick(c(0, 8)), pd_bundle(case$filtration, case$top))) == 0
  })
})

test_that("complexes that only resemble a sphere are not taken for one", {
  joined <- function(a, b, shared) rbind(a, b + max(a) - shared)
  octahedron <- as.matrix(expand.grid(1:2, 3:4, 5:6))
  lookalikes <- list(
    function() joined(sphere_triangles(), torus_triangles(), 0),
    function() joined(sphere_triangles(), plane_triangles(), 1),
    function() joined(sphere_triangles(), sphere_triangles(), pick(0:1)),
    function() rbind(octahedron, ifelse(octahedron > 2, octahedron + 4, octahedron)),
    function() sphere_triangles(8)[-1, ]
  )
  expect_property(100, function() {
    case <- surface_case(pick(lookalikes)(), random_base(c("line", "triangle")))
    count_wrong(case, pd_bundle(case$filtration, case$top)) == 0
  })
})

test_that("heights of a sphere are right in all directions, and the same when built in parts", {
  expect_property(40, function() {
    faces <- sphere_triangles(pick(4:16))
    points <- random_values(max(faces), 3)
    filtration <- fibered_height(points, faces)
    heights <- points %*% t(filtration$base$vertices)
    complex <- simplicial(with_faces(as_simplices(faces)))
    case <- list(filtration = filtration, top = 2, truth = star_truth(complex, heights, FALSE))
    bundle <- pd_bundle(filtration, 2, threads = 1)
    count_wrong(case, bundle) == 0 &&
      identical(pd_bundle(filtration, 2, checkpoint = withr::local_tempdir()), bundle)
  })
})
