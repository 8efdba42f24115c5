for (kind in names(case_makers)) {
  test_that(paste("diagrams are those of a plain reduction and of the split method:", kind), {
    expect_property(250, function() {
      case <- random_case(kind, small = TRUE)
      count_wrong(case, pd_bundle(case$filtration, case$top, "arrangement")) == 0 &&
        count_wrong(case, pd_bundle(case$filtration, case$top), 2) == 0
    })
  })
}

test_that("the pairs are exactly those of the paper's induced indexing", {
  expect_property(400, function() {
    case <- random_case("explicit", small = TRUE)
    base <- case$filtration$base
    weights <- random_weights(base, 1, generic = TRUE)
    bundle <- pd_bundle(case$filtration, 3, "arrangement")
    found <- bundle_diagrams(bundle, weights %*% base$vertices, cells = TRUE)
    values <- rowSums(case$values * rep(weights, each = nrow(case$values)))
    pairs <- plain_pairs(case$complex, values)
    pairs <- pairs[is.na(pairs[, 2]) | values[pairs[, 2]] > values[pairs[, 1]], , drop = FALSE]
    setequal(paste(found$birth_cell, found$death_cell), paste(pairs[, 1], pairs[, 2]))
  })
})

test_that("the convex polygons obey Euler's formula, and each has its own order of simplices", {
  expect_property(150, function() {
    case <- random_case("explicit", random_base("triangle"), small = TRUE)
    polygons <- bundle_polygons(pd_bundle(case$filtration, 3, "arrangement"), merge = FALSE)
    weights <- as.matrix(polygons[c("r", "g", "b")])
    corner <- paste(round(weights[, 1] + pi, 10), round(weights[, 2] + pi, 10))
    after <- stats::ave(corner, polygons$polygon, FUN = function(x) c(x[-1], x[1]))
    edges <- unique(paste(pmin(corner, after), pmax(corner, after)))
    middles <- rowsum(weights, polygons$polygon) / tabulate(polygons$polygon)
    orders <- apply(round(case$values %*% t(middles), 13), 2, order)
    steady <- vapply(seq_len(nrow(weights)), function(i) {
      all(diff(case$values[orders[, polygons$polygon[i]], ] %*% weights[i, ]) > -1e-12)
    }, logical(1))
    length(unique(corner)) - length(edges) + nrow(middles) == 1 &&
      all(steady) && !anyDuplicated(t(orders))
  })
})

# The unit square, as the triangles (1, 2, 4) and (1, 3, 4) on the diagonal from vertex 1 to 4.
square <- base_grid(x = 0:1, y = 0:1)

# Two vertices, joined late. The first is 0, and the second takes these values. Whichever comes
# first in the indexing is the class that never dies.
two_vertices <- function(second) {
  filtration <- fibered_filtration(list(1, 2, 1:2), rbind(0, second, 9), square)
  pd_bundle(filtration, 0, "arrangement")
}

convex_areas <- function(bundle) {
  sort(polygon_areas(bundle_polygons(bundle, merge = FALSE)))
}

elder <- function(bundle, x, y) {
  bars <- bundle_diagrams(bundle, data.frame(x = x, y = y), cells = TRUE)
  bars$birth_cell[bars$death == Inf]
}

test_that("each shape of the set where two simplices tie gives its polygons", {
  # Empty, a segment in one triangle, and a polyline through both.
  expect_equal(convex_areas(two_vertices(c(1, 1, 1, 1))), c(1, 1) / 2)
  expect_equal(convex_areas(two_vertices(c(1, -1, 1, 1))), c(1, 3, 4) / 8)
  expect_equal(convex_areas(two_vertices(c(-1, 1, -1, 1))), c(1, 1, 3, 3) / 8)
  # A base vertex alone, a segment from a base vertex, a base edge, and a whole triangle.
  expect_equal(convex_areas(two_vertices(c(0, 1, 1, 1))), c(1, 1) / 2)
  expect_equal(convex_areas(two_vertices(c(0, -1, 1, 1))), c(1, 1, 2) / 4)
  expect_equal(convex_areas(two_vertices(c(0, -1, 1, 0))), c(1, 1) / 2)
  expect_equal(convex_areas(two_vertices(c(0, 0, 1, 0))), c(1, 1) / 2)
  expect_identical(elder(two_vertices(c(0, -1, 1, 1)), c(0.9, 0.9), c(0.4, 0.5)), 2:1)
})

test_that("a pair that ties along a base edge swaps there in cases 1.2 and 2.2 only", {
  # The second vertex's value at the far corner of each triangle, and the elder in each.
  cases <- list(
    "1.1" = list(c(1, 0), c(1L, 1L)), "1.2" = list(c(-1, 0), c(2L, 1L)),
    "2.1" = list(c(-1, -1), c(2L, 2L)), "2.2" = list(c(-1, 1), c(2L, 1L)),
    "2.3" = list(c(1, 1), c(1L, 1L))
  )
  for (name in names(cases)) {
    # The walk starts in the first triangle, so both ways round are tried.
    for (way in list(1:2, 2:1)) {
      bundle <- two_vertices(c(0, cases[[name]][[1]][way], 0))
      elders <- elder(bundle, c(0.7, 0.2), c(0.2, 0.7))
      expect_identical(elders, cases[[name]][[2]][way], info = name)
      expect_length(convex_areas(bundle), 2)
      # In case 1.2 the swap changes no function, since one triangle has the two equal.
      expect_identical(max(bundle_polygons(bundle)$polygon), if (name == "2.2") 2L else 1L)
    }
  }
})

test_that("coincident lines are one edge, across which many simplices change places at once", {
  slopes <- c(1, 2, 3, 4, 5)
  values <- rbind(outer(slopes, c(-1, 1, -1, 1)), matrix(9, 4, 4))
  path <- c(as.list(1:5), lapply(1:4, function(i) i + 0:1))
  bundle <- pd_bundle(fibered_filtration(path, values, square), 0, "arrangement")
  expect_equal(convex_areas(bundle), c(1, 1, 3, 3) / 8)
  expect_identical(elder(bundle, c(0.4, 0.6), 0.5), c(5L, 1L))
})

test_that("concurrent lines meet in one corner", {
  bundle <- pd_bundle(dust(diag(3), base_simplex(c("r", "g", "b"))), 0, "arrangement")
  polygons <- bundle_polygons(bundle, merge = FALSE)
  expect_equal(polygon_areas(polygons), rep(1 / 12, 6))
  expect_identical(tabulate(polygons$polygon), rep(3L, 6))
  expect_identical(max(bundle_polygons(bundle)$polygon), 1L)
})

test_that("a hopeless input is refused, with the way out", {
  expect_input_error(
    pd_bundle(noise_filtration(40), method = "arrangement"), "estimated.*\"split\"", "limit"
  )
  cloud <- function(t) withr::with_seed(t, matrix(stats::runif(4000), ncol = 2))
  expect_input_error(
    pd_bundle(quietly(fibered_rips(cloud, base_grid(t = 1:2))), method = "arrangement"),
    "\"split\"", "limit"
  )
  solid <- dust(rbind(1:4), base_simplex(letters[1:4]))
  expect_input_error(pd_bundle(solid, method = "arrangement"), "curve or a surface")
})
