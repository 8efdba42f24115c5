#' The mean and the maximum of a statistic over the whole base
#'
#' `bundle_mean()` averages a [statistic][bundle_statistic()] \eqn{S} over all parameter values, and
#' `bundle_maximum()` finds the parameter values at which it is greatest. A grid of sampled diagrams
#' would only estimate these. Here both are exact but for rounding.
#'
#' The mean over the base \eqn{B} is \eqn{\int_B S(\theta) d\theta / \int_B d\theta}{(integral of S
#' over B) / (size of B)}. So all parameter values weigh the same, in the units in which you gave
#' them or in logarithms on a log axis, and on a sphere all directions do. On a sphere, a
#' `min_persistence` above zero is met only to within 0.5%.
#'
#' With `infinite = "drop"`, a bar stops counting where its death passes the threshold. The maximum
#' may then lie right at that edge, and the point returned is just on the finite side of it.
#'
#' @inheritParams bundle_statistic
#' @param statistic As in [bundle_statistic()]: `"count"`, `"total"`, `"max"` or `"betti"` for the
#'   mean, and `"max"` or `"total"` for the maximum.
#' @return Data frames with columns `dimension` and `value`. The mean Betti curve adds `level`, and
#'   the maximum adds the parameters of a point that has it.
#' @family summaries
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(-1, 1), north = c(-1, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' bundle_mean(bundle, "count", min_persistence = 2)
#'
#' # At which tilt is the crater deepest?
#' bundle_maximum(bundle, "max", dimension = 1)
bundle_mean <- function(bundle, statistic, dimension = NULL, ..., min_persistence = 0,
                        level = NULL, infinite = c("drop", "cap")) {
  check_no_dots(...)
  request <- bundle_request(bundle, dimension, min_persistence, infinite = infinite)
  choices <- statistic_names(statistic_kinds$mean)
  summary <- read_statistic(request, if (!missing(statistic)) statistic, choices, level)
  warn_of_cut_bars(request, statistic)
  request$share <- simplex_shares(bundle$filtration$base)
  new_table(statistic_columns(call_core(C_mean, c(request, summary)), request, summary))
}

#' @rdname bundle_mean
#' @export
bundle_maximum <- function(bundle, statistic = c("max", "total"), dimension = NULL,
                           infinite = c("drop", "cap")) {
  request <- bundle_request(bundle, dimension, 0, infinite = infinite)
  choices <- statistic_names(statistic_kinds$maximum)
  statistic <- if (identical(statistic, c("max", "total"))) "max" else statistic
  statistic <- check_choice(statistic, choices, "statistic")
  warn_of_cut_bars(request, statistic)
  base <- bundle$filtration$base
  peaks <- do.call(rbind, lapply(request$dimension, find_peak, request, statistic))
  new_table(c(
    list(dimension = request$dimension, value = unname(peaks[, 1])),
    as_parameters(wrap_points(peaks[, -1, drop = FALSE], base), base)
  ))
}

# The value, then the point. The best base vertex gives the search its first bound.
find_peak <- function(degree, request, statistic) {
  bundle <- request$bundle
  base <- bundle$filtration$base
  request$dimension <- degree
  known <- statistic_at(request, base$vertices, statistic)$value
  request$known <- max(known)
  found <- call_core(C_maximum, c(request, read_statistic(request, statistic, statistic)))
  if (is.null(found)) {
    return(c(max(known), base$vertices[which.max(known), ]))
  }
  if (is.finite(bundle$filtration$threshold)) {
    steps <- c(0, 10^(-15:0))
    nearby <- outer(1 - steps, found$point) + outer(steps, found$inside)
    values <- statistic_at(request, nearby, statistic)$value
    found$point <- nearby[which.max(values >= max(values) * (1 - 1e-12)), ]
  }
  c(found$value, found$point)
}
