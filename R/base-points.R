# The points at which a bundle is queried.

# Returns a list of columns of coordinates, in the order of the base's parameters. A row that is
# wholly empty holds NA. The attribute `numbers` has the columns as they were given.
read_points <- function(at, base, arg = "at") {
  if (is.null(at)) {
    at <- table_columns(own_vertices(base))
    return(structure(at, numbers = Map(as_numbers, at, base$types)))
  }
  names <- names(base$types)
  columns <- point_columns(at, names, arg)
  expect_memory(
    NROW(columns[[1]]) * (16 * length(names) + 64),
    "Ask for fewer points at a time."
  )
  at <- pick_columns(columns, names, arg)
  for (j in seq_along(at)) {
    at[[j]] <- parameter_numbers(at[[j]], base$types[[j]], column_label(names[j], arg))
  }
  if (any(lengths(at) != length(at[[1]]))) {
    fail("The elements of {.arg {arg}} differ in length: {lengths(at)}.")
  }
  for (j in seq_along(at)) {
    if (!is.finite(sum(at[[j]])) && !all(is.finite(at[[j]]))) {
      rows <- filled_rows(columns)
      check_values(at[[j]][rows], column_label(names[j], arg), row_place(rows))
    }
  }
  attr(at, "numbers") <- at
  for (j in seq_along(at)) {
    if (!is.null(attributes(base$types[[j]]))) {
      at[[j]] <- as_coordinates(at[[j]], base$types[[j]])
    }
  }
  at
}

# A matrix of the coordinates of such points, as they were written: not taken back into one period.
unwrapped_points <- function(at, base) {
  do.call(cbind, Map(as_coordinates, attr(at, "numbers"), base$types, wrap = FALSE))
}

column_label <- function(name, arg) {
  paste("Column", quoted(name), "of", quoted(arg))
}

point_columns <- function(at, names, arg) {
  if (is.data.frame(at) || is.matrix(at)) {
    columns <- table_columns(at)
    if (is.null(names(columns)) && length(names) == 1 && length(columns) == 1) {
      names(columns) <- names
    }
  } else if (length(names) == 1 && !rlang::is_bare_list(at) && !is_one_setting(at, names)) {
    columns <- stats::setNames(list(at), names)
  } else {
    columns <- if (rlang::is_named(at)) named_elements(at)
  }
  if (is.null(names(columns)) || length(columns) == 0) {
    fail(
      "{.arg {arg}} must name the parameters {.val {names}}.",
      i = "Give a data frame, a matrix with column names, or a named vector."
    )
  }
  columns
}

# Unlike as.list(), this keeps the class of every kind of vector.
named_elements <- function(x) {
  if (!is.object(x) || is.list(x)) {
    return(as.list(x))
  }
  load_class_package(x)
  stats::setNames(lapply(seq_along(x), function(i) x[i]), names(x))
}

# Over one parameter, names may be those of parameters, or mere labels such as quantile()'s.
is_one_setting <- function(at, names) {
  sum(names(at) == names) == 1
}

# Finds each point's base simplex, counted from 0, and its weights. The simplex is -1 for a point
# that is left out.
place_points <- function(at, base, outside = "error", arg = "at") {
  placed <- call_core(C_locate, list(base = base, at = at))
  if (outside == "error" && min(placed$simplex, 0L) < 0L) {
    rows <- which(placed$simplex < 0L & !is.na(at[[1]]))
    if (length(rows) > 0) {
      fail_outside(attr(at, "numbers"), rows, base, arg)
    }
  }
  placed
}

fail_outside <- function(numbers, rows, base, arg) {
  point <- lapply(numbers, `[`, rows[1])
  between <- Filter(function(j) point[[j]] == 0.5, base[["discrete"]])
  point <- as_values(point, base)
  point[between] <- lapply(numbers[between], attr, "unmatched")
  fail(
    "Row {rows[1]} of {.arg {arg}} is outside the base: {format_values(point)}.",
    i = if (length(between) > 0) {
      "The axis {.val {names(point)[between[1]]}} is discrete, so nothing lies between its values."
    },
    i = if (length(rows) > 1) "So {?is/are} {length(rows) - 1} more.",
    i = "The base is {base_extent(base)}.",
    i = if (arg == "at") "Move such points, or leave them out with {.code outside = \"drop\"}.",
    kind = "outside"
  )
}

parameter_matrix <- function(table, base) {
  unwrapped_points(read_points(table, base), base)
}
