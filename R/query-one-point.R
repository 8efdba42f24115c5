# The diagram at one point, as a loop or an optimiser asks for it. Reading the arguments in general
# takes several times as long as the answer, so the plain case goes straight to the core, which
# checks what it reads.

# NULL unless all is plain and the point is inside. The general way then answers, or says why not.
one_point_table <- function(bundle, at, dimension, min_persistence) {
  types <- numeric_types(bundle)
  point <- if (!is.null(types)) plain_point(at, names(types))
  if (is.null(point) || !is_plain_length(min_persistence)) {
    return(NULL)
  }
  request <- list(
    bundle = bundle, point = point, dimension = check_dimension(dimension, bundle),
    min_persistence = min_persistence, capped = FALSE
  )
  columns <- call_core(C_one_diagram, request, "Raise {.arg min_persistence}.", 1L, FALSE)
  if (length(columns) == 4L + length(types)) {
    attributes(columns) <- list(
      names = c("dimension", "birth", "death", "point", names(types)), class = "data.frame",
      row.names = .set_row_names(length(columns[[1L]]))
    )
    columns
  }
}

is_plain_length <- function(x) {
  is.double(x) && length(x) == 1L && !is.object(x) && !is.na(x) && x >= 0 && x <= value_limit
}

# The types of the parameters, if all are plain numbers and this release can read the bundle.
numeric_types <- function(bundle) {
  filtration <- if (inherits(bundle, "pd_bundle") && is.list(bundle)) .subset2(bundle, "filtration")
  base <- if (is.list(filtration)) .subset2(filtration, "base")
  types <- if (is.list(base)) .subset2(base, "types")
  if (!is.list(types) || !is.matrix(.subset2(bundle, "trees"))) {
    return(NULL)
  }
  formats <- c(.subset2(bundle, "format"), .subset2(filtration, "format"), .subset2(base, "format"))
  if (!is.integer(formats) || anyNA(match(formats[1:3], seq_len(format_version)))) {
    return(NULL)
  }
  for (type in types) {
    if (!is.null(attributes(type))) {
      return(NULL)
    }
  }
  types
}

# From a number, a named vector, a list or a data frame of one row.
plain_point <- function(at, names) {
  if (is.array(at) || (is.object(at) && !inherits(at, "data.frame"))) {
    return(NULL)
  }
  given <- attr(at, "names")
  if (!identical(given, names) && !(is.null(given) && is.double(at) && length(names) == 1L)) {
    at <- if (length(given) > 0L && anyDuplicated.default(given) == 0L) .subset(at, names)
  }
  point <- plain_numbers(unclass(at))
  if (length(point) == length(names) && length(point) > 0L) point
}

plain_numbers <- function(values) {
  if (!is.list(values)) {
    return(if (is.numeric(values) && length(values) <= parameter_limit) as.double(values))
  }
  numbers <- double()
  for (value in values) {
    if (!is.numeric(value) || length(value) != 1L || !is.null(attributes(value))) {
      return(NULL)
    }
    numbers <- c(numbers, value)
  }
  numbers
}
