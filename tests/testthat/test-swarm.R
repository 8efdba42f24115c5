test_that("a lone particle reaches its cruising speed along the logistic curve", {
  time <- c(0, 0.5, 3)
  run <- simulate_swarm(data.frame(x = 0, y = 0, vx = 0.3, vy = 0.4), time)
  expect_equal(run$vx^2 + run$vy^2, 3 / (1 + (3 / 0.25 - 1) * exp(-3 * time)), tolerance = 1e-7)
})

test_that("without propulsion or friction, energy and momentum are kept", {
  start <- data.frame(x = c(0, 1, 0), y = c(0, 0, 2), vx = c(0.1, 0, 0.2), vy = c(0, 0.5, 0))
  run <- simulate_swarm(start, c(0, 2), 0.9, reach = 0.5, propulsion = 0, friction = 0)
  totals <- vapply(split(run, run$time), function(state) {
    r <- stats::dist(state[c("x", "y")])
    c(sum(state$vx^2 + state$vy^2) / 2 + sum(0.9 * exp(-r / 0.5) - exp(-r)), sum(state$vx))
  }, double(2))
  expect_equal(totals[, 2], totals[, 1], tolerance = 1e-7)
})

test_that("runs share their start, and a seed repeats them", {
  run <- withr::with_seed(1, simulate_swarm(5, 0:1, c(0.5, 0.9)))
  expect_named(run, c("id", "time", "repulsion", "x", "y", "vx", "vy"))
  expect_identical(run$x[1:5], run$x[11:15])
  expect_identical(withr::with_seed(1, simulate_swarm(5, 0:1, c(0.5, 0.9))), run)
  expect_input_error(simulate_swarm(5, 2:1), "must increase")
})

test_that("the documented settings give a single mill, a double mill and a swarm", {
  # The sine of the angle between each particle's velocity and its way out from the centre.
  turning <- function(...) {
    run <- withr::with_seed(1, simulate_swarm(60, 50, ...))
    sin(atan2(run$vy, run$vx) - atan2(run$y - mean(run$y), run$x - mean(run$x)))
  }
  expect_gt(abs(mean(turning(2, 0.3))), 0.8)
  double <- turning(0.9, 0.5)
  expect_gt(mean(abs(double)), 0.8)
  expect_lt(abs(mean(double)), 0.6)
  expect_lt(mean(abs(turning(1.2, 0.5, 0.3))), 0.8)
})
