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
#' * `"excess"` is \eqn{\sum_i \max(\ell_i - m, 0)}{sum max(l_i - m, 0)}, where \eqn{m} is
#'   `min_persistence`. With a [band][bundle_band()], it is the significant persistence of Chazal
#'   and others (2018).
#' * `"entropy"` is \eqn{-\sum_i (\ell_i / L) \log(\ell_i / L)}{-sum (l_i / L) log(l_i / L)}. It is
#'   low if one bar dominates, and high if many are alike.
#' * `"betti"` is the Betti curve: at each level \eqn{t}, the number of bars with
#'   \eqn{b_i \le t < d_i}{b_i <= t < d_i}.
#' * `"landscape"` is the persistence landscape (Bubenik, 2015): at each level \eqn{t}, the
#'   \eqn{k}th greatest of the values \eqn{\max(0, \min(t - b_i, d_i - t))}{max(0, min(t - b_i, d_i
#'   - t))}.
#' * `"silhouette"` (Chazal and others, 2014) is the mean of those values over the finite bars,
#'   with the weights \eqn{\ell_i}{l_i}.
#' * `"euler"` is the sum of the Betti curves of even degree less those of odd degree, with the
#'   `dimension` `NA`. It takes all degrees that were computed, and is the Euler characteristic if
#'   the higher ones have no bars. For [fibered_height()] it is the Euler characteristic transform.
#'
#' For superlevel sets, the inequalities and the signs of the differences are reversed.
#'
#' @inheritParams bundle_diagrams
#' @param bundle A bundle, from [pd_bundle()], or a list of bundles over one base.
#' @param statistic The name of a statistic, from the list below.
#' @param ... Must be empty: the arguments after it need their names.
#' @param level For a curve, the values of the filtration at which to take it. The default is 50
#'   even steps over the births and deaths at the base vertices.
#' @param k Which landscape function to take.
#' @param infinite What to do about a bar that is still alive at the `threshold` of
#'   [fibered_rips()], and so has no known length. With `"drop"` it is treated as a class that never
#'   dies, which sums and maxima of lengths leave out. With `"cap"` it ends at the threshold, as the
#'   last component then does too. If you give neither, there is a warning where bars were cut off.
#'   Without a threshold the two are the same.
#' @return A data frame with columns `point` (the row of `at`), `dimension`, `value` and the
#'   parameters, and for a curve also `level`. For a list, the first column is `bundle`: the name of
#'   the element, or else its number. All bundles are taken at the same points and levels.
#' @references Peter Bubenik (2015). Statistical topological data analysis using persistence
#'   landscapes. *Journal of Machine Learning Research* 16, 77-102.
#'
#'   Frederic Chazal, Brittany Fasy, Fabrizio Lecci, Alessandro Rinaldo and Larry Wasserman (2014).
#'   Stochastic convergence of persistence landscapes and silhouettes. *Symposium on Computational
#'   Geometry*, 474-483.
#'
#'   Frederic Chazal, Brittany Fasy, Fabrizio Lecci, Bertrand Michel, Alessandro Rinaldo and Larry
#'   Wasserman (2018). Robust topological inference: distance to a measure and kernel distance.
#'   *Journal of Machine Learning Research* 18(159), 1-40.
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
  statistic <- check_statistic(if (!missing(statistic)) statistic, statistic_names(), dimension)
  outside <- check_choice(outside, c("error", "drop"), "outside")
  requests <- bundle_requests(bundle, dimension, min_persistence, infinite, quick = !is.null(at))
  level <- common_levels(requests, statistic, level)
  placed <- place_request(requests[[1]], at, outside)[c("placed", "at")]
  each_bundle(bundle, requests, function(request) {
    statistic_table(c(request, placed), statistic, level, k)
  })
}

check_statistic <- function(statistic, choices, dimension = NULL) {
  if (!is_one_of(statistic, choices)) {
    fail("{.arg statistic} must be {.or {.val {choices}}}, not {describe(statistic)}.")
  }
  if (statistic == "euler" && !is.null(dimension)) {
    fail("{.arg dimension} cannot be given for {.val euler}, which sums over all degrees.")
  }
  statistic
}

# By level, then degree, then each point that is inside the base.
statistic_values <- function(request, summary) {
  warn_of_cut_bars(request, summary$name)
  per_point <- length(summary$level) * length(request$dimension)
  advice <- "Ask for fewer points or levels at a time."
  expect_memory(per_point * (48 + 8 * length(request$at)) * length(request$at[[1]]), advice)
  values <- call_core(C_statistic, c(request, summary), advice)
  statistic_columns(values, request, summary, which(request$placed$simplex >= 0L))
}

statistic_table <- function(request, statistic, level = NULL, k = 1) {
  curves <- statistic_values(request, read_statistic(request, statistic, level, k))
  inside <- which(request$placed$simplex >= 0L)
  point <- rep(inside, each = length(curves$value) / max(length(inside), 1))
  new_table(c(
    list(point = point),
    curves[c("dimension", "value")],
    as_values(lapply(request$at, `[`, point), request$bundle$filtration$base),
    curves[-(1:2)]
  ))
}

# The core takes levels in increasing order, on the scale of sublevel sets; `asked` are the user's.
read_statistic <- function(request, statistic, level = NULL, k = 1) {
  if (!is_curve(statistic) && !is.null(level)) {
    fail("{.arg level} is for curves, and {.val {statistic}} is one number.")
  }
  level <- read_numbers(
    if (is.null(level)) 0 else level, "`level`", request$bundle$filtration[["unit"]]
  )
  check_values(level, "`level`")
  if (length(level) == 0) {
    fail("{.arg level} has no values.")
  }
  warn_of_levels_past_threshold(request, level)
  rising <- as.double(level) * if (request$bundle$filtration$superlevel) -1 else 1
  list(
    name = statistic, statistic = if (statistic == "euler") "betti" else statistic,
    rank = check_whole(k, "k", least = 1),
    level = sort(rising), asked = as.double(level), place = rank(rising, ties.method = "first")
  )
}

some_vertices <- function(base, most = 1000) {
  count <- vertex_count(base)
  as.data.frame(base)[unique(round(seq(1, count, length.out = min(count, most)))), , drop = FALSE]
}

# The least and the greatest of the births and deaths at the base vertices.
vertex_levels <- function(request) {
  bars <- find_bars(place_request(request, some_vertices(request$bundle$filtration$base)))
  values <- c(bars$birth, bars$death)
  if (any(is.finite(values))) range(values, finite = TRUE)
}

even_levels <- function(values, count = 50) {
  ends <- if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  unique(seq(ends[1], ends[2], length.out = count))
}

common_levels <- function(requests, statistic, level) {
  if (!is.null(level) || !is_curve(statistic)) {
    return(level)
  }
  threshold <- min(vapply(requests, function(request) request$bundle$filtration$threshold, 0))
  even_levels(pmin(c(unlist(lapply(requests, vertex_levels)), threshold), threshold))
}

# The core's values go by point, then degree, then its own order of levels.
statistic_columns <- function(values, request, summary, points = 1) {
  levels <- length(summary$level)
  degrees <- length(request$dimension)
  dim(values) <- c(levels, degrees, length(values) / (levels * degrees))
  values <- values[summary$place, , points, drop = FALSE]
  if (summary$name == "euler") {
    values <- colSums(aperm(values, c(2, 1, 3)) * (-1)^request$dimension)
    request$dimension <- NA_integer_
    degrees <- 1
  }
  columns <- list(
    dimension = rep(rep(request$dimension, each = levels), length(points)),
    value = as.vector(values)
  )
  if (is_curve(summary$statistic)) {
    columns$level <- rep(summary$asked, degrees * length(points))
  }
  columns
}

statistic_at <- function(request, points, statistic, level = NULL) {
  request$warns <- FALSE
  statistic_table(request_at(request, points), statistic, level)
}
