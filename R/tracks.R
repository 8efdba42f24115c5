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
  ids <- read_ids(used[[roles$id]][rows], rows, roles$id)
  points <- numeric_matrix(new_table(used[roles$coords]), "`data`")[rows, , drop = FALSE]
  seen <- rowSums(is.na(points)) == 0
  check_coordinates(points[seen, , drop = FALSE], "`data`", rows[seen])
  placed <- place_settings(used[roles$params], rows, base)
  count <- nrow(placed$base$vertices)

  labels <- sort(unique(ids), method = "radix")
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
  list(base = placed$base, ids = labels[kept], fibers = fibers)
}

check_roles <- function(roles) {
  for (arg in c("id", "coords", "params")) {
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

read_ids <- function(ids, rows, name) {
  if (!is.atomic(ids)) {
    fail("{column_label(name, 'data')} must be a vector of ids, not {describe(ids)}.")
  }
  blank <- which(is_blank(ids))
  if (length(blank) > 0) {
    fail("{column_label(name, 'data')} is empty in row {rows[blank[1]]}.")
  }
  if (is.numeric(ids)) {
    return(as.vector(ids))
  }
  ids <- readable(as.character(ids))
  first <- which(!duplicated(ids))
  trimmed <- trimws(ids[first])
  alike <- first[trimmed %in% trimmed[anyDuplicated(trimmed)]]
  if (length(alike) > 0) {
    fail(
      "{column_label(name, 'data')} has ids that differ only in spaces: {.val {ids[alike]}}, in rows
       {rows[alike]}.",
      i = "Remove the spaces with {.fn trimws}, or {.code read.csv(strip.white = TRUE)}."
    )
  }
  ids
}

# The base, and each row's vertex in it.
place_settings <- function(columns, rows, base) {
  if (!is.null(base)) {
    columns <- pick_columns(columns, names(base$types), "params")
  }
  check_parameter_names(names(columns), "The parameters")
  settings <- read_settings(columns, rows, "data")
  if (is.null(base)) {
    base <- base_of_settings(distinct_rows(settings$numbers), settings$types)
  }
  vertex <- match_rows(settings$numbers, base$vertices)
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

base_of_settings <- function(settings, types) {
  axes <- lapply(table_columns(settings), function(values) sort(unique(values)))
  if (prod(lengths(axes)) == nrow(settings)) {
    return(base_grid(!!!as_parameters(axes, list(types = types))))
  }
  new_mesh(settings, types, delaunay_cells(settings))
}
