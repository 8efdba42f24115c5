# Tracks: a long table with a row for each individual and parameter setting.

# `form` is as for as_cloud(), with `params` and `max_gap`. Returns the `base`, the `ids`, and a
# cloud for each base vertex as `fibers`.
read_tracks <- function(data, base, form) {
  roles <- list(id = form$id, coords = form$coords, params = table_parameters(form$params, base))
  used <- pick_roles(data, roles)
  rows <- table_rows(data)
  ids <- read_ids(used[[roles$id]], rows, column_label(roles$id, "data"))
  points <- numeric_matrix(new_table(used[roles$coords]), "`data`", form$unit)[rows, , drop = FALSE]
  seen <- rowSums(is.na(points)) == 0
  check_coordinates(points[seen, , drop = FALSE], "`data`", rows[seen])
  labels <- sorted_ids(ids, is.numeric(used[[roles$id]]))
  fixes <- list(
    individual = match(ids, labels),
    points = if (form$geodesic) globe_points(points, "`data`", rows) else points, seen = seen,
    rows = rows, labels = labels, params = used[roles$params]
  )
  if (form$missing == "interpolate") {
    interpolate_tracks(fixes, base, form)
  } else {
    match_tracks(fixes, base, form)
  }
}

match_tracks <- function(fixes, base, form) {
  check_common_clock(fixes, base, form$missing)
  placed <- place_settings(fixes$params, fixes$rows, base)
  count <- vertex_count(placed$base)
  expect_track_memory(fixes, count)
  slot <- fixes$individual + length(fixes$labels) * (placed$vertex - 1)
  check_one_fix(fixes, slot, function(i) vertex_label(placed$base, placed$vertex[i]))
  row <- matrix(NA_integer_, length(fixes$labels), count)
  row[slot[fixes$seen]] <- which(fixes$seen)
  kept <- settle_missing(!is.na(row), fixes$labels, placed$base, form$missing)
  fibers <- lapply(seq_len(count), function(vertex) fixes$points[row[kept, vertex], , drop = FALSE])
  list(base = placed$base, ids = fixes$labels[kept], fibers = fibers)
}
