ring <- data.frame(
  from = c("a", "b", "c", "d"), to = c("b", "c", "d", "a"), day = rep(1:2, each = 4), km = 1:8
)

network <- function(edges, threshold = 10, ...) {
  fibered_network(
    edges, ends = c("from", "to"), weight = "km", params = "day", threshold = threshold, ...
  )
}

test_that("bars name their edges, and a day without edges has its nodes alone", {
  bundle <- pd_bundle(network(ring, base = base_grid(day = 1:3)))
  loop <- bundle_diagrams(bundle, 1, 1, cells = TRUE)
  expect_identical(c(loop$birth, loop$death), c(4, Inf))
  expect_identical(
    bundle_cells(bundle, c(loop$birth_cell, 2))[-1], data.frame(from = c("a", "b"), to = c("d", NA))
  )
  expect_identical(bundle_diagrams(bundle, 3)$death, rep(Inf, 4))
})

test_that("a larger network has the diagrams of the same distances as a Rips filtration", {
  expect_property(20, function() {
    points <- matrix(stats::runif(160), 80)
    clouds <- lapply(0:1, function(day) {
      stats::dist(round(points + day * stats::rnorm(160, sd = 0.02), 2))
    })
    pairs <- t(utils::combn(80, 2))
    edges <- data.frame(
      from = pairs[, 1], to = pairs[, 2], day = rep(0:1, each = nrow(pairs)), km = unlist(clouds)
    )
    top <- pick(0:3)
    same_bars(
      bundle_diagrams(pd_bundle(network(edges, 0.301), top), 0.3),
      bundle_diagrams(pd_bundle(fibered_rips(clouds, base_grid(day = 0:1), 0.301), top), 0.3)
    )
  })
})

test_that("the cost follows the edges, so 100,000 nodes with a hub fit in little memory", {
  skip_on_cran()
  withr::local_options(pdbundle.memory_limit = 3e8)
  count <- 1e5
  edges <- data.frame(
    from = c(1:count, 1:count), to = c(2:count, 1, rep(0, count)), km = rep(1:2, each = count)
  )
  bundle <- pd_bundle(network(rbind(cbind(edges, day = 1), cbind(edges, day = 2))))
  expect_identical(bundle_diagrams(bundle, 1.5, 1)[2:3], data.frame(birth = 1, death = 2))
})

test_that("a network is refined by a function that gives its edges", {
  edges <- function(day) transform(ring[1:4, -3], km = km * day^2)
  coarse <- pd_bundle(network(rbind(cbind(edges(1), day = 1), cbind(edges(2), day = 2)), Inf))
  expect_equal(
    bundle_diagrams(bundle_refine(coarse, edges, 0.001), 1.3, 1)$birth, 4 * 1.69, tolerance = 1e-3
  )
})

test_that("bad edges are named", {
  expect_input_error(network(rbind(ring, list("a", "d", 2, 1))), "Rows 8 and 9 .*repeat the edge")
  expect_input_error(network(transform(ring, to = replace(to, 3, "c"))), "Row 3 .*\"c\" to itself")
  expect_input_error(network(transform(ring, km = km - 2)), "negative length -1 in row 1")
  expect_input_error(network(transform(ring, km = replace(km, 5, NA))), "`km`.*NA at row 5")
  expect_input_error(network(transform(ring, to = replace(to, 1, "b "))), "differ only in spaces")
  expect_input_error(network(ring[-1, ], Inf), "day = 1.*finite `threshold`")
  expect_input_error(fibered_network(ring, ends = "from"), "`ends` must name two columns")
})
