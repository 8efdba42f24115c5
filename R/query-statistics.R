#' Statistics of the diagrams at any parameter values
#'
#' Reduces the diagram at each point to a number or a curve, ready for [lm()], mgcv or ggplot2. The
#' diagrams are not kept, so a million points take little memory.
#'
#' # The statistics
#' Let the bars of one degree have births \eqn{b_i}, deaths \eqn{d_i} and lengths
#' \eqn{\ell_i = |d_i - b_i|}{l_i = |d_i - b_i|}. Sums and maxima of lengths are over the finite
#' bars, and are 0 if there is none.
#'
#' * `"count"` is the number of bars, including those that never die.
#' * `"total"` is the total persistence, \eqn{L = \sum_i \ell_i}{L = sum l_i}.
#' * `"max"` is the greatest persistence, \eqn{\max_i \ell_i}{max l_i}.
#' * `"entropy"` is \eqn{-\sum_i (\ell_i / L) \log(\ell_i / L)}{-sum (l_i / L) log(l_i / L)}. It is
#'   low if one bar dominates, and high if many are alike.
#' * `"betti"` is the Betti curve: at each level \eqn{t}, the number of bars with
#'   \eqn{b_i \le t < d_i}{b_i <= t < d_i}.
#' * `"landscape"` is the persistence landscape (Bubenik, 2015): at each level \eqn{t}, the
#'   \eqn{k}th greatest of the values \eqn{\max(0, \min(t - b_i, d_i - t))}{max(0, min(t - b_i, d_i
#'   - t))}.
#'
#' For superlevel sets, the inequalities and the signs of the differences are reversed.
#'
#' @inheritParams bundle_diagrams
#' @param statistic The name of a statistic, from the list below.
#' @param ... Must be empty: the arguments after it need their names.
#' @param level For `"betti"` and `"landscape"`, the values of the filtration at which to take the
#'   curve. The default is 50 even steps over the births and deaths at the base vertices.
#' @param k Which landscape function to take.
#' @param infinite What to do about a bar that is still alive at the `threshold` of
#'   [fibered_rips()], and so has no known length. With `"drop"` it is treated as a class that never
#'   dies, which sums and maxima of lengths leave out. With `"cap"` it ends at the threshold, as the
#'   last component then does too. If you give neither, there is a warning where bars were cut off.
#'   Without a threshold the two are the same.
#' @return A data frame with columns `point` (the row of `at`), `dimension`, `value` and the
#'   parameters, and for a curve also `level`.
#' @references Peter Bubenik (2015). Statistical topological data analysis using persistence
#'   landscapes. *Journal of Machine Learning Research* 16, 77-102.
#' @family summaries
#' @export
#' @examples
#' tilted <- function(slope) volcano + slope * row(volcano)
#' bundle <- pd_bundle(fibered_image(tilted, base_grid(slope = c(0, 1)), superlevel = TRUE))
#' bundle_statistic(bundle, seq(0, 1, 0.25), "total", dimension = 1)
#' bundle_statistic(bundle, 0.2, "betti", dimension = 0, level = c(150, 170, 190))
bundle_statistic <- function(bundle, at = NULL, statistic, dimension = NULL, ...,
                             min_persistence = 0, level = NULL, k = 1,
                             outside = c("error", "drop"), infinite = c("drop", "cap")) {
  check_no_dots(...)
  request <- point_request(bundle, at, dimension, min_persistence, outside, infinite)
  summary <- read_statistic(
    request, if (!missing(statistic)) statistic, statistic_names(), level, k
  )
  warn_of_cut_bars(request, statistic)
  per_point <- length(summary$level) * length(request$dimension)
  advice <- "Ask for fewer points or levels at a time."
  expect_memory(per_point * (48 + 8 * length(request$at)) * length(request$at[[1]]), advice)
  values <- call_core(C_statistic, c(request, summary), advice)
  inside <- which(request$placed$simplex >= 0L)
  point <- rep(inside, each = per_point)
  curves <- statistic_columns(values, request, summary, inside)
  new_table(c(
    list(point = point),
    curves[c("dimension", "value")],
    as_values(lapply(request$at, `[`, point), bundle$filtration$base),
    curves[-(1:2)]
  ))
}

# The core takes levels in increasing order, on the scale of sublevel sets; `asked` are the user's.
read_statistic <- function(request, statistic, choices, level = NULL, k = 1) {
  if (!is_one_of(statistic, choices)) {
    fail("{.arg statistic} must be {.or {.val {choices}}}, not {describe(statistic)}.")
  }
  if (!is_curve(statistic) && !is.null(level)) {
    fail("{.arg level} is for curves, and {.val {statistic}} is one number.")
  }
  if (is.null(level)) {
    level <- if (is_curve(statistic)) default_levels(request) else 0
  }
  level <- read_numbers(level, "`level`", request$bundle$filtration[["unit"]])
  check_values(level, "`level`")
  if (length(level) == 0) {
    fail("{.arg level} has no values.")
  }
  warn_of_levels_past_threshold(request, level)
  rising <- as.double(level) * if (request$bundle$filtration$superlevel) -1 else 1
  list(
    statistic = statistic, rank = check_whole(k, "k", least = 1),
    level = sort(rising), asked = as.double(level), place = rank(rising, ties.method = "first")
  )
}

some_vertices <- function(base, most = 1000) {
  count <- vertex_count(base)
  as.data.frame(base)[unique(round(seq(1, count, length.out = min(count, most)))), , drop = FALSE]
}

default_levels <- function(request, count = 50) {
  bundle <- request$bundle
  bars <- bundle_diagrams(
    bundle, some_vertices(bundle$filtration$base), request$dimension, request$min_persistence
  )
  values <- c(bars$birth, bars$death, bundle$filtration$threshold)
  ends <- if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  unique(seq(ends[1], ends[2], length.out = count))
}

# The core's values go by point, then degree, then its own order of levels.
statistic_columns <- function(values, request, summary, points = 1) {
  levels <- length(summary$level)
  degrees <- length(request$dimension)
  dim(values) <- c(levels, degrees, length(values) / (levels * degrees))
  columns <- list(
    dimension = rep(rep(request$dimension, each = levels), length(points)),
    value = as.vector(values[summary$place, , points])
  )
  if (is_curve(summary$statistic)) {
    columns$level <- rep(summary$asked, degrees * length(points))
  }
  columns
}

statistic_at <- function(request, points, statistic, ...) {
  bundle_statistic(
    request$bundle, as_parameters(points, request$bundle$filtration$base), statistic,
    request$dimension, ...,
    min_persistence = request$min_persistence, infinite = if (request$capped) "cap" else "drop"
  )
}
