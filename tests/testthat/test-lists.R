random_bundles <- function(count, base = base_grid(t = 0:2), ...) {
  lapply(seq_len(count), function(i) {
    pd_bundle(fibered_image(function(...) matrix(stats::rnorm(12), 3), base, ...))
  })
}

test_that("a list gives the rows of its bundles, at common levels", {
  withr::local_seed(1)
  bundles <- stats::setNames(random_bundles(2), c("b", "a"))
  curves <- bundle_statistic(bundles, 0.5, "silhouette")
  expect_identical(levels(curves$bundle), c("b", "a"))
  expect_equal(
    range(curves$level),
    range(unlist(lapply(bundles, function(x) bundle_diagrams(x)[2:3])), finite = TRUE)
  )
  alone <- bundle_statistic(bundles$a, 0.5, "silhouette", level = unique(curves$level))
  expect_equal(curves[curves$bundle == "a", -1], alone, ignore_attr = TRUE)
  expect_identical(bundle_mean(unname(bundles), "total", 0)$bundle, 1:2)
  expect_identical(
    bundle_maximum(bundles, "total")$value[3:4], bundle_maximum(bundles$a, "total")$value
  )
})

test_that("a list that mixes bases, degrees or directions names the element", {
  one <- random_bundles(1)[[1]]
  others <- list(
    "another base" = random_bundles(1, base_grid(t = 0:1))[[1]], "must come from" = 3,
    "superlevel" = random_bundles(1, superlevel = TRUE)[[1]],
    "degree 0" = pd_bundle(one$filtration, 0)
  )
  for (cause in names(others)) {
    expect_input_error(
      bundle_mean(list(a = one, b = others[[cause]]), "total"),
      paste0("\"b\"\\]\\].*", cause)
    )
    expect_input_error(
      bundle_dist(list(one, others[[cause]])), paste0("bundles\\[\\[2\\]\\].*", cause)
    )
  }
  expect_length(bundle_dist(list(one, others[[4]]), 0), 1)
})

test_that("a distance matrix has the distance of each pair, from any backend", {
  withr::local_seed(1)
  bundles <- stats::setNames(random_bundles(4), letters[1:4])
  found <- bundle_dist(bundles, p = 2, points = 9)
  pairs <- utils::combn(4, 2, function(i) {
    sum(bundle_distance(bundles[[i[1]]], bundles[[i[2]]], p = 2, points = 9)$value)
  })
  expect_equal(as.vector(found), as.vector(pairs))
  expect_identical(stats::hclust(found)$labels, letters[1:4])
  skip_if_not_installed("future")
  expect_identical(bundle_dist(bundles, p = 2, points = 9, backend = "future"), found)
})

test_that("the greatest distance is found where it lies between the vertices", {
  # The two deaths cross half way, so the bar of one bundle is longest there.
  tent <- function(t) c(-9, 2 + 4 * t, 0, 6 - 4 * t, -8)
  base <- base_grid(t = 0:1)
  peaked <- pd_bundle(fibered_lower_star(cbind(1:5, c(2:5, 1)), tent, base), 0)
  flat <- pd_bundle(fibered_image(function(t) c(-9, -8), base), 0)
  found <- bundle_distance(peaked, flat, summary = "max", tolerance = 1e-6)
  expect_equal(unlist(found), c(dimension = 0, value = 2, bound = 2, t = 0.5), tolerance = 1e-5)
  expect_identical(bundle_distance(flat, flat, summary = "max")$bound, 0)
  expect_input_error(bundle_distance(flat, flat, summary = "max", p = 1), "bottleneck")
  expect_input_error(bundle_distance(flat, flat, tolerance = 1), "`tolerance` is for")
  cut <- lapply(1:2, function(s) pd_bundle(fibered_rips(function(t) c(0, s + t), base, 2.5), 0))
  expect_input_error(bundle_distance(cut[[1]], cut[[2]], summary = "max"), "infinite = \"cap\"")
  expect_equal(bundle_distance(cut[[1]], cut[[2]], summary = "max", infinite = "cap")$value, 1)
})

test_that("the Euler curve counts cells, and silhouettes are TDAvec's", {
  expect_property(40, function() {
    case <- random_case(pick(c("explicit", "star", "image")))
    base <- case$filtration$base
    weights <- random_weights(base, 1, generic = TRUE)
    level <- stats::runif(3, -1, 5)
    sign <- if (case$filtration$superlevel) -1 else 1
    found <- bundle_statistic(
      pd_bundle(case$filtration, 3), weights %*% base$vertices, "euler", level = level
    )
    values <- case$cells(weights[1, ])
    counted <- vapply(
      sign * level,
      function(x) sum((-1)^case$complex$dimension[which(values <= x)]),
      0
    )
    all(found$value == counted, is.na(found$dimension))
  })
  expect_equal(bundle_mean(twisted_bundle(), "euler", level = c(0, 2, 5, 20))$value, c(1, 0, -1, 1))
  expect_input_error(bundle_mean(twisted_bundle(), "euler", 1), "all degrees")
  skip_if_not_installed("TDAvec")
  bundle <- pd_bundle(noise_filtration(8))
  at <- c(a = 0.2, b = 0.3, c = 0.5)
  steps <- seq(-1, 1, length.out = 2001)
  known <- TDAvec::computePersistenceSilhouette(
    as.matrix(bundle_diagrams(bundle, at)[1:3]), 1, steps
  )
  found <- bundle_statistic(bundle, at, "silhouette", 1, level = steps[-1] - 5e-4)$value
  expect_lt(max(abs(found - known)), 1e-3)
})
