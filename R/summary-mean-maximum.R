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
#' @param statistic As in [bundle_statistic()]: `"count"`, `"total"`, `"max"`, `"excess"`, `"betti"`
#'   or `"euler"` for the mean, and `"max"`, `"total"` or `"excess"` for the maximum. The greatest
#'   excess over a [band][bundle_band()] chooses the parameters at which most is significant.
#' @return Data frames with columns `dimension` and `value`. A mean curve adds `level`, and the
#'   maximum adds the parameters of a point that has it. For a list, the first column is `bundle`.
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
  choices <- statistic_names(statistic_kinds$mean)
  statistic <- check_statistic(if (!missing(statistic)) statistic, choices, dimension)
  requests <- bundle_requests(bundle, dimension, min_persistence, infinite)
  level <- common_levels(requests, statistic, level)
  share <- simplex_shares(requests[[1]]$bundle$filtration$base)
  each_bundle(bundle, requests, function(request) {
    summary <- read_statistic(request, statistic, level)
    warn_of_cut_bars(request, statistic)
    values <- call_core(C_mean, c(request, summary, list(share = share)))
    new_table(statistic_columns(values, request, summary))
  })
}

#' @rdname bundle_mean
#' @export
bundle_maximum <- function(bundle, statistic = c("max", "total"), dimension = NULL,
                           infinite = c("drop", "cap"), min_persistence = 0) {
  requests <- bundle_requests(bundle, dimension, min_persistence, infinite)
  choices <- statistic_names(statistic_kinds$maximum)
  statistic <- if (identical(statistic, c("max", "total"))) "max" else statistic
  statistic <- check_choice(statistic, choices, "statistic")
  each_bundle(bundle, requests, function(request) maximum_table(request, statistic))
}

maximum_table <- function(request, statistic) {
  base <- request$bundle$filtration$base
  if (statistic == "excess" && base$kind == "sphere" && request$min_persistence > 0) {
    fail(
      "Over a sphere, the excess beyond a fixed length has no exact maximum.",
      i = "Take the greatest value of {.fn bundle_statistic} over many directions."
    )
  }
  warn_of_cut_bars(request, statistic)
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
  found <- call_core(C_maximum, c(request, read_statistic(request, statistic)))
  if (is.null(found)) {
    return(c(max(known), base$vertices[which.max(known), ]))
  }
  jumps <- statistic == "total" && (request$min_persistence > 0 || !is.null(request$band))
  if (jumps || is.finite(bundle$filtration$threshold)) {
    steps <- c(0, 10^(-15:0))
    nearby <- outer(1 - steps, found$point) + outer(steps, found$inside)
    values <- statistic_at(request, nearby, statistic)$value
    found$point <- nearby[which.max(values >= max(values) * (1 - 1e-12)), ]
  }
  c(found$value, found$point)
}
