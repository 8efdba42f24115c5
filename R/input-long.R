# Long tables, in which columns of parameters say at which base vertex each row is.

table_parameters <- function(params, base) {
  if (!is.null(base)) {
    check_base(base)
  }
  if (is.null(params)) names(base$types) else params
}

# How many columns each argument names, or NA for any number.
role_sizes <- c(id = 1, coords = NA, params = NA, ends = 2, weight = 1)

check_roles <- function(roles, arg = "data") {
  for (role in names(roles)) {
    names <- roles[[role]]
    size <- role_sizes[[role]]
    if (!is.character(names) || length(names) == 0 || isTRUE(length(names) != size)) {
      fail(
        "{.arg {role}} must name
         {c('a column', 'two columns', 'columns')[min(size, 3, na.rm = TRUE)]} of {.arg {arg}}, not
         be {describe(names)}.",
        i = "A long data frame needs {.arg {names(roles)}}."
      )
    }
  }
  names <- unlist(roles, use.names = FALSE)
  if (anyDuplicated(names)) {
    fail("Column {.val {names[anyDuplicated(names)]}} is named twice among the roles of columns.")
  }
}

pick_roles <- function(table, roles, arg = "data") {
  check_roles(roles, arg)
  pick_columns(table_columns(table), unlist(roles, use.names = FALSE), arg)
}

table_rows <- function(table, arg = "data") {
  rows <- filled_rows(table_columns(table))
  if (length(rows) == 0) {
    fail("{.arg {arg}} has no rows.")
  }
  rows
}

# The base, and each row's vertex in it.
place_settings <- function(columns, rows, base, arg = "data") {
  if (!is.null(base)) {
    columns <- pick_columns(columns, names(base$types), "params")
  }
  check_parameter_names(names(columns), "The parameters")
  settings <- read_settings(columns, rows, arg, base$types)
  if (is.null(base)) {
    base <- base_of_settings(distinct_rows(settings$numbers), settings$types)
  }
  list(
    base = base, vertex = match_settings(settings$numbers, own_vertices(base), columns, rows, arg)
  )
}

# The row of `known` that each row of settings is.
match_settings <- function(settings, known, columns, rows, arg) {
  for (axis in seq_len(ncol(known))) {
    ticks <- unique(known[, axis])
    settings[, axis] <- match_rounded(settings[, axis], ticks)
    known[, axis] <- match(known[, axis], ticks)
  }
  found <- match_rows(replace(settings, is.na(settings), 0), known)
  stray <- rows[is.na(found)][1]
  if (!is.na(stray)) {
    fail(
      "Row {stray} of {.arg {arg}} is at no vertex of {.arg base}:
       {format_values(lapply(columns, `[`, stray))}.",
      i = "Add that setting to {.arg base}, or leave out {.arg base} to have it made from the data."
    )
  }
  found
}

base_of_settings <- function(settings, types) {
  axes <- lapply(table_columns(settings), function(values) sort(unique(values)))
  if (prod(lengths(axes)) == nrow(settings)) {
    values <- as_parameters(axes, list(types = types))
    coordinates <- Map(read_axis, values, types, paste("Axis", quoted(names(types))))
    return(new_grid(Map(new_axis, coordinates, types, list(NULL))))
  }
  delaunay_mesh(settings, types)
}
