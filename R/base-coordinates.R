# A parameter has three forms. Users see its *values*, with their class. Its *numbers* are those as
# plain doubles, or for a discrete axis the places of the values. Its *coordinates*, which the base
# and the core hold, are the logarithms of the numbers on a log axis, and lie within one period on a
# periodic one. A type's attribute `axis` describes any axis that is not plain.

axis_of <- function(type) {
  attr(type, "axis", exact = TRUE)
}

axes_of_kind <- function(base, kind) {
  which(vapply(unname(base$types), function(type) identical(axis_of(type)$kind, kind), logical(1)))
}

continuous_axes <- function(base) {
  setdiff(seq_along(base$types), base[["discrete"]])
}

# A number that a log axis lacks gets a coordinate far outside the base.
as_coordinates <- function(numbers, type, wrap = TRUE) {
  axis <- axis_of(type)
  if (is.null(axis)) {
    return(numbers)
  }
  switch(axis$kind,
    log = pmax(log(pmax(numbers, 0)), -1e300),
    periodic = if (wrap) numbers - axis$period * period_number(numbers, axis) else numbers,
    discrete = numbers
  )
}

period_number <- function(numbers, axis) {
  ifelse(numbers >= axis$start & numbers < axis$end, 0, floor((numbers - axis$start) / axis$period))
}

# Each row of a matrix of coordinates, with the end of a period taken back to its start.
wrap_points <- function(points, base) {
  for (j in axes_of_kind(base, "periodic")) {
    axis <- axis_of(base$types[[j]])
    points[points[, j] >= axis$end, j] <- axis$start
  }
  points
}

# The values of a log axis come back exactly as they were given.
as_numbers <- function(coordinates, type) {
  axis <- axis_of(type)
  if (!identical(axis$kind, "log")) {
    return(coordinates)
  }
  given <- match(coordinates, log(axis$numbers))
  replace(exp(coordinates), !is.na(given), axis$numbers[given[!is.na(given)]])
}

# Gives columns of numbers the names and classes of the base's parameters.
as_values <- function(columns, base) {
  for (j in seq_along(columns)) {
    type <- base$types[[j]]
    if (identical(axis_of(type)$kind, "discrete")) {
      columns[[j]] <- axis_of(type)$values[round(columns[[j]])]
    } else if (is.object(type)) {
      attributes(columns[[j]]) <- attributes(type)[names(attributes(type)) != "axis"]
    }
  }
  names(columns) <- names(base$types)
  columns
}

# The same from coordinates, in a list of columns or a matrix.
as_parameters <- function(columns, base) {
  if (is.matrix(columns)) {
    columns <- table_columns(columns)
  }
  as_values(Map(as_numbers, columns, base$types[seq_along(columns)]), base)
}

format_values <- function(values) {
  text <- vapply(
    values,
    function(x) if (is_label(x)) as.character(x) else format(x, digits = 15),
    ""
  )
  paste(names(values), "=", text, collapse = ", ")
}

format_setting <- function(coordinates, base) {
  format_values(as_parameters(as.list(coordinates), base))
}

vertex_label <- function(base, vertex) {
  paste0("base vertex ", vertex, " (", format_setting(base$vertices[vertex, ], base), ")")
}

describe_axis <- function(coordinates, type) {
  axis <- axis_of(type)
  values <- function(x) as_parameters(list(x), list(types = list(x = type)))$x
  if (identical(axis$kind, "discrete")) {
    shown <- as.character(values(sort(unique(coordinates))))
    shown <- if (length(shown) > 6) c(shown[1:3], "...", shown[length(shown)]) else shown
    return(paste0("in {", toString(shown), "}"))
  }
  ends <- values(range(coordinates, axis[["end"]]))
  digits <- if (format(ends[1]) == format(ends[2])) 15 else 7
  words <- c(format(ends[1], digits = digits), "to", format(ends[2], digits = digits))
  paste(c(words, attr(type, "unit_name"), sprintf("(%s)", axis$kind)), collapse = " ")
}

is_label <- function(x) {
  is.character(x) || is.factor(x) || is.logical(x)
}
