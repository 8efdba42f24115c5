#' Filtrations of a sample, by its density or its distance to measure
#'
#' These go from a sample of points to a filtration in one call. Each estimates a function on a grid
#' around the sample, for a range of smoothing parameters. Unlike [fibered_rips()], they are robust
#' to outliers, take samples of any size, and need no correspondence between the points of different
#' samples. They keep the sample, so [bundle_refine()] and [bundle_band()] need no more data.
#'
#' # The estimates
#' `fibered_kde()` takes the superlevel sets of the Gaussian kernel density. For points \eqn{X_1,
#' \ldots, X_n} and bandwidths \eqn{h_j}, with \eqn{\phi} the standard normal density, that is
#' \deqn{f(x) = \frac{1}{n} \sum_i \prod_j \frac{1}{h_j} \phi\Big(\frac{x_j - X_{ij}}{h_j}\Big).
#' }{f(x) = mean over i of the product over j of phi((x_j - X_ij) / h_j) / h_j.}
#' A bar of degree 0 is a mode, and a bar of degree 1 is a ring of high density.
#'
#' `fibered_dtm()` takes the sublevel sets of the *distance to measure* (Chazal, Cohen-Steiner and
#' Merigot, 2011). At each place, that is the root of the mean squared distance to the nearest
#' `mass * n` points. It is measured in the units of the coordinates, so they should be comparable.
#'
#' The values are those of `kde()` and `dtm()` in the TDA package. Between base vertices they are
#' interpolated, as for any image, which for two samples gives a mixture of their estimates.
#'
#' @param data Points with one to three coordinates, in one of three forms:
#'
#'   * One sample: a matrix or data frame with a point in each row, or a vector.
#'   * A sample for each base vertex, as a list or a function. Their sizes may differ.
#'   * A long data frame, with `coords` and `params`.
#' @param base A base. Its axes are those of the smoothing, and any parameters of a long data frame.
#'   If there are only the latter, it can be left out.
#' @param bandwidth The standard deviation of the kernel: one for all coordinates, or one for each.
#'   Each is a number, or the name of an axis of `base`. Use a list to mix the two.
#' @param mass The share of the points that counts as near: a number above 0 and at most 1, or the
#'   name of an axis of `base`.
#' @param resolution The number of grid points along each coordinate: one number, or one for each.
#'   There is a warning if the grid is too coarse for the least smoothing.
#' @param limits The ends of the grid: a matrix with two rows, and a column for each coordinate. By
#'   default the grid reaches three of the widest bandwidths beyond the data, or for `fibered_dtm()`
#'   a tenth of the data's range.
#' @param coords,params The names of the columns of coordinates, and of parameters. Without
#'   `coords`, all other columns are coordinates.
#' @inherit fibered_filtration return
#' @references Frederic Chazal, David Cohen-Steiner and Quentin Merigot (2011). Geometric inference
#'   for probability measures. *Foundations of Computational Mathematics* 11, 733-751.
#' @family filtrations
#' @export
#' @examples
#' # The modes of Old Faithful's eruptions, for all bandwidths of both coordinates
#' base <- base_grid(h1 = axis_log(c(0.15, 0.3, 0.6)), h2 = axis_log(c(2, 4, 8)))
#' bundle <- pd_bundle(fibered_kde(faithful, base, bandwidth = c("h1", "h2")))
#' modes <- bundle_diagrams(bundle, c(h1 = 0.25, h2 = 5), dimension = 0, cells = TRUE)
#' bundle_cells(bundle, modes$birth_cell)
#'
#' # Three species of iris, each with a sample of its own
#' base <- base_grid(mass = c(0.1, 0.3), Species = axis_discrete(levels(iris$Species)))
#' petals <- fibered_dtm(iris, base, "mass", coords = c("Petal.Length", "Petal.Width"))
#' bundle_statistic(pd_bundle(petals), NULL, "count", dimension = 0, min_persistence = 0.02)
fibered_kde <- function(data, base = NULL, bandwidth, resolution = 64, limits = NULL, coords = NULL,
                        params = NULL) {
  smoothing <- if (!missing(bandwidth)) bandwidth
  estimator <- read_samples(data, base, coords, params, smoothing)
  estimator$kind <- "kde"
  axes <- length(estimator$names)
  estimator$smoothing <- read_smoothing(smoothing, estimator, "bandwidth", axes)
  widths <- smoothing_at(estimator, own_vertices(estimator$base))
  check_smoothing(widths, estimator, "bandwidth", "above 0", widths > 0)
  estimator$ticks <- grid_ticks(estimator, resolution, limits, 3 * apply(widths, 1, max))
  warn_of_coarse_grid(estimator, apply(widths, 1, min), "narrowest bandwidth")
  estimated_filtration(estimator, superlevel = TRUE)
}

#' @rdname fibered_kde
#' @export
fibered_dtm <- function(data, base = NULL, mass, resolution = 64, limits = NULL, coords = NULL,
                        params = NULL) {
  smoothing <- if (!missing(mass)) mass
  estimator <- read_samples(data, base, coords, params, smoothing)
  estimator$kind <- "dtm"
  estimator$smoothing <- read_smoothing(smoothing, estimator, "mass", 1)
  masses <- smoothing_at(estimator, own_vertices(estimator$base))
  check_smoothing(masses, estimator, "mass", "above 0 and at most 1", masses > 0 & masses <= 1)
  margin <- 0.1 * diff(sample_ranges(estimator))
  margin[margin == 0] <- if (any(margin > 0)) max(margin) else 1
  estimator$ticks <- grid_ticks(estimator, resolution, limits, as.vector(margin))
  filtration <- estimated_filtration(estimator, superlevel = FALSE, unit = estimator$unit)
  warn_of_coarse_grid(estimator, least_typical_distance(filtration), "typical distance to measure")
  filtration
}

# A list with a number or the name of an axis for each of `count` values.
read_smoothing <- function(given, estimator, arg, count) {
  if (!length(given) %in% c(1, count)) {
    fail(
      "{.arg {arg}} must have one value{if (count > 1) paste(' or', count)}, not be
       {describe(given)}.",
      i = "Each is a number, or the name of an axis of {.arg base}."
    )
  }
  given <- named_elements(given)
  if (length(given) > 1 && setequal(names(given), estimator$names)) {
    given <- given[estimator$names]
  }
  axes <- names(estimator$base$types)
  lapply(unname(rep_len(given, count)), function(x) {
    if (!is.character(x)) {
      return(check_number(x, arg, least = -value_limit, unit = estimator$unit))
    }
    if (!is_one_of(x, axes) || !is.numeric(as.data.frame(estimator$base)[[x]])) {
      fail(
        "{.arg {arg}} has {.val {x}}, which is no axis of numbers in {.arg base}.",
        i = "The axes are {.val {axes}}. To mix names and numbers, use {.fn list}."
      )
    }
    x
  })
}

check_smoothing <- function(values, estimator, arg, range, sound) {
  odd <- which(!sound)[1]
  if (!is.na(odd)) {
    given <- estimator$smoothing[[row(values)[odd]]] # nolint: object_usage_linter.
    fail(
      "{.arg {arg}} must be {range}, but
       {if (is.character(given)) paste('axis', quoted(given), 'has') else 'is'} {values[odd]}."
    )
  }
}

sample_ranges <- function(estimator) {
  ranges <- do.call(rbind, lapply(estimator$samples, function(points) apply(points, 2, range)))
  apply(ranges, 2, range)
}

grid_ticks <- function(estimator, resolution, limits, margin) {
  axes <- length(estimator$names)
  if (!length(resolution) %in% c(1, axes)) {
    fail("{.arg resolution} must be one number, or one for each coordinate.")
  }
  resolution <- vapply(rep_len(resolution, axes), check_whole, integer(1), "resolution", least = 2)
  expect_memory(
    prod(resolution) * (8 * vertex_count(estimator$base) + 64),
    "Use a lower {.arg resolution}, or fewer base vertices."
  )
  ends <- if (is.null(limits)) {
    sample_ranges(estimator) + outer(c(-1, 1), margin)
  } else {
    read_limits(limits, estimator)
  }
  lapply(seq_len(axes), function(j) seq(ends[1, j], ends[2, j], length.out = resolution[j]))
}

read_limits <- function(limits, estimator) {
  names <- colnames(limits)
  ends <- numeric_matrix(limits, "`limits`", estimator$unit)
  if (!identical(dim(ends), c(2L, length(estimator$names)))) {
    fail(
      "{.arg limits} must have 2 rows and {length(estimator$names)} column{?s}, not be
       {nrow(ends)} by {ncol(ends)}.",
      i = "Give the lower and the upper end of each coordinate in a column."
    )
  }
  check_values(ends, "`limits`")
  if (any(ends[1, ] >= ends[2, ])) {
    fail(
      "Column {which(ends[1, ] >= ends[2, ])[1]} of {.arg limits} must go from a lower end to a
       higher."
    )
  }
  if (setequal(names, estimator$names)) {
    ends[, match(estimator$names, names), drop = FALSE]
  } else {
    ends
  }
}

# A grid whose step is 1.5 widths can miss a quarter of the height of a lone peak.
warn_of_coarse_grid <- function(estimator, width, name) {
  steps <- vapply(estimator$ticks, function(ticks) ticks[2] - ticks[1], double(1))
  width <- rep_len(width, length(steps))
  if (any(steps > 1.5 * width)) {
    j <- which.max(steps / width) # nolint: object_usage_linter.
    spans <- (lengths(estimator$ticks) - 1) * steps
    enough <- max(ceiling(spans / width)) + 1 # nolint: object_usage_linter.
    warn(
      "The grid's step along {.val {estimator$names[j]}} is {signif(steps[j], 3)}, but the {name} is
       only {signif(width[j], 3)}. Small features may be missed or made up.",
      i = "Use {.code resolution = {enough}}, narrower {.arg limits}, or more smoothing.",
      kind = "resolution"
    )
  }
}

# Over all base vertices, the least median value at the pixels of their points.
least_typical_distance <- function(filtration) {
  estimator <- filtration$estimator
  pixels <- lapply(estimator$samples, function(points) {
    points <- points[unique(round(seq(1, nrow(points), length.out = 500))), , drop = FALSE]
    places <- Map(function(x, ticks) {
      findInterval(x, ticks[-1] - diff(ticks) / 2)
    }, table_columns(points), estimator$ticks)
    1 + Reduce(`+`, Map(`*`, places, cumprod(c(1, filtration$extent))[seq_along(places)]))
  })
  medians <- mapply(
    function(fiber, own) stats::median(fiber[own]),
    filtration$fibers[seq_along(estimator$sample)], pixels[estimator$sample]
  )
  max(min(medians), 1e-3 * diff(estimator$ticks[[1]][1:2]))
}

estimated_filtration <- function(estimator, superlevel, unit = NULL) {
  estimator$terms <- estimator_terms(estimator, own_vertices(estimator$base))
  coordinates <- Map(
    function(axis, ticks) list(axis = axis, ticks = ticks),
    seq_along(estimator$ticks), estimator$ticks
  )
  taken <- c("cell", "row", "column", "slice")
  names(coordinates) <- make.unique(c(taken, estimator$names))[-seq_along(taken)]
  filtration <- new_filtration(
    "image", "image", estimator$base, prod(lengths(estimator$ticks)), superlevel,
    extent = lengths(estimator$ticks), unit = unit, mask = integer(), coordinates = coordinates,
    estimator = estimator
  )
  report <- interactive_reporter("Estimating", vertex_count(estimator$base), "images")
  set_fibers(filtration, estimate_images(estimator, estimator$terms, report))
}
