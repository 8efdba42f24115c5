wave <- function(a, b = 0, c = 0) {
  sin(1:6 + 2 * a * (1:6 %% 2) + b * c(2, 0, 1) + c^2)
}

# How many base simplices each facet lies in.
facet_counts <- function(cells) {
  facets <- do.call(rbind, lapply(seq_len(ncol(cells)), function(i) cells[, -i, drop = FALSE]))
  keys <- apply(facets, 1, function(facet) paste(sort(facet), collapse = " "))
  list(facets = facets, counts = as.vector(table(keys)[keys]))
}

test_that("a refined bundle is near the truth, conforming, and what a fresh build gives", {
  bases <- lapply(1:3, function(count) base_grid(!!!list(a = 0:1, b = 0:1, c = 0:1)[1:count]))
  for (base in bases) {
    fine <- bundle_refine(pd_bundle(fibered_image(wave, base)), wave, tolerance = 0.05)
    expect_lte(fine$error, 0.05)
    mesh <- fine$filtration$base
    expect_identical(mesh$vertices[seq_len(nrow(base$vertices)), ], base$vertices[, ])
    expect_identical(fine$trees, pd_bundle(fibered_image(wave, mesh))$trees)

    # A facet that only one simplex has lies on a side of the unit cube.
    facets <- facet_counts(mesh$cells)
    outer <- apply(facets$facets, 1, function(facet) {
      any(colMeans(mesh$vertices[facet, , drop = FALSE]) %in% 0:1)
    })
    expect_identical(facets$counts, ifelse(outer, 1L, 2L))

    points <- withr::with_seed(1, as.data.frame(random_points(base, 50)))
    bars <- bundle_diagrams(fine, points)
    lowest <- apply(points, 1, function(point) min(do.call(wave, as.list(point))))
    expect_lt(max(abs(bars$birth[bars$death == Inf] - lowest)), 0.1)
  }
})

test_that("only what is not linear is refined, and the function is called once per point", {
  seen <- double()
  bent <- function(t) {
    seen <<- c(seen, t)
    c(0, 1 + max(t - 1, 0)^2)
  }
  for (method in both_methods) {
    coarse <- pd_bundle(fibered_rips(bent, base_grid(t = 0:2)), method = method)
    seen <- double()
    fine <- bundle_refine(coarse, bent, tolerance = 0.02)
    expect_identical(anyDuplicated(seen), 0L)
    expect_identical(sort(as.data.frame(fine$filtration$base)$t), c(0, 1, 1.25, 1.5, 1.75, 2))
    expect_identical(fine$error, 1 / 64)
    expect_identical(fine$trees[, 1], coarse$trees[, 1])
    expect_output(print(fine), "an estimate, not a bound")
    expect_identical(range(bundle_polygons(fine, merge = FALSE)$t), c(0, 2))
  }
})

test_that("data that jumps gives a warning and a usable bundle", {
  step <- function(t) c(0, 1 + (t > 1 / 3))
  coarse <- pd_bundle(fibered_rips(step, base_grid(t = 0:1)))
  expect_warning(fine <- bundle_refine(coarse, step, 0.01), class = "pdbundle_warning_unrefined")
  expect_identical(bundle_statistic(fine, c(0.33, 0.34), "max", 0)$value, c(1, 2))
  expect_warning(bundle_refine(coarse, step, 0.01, max_vertices = 2), "max_vertices")
})

test_that("bad data for refining is named with its place", {
  bundle <- pd_bundle(fibered_image(wave, base_grid(a = 0:1)))
  expect_input_error(bundle_refine(bundle, list(), 0.1), "must be a function")
  expect_input_error(bundle_refine(bundle, function(a) 1:3, 0.1), "a = 0.5.*3 pixels")
  expect_input_error(bundle_refine(bundle, wave, -1), "`tolerance`")
})
