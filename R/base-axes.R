#' Logarithmic, periodic and discrete axes
#'
#' By default, data is interpolated linearly between the values of each axis of [base_grid()]. These
#' functions mark an axis that works in another way. They can be mixed with each other and with
#' plain axes. Queries take, and results give, your own values.
#'
#' # Logarithmic axes
#' `axis_log()` suits a bandwidth, a rate or anything else that matters by its order of magnitude.
#' Interpolation, paths, means and plots are linear in the logarithm, so half way from 1 to 100 is
#' 10.
#'
#' # Periodic axes
#' `axis_periodic()` suits a month, an hour of the day or an angle. The last value joins the first,
#' one period later, and you give no data for that repeat. Any value can be queried.
#'
#' A path goes as it is written. Over the months 1 to 12, the path from 1 to 13 goes once round the
#' year, the path from 12 to 13 goes from December to January, and the path from 12 to 1 goes back
#' through the year. Polygons and sheets are cut where the period starts again, so that they can be
#' drawn.
#'
#' # Discrete axes
#' `axis_discrete()` suits whole numbers, groups and replicates. Nothing lies between its values: a
#' query there is an error, and a path must keep to one value. A mean weighs all values equally, and
#' a maximum is at one of them. Plots have a panel for each. A base of discrete axes alone is a
#' plain collection of diagrams.
#'
#' @param values The values at which you have data, all different and in any order. They must be
#'   positive for `axis_log()`, and span less than one period for `axis_periodic()`. For
#'   `axis_discrete()` they may also be strings, logical values or a factor.
#' @param period The length of a period: a number in the units of `values`, or a `difftime`. A
#'   number counts days for dates, and seconds for times.
#' @return An axis, for [base_grid()].
#' @family bases
#' @export
#' @examples
#' base_grid(bandwidth = axis_log(10^(-2:0)), site = axis_discrete(c("north", "south")))
#'
#' # A volcano that is tilted once round the compass
#' tilted <- function(angle) {
#'   volcano + cospi(angle / 180) * row(volcano) + sinpi(angle / 180) * col(volcano)
#' }
#' compass <- base_grid(angle = axis_periodic(seq(0, 330, by = 30), period = 360))
#' bundle <- pd_bundle(fibered_image(tilted, compass, superlevel = TRUE))
#' bundle_diagrams(bundle, c(-15, 345), dimension = 1, min_persistence = 3)
axis_log <- function(values) {
  type <- parameter_type(values, "`values`")
  if (inherits(type, c("Date", "POSIXt"))) {
    fail("A logarithmic axis cannot hold dates.", i = "Subtract a starting date from them.")
  }
  numbers <- read_axis(values, type, "`values`")
  odd <- which(numbers <= 0)[1]
  if (!is.na(odd)) {
    fail(
      "A logarithmic axis needs positive values, but {.arg values} has {numbers[odd]} at position
       {odd}.",
      i = "Leave that value out, or use a plain axis."
    )
  }
  if (anyDuplicated(log(numbers))) {
    fail(
      "Position {anyDuplicated(log(numbers))} of {.arg values} has the logarithm of an earlier one."
    )
  }
  new_axis(log(numbers), type, list(kind = "log", numbers = numbers))
}

#' @rdname axis_log
#' @export
axis_periodic <- function(values, period) {
  type <- parameter_type(values, "`values`")
  numbers <- read_axis(values, type, "`values`")
  period <- read_duration(if (!missing(period)) period, type, "period")
  span <- diff(range(numbers))
  if (span >= period * (1 - 1e-12)) {
    fail(
      "{.arg values} span {format(span)}, which must be less than the {.arg period} of
       {format(period)}.",
      i = if (span <= period * (1 + 1e-12)) {
        "The greatest value repeats the least, one period later. Leave it out, with its data."
      } else {
        "Give the values of one period only."
      }
    )
  }
  ends <- min(numbers) + c(0, period)
  new_axis(numbers, type, list(kind = "periodic", period = period, start = ends[1], end = ends[2]))
}

#' @rdname axis_log
#' @export
axis_discrete <- function(values) {
  if (inherits(values, "POSIXlt")) {
    values <- as.POSIXct(values)
  }
  if (!is.atomic(values) || length(values) == 0 || is.complex(values) || NCOL(values) > 1) {
    fail("{.arg values} must be one or more numbers, strings or dates, not {describe(values)}.")
  }
  type <- if (is_label(values)) double() else parameter_type(values, "`values`")
  if (is.numeric(values)) {
    values <- as.vector(read_numbers(values, "`values`", unit_of(values)))
  }
  if (any(is_blank(values))) {
    fail("{.arg values} is empty at position {which(is_blank(values))[1]}.")
  }
  check_distinct(values, "`values`")
  new_axis(as.double(seq_along(values)), type, list(kind = "discrete", values = unname(values)))
}

new_axis <- function(coordinates, type, description) {
  structure(
    list(coordinates = coordinates, type = structure(type, axis = description)),
    class = "pd_axis"
  )
}

#' @export
print.pd_axis <- function(x, ...) {
  writeLines(paste("<pd_axis>", describe_axis(x$coordinates, x$type)))
  invisible(x)
}

as_axis <- function(values, what) {
  if (inherits(values, "pd_axis")) {
    return(values)
  }
  type <- continuous_type(values, what)
  new_axis(read_axis(values, type, what), type, NULL)
}

read_axis <- function(values, type, what) {
  numbers <- parameter_numbers(values, type, what)
  check_values(numbers, what)
  if (length(numbers) < 2) {
    fail(
      "{what} has {length(numbers)} value{?s}, and needs two or more.",
      i = "Leave out a parameter that does not vary."
    )
  }
  check_distinct(values, what, numbers)
  numbers
}

check_distinct <- function(values, what, keys = values) {
  repeated <- anyDuplicated(keys)
  if (repeated > 0) {
    fail("{what} repeats the value {format(values[repeated])} at position {repeated}.")
  }
}
