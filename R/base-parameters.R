# Parameters are numbers, dates or times for users, and plain doubles inside. A base remembers the
# class of each as a vector of length zero. Numbers with units are plain, with a `unit_name`.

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
  if (is.double(x) && is.null(attributes(x)) && !is.object(type)) {
    return(x)
  }
  if (NCOL(x) > 1) {
    fail("{what} must be a vector, not a matrix.")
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

# Gives columns of numbers the names and classes of the base's parameters.
as_parameters <- function(columns, base) {
  if (is.matrix(columns)) {
    columns <- table_columns(columns)
  }
  for (j in seq_along(columns)) {
    if (is.object(base$types[[j]])) {
      attributes(columns[[j]]) <- attributes(base$types[[j]])
    }
  }
  names(columns) <- names(base$types)
  columns
}

format_setting <- function(numbers, base) {
  values <- vapply(as_parameters(as.list(numbers), base), format, character(1), digits = 15)
  paste(names(values), "=", values, collapse = ", ")
}

vertex_label <- function(base, vertex) {
  paste0("base vertex ", vertex, " (", format_setting(base$vertices[vertex, ], base), ")")
}
