# Samples of points, for fibered_kde() and fibered_dtm().

# Returns the `samples`, the `names` and the `unit` of their coordinates, the `base`, and the
# `sample` of each base vertex. The axes that `smoothing` names are no parameters of a table.
read_samples <- function(data, base, coords, params, smoothing) {
  if (!is.null(base) || !is.data.frame(data) || is.null(params)) {
    check_base(base)
  }
  form <- list(coords = coords, parameters = names(base$types))
  check_roles(Filter(Negate(is.null), list(coords = coords, params = params)))
  if (is.data.frame(data) && is.null(params)) {
    params <- setdiff(intersect(names(base$types), names(data)), c(coords, unlist(smoothing)))
  }
  if (length(params) > 0) {
    return(read_long_samples(data, base, form, params))
  }
  several <- is.function(data) || (is.list(data) && !is.data.frame(data) && !is_sf(data))
  source <- if (several) per_vertex(data, base, "data")
  first <- read_sample(
    if (several) source$first else data, form, if (several) place_of(source, 1L) else "`data`"
  )
  form[c("unit", "names")] <- list(first$unit, first$names)
  vertices <- seq_len(vertex_count(base))
  others <- lapply(if (several) vertices[-1], function(vertex) {
    read_sample(value_at(source, vertex), form, place_of(source, vertex))$points
  })
  list(
    samples = c(list(first$points), others), names = first$names, unit = first$unit, base = base,
    sample = if (several) vertices else rep(1L, length(vertices))
  )
}

# With `names`, the form is that of an earlier sample, which this one must match.
read_sample <- function(value, form, what, rows = NULL) {
  if (is_sf(value)) {
    form$coords <- attr(value <- sf_table(value, FALSE, what), "coords")
  }
  if (inherits(value, "dist")) {
    fail("{what} is a {.cls dist}, but a grid needs coordinates.", i = "{.fn cmdscale} finds some.")
  }
  table <- cloud_columns(value, form, what)
  unit <- if (is.null(form$names)) unit_of(table) else form$unit
  points <- numeric_matrix(table, what, unit)
  names <- if (length(colnames(table)) == ncol(points)) {
    colnames(table)
  } else {
    c("x", "y", "z")[seq_len(ncol(points))]
  }
  wanted <- if (is.null(form$names)) 1:3 else length(form$names)
  if (!ncol(points) %in% wanted || nrow(points) == 0) {
    fail(
      "{what} has {nrow(points)} point{?s} with {ncol(points)} coordinate{?s}, and needs points
       with {.or {wanted}}.",
      i = if (is.data.frame(value)) "Name the columns of coordinates in {.arg coords}."
    )
  }
  if (is.null(form$coords) && !is.null(colnames(table))) {
    check_column_roles(points, names, what, form$parameters)
  }
  rows <- if (!is.null(rows)) {
    rows
  } else if (is.data.frame(value)) {
    table_rows(value)
  } else {
    seq_len(nrow(points))
  }
  order <- if (setequal(names, form$names)) match(form$names, names) else seq_along(names)
  points <- points[rows, order, drop = FALSE]
  check_coordinates(points, what, rows)
  list(points = points, names = names, unit = unit)
}

read_long_samples <- function(data, base, form, params) {
  if (!is.data.frame(data)) {
    fail("{.arg params} needs {.arg data} to be one long data frame.")
  }
  columns <- pick_columns(table_columns(data), params, "data")
  rows <- table_rows(data)
  form$coords <- if (is.null(form$coords) && !is_sf(data)) {
    setdiff(names(data), params)
  } else {
    form$coords
  }
  all <- read_sample(data, form, "`data`", rows)
  base <- if (is.null(base)) place_settings(columns, rows, NULL)$base else base
  types <- pick_columns(base$types, params, "base")
  vertices <- own_vertices(base)[, params, drop = FALSE]
  settings <- distinct_rows(vertices)
  found <- match_settings(
    read_settings(columns, rows, "data", types)$numbers, settings, columns, rows, "data"
  )
  empty <- setdiff(seq_len(nrow(settings)), found)
  if (length(empty) > 0) {
    fail("{.arg data} has no point at {format_setting(settings[empty[1], ], list(types = types))}.")
  }
  samples <- lapply(unname(split(seq_along(rows), found)), function(own) {
    all$points[own, , drop = FALSE]
  })
  list(
    samples = samples, names = all$names, unit = all$unit, base = base, sample = row_ranks(vertices)
  )
}
