# Evenly spread points of a base, from a Kronecker sequence in each simplex. Each has a `share`.
dense_points <- function(base, count) {
  width <- ncol(base$cells)
  steps <- outer(seq_len(count), sqrt(c(2, 3, 5, 7)[seq_len(width - 1)])) %% 1
  sorted <- matrix(steps[order(row(steps), steps)], count, byrow = TRUE)
  weights <- cbind(sorted, 1) - cbind(0, sorted)
  parts <- lapply(seq_len(nrow(base$cells)), function(i) {
    corners <- base$vertices[base$cells[i, ], , drop = FALSE]
    points <- weights %*% corners
    size <- sqrt(det(tcrossprod(sweep(corners[-1, , drop = FALSE], 2, corners[1, ]))))
    cbind(points, share = if (base$kind == "sphere") sqrt(rowSums(points^2))^-width else size)
  })
  as.data.frame(do.call(rbind, parts))
}

test_that("means agree with dense sampling", {
  expect_property(200, function() {
    case <- random_bundle(names(base_makers))
    statistic <- pick(c("count", "total", "max", "betti"))
    level <- if (statistic == "betti") c(1.1, 0.45, 2.2)
    least <- pick(c(1e-6, 1e-6, 0.43))
    points <- dense_points(case$base, 4000)
    values <- bundle_statistic(
      case$bundle, points, statistic,
      level = level, min_persistence = least, infinite = "drop"
    )$value
    sampled <- matrix(values, ncol = nrow(points)) %*% points$share / sum(points$share)
    exact <- bundle_mean(
      case$bundle, statistic,
      level = level, min_persistence = least, infinite = "drop"
    )$value
    all(abs(exact - sampled) <= 0.01 * max(values))
  })
})

test_that("the maximum is taken at its point, and no sampled value is above it", {
  expect_property(300, function() {
    case <- random_bundle(names(base_makers))
    statistic <- pick(c("max", "total"))
    best <- bundle_maximum(case$bundle, statistic, infinite = "drop")
    values <- function(at) bundle_statistic(case$bundle, at, statistic, infinite = "drop")
    there <- values(best)
    sampled <- values(dense_points(case$base, 500))
    all(abs(there$value[there$point == there$dimension + 1] - best$value) < 1e-9) &&
      all(sampled$value <= best$value[sampled$dimension + 1] + 1e-9)
  })
})

test_that("the example of monodromy has its closed forms", {
  # The longer bar has length 8 + |x| + |y| in three quadrants, and 8 + ||x| - |y|| in the fourth.
  for (method in both_methods) {
    bundle <- twisted_bundle(method)
    expect_equal(bundle_mean(bundle, "count")$value, c(1, 2))
    expect_equal(bundle_mean(bundle, "total", 1)$value, 16)
    # Over a unit square, |x| + |y| has mean 1 and ||x| - |y|| has mean 1/3.
    expect_equal(bundle_mean(bundle, "max", 1)$value, 8 + (3 * 1 + 1 / 3) / 4)
    expect_equal(bundle_mean(bundle, "betti", 1, level = c(1.5, 5, 10.5))$value, c(0.5, 2, 0.5))
    expect_equal(bundle_maximum(bundle, "max", 1)$value, 10)
    expect_equal(bundle_maximum(bundle, "total", 1)$value, 16)
  }
})

test_that("the transform of a regular polygon has its closed forms", {
  # The component is born at the lowest corner and the loop at the highest, so a mean Betti number
  # is the share of directions in which some corner is beyond the level.
  for (sides in c(3, 4, 7)) {
    bundle <- pd_bundle(fibered_height(regular_polygon(sides, 0.3)))
    level <- (1 + cos(pi / sides)) / 2
    beyond <- sides * acos(level) / pi
    expect_equal(bundle_mean(bundle, "betti", 0, level = -level)$value, beyond)
    expect_equal(bundle_mean(bundle, "betti", 1, level = level)$value, 1 - beyond)
    expect_equal(bundle_mean(bundle, "count")$value, c(1, 1))
  }
})

test_that("a maximum on a sphere may lie inside a piece", {
  # Two rays from the origin are two components until it joins them, for the lesser height.
  for (ends in list(rbind(c(3, 1), c(1, 3)), rbind(c(3, 1, 2), c(1, 3, 2)))) {
    bundle <- pd_bundle(fibered_height(rbind(ends, 0), rbind(c(1, 3), c(2, 3))), 0)
    middle <- colMeans(ends)
    for (statistic in c("max", "total")) {
      best <- bundle_maximum(bundle, statistic)
      expect_equal(best$value, sqrt(sum(middle^2)))
      expect_equal(unlist(best[-(1:2)], use.names = FALSE), -middle / sqrt(sum(middle^2)))
    }
  }
})

test_that("the mean length of a bar on a circle is its integral", {
  # The bar has length min(|x|, |y|) where both are negative.
  bundle <- pd_bundle(fibered_height(rbind(diag(2), 0), rbind(c(1, 3), c(2, 3))), 0)
  expect_equal(bundle_mean(bundle, "total")$value, 2 * (1 - cos(pi / 4)) / (2 * pi))
  expect_equal(bundle_mean(bundle, "count")$value, 1.25)
})

test_that("a maximum between base vertices is found exactly", {
  values <- cbind(c(0, 3, 2), c(2.5, 3, 0))
  bundle <- pd_bundle(fibered_lower_star(rbind(1:2, 2:3), values, base_grid(t = 0:1)), 0)
  expect_equal(bundle_maximum(bundle), data.frame(dimension = 0L, value = 17 / 9, t = 4 / 9))
})
