circles <- function(threshold) {
  base <- base_grid(radius = seq(0.2, 2, 0.1))
  pd_bundle(fibered_rips(function(radius) radius * regular_polygon(20), base, threshold))
}
# The loop of a regular 20-gon is born at its side, and filled at the chord of 7 sides.
side <- 2 * sinpi(1 / 20)
chord <- 2 * sinpi(7 / 20)

test_that("a statistic warns of bars that the threshold cuts off, and both ways out are right", {
  longest <- function(bundle, ...) bundle_statistic(bundle, c(0.8, 0.9), "max", 1, ...)$value
  dropped <- expect_pdbundle_warning(
    longest(circles(1.5)), "1.5 cuts off bars in degree 1", "threshold"
  )
  expect_equal(dropped, c(0.8 * (chord - side), 0))
  expect_identical(expect_silent(longest(circles(1.5), infinite = "drop")), dropped)
  expect_equal(
    expect_silent(longest(circles(1.5), infinite = "cap")), c(dropped[1], 1.5 - 0.9 * side)
  )
  expect_equal(expect_silent(longest(circles(4))), c(0.8, 0.9) * (chord - side))
  expect_silent(bundle_statistic(circles(1.5), 0.8, "max"))
  expect_silent(bundle_statistic(circles(1.5), 0.9, "count"))
})

test_that("means, maxima, distances and plots warn too, and take the cap", {
  bundle <- circles(1.5)
  calls <- list(
    function(...) bundle_mean(bundle, "total", 1, ...), function(...) bundle_maximum(bundle, ...),
    function(...) bundle_distance(bundle, bundle, ...),
    function(...) autoplot(bundle, statistic = "max", ...)
  )
  for (call in calls) {
    expect_pdbundle_warning(call(), "cuts off bars", "threshold")
    expect_silent(call(infinite = "cap"))
  }
  expect_equal(
    bundle_maximum(bundle, "max", 1, infinite = "cap")[-1],
    data.frame(value = 1.5 * (1 - side / chord), radius = 1.5 / chord)
  )
  expect_equal(bundle_distance(bundle, circles(3), infinite = "cap")$value, c(0, 0))
  expect_pdbundle_warning(
    bundle_mean(bundle, "betti", level = 2), "past the threshold", "threshold"
  )
  expect_input_error(bundle_mean(bundle, "max", infinite = "keep"), "`infinite`")
})

test_that("a bar that is cut off only between base vertices is noticed", {
  # Each of the two diagonals fills the square at one end, and neither does in the middle.
  square <- function(t) {
    replace(stats::dist(regular_polygon(4)), c(2, 5), c(1.5, 3)[c(1 + t, 2 - t)])
  }
  bundle <- pd_bundle(fibered_rips(square, base_grid(t = 0:1), threshold = 2))
  expect_silent(bundle_statistic(bundle, NULL, "max", 1))
  expect_pdbundle_warning(bundle_maximum(bundle, "max", 1), "cuts off", "threshold")
})

test_that("a capped bar counts if what is left of it is long enough", {
  expect_property(100, function() {
    case <- random_bundle(c("line", "square", "triangle"), "rips")
    at <- random_points(case$base, 5)
    bars <- bundle_diagrams(case$bundle, at, 0)
    long <- pmin(bars$death, case$filtration$threshold) - bars$birth > 0.45
    found <- bundle_statistic(case$bundle, at, "count", 0, min_persistence = 0.45, infinite = "cap")
    all(found$value == tabulate(bars$point[long], 5))
  })
})
