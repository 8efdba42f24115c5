# The one place where users' numbers are read: coordinates, ids, parameters, values and queries. A
# class may change what the stored numbers mean, so it is never just stripped.

# Returns plain numbers of the same shape and names, in `unit` if they have units of their own. With
# `logical`, TRUE, FALSE and bytes count as numbers too.
read_numbers <- function(x, what, unit = NULL, logical = FALSE) {
  if (is.numeric(x) && !is.object(x)) {
    return(x)
  }
  if (is.character(x) || is.factor(x)) {
    fail_text(x, what)
  }
  load_class_package(x)
  counts <- if (logical) is.logical(x) || is.raw(x) else is.logical(x) && all(is.na(x))
  if (!is.numeric(x) && !counts) {
    fail("{what} must be numeric, not {describe(x)}.")
  }
  numbers <- if (inherits(x, "integer64")) {
    integer64_numbers(x, what)
  } else if (inherits(x, "haven_labelled")) {
    replace(as.double(unclass(x)), is_missing(x), NA)
  } else {
    convert_unit(as.double(x), unit_of(x), unit, what)
  }
  if (is.array(x)) array(numbers, dim(x), dimnames(x)) else stats::setNames(numbers, names(x))
}

# SPSS files declare some codes, or a range of them, to be missing.
is_missing <- function(x) {
  load_class_package(x)
  if (!inherits(x, "haven_labelled")) {
    return(is.na(x))
  }
  codes <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  in_range <- if (is.null(range)) FALSE else codes >= range[1] & codes <= range[2]
  is.na(codes) | codes %in% attr(x, "na_values") | in_range
}

integer64_numbers <- function(x, what) {
  numbers <- suppressWarnings(as.double(x))
  rounded <- which(abs(numbers) >= 2^53)
  rounded <- rounded[sprintf("%.0f", numbers[rounded]) != as.character(x[rounded])]
  if (length(rounded) > 0) {
    warn(
      "{what} has {as.character(x[rounded[1]])} at position {rounded[1]}, which has more digits than
       R's numbers keep. It is rounded.",
      i = "Subtract a value near it first.",
      kind = "rounded"
    )
  }
  numbers
}

# The name of the unit of a vector, or of a table's first column that has one; or NULL.
unit_of <- function(x) {
  if (is.data.frame(x)) {
    return(unlist(lapply(table_columns(x), unit_of), use.names = FALSE)[1])
  }
  unit <- attr(x, "units")
  if (inherits(unit, "symbolic_units")) {
    load_class_package(x)
    name <- units::deparse_unit(structure(1, units = unit, class = "units"))
    if (nzchar(name)) name
  }
}

convert_unit <- function(numbers, from, to, what) {
  if (is.null(from) || identical(from, to)) {
    return(numbers)
  }
  need_package("units", "Converting units")
  if (!is.null(to) && units::ud_are_convertible(from, to)) {
    given <- units::set_units(numbers, from, mode = "standard")
    return(as.double(units::set_units(given, to, mode = "standard")))
  }
  warn(
    if (is.null(to)) {
      "{what} is in {.val {from}}, but what it is compared with has no unit."
    } else {
      "{what} is in {.val {from}}, which cannot be converted to {.val {to}}."
    },
    i = "Its bare numbers are used. If that is meant, remove the unit with {.fn as.numeric}.",
    kind = "unit"
  )
  numbers
}

fail_text <- function(x, what) {
  text <- readable(as.character(x))
  filled <- !is.na(text) & nzchar(trimws(text))
  odd <- which(filled & is.na(suppressWarnings(as.numeric(text))))
  row <- c(odd, which(filled), 1L)[1]
  # as.numeric() alone gives the codes of a factor.
  convert <- if (is.factor(x)) "{.code as.numeric(as.character(x))}" else "{.fn as.numeric}"
  advice <- if (length(odd) == 0) {
    paste0("Convert it with ", convert, ".")
  } else if (grepl("^\\s*[-+]?[0-9. ]*,[0-9]+([eE][-+]?[0-9]+)?\\s*$", text[row])) {
    "For decimal commas, read the file with {.fn read.csv2} or {.code dec = \",\"}."
  } else if (grepl("[0-9]+[-/.: ][[:alnum:]]+[-/.:, ]+[0-9]+", text[row])) {
    "Convert dates and times with {.fn as.Date} or {.fn as.POSIXct}, giving their {.arg format}."
  } else {
    paste0("Remove units and other text, and convert it with ", convert, ".")
  }
  fail(
    "{what} is {if (is.factor(x)) 'a factor' else 'text'}, not numbers: row {row} holds
     {.val {text[row]}}.",
    i = advice
  )
}

# A plain matrix of doubles from a matrix, a data frame or a vector. It may hold NA.
numeric_matrix <- function(x, what, unit = unit_of(x)) {
  if (is.data.frame(x)) {
    columns <- Map(function(column, name) {
      read_numbers(column, paste("Column", quoted(name), "of", what), unit, logical = TRUE)
    }, table_columns(x), names(x))
    warn_of_bare_columns(x, unit, what)
    return(matrix(as.double(unlist(columns, use.names = FALSE)), nrow(x)))
  }
  x <- read_numbers(x, what, unit, logical = TRUE)
  if (length(dim(x)) > 2) {
    fail("{what} must have a point in each row, but has {length(dim(x))} dimensions.")
  }
  plain <- is.double(x) && identical(names(attributes(x)), "dim") && is.matrix(x)
  if (plain) x else matrix(as.double(x), NROW(x))
}

warn_of_bare_columns <- function(table, unit, what) {
  bare <- if (!is.null(unit)) names(Filter(is.null, lapply(table_columns(table), unit_of)))
  if (length(bare) > 0) {
    warn(
      "Column {quoted(bare[1])} of {what} has no unit, and is taken to be in {.val {unit}}.",
      i = "Give it its unit with {.fn units::set_units}.",
      kind = "unit"
    )
  }
}

# The value of a cell that never enters.
never_value <- function(filtration) {
  if (filtration$superlevel) -Inf else Inf
}

missing_positions <- function(x) {
  if (anyNA(x)) which(is.na(as.vector(x))) else integer()
}
