#' Simulate a D'Orsogna swarm
#'
#' Self-propelled particles in the plane that attract each other from afar and repel each other up
#' close: the model that motivates Hickok's paper. A particle with velocity \eqn{v} accelerates by
#' \eqn{(\alpha - \beta |v|^2) v}, and down the potential
#' \eqn{\sum_j C \exp(-r_j / l) - \exp(-r_j)}, where \eqn{r_j} is its distance from particle
#' \eqn{j}. The equations are solved by the classical Runge-Kutta method, in steps of at most 0.02.
#'
#' The regime depends on the number of particles too. With 60, after 50 units of time:
#'
#' | Regime | `repulsion` | `reach` | `propulsion` |
#' |---|---|---|---|
#' | Single mill: all circle one way | 2 | 0.3 | 1.5 |
#' | Double mill: they circle both ways | 0.9 | 0.5 | 1.5 |
#' | Swarm: they stay together, in no order | 1.2 | 0.5 | 0.3 |
#'
#' @param start The state at time 0: a data frame with columns `x`, `y`, `vx` and `vy`. Or a number
#'   of particles, which then start at random, from R's generator, with all four between -1 and 1.
#' @param time The increasing times to report.
#' @param repulsion The strength \eqn{C} of repulsion. Each value is one run from the same start.
#' @param reach The range \eqn{l} of repulsion.
#' @param propulsion,friction \eqn{\alpha} and \eqn{\beta}.
#' @return A long data frame for [fibered_rips()], with columns `id`, `time`, `repulsion`, `x`, `y`,
#'   `vx` and `vy`.
#' @references M. R. D'Orsogna, Y. L. Chuang, A. L. Bertozzi and L. S. Chayes (2006). Self-propelled
#'   particles with soft-core interactions. *Physical Review Letters* 96, 104302.
#' @export
#' @examples
#' set.seed(1)
#' swarm <- simulate_swarm(40, time = c(10, 10.1, 10.2), repulsion = c(0.5, 0.55))
#' swarm |>
#'   fibered_rips(id = "id", coords = c("x", "y"), params = c("time", "repulsion")) |>
#'   pd_bundle()
simulate_swarm <- function(start = 200, time = 50, repulsion = 0.5, reach = 0.1, propulsion = 1.5,
                           friction = 0.5) {
  model <- list(reach = reach, propulsion = propulsion, friction = friction)
  model <- Map(check_number, model, names(model), least = c(1e-6, 0, 0))
  time <- check_series(time, "time")
  repulsion <- check_series(repulsion, "repulsion")
  if (is.unsorted(time, strictly = TRUE)) {
    fail("{.arg time} must increase.")
  }
  count <- if (is.data.frame(start)) nrow(start) else check_whole(start, "start", least = 1)
  expect_memory(150 * count * length(time) * length(repulsion), "Use fewer particles or times.")
  state <- swarm_state(start, count)
  runs <- lapply(repulsion, function(strength) {
    run <- call_core(C_swarm, c(list(state = state, time = time, repulsion = strength), model))
    matrix(run, ncol = 4, byrow = TRUE)
  })
  states <- do.call(rbind, runs)
  if (!all(is.finite(states))) {
    fail("The swarm moves too fast for the solver's steps.", i = "Use milder parameters.")
  }
  settings <- expand.grid(id = seq_len(count), time = time, repulsion = repulsion)
  new_table(c(table_columns(settings), stats::setNames(table_columns(states), state_columns)))
}

state_columns <- c("x", "y", "vx", "vy")

check_series <- function(x, arg) {
  x <- read_numbers(x, quoted(arg))
  check_values(x, quoted(arg))
  if (length(x) == 0 || any(x < 0)) {
    fail("{.arg {arg}} must have one or more values, none of them negative.")
  }
  as.double(x)
}

# Particle after particle.
swarm_state <- function(start, count) {
  if (!is.data.frame(start)) {
    return(stats::runif(4 * count, -1, 1))
  }
  columns <- pick_columns(table_columns(start), state_columns, "start")
  state <- numeric_matrix(new_table(columns), "`start`")
  check_values(state, "`start`", row_place(seq_len(count)))
  as.vector(t(state))
}
