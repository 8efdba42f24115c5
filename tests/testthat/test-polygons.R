test_that("polygons tile a flat base, and bundle_locate() finds the one that holds a point", {
  expect_property(250, function() {
    case <- random_bundle(flat_surfaces)
    options <- list(min_persistence = pick(c(0, 0, 0.3, 1)), merge = pick(c(TRUE, TRUE, FALSE)))
    polygons <- do.call(bundle_polygons, c(list(case$bundle), options))
    points <- random_points(case$base, 5)
    found <- do.call(bundle_locate, c(list(case$bundle, points), options))
    holding <- lapply(1:5, function(i) polygons_holding(polygons, points[i, ]))
    areas <- polygon_areas(polygons)
    isTRUE(all.equal(sum(areas), base_area(case$base))) && all(areas > -1e-12) &&
      identical(holding, as.list(found$polygon))
  })
})

test_that("intervals tile a line", {
  expect_property(100, function() {
    case <- random_bundle("line")
    ends <- matrix(bundle_polygons(case$bundle, merge = pick(c(TRUE, FALSE)))$t, 2)
    ends <- ends[, order(ends[1, ], ends[2, ]), drop = FALSE]
    isTRUE(all.equal(c(ends[1, ], 3), c(0, ends[2, ])))
  })
})

test_that("a polygon's template gives the diagram all over it, on any curve or surface", {
  expect_property(300, function() {
    case <- random_bundle(c(curves, surfaces), "explicit")
    merge <- pick(c(TRUE, TRUE, FALSE))
    templates <- bundle_templates(case$bundle, merge = merge)
    weights <- random_weights(case$base, 10, generic = TRUE)
    found <- bundle_locate(case$bundle, weights %*% case$base$vertices, merge = merge)
    all(vapply(1:10, function(i) {
      bars <- template_bars(
        templates[templates$polygon == found$polygon[i], ], case$values %*% weights[i, ]
      )
      truth <- case$truth(weights[i, ])
      same_bars(bars, truth[truth[, 1] <= case$top, , drop = FALSE]) && all(bars[, 3] > bars[, 2])
    }, logical(1)))
  })
})

# Points a little to the left and to the right of a place on each edge.
beside_edges <- function(polygons) {
  ring <- paste(polygons$polygon, polygons$ring)
  after <- stats::ave(seq_along(ring), ring, FUN = function(i) c(i[-1], i[1]))
  from <- as.matrix(polygons[c("r", "g")])
  along <- from[after, ] - from
  lapply(c(1e-8, -1e-8), function(step) {
    near <- from + along / exp(1) + step * cbind(-along[, 2], along[, 1]) / sqrt(rowSums(along^2))
    data.frame(r = near[, 1], g = near[, 2], b = 1 - rowSums(near))
  })
}

test_that("the functions of a template differ across each edge of a polygon", {
  expect_property(100, function() {
    case <- random_bundle("triangle", "explicit")
    templates <- bundle_templates(case$bundle)
    functions <- apply(case$values, 1, paste, collapse = " ")
    sheets <- with(templates, paste(dimension, functions[birth_cell], functions[death_cell]))
    names <- tapply(sheets, templates$polygon, function(x) paste(sort(x), collapse = ","))
    polygons <- bundle_polygons(case$bundle)
    sides <- lapply(beside_edges(polygons), bundle_locate, bundle = case$bundle, outside = "drop")
    both <- merge(sides[[1]], sides[[2]], by = "point")
    identical(sides[[1]]$polygon, polygons$polygon) &&
      all(names[both$polygon.x] != names[both$polygon.y])
  })
})

test_that("both methods give the same polygons on a base triangle", {
  expect_property(150, function() {
    case <- random_case(base = random_base("triangle"), small = TRUE)
    areas <- lapply(both_methods, function(method) {
      sort(polygon_areas(bundle_polygons(pd_bundle(case$filtration, case$top, method))))
    })
    isTRUE(all.equal(areas[[1]], areas[[2]]))
  })
})

test_that("the example of monodromy has polygons of areas 3 and 1, however it is triangulated", {
  bases <- list(
    base_grid(x = c(-1, 1), y = c(-1, 1)),
    base_grid(x = c(-1, 0, 0.5, 1), y = c(-1, -0.25, 0, 1))
  )
  for (method in both_methods) {
    for (base in bases) {
      polygons <- bundle_polygons(twisted_bundle(method, base), dimension = 1)
      expect_equal(sort(polygon_areas(polygons)), c(1, 3))
      expect_identical(sort(tabulate(polygons$polygon)), c(4L, 6L))
    }
  }
})

test_that("a polygon has its holes, which turn clockwise", {
  # The second vertex is a component of its own only where the edge is late: around the centre.
  values <- function(x, y) c(0, 1, if (x == 0 && y == 0) 2 else 1)
  base <- base_grid(x = -2:2, y = -2:2)
  polygons <- bundle_polygons(pd_bundle(fibered_filtration(list(1, 2, 1:2), values, base)))
  expect_equal(polygon_areas(polygons), c(13, 3))
  expect_identical(polygons$ring, rep(c(1L, 2L, 1L), c(4, 6, 6)))
})

test_that("cells with the same values make one template", {
  for (method in both_methods) {
    values <- rbind(c(0, 1, 2), c(0, 1, 2), c(3, 3, 3))
    filtration <- fibered_filtration(list(1, 2, 1:2), values, base_grid(t = 1:3))
    expect_identical(
      bundle_polygons(pd_bundle(filtration, method = method)),
      data.frame(polygon = 1L, ring = 1L, t = c(1, 3))
    )
  }
})

test_that("a regular polygon's transform has an arc for each lowest vertex", {
  arcs <- bundle_polygons(pd_bundle(fibered_height(regular_polygon(7, 0.1))), dimension = 0)
  lengths <- vapply(split(arcs, arcs$polygon), function(arc) {
    sum(2 * asin(sqrt(diff(arc$x)^2 + diff(arc$y)^2) / 2))
  }, double(1))
  expect_equal(unname(lengths), rep(2 * pi / 7, 7))
})

test_that("results with no rows keep their columns", {
  bundle <- pd_bundle(dust(rbind(c(0, 1)), base_grid(t = 0:1)))
  none <- integer()
  expect_identical(
    bundle_templates(bundle, dimension = 1),
    data.frame(polygon = none, dimension = none, birth_cell = none, death_cell = none)
  )
  expect_identical(bundle_locate(bundle, double()), data.frame(point = none, polygon = none))
})

test_that("an enormous overlay is refused, and a smaller request is answered", {
  bundle <- pd_bundle(noise_filtration(24))
  withr::local_options(pdbundle.memory_limit = 1e8)
  expect_input_error(bundle_polygons(bundle), "estimated.*min_persistence", "limit")
  expect_equal(sum(polygon_areas(bundle_polygons(bundle, 1, min_persistence = 3))), 0.5)
})

test_that("polygons of a solid point to bundle_slice()", {
  bundle <- pd_bundle(dust(rbind(1:4), base_simplex(letters[1:4])))
  expect_input_error(bundle_polygons(bundle), "dimension 3.*bundle_slice")
})
