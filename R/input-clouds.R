# Point clouds and distances, checked and matched. A cloud has `points` or `distances`, its `size`,
# its `labels` if any, and which individuals are `present`.

# `form` says whether distances are `geodesic`, and has the arguments `id`, `coords` and `missing`
# of fibered_rips(), the `unit`, and the names of the `parameters`. Unless `missing` is "error", a
# point with an NA is absent. Otherwise an NA is an error, but for the wholly empty rows of a data
# frame.
as_cloud <- function(value, what, form) {
  gaps <- form$missing != "error"
  if (inherits(value, "dist") && (!is.null(c(form$id, form$coords)) || form$geodesic)) {
    fail(
      "{what} is a {.cls dist}, which has no columns for {.arg id}, {.arg coords} or {.arg metric}."
    )
  }
  if (is_sf(value)) {
    value <- sf_table(value, form$geodesic, what)
    form$coords <- attr(value, "coords")
  }
  cloud <- if (inherits(value, "dist")) {
    read_distances(value, what, gaps, form$unit)
  } else {
    read_coordinates(value, what, gaps, form)
  }
  if (cloud$size == 0 && !gaps) {
    fail("{what} has no point.")
  }
  cloud
}

# The part of a cloud's table that holds coordinates.
cloud_columns <- function(value, form, what) {
  if (is.null(c(form$id, form$coords)) || inherits(value, "dist")) {
    return(value)
  }
  if (!is.data.frame(value) && !is.matrix(value)) {
    fail("{what} must be a data frame, to have {.arg id} and {.arg coords}, not {describe(value)}.")
  }
  columns <- table_columns(value)
  pick_columns(columns, c(form$id, form$coords), what = what)
  wanted <- if (is.null(form$coords)) names(columns) != form$id else form$coords
  if (length(columns[wanted]) == 0) {
    fail("{what} has no coordinates.")
  }
  new_table(columns[wanted])
}

read_coordinates <- function(value, what, gaps, form) {
  table <- cloud_columns(value, form, what)
  points <- numeric_matrix(table, what, form$unit)
  rows <- seq_len(nrow(points))
  if (is.data.frame(value) && (!gaps || !is.null(form$id)) && anyNA(points)) {
    rows <- filled_rows(table_columns(value))
    points <- points[rows, , drop = FALSE]
  }
  if (ncol(points) == 0 && nrow(points) > 0) {
    fail("{what} has no coordinates.")
  }
  if (is.null(form$coords)) {
    check_are_coordinates(points, colnames(table), what, form$parameters)
  }
  present <- if (gaps) rowSums(is.na(points)) == 0 else rep(TRUE, nrow(points))
  check_coordinates(if (gaps) points[present, , drop = FALSE] else points, what, rows[present])
  labels <- point_labels(value, rows, form$id, what)
  names <- if (length(colnames(table)) == ncol(points)) colnames(table)
  if (form$geodesic) {
    order <- if (longitude_first(names)) seq_len(ncol(points)) else 2:1
    points <- globe_points(points[, order, drop = FALSE], what, rows)
    names <- names[order]
  }
  list(points = points, size = nrow(points), labels = labels, present = present, names = names)
}

point_labels <- function(value, rows, id, what) {
  if (!is.null(id)) {
    return(read_ids(table_columns(value)[[id]], rows, paste("Column", quoted(id), "of", what)))
  }
  # The automatic row names of a data frame only count its rows.
  counted <- is.data.frame(value) && .row_names_info(value) <= 0
  if (!counted) (if (is.null(dim(value))) names(value) else rownames(value))[rows]
}

check_coordinates <- function(points, what, rows) {
  check_values(points, what, row_place(rows))
  limit <- value_limit / (2 * sqrt(ncol(points)))
  if (length(points) > 0 && max(abs(range(points))) > limit) {
    fail("{what} has coordinates above {signif(limit, 2)} in size, whose distances could overflow.")
  }
}

# The two points of some positions in a dist, a pair in each row.
pair_ends <- function(i, size) {
  first <- findInterval(i - 1, c(0, cumsum(rev(seq_len(size - 1)) + 0)))
  cbind(first, i - (first - 1) * (2 * size - first) / 2 + first)
}

pair_place <- function(size) {
  function(i) paste("points", paste(pair_ends(i, size), collapse = " and "))
}

read_distances <- function(value, what, gaps, unit) {
  size <- attr(value, "Size")
  if (!is.numeric(value) || !isTRUE(length(value) == choose(size, 2))) {
    fail("{what} is a {.cls dist} whose length does not fit its size.")
  }
  distances <- convert_unit(as.double(value), unit_of(value), unit, what)
  present <- rep(TRUE, size)
  known <- if (any(distances == Inf, na.rm = TRUE)) {
    replace(distances, which(distances == Inf), 0)
  } else {
    distances
  }
  if (gaps && anyNA(distances)) {
    if (all(is.na(distances))) {
      fail(
        "All distances of {what} are NA, so it cannot be told whether one individual is present,
         or which.",
        i = "Give that base vertex coordinates with NA for the absent, or a {.cls dist} of only
             those who are present, with their names."
      )
    }
    unknown <- pair_ends(which(is.na(distances)), size)
    present <- tabulate(unknown, size) < size - 1
    known[is.na(known)][!present[unknown[, 1]] | !present[unknown[, 2]]] <- 0
  }
  pair <- pair_place(size)
  check_values(known, what, pair)
  if (any(known < 0)) {
    i <- which(known < 0)[1] # nolint: object_usage_linter.
    fail("{what} has the negative distance {known[i]} between {pair(i)}.")
  }
  labels <- if (!is.null(attr(value, "Labels"))) as.character(attr(value, "Labels"))
  list(distances = distances, size = size, labels = labels, present = present)
}

are_names <- function(labels) {
  !is.null(labels) && !all(grepl("^[0-9]+$", labels))
}

# The cloud's row for each individual of the filtration, or NULL if they are in order.
match_individuals <- function(cloud, size, labels, what) {
  if (cloud$size != size) {
    fail(
      "{what} has {cloud$size} point{?s}, but the first cloud has {size}.",
      i = "To let individuals come and go, give them row names and set {.arg missing}."
    )
  }
  if (identical(cloud$labels, labels)) {
    return(NULL)
  }
  wanted <- as.character(if (is.null(labels)) seq_len(size) else labels)
  given <- if (is.null(cloud$labels)) as.character(seq_len(size)) else cloud$labels
  rows <- match(wanted, given)
  if (!anyNA(rows) && !anyDuplicated(rows)) {
    return(rows)
  }
  if (are_names(wanted) && are_names(given) && !all(is.na(rows))) {
    fail(
      "The row names of {what} match those of the first cloud only in part: see
       {.val {c(wanted[is.na(rows)], wanted[duplicated(rows)])[1]}}.",
      i = "Make the names agree, set {.arg missing}, or remove them to match points by position."
    )
  }
  NULL
}

cloud_labels <- function(cloud) {
  if (is.null(cloud$labels)) as.character(seq_len(cloud$size)) else cloud$labels
}

# The cloud's row for each label, or NA where that individual is not present.
find_individuals <- function(cloud, labels) {
  rows <- match(labels, cloud_labels(cloud))
  replace(rows, !cloud$present[rows] %in% TRUE, NA)
}

# All clouds at once, for individuals that come and go. They are known by name, or else by row.
gather_clouds <- function(source, form) {
  each <- lapply(seq_len(vertex_count(source$base)), function(vertex) {
    cloud <- as_cloud(value_at(source, vertex), place_of(source, vertex), form)
    again <- anyDuplicated(cloud$labels)
    if (again > 0) {
      fail(
        "{place_of(source, vertex)} repeats the {if (is.null(form$id)) 'row name' else 'id'}
         {.val {cloud$labels[again]}}."
      )
    }
    cloud
  })
  sizes <- vapply(each, function(cloud) as.integer(cloud$size), integer(1))
  unnamed <- which(vapply(each, function(cloud) is.null(cloud$labels), logical(1)) & sizes > 0)
  labels <- unique(unlist(lapply(each[sizes > 0], cloud_labels)))
  if (!is.null(form$id)) {
    labels <- sorted_ids(labels, is.numeric(table_columns(source$first)[[form$id]]))
  }
  odd <- unnamed[sizes[unnamed] != length(labels)][1]
  if (length(labels) == 0 || !is.na(odd)) {
    fail(
      "{place_of(source, max(odd, 1, na.rm = TRUE))} has no row names to say who is present.",
      i = "Name the rows of every cloud, or keep a row of NA for each missing individual."
    )
  }
  rows <- lapply(each, find_individuals, labels)
  present <- matrix(!is.na(unlist(rows)), length(labels))
  kept <- settle_missing(present, labels, source$base, form$missing)
  list(each = each, rows = rows, labels = labels, kept = kept)
}
