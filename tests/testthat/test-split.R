agrees_with_reduction <- function(kind, bases) {
  function() {
    case <- random_case(kind, random_base(bases))
    count_wrong(case, pd_bundle(case$filtration, case$top)) == 0
  }
}

for (kind in names(case_makers)) {
  test_that(paste("diagrams over curves and surfaces are those of a plain reduction:", kind), {
    expect_property(600, agrees_with_reduction(kind, c(curves, surfaces, "square", "triangle")))
  })

  test_that(paste("diagrams over solids are those of a plain reduction:", kind), {
    expect_property(80, agrees_with_reduction(kind, solids))
  })
}

test_that("diagrams on the cuts themselves are right", {
  expect_property(200, function() {
    case <- random_case(pick(c("explicit", "star", "image")), random_base("triangle"))
    bundle <- pd_bundle(case$filtration, case$top)
    corners <- as.matrix(bundle_polygons(bundle, merge = FALSE)[c("r", "g", "b")])
    rows <- sample.int(nrow(corners) - 1, 2)
    points <- rbind(corners[rows, ], (corners[rows, ] + corners[rows + 1, ]) / 2)
    bars <- bundle_diagrams(bundle, points)
    all(vapply(1:4, function(i) {
      truth <- case$truth(points[i, ])
      same_bars(bars[bars$point == i, ], truth[truth[, 1] <= case$top, , drop = FALSE])
    }, logical(1)))
  })
})

test_that("the torus and the projective plane keep their classes that never die", {
  withr::local_seed(1)
  surfaces <- list(list(torus_triangles(), c(1, 2, 1)), list(plane_triangles(), c(1, 1, 1)))
  base <- base_grid(a = 0:1, b = 0:1)
  for (surface in surfaces) {
    values <- random_values(max(surface[[1]]), 4, ties = TRUE)
    bundle <- pd_bundle(fibered_lower_star(surface[[1]], values, base), 2)
    bars <- bundle_diagrams(bundle, random_points(base, 5))
    expect_equal(tabulate(bars$dimension[bars$death == Inf] + 1), 5 * surface[[2]])
  }
})

test_that("larger inputs, whose blocks are cut many times, are right", {
  expect_property(10, function() {
    base <- random_base(c("square", "triangle", "tetrahedron"))
    extent <- if (ncol(base$cells) > 3) c(7, 6) else pick(list(c(14, 12), c(5, 5, 4)))
    values <- random_values(prod(extent), nrow(base$vertices))
    images <- lapply(asplit(values, 2), array, extent)
    case <- list(
      filtration = fibered_image(images, base), top = 2,
      truth = star_truth(cubical(extent), values, FALSE)
    )
    count_wrong(case, pd_bundle(case$filtration, 2), 3) == 0
  })
})

test_that("Rips complexes so large that their edges are removed again after a cut are right", {
  expect_property(12, function() {
    base <- random_base(c("line", "circle", "triangle", "square"))
    ties <- pick(c(TRUE, FALSE))
    clouds <- replicate(nrow(base$vertices), simplify = FALSE, {
      distances <- stats::dist(matrix(stats::runif(100), 50))
      if (ties) round(8 * distances) else 8 * distances
    })
    threshold <- if (base$kind == "sphere") Inf else pick(c(Inf, 2 * pi))
    bundle <- pd_bundle(quietly(fibered_rips(clouds, base, threshold)))
    all(apply(random_weights(base, 8), 1, function(weights) {
      # Data that stands still is never cut.
      still <- rep(list(Reduce(`+`, Map(`*`, clouds, weights))), 2)
      same_bars(
        bundle_diagrams(bundle, weights %*% base$vertices),
        bundle_diagrams(pd_bundle(fibered_rips(still, base_grid(t = 0:1), threshold)), 0)
      )
    }))
  })
})

test_that("scaling by a power of two, to either end of the range, scales the diagrams", {
  expect_property(100, function() {
    case <- random_case("explicit", random_base())
    scale <- 2^pick(c(-996, -500, 500, 996))
    base <- case$filtration$base
    scaled <- quietly(fibered_filtration(case$complex$cells, scale * case$values, base))
    points <- random_weights(scaled$base, 1) %*% scaled$base$vertices
    bars <- bundle_diagrams(pd_bundle(scaled, case$top), points)
    bars[c("birth", "death")] <- bars[c("birth", "death")] / scale
    same_bars(bars, bundle_diagrams(pd_bundle(case$filtration, case$top), points))
  })
})

test_that("values of wildly different sizes in one input keep their order", {
  expect_property(100, function() {
    base <- random_base(c("square", "triangle", "line"))
    values <- matrix(10^stats::runif(12 * nrow(base$vertices), -300, 300), 12)
    bundle <- pd_bundle(fibered_image(lapply(asplit(values, 2), matrix, 3), base))
    weights <- random_weights(base, 1, generic = TRUE)
    bars <- bundle_diagrams(bundle, weights %*% base$vertices)
    logs <- log(as.vector(values %*% t(weights)))
    complex <- cubical(3:4)
    same_bars(
      cbind(bars$dimension, log(bars$birth), log(bars$death)),
      plain_diagram(complex, over_cells(complex, logs)), 1e-6
    )
  })
})

test_that("crossings that crowd toward one end do not nest deeply", {
  # Tangents of a parabola: each of these vertices is in turn the lowest.
  touch <- 0.999^seq_len(6000)
  cone <- cbind(seq_along(touch), length(touch) + 1)
  values <- rbind(cbind(touch^2, touch^2 - 2 * touch), 5)
  bundle <- pd_bundle(fibered_lower_star(cone, values, base_grid(t = 0:1)), 0)
  bars <- bundle_diagrams(bundle, touch[c(10, 3000)])
  expect_equal(bars$birth[bars$death == Inf], -touch[c(10, 3000)]^2)
  expect_identical(nrow(bundle_polygons(bundle)), 12000L)
})

test_that("a long reduction is carried through where cuts would not shorten it", {
  # A fan of triangles whose spokes enter backwards, and a second hub on the start of its rim.
  n <- 10000
  step <- seq_len(n) / n
  simplices <- c(
    as.list(1:(n + 3)), as_simplices(cbind(1:100, n + 3)), as_simplices(cbind(1:n, 1:n + 1)),
    as_simplices(cbind(0:n + 1, n + 2)), as_simplices(cbind(1:n, 1:n + 1, n + 2))
  )
  values <- c(rep(0, n + 3), rep(1, 100), 2 + step, 1, 5 - step, 6 + step)
  last <- length(values) - 0:1
  for (later in list(values, replace(values, last, values[rev(last)]))) {
    bundle <- pd_bundle(fibered_filtration(simplices, cbind(values, later), base_grid(t = 0:1)))
    bars <- bundle_diagrams(bundle, 0, dimension = 1)
    expect_equal(sort(bars$birth), c(2 + step[1:99], rev(5 - step)))
    expect_equal(sort(bars$death), c(6 + step, rep(Inf, 99)))
    expect_lte(sum(summary(bundle)$cuts), 2)
  }
})
