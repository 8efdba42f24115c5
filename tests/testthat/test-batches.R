# Points of a batch share a walk of the tree, and most bars are admitted by a bound.

crowded_case <- function(kinds = names(base_makers)) {
  case <- random_case(base = random_base(kinds), small = TRUE)
  list(case = case, bundle = pd_bundle(case$filtration, case$top))
}

test_that("many points in one base simplex agree with a plain reduction", {
  expect_property(30, function() {
    crowd <- crowded_case(c("line", "circle", "square", "triangle", "tetrahedron", "four"))
    count_wrong(crowd$case, crowd$bundle, points = pick(c(31:33, 70))) == 0
  })
})

test_that("a point has the same rows in any batch", {
  bundle <- pd_bundle(noise_filtration(16))
  points <- withr::with_seed(1, random_points(bundle$filtration$base, 100))
  for (least in c(0, 0.1)) {
    rows <- function(at) bundle_diagrams(bundle, at, min_persistence = least, cells = TRUE)[-4]
    alone <- lapply(seq_len(nrow(points)), function(i) rows(points[i, , drop = FALSE]))
    expect_equal(rows(points), do.call(rbind, alone), tolerance = 1e-14)
  }
})

test_that("min_persistence divides bars where their lengths do, but for rounding, at any scale", {
  expect_property(150, function() {
    base <- random_base(names(base_makers))
    values <- random_values(9, nrow(base$vertices)) + pick(c(0, 0, 2^20, 2^50))
    values <- values * 2^pick(c(0, 0, -1060, -500, 900))
    images <- lapply(seq_len(ncol(values)), function(v) matrix(values[, v], 3))
    bundle <- pd_bundle(quietly(fibered_image(images, base, superlevel = pick(c(TRUE, FALSE)))))
    at <- random_weights(base, 40) %*% base$vertices
    bars <- bundle_diagrams(bundle, at, cells = TRUE)
    lengths <- abs(bars$death - bars$birth)
    least <- pick(c(0, lengths[is.finite(lengths)])) * pick(c(1, 1 - 2^-28))
    longer <- bundle_diagrams(bundle, at, min_persistence = least, cells = TRUE)
    key <- function(bars) do.call(paste, lapply(bars, function(x) sprintf("%a", x + 0)))
    kept <- key(bars) %in% key(longer)
    rounding <- (2^-48 * max(values) + 2^-1070) * (least > 0)
    all(lengths > 0, lengths[kept] > least, lengths[!kept] <= least + rounding) &&
      identical(as.list(longer), as.list(bars[kept, ]))
  })
})

test_that("counts, with a threshold too, are those of the rows", {
  expect_property(60, function() {
    crowd <- crowded_case()
    base <- crowd$bundle$filtration$base
    at <- random_weights(base, 50) %*% base$vertices
    least <- pick(c(0, 0.25, 1))
    bars <- bundle_diagrams(crowd$bundle, at, 0, least)
    counts <- bundle_statistic(crowd$bundle, at, "count", 0, min_persistence = least)
    all(abs(bars$death - bars$birth) > least, counts$value == tabulate(bars$point, 50))
  })
})

test_that("a query that fits the memory limit is answered", {
  bundle <- pd_bundle(noise_filtration(16))
  points <- withr::with_seed(1, random_points(bundle$filtration$base, 50000))
  withr::local_options(pdbundle.memory_limit = 1e7)
  expect_identical(nrow(bundle_diagrams(bundle, points, 1, min_persistence = 100)), 0L)

  # All bars are at the first point.
  rising <- fibered_image(list(rep(c(0, 1), 5000), double(10000)), base_grid(t = 0:1))
  bundle <- pd_bundle(rising, 0)
  withr::local_options(pdbundle.memory_limit = 2e6)
  expect_identical(nrow(bundle_diagrams(bundle, c(0, rep(1, 31)))), 5031L)
})
