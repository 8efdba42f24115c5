# Parameters are numbers, dates or times for users, and plain doubles inside. A base remembers the
# class of each as a vector of length zero. Numbers with units are plain, with a `unit_name`.

# As AXIS_LIMIT in src/geometry/base.h.
parameter_limit <- 32L

result_columns <- c(
  "dimension", "birth", "death", "point", "birth_cell", "death_cell", "polygon", "ring", "sheet",
  "piece", "vine", "position", "value", "level", "end_birth", "end_death"
)

check_parameter_names <- function(names, what) {
  if (length(names) == 0 || anyNA(names) || !all(nzchar(names))) {
    fail("{what} must all have names: they name the parameters.")
  }
  if (anyDuplicated(names)) {
    fail("The parameter name {.val {names[anyDuplicated(names)]}} is used twice.")
  }
  taken <- intersect(names, result_columns)
  if (length(taken) > 0) {
    fail(
      "A parameter cannot be named {.val {taken[1]}}: results have a column of that name.",
      i = "Give the parameter another name."
    )
  }
}

parameter_type <- function(x, what) {
  if (inherits(x, "POSIXt")) {
    return(.POSIXct(double(), attr(as.POSIXct(x), "tzone")))
  }
  if (inherits(x, "Date")) {
    return(.Date(double()))
  }
  if (inherits(x, "difftime")) {
    return(.difftime(double(), units(x)))
  }
  if (!is.numeric(x)) {
    read_numbers(x, what)
  }
  structure(double(), unit_name = unit_of(x))
}

parameter_numbers <- function(x, type, what) {
  if (is.double(x) && is.null(c(attributes(x), attributes(type)))) {
    return(x)
  }
  if (NCOL(x) > 1) {
    fail("{what} must be a vector, not a matrix.")
  }
  if (identical(axis_of(type)$kind, "discrete")) {
    return(discrete_numbers(x, type, what))
  }
  unit <- attr(type, "unit_name")
  if (inherits(x, "difftime") && !is.null(unit)) {
    return(convert_unit(as.double(x, units = "secs"), "s", unit, what))
  }
  if (inherits(type, "difftime") && !is.null(unit_of(x))) {
    x <- .difftime(read_numbers(x, what, "s"), "secs")
  }
  given <- parameter_type(x, what)
  if (!identical(class(given), class(type)) && !(is.logical(x) && all(is.na(x)))) {
    fail("{what} is {.cls {class(given)[1]}}, but that parameter is {.cls {class(type)[1]}}.")
  }
  if (inherits(x, "difftime")) {
    return(as.double(x, units = units(type)))
  }
  as.double(if (is.object(type)) x else read_numbers(x, what, unit))
}

# The type of a parameter that is interpolated. Words are no misread numbers, and get other advice.
continuous_type <- function(x, what) {
  words <- if (is_label(x)) stats::na.omit(as.character(x))
  if (length(words) > 0 && all(grepl("^\\s*[^-+.,0-9 ]", words[nzchar(words)], useBytes = TRUE))) {
    fail(
      "{what} holds labels such as {.val {readable(words[1])}}, not numbers.",
      i = "Nothing lies between labels. Give them as an {.fn axis_discrete} of {.fn base_grid}, and
           pass that as the {.arg base}. If they are dates, convert them with {.fn as.Date}."
    )
  }
  parameter_type(x, what)
}

# The place of each value on a discrete axis. One that the axis lacks gets 1/2, which is outside
# every base, and the first such is kept as the attribute `unmatched`.
discrete_numbers <- function(x, type, what) {
  values <- axis_of(type)$values
  if (is_label(values)) {
    place <- match(readable(as.character(x)), readable(as.character(values)))
  } else {
    given <- if (is_label(x) && !is.object(type)) {
      suppressWarnings(as.double(as.character(x)))
    } else {
      parameter_numbers(x, structure(type, axis = NULL), what)
    }
    place <- match_rounded(given, as.double(values))
  }
  unmatched <- which(is.na(place) & !is_blank(x))
  first <- if (length(unmatched) > 0) format(x[unmatched[1]])
  structure(replace(as.double(place), unmatched, 0.5), unmatched = first)
}

# A value that was computed, converted or read from a file may be off in its last digits.
match_rounded <- function(x, table) {
  sorted <- order(table)
  nearest <- sorted[findInterval(x, table[sorted[-1]] - diff(table[sorted]) / 2) + 1]
  gap <- if (length(table) > 1) min(diff(table[sorted])) else 0
  rounding <- 4 * .Machine$double.eps * abs(table[nearest]) + 1e-12 * gap
  exact <- match(x, table)
  ifelse(is.na(exact), ifelse(abs(x - table[nearest]) <= rounding, nearest, NA_integer_), exact)
}

# A positive length along an axis, as a number of its own units.
read_duration <- function(x, type, arg, infinite = FALSE) {
  unit <- if (inherits(type, "difftime")) {
    units(type)
  } else if (inherits(type, "Date")) {
    "days"
  } else {
    "secs"
  }
  if (is.object(type) && !is.null(unit_of(x))) {
    x <- .difftime(read_numbers(x, quoted(arg), "s"), "secs")
  }
  if (inherits(x, "difftime")) {
    x <- if (is.object(type)) {
      as.double(x, units = unit)
    } else {
      parameter_numbers(x, type, quoted(arg))
    }
  }
  x <- check_number(x, arg, infinite = infinite, unit = attr(type, "unit_name"))
  if (x == 0) {
    fail("{.arg {arg}} must be more than 0.")
  }
  x
}
