test_that("the pieces over a point are its diagram", {
  expect_property(200, function() {
    case <- random_bundle(flat_surfaces)
    least <- pick(c(0, 0, 0.45))
    sheets <- bundle_sheets(case$bundle, min_persistence = least)
    point <- random_points(case$base, 1)
    over <- polygons_holding(data.frame(polygon = sheets$piece, ring = 1, sheets[6:7]), point)
    bars <- t(vapply(over, function(piece) {
      corners <- sheets[sheets$piece == piece, ]
      plane <- qr(cbind(1, corners[[6]] - point[1], corners[[7]] - point[2]))
      here <- function(x) if (is.finite(x[1])) qr.coef(plane, x)[1] else x[1]
      c(corners$dimension[1], here(corners$birth), here(corners$death))
    }, double(3)))
    same_bars(bars, bundle_diagrams(case$bundle, point, min_persistence = least), 1e-7)
  })
})

test_that("the middle of a piece is a bar of the diagram there, in any dimension", {
  expect_property(100, function() {
    case <- random_bundle(c("line", "loop", "torus", "moebius", solids))
    sheets <- bundle_sheets(case$bundle)
    middles <- as.data.frame(rowsum(as.matrix(sheets), sheets$piece) / tabulate(sheets$piece))
    middles <- middles[abs(middles$death - middles$birth) > 1e-9, ]
    middles <- middles[sample.int(nrow(middles), min(nrow(middles), 20)), ]
    bars <- bundle_diagrams(case$bundle, middles)
    near <- function(a, b) a == b | abs(a - b) < 1e-9
    wanted <- middles[bars$point, ]
    hit <- bars$dimension == wanted$dimension & near(bars$birth, wanted$birth) &
      near(bars$death, wanted$death)
    setequal(bars$point[hit], seq_len(nrow(middles)))
  })
})

test_that("the example of monodromy has four sheets of loops", {
  for (method in both_methods) {
    sheets <- bundle_sheets(twisted_bundle(method), dimension = 1)
    expect_named(sheets, c("sheet", "piece", "dimension", "birth", "death", "x", "y"))
    areas <- vapply(split(sheets, sheets$sheet), function(sheet) {
      sum(abs(polygon_areas(data.frame(polygon = sheet$piece, ring = 1, sheet[c("x", "y")]))))
    }, double(1))
    expect_equal(unname(sort(areas)), c(1, 1, 3, 3))
    expect_equal(abs(sheets$birth - 2), abs(sheets$y))
    expect_equal(abs(sheets$death - 10), abs(sheets$x))
  }
})

test_that("on a sphere, corners are unit vectors with their exact heights", {
  corners <- rbind(c(0, 0, 0), diag(c(1, 2, 3)))
  sheets <- bundle_sheets(pd_bundle(fibered_height(corners, t(utils::combn(4, 3)))), 0)
  directions <- as.matrix(sheets[c("x", "y", "z")])
  expect_equal(rowSums(directions^2), rep(1, nrow(sheets)))
  expect_equal(sheets$birth, apply(directions %*% t(corners), 1, min))
  expect_identical(max(sheets$sheet), 4L)
})

test_that("no sheets give no rows, with the same columns", {
  bundle <- twisted_bundle()
  expect_identical(bundle_sheets(bundle, 1, min_persistence = 20), bundle_sheets(bundle, 1)[0, ])
})
