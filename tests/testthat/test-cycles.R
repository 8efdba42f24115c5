still <- base_grid(t = 0:1)

test_that("on a noisy ring the cycle is one simple loop that hugs the hole", {
  expect_property(10, function() {
    ring <- regular_polygon(150) * stats::runif(150, 1, 1.5)
    ring <- rbind(ring, regular_polygon(100, 0.01) * stats::runif(100, 1, 1.02))
    bundle <- pd_bundle(fibered_rips(function(t) ring * (1 + t), still))
    loop <- bundle_cycles(bundle, 0.5, 1, min_persistence = 1)
    edges <- matrix(loop$vertex, 2)
    reached <- edges[1]
    for (step in seq_len(ncol(edges))) {
      reached <- unique(c(edges[, colSums(matrix(edges %in% reached, 2)) > 0]))
    }
    all(table(edges) == 2, edges %in% reached, abs(loop$x - 1.5 * ring[loop$vertex, 1]) < 1e-12) &&
      max(sqrt(loop$x^2 + loop$y^2)) < 1.5 * 1.1
  })
})

test_that("a cluster is its members just before it merges, with ids and coordinates", {
  herd <- data.frame(name = letters[1:5], east = c(0, 1, 10, 11, 12), t = rep(0:1, each = 5))
  bundle <- pd_bundle(fibered_rips(herd, id = "name", coords = "east", params = "t"))
  members <- bundle_cycles(bundle, 0.5, min_persistence = 5)
  expect_named(
    members,
    c("point", "bar", "dimension", "birth", "death", "simplex", "vertex", "id", "east", "t")
  )
  expect_setequal(members$id[members$death == 9], c("c", "d", "e"))
  expect_setequal(members$east[members$death == Inf], herd$east)
  expect_named(bundle_cycles(bundle, 0.5, 1), names(members))
})

test_that("distances give ids alone, and a shape's coordinates are told from the direction", {
  square <- dist(`rownames<-`(regular_polygon(4), letters[1:4]))
  loop <- bundle_cycles(pd_bundle(fibered_rips(list(square, square), still)), 0, 1)
  expect_identical(names(loop)[7:9], c("vertex", "id", "t"))
  expect_identical(sort(loop$id), rep(letters[1:4], each = 2))
  outline <- bundle_cycles(pd_bundle(fibered_height(regular_polygon(5))), c(x = 0.6, y = 0.8), 1)
  expect_equal(outline$vertex_y, regular_polygon(5)[outline$vertex, 2])
  expect_identical(max(outline$simplex), 5L)
})

test_that("a void of an image is bounded by squares whose corners go around them", {
  solid <- replace(array(0, c(3, 3, 3)), 14, 1)
  void <- bundle_cycles(pd_bundle(fibered_image(list(solid, solid), still), 2), 0.3, 2)
  expect_identical(tabulate(void$simplex), rep(4L, 24))
  steps <- rowSums(abs(diff(as.matrix(void[c("row", "column", "slice")]))))
  expect_true(all(steps[diff(void$simplex) == 0] == 1))
})

test_that("cycles are found between discrete, periodic and log values, and for data not kept", {
  base <- base_grid(
    s = axis_log(c(1, 4)), a = axis_periodic(0:2, 3), g = axis_discrete(c("p", "q"))
  )
  ring <- function(s, a, g) regular_polygon(6, a) * s
  withr::local_options(pdbundle.memory_limit = 2000)
  filtration <- fibered_rips(ring, base)
  withr::local_options(pdbundle.memory_limit = NULL)
  loop <- bundle_cycles(pd_bundle(filtration), data.frame(s = 2, a = 2.5, g = c("p", "q")), 1)
  expect_identical(tabulate(loop$point), c(12L, 12L))
  expect_equal(unique(round(loop$birth, 9)), 2.5)
  expect_input_error(bundle_cycles(twisted_bundle()), "`at` is needed")
})
