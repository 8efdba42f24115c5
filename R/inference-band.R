#' A confidence band that holds at all parameter values at once
#'
#' Finds, by the bootstrap, how long a bar must be to be more than sampling noise. Give the band as
#' `min_persistence` to any query, summary or plot, and only the significant bars are left.
#' `autoplot()` maps how many there are. Because the band holds over the whole base at once, a
#' conclusion stays valid after you have looked for the parameter values that show it best.
#'
#' # The method
#' Let \eqn{T(v)} be the greatest difference between a replicate's values and the data's at base
#' vertex \eqn{v}, and \eqn{s(v)} its quantile at `level`. Let \eqn{c} be that quantile of the
#' greatest \eqn{T(v) / s(v)} over all vertices. The band is \eqn{\epsilon(v) = c\,s(v)}{epsilon(v)
#' = c s(v)}. Values are linear on each base simplex, so the interpolated \eqn{\epsilon}{epsilon}
#' holds between the vertices too. By the stability of diagrams, a bar that is longer than
#' \eqn{2\epsilon}{2 epsilon} has a counterpart in the population (Fasy and others, 2014).
#'
#' # What it assumes, and what it does not show
#' The built-in resampling takes the points of each sample to be independent draws from one
#' distribution. For time series or clustered data, give a `resample` that keeps their dependence.
#' Like any bootstrap, it is right only approximately, and best for large samples.
#'
#' The band is for the smoothed function: the population's density after smoothing with the kernel,
#' not that density itself. Between base vertices it is for the interpolation of that function,
#' which [bundle_refine()] brings as near as you like. It is conservative, so a bar that is not
#' significant may well be real. A class that never dies always counts. The bootstrap does not suit
#' a Rips filtration of an independent sample: use [fibered_dtm()] for that.
#'
#' @param bundle A bundle, from [pd_bundle()].
#' @param level The confidence level.
#' @param replicates The number of bootstrap replicates. They follow [set.seed()], and do not depend
#'   on the number of threads.
#' @param resample A function of no arguments that returns new data, in the form that the filtration
#'   took, or else a filtration of it over the same base. [fibered_kde()] and [fibered_dtm()] need
#'   none: they draw the rows of each sample with replacement.
#' @param x,object A band.
#' @param ... For `autoplot()`, arguments of [autoplot.pd_bundle()]. Otherwise ignored.
#' @return An object of class `pd_band`. `as.data.frame()` gives the base vertices and `epsilon`.
#' @references Brittany Fasy, Fabrizio Lecci, Alessandro Rinaldo, Larry Wasserman, Sivaraman
#'   Balakrishnan and Aarti Singh (2014). Confidence sets for persistence diagrams. *The Annals of
#'   Statistics* 42, 2301-2339.
#' @family inference
#' @export
#' @examples
#' base <- base_grid(h1 = axis_log(c(0.15, 0.3, 0.6)), h2 = axis_log(c(3, 6, 12)))
#' bundle <- pd_bundle(fibered_kde(faithful, base, bandwidth = c("h1", "h2"), resolution = 48))
#' set.seed(1)
#' band <- bundle_band(bundle)
#' bundle_features(bundle, min_persistence = band)
#' bundle_maximum(bundle, "excess", dimension = 0, min_persistence = band)
#' autoplot(band, dimension = 0)
bundle_band <- function(bundle, level = 0.95, replicates = 200, resample = NULL) {
  check_bundle(bundle)
  level <- check_number(level, "level")
  if (level <= 0 || level >= 1) {
    fail("{.arg level} must be between 0 and 1, such as 0.95, not {level}.")
  }
  replicates <- check_whole(replicates, "replicates", least = 1)
  rank <- ceiling((replicates + 1) * level - 1e-9)
  if (rank > replicates) {
    fail(
      "A level of {level} needs {ceiling(level / (1 - level) - 1e-9)} {.arg replicates} or more."
    )
  }
  expect_memory(32 * replicates * vertex_count(bundle$filtration$base), "Use fewer replicates.")
  changes <- if (is.null(resample)) {
    bootstrap_changes(bundle$filtration, replicates)
  } else {
    resampled_changes(bundle, replicates, resample)
  }
  if (all(changes == 0)) {
    fail(
      "Every replicate is the same as the data, so the noise cannot be measured.",
      i = "{.arg resample} must draw new data each time, and a sample needs points that differ."
    )
  }
  quantile <- function(x) sort(x, partial = rank)[rank]
  pointwise <- apply(changes, 1, quantile)
  scale <- ifelse(pointwise > 0, pointwise, apply(changes, 1, max))
  factor <- quantile(apply(changes / replace(scale, scale == 0, 1), 2, max))
  fields <- list(level = level, replicates = replicates, factor = factor, epsilon = factor * scale)
  new_object(c(fields, list(bundle = bundle)), "pd_band")
}

check_band <- function(band) {
  fields <- check_object(band, "pd_band", "x", "{.fn bundle_band}")
  check_bundle(fields[["bundle"]])
  band_lengths(band, fields$bundle)
}

#' @rdname bundle_band
#' @export
as.data.frame.pd_band <- function(x, ...) {
  check_band(x)
  check_free_names(x$bundle$filtration$base, "epsilon")
  new_table(c(as.data.frame(x$bundle$filtration$base), list(epsilon = x$epsilon)))
}

#' @export
print.pd_band <- function(x, ...) {
  lengths <- unique(format(signif(range(check_band(x)), 3)))
  writeLines(c(
    paste0(
      "<pd_band> ", format(100 * x$level), "% at all parameter values at once, from ",
      counted(x$replicates, "replicate")
    ),
    filtration_lines(x$bundle$filtration, "")[2],
    paste0(
      "A significant bar is longer than ", paste(lengths, collapse = " to "), ", which is ",
      format(signif(x$factor, 3)), " times what one setting alone would ask."
    )
  ))
  invisible(x)
}

#' @rdname bundle_band
#' @export
autoplot.pd_band <- function(object, ...) {
  check_band(object)
  autoplot.pd_bundle(object$bundle, ..., min_persistence = object)
}

#' @rdname bundle_band
#' @export
plot.pd_band <- function(x, ...) {
  draw_plot(autoplot.pd_band(x, ...))
}
