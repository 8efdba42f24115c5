# Long tables: a row for each individual and parameter setting.

read_tracks <- function(data, base, roles, missing) {
  if (!is.null(base)) {
    check_base(base)
    roles$params <- if (is.null(roles$params)) names(base$types) else roles$params
  }
  check_roles(roles)
  columns <- table_columns(data)
  used <- pick_columns(columns, unlist(roles, use.names = FALSE), "data")
  rows <- filled_rows(columns)
  if (length(rows) == 0) {
    fail("{.arg data} has no rows.")
  }
  ids <- read_ids(used[[roles$id]], rows, column_label(roles$id, "data"))
  coordinates <- new_table(used[roles$coords])
  points <- numeric_matrix(coordinates, "`data`")[rows, , drop = FALSE]
  seen <- rowSums(is.na(points)) == 0
  check_coordinates(points[seen, , drop = FALSE], "`data`", rows[seen])
  placed <- place_settings(used[roles$params], rows, base)
  count <- nrow(placed$base$vertices)

  labels <- sorted_ids(ids, is.numeric(used[[roles$id]]))
  expect_memory(
    length(labels) * (8 * ncol(points) + 12) * count,
    "Check {.arg id} and {.arg params}, or use fewer individuals or settings."
  )
  slot <- match(ids, labels) + length(labels) * (placed$vertex - 1)
  again <- anyDuplicated(slot)
  if (again > 0) {
    fail(
      "Rows {rows[match(slot[again], slot)]} and {rows[again]} of {.arg data} are both individual
       {.val {ids[again]}} at {vertex_label(placed$base, placed$vertex[again])}.",
      i = "Remove the repeat, or add the column that tells them apart to {.arg params}."
    )
  }
  row <- matrix(NA_integer_, length(labels), count)
  row[slot[seen]] <- which(seen)
  kept <- settle_missing(!is.na(row), labels, placed$base, missing)
  fibers <- lapply(seq_len(count), function(vertex) points[row[kept, vertex], , drop = FALSE])
  list(base = placed$base, ids = labels[kept], fibers = fibers, unit = unit_of(coordinates))
}

check_roles <- function(roles) {
  for (arg in names(roles)) {
    names <- roles[[arg]]
    if (!is.character(names) || length(names) == 0 || (arg == "id" && length(names) > 1)) {
      fail(
        "{.arg {arg}} must name {if (arg == 'id') 'a column' else 'columns'} of {.arg data}, not be
         {describe(names)}.",
        i = "A long data frame needs {.arg id}, {.arg coords} and {.arg params}."
      )
    }
  }
  names <- unlist(roles, use.names = FALSE)
  if (anyDuplicated(names)) {
    fail("Column {.val {names[anyDuplicated(names)]}} is named twice among the roles of columns.")
  }
}

# The base, and each row's vertex in it.
place_settings <- function(columns, rows, base) {
  if (!is.null(base)) {
    columns <- pick_columns(columns, names(base$types), "params")
  }
  check_parameter_names(names(columns), "The parameters")
  settings <- read_settings(columns, rows, "data", base$types)
  if (is.null(base)) {
    base <- base_of_settings(distinct_rows(settings$numbers), settings$types)
  }
  vertex <- match_rows(snap_to_vertices(settings$numbers, base), base$vertices)
  stray <- which(is.na(vertex))[1]
  if (!is.na(stray)) {
    fail(
      "Row {rows[stray]} of {.arg data} is at no vertex of {.arg base}:
       {format_setting(settings$numbers[stray, ], base)}.",
      i = "Leave out {.arg base} to have it made from the data."
    )
  }
  list(base = base, vertex = vertex)
}

# A value that was converted from another unit, or read from a file, may be off in its last digits.
snap_to_vertices <- function(points, base) {
  for (axis in seq_len(ncol(points))) {
    ticks <- sort(unique(base$vertices[, axis]))
    nearest <- ticks[findInterval(points[, axis], ticks[-1] - diff(ticks) / 2) + 1]
    close <- abs(points[, axis] - nearest) <= 4 * .Machine$double.eps * abs(nearest)
    close <- close & !points[, axis] %in% ticks
    points[close, axis] <- nearest[close]
  }
  points
}

base_of_settings <- function(settings, types) {
  axes <- lapply(table_columns(settings), function(values) sort(unique(values)))
  if (prod(lengths(axes)) == nrow(settings)) {
    return(new_grid(as_parameters(axes, list(types = types)), types))
  }
  delaunay_mesh(settings, types)
}
