test_that("the two loops that trade places are one feature, with one singular point", {
  bases <- list(
    edge = base_grid(x = c(-1, 1), y = c(-1, 1)), vertex = base_grid(x = -1:1, y = -1:1),
    inside = base_grid(x = c(-1, 1), y = c(-0.5, 1))
  )
  for (base in bases) {
    bundle <- twisted_bundle(base = base)
    features <- bundle_features(bundle)
    expect_equal(features$persistence, c(Inf, 10))
    expect_identical(features$layers, 1:2)
    expect_equal(features$share, c(1, 1))
    expect_equal(
      bundle_singularities(bundle), data.frame(dimension = 1L, birth = 2, death = 10, x = 0, y = 0)
    )
  }
  half <- twisted_bundle(base = base_grid(x = 0:1, y = c(-1, 1)))
  expect_identical(bundle_features(half, 1)$layers, c(1L, 1L))
  expect_identical(nrow(bundle_singularities(half)), 0L)
  expect_identical(nrow(bundle_singularities(bundle, min_persistence = 8.1)), 0L)
})

dip <- function(depths, base) {
  pd_bundle(fibered_image(lapply(depths, function(depth) c(-9, 0, -depth)), base), 0)
}

test_that("a bar that fades and comes back is two features, unless a period joins them", {
  features <- bundle_features(dip(c(2, 0, 4), base_grid(t = 0:2)), 0, 1)
  expect_equal(
    features[-1, 3:6],
    data.frame(persistence = c(4, 2), share = c(3, 2) / 8, layers = 1L, t = c(2, 0)),
    ignore_attr = TRUE
  )
  expect_identical(nrow(bundle_features(dip(c(2, 0, 4), base_grid(t = 0:2)))), 3L)
  round <- dip(c(2, 0, 4), base_grid(t = axis_periodic(0:2, 3)))
  expect_equal(bundle_features(round, 0, 1)$share, c(1, 0.75))
  apart <- dip(c(2, 2), base_grid(g = axis_discrete(c("a", "b"))))
  expect_equal(bundle_features(apart)$share, rep(0.5, 4))
})

test_that("pieces that meet in a point only are not joined", {
  base <- base_grid(a = 0:2, b = 0:2)
  depths <- replace(rep(0, 9), c(3, 5, 7), c(3, 1, 3))
  expect_identical(nrow(bundle_features(dip(depths, base), 0, 1)), 3L)
})

test_that("a singular point on the end of a period is found once", {
  base <- base_grid(x = axis_periodic(0:3, 4), y = c(-1, 1))
  values <- function(x, y) twisted_values(sinpi(x / 2), y)
  bundle <- pd_bundle(fibered_filtration(twisted_simplices, values, base))
  expect_equal(sort(bundle_singularities(bundle)$x), c(0, 2))
})

test_that("the layers of a feature are the most points that any polygon's diagram has of it", {
  expect_property(15, function() {
    bundle <- pd_bundle(noise_filtration(4, seed = sample.int(1e6, 1)))
    faces <- trace_polygons(bundle_request(bundle, NULL, 0), faces = TRUE)
    face <- ring_numbers(faces)
    bars <- bundle_diagrams(
      bundle, rowsum(faces[c("a", "b", "c")], face) / tabulate(face), features = TRUE
    )
    counts <- unclass(table(bars$point, bars$feature))
    areas <- vapply(split(faces, face), function(x) 2 * abs(signed_area(x$a, x$b)), 0)
    features <- bundle_features(bundle)
    all(
      apply(counts, 2, max) == features$layers,
      abs(colSums((counts > 0) * areas) - features$share) < 1e-9
    )
  })
})

test_that("every bar has a feature, at vertices and in the far tails of a density too", {
  base <- base_grid(h1 = axis_log(c(0.1, 0.6)), h2 = axis_log(c(2, 8)))
  bundle <- pd_bundle(fibered_kde(faithful, base, c("h1", "h2")))
  expect_false(anyNA(bundle_diagrams(bundle, min_persistence = 1e-9, features = TRUE)$feature))
  expect_identical(sum(bundle_features(bundle)$persistence == Inf), 1L)
})

test_that("vines name the cells of their knees", {
  vines <- bundle_vines(twisted_bundle(), data.frame(x = 0.5, y = c(0.25, 0.5)), 1, cells = TRUE)
  values <- twisted_values(0.5, 0.25)
  expect_equal(values[vines$birth_cell[vines$position == 1]], vines$birth[vines$position == 1])
  expect_equal(values[vines$death_cell], vines$death)
})

test_that("features and singular points name what they cannot take", {
  expect_input_error(bundle_singularities(dip(1:2, base_grid(t = 0:1))), "for a surface")
  expect_input_error(bundle_features(dip(1:2, base_grid(share = 0:1))), "\"share\" has the name")
  expect_input_error(bundle_diagrams(twisted_bundle(), features = "yes"), "`features` must be")
})
