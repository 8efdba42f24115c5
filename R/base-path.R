# Paths through a base. Inside the package, a path is a matrix of coordinates with a point in each
# row, which may run on past the period of an axis.

has_whole_path <- function(base) {
  length(continuous_axes(base)) == 1 || !is.null(curve_order(base))
}

is_closed_mesh <- function(base) {
  base$kind == "mesh" && nrow(base$cells) == nrow(base$vertices)
}

# The vertices in order along a base that is one curve, from its lower end; or else NULL. A closed
# curve has its first vertex again at the end.
curve_order <- function(base) {
  count <- nrow(base$vertices)
  valence <- tabulate(base$cells, count)
  if (
    base_dimension(base) != 1 || any(valence > 2 | valence == 0) || !is.null(base[["discrete"]])
  ) {
    return(NULL)
  }
  if (base$kind != "mesh") {
    return(if (base$kind == "sphere") c(1:4, 1L) else order(base$vertices[, 1]))
  }
  ends <- which(valence == 1)
  ends <- ends[do.call(order, unname(table_columns(base$vertices[ends, , drop = FALSE])))]
  neighbours <- split(as.vector(base$cells[, 2:1]), as.vector(base$cells))
  visited <- rep(c(ends, 1L)[1], nrow(base$cells) + 1)
  for (i in seq_len(nrow(base$cells))) {
    onward <- neighbours[[visited[i]]]
    visited[i + 1] <- onward[onward != visited[max(i - 1, 1)]][1]
    if (is.na(visited[i + 1])) {
      return(NULL)
    }
  }
  if (length(unique(visited)) == count) visited
}

# A path along the whole base for each of its discrete settings.
whole_paths <- function(base) {
  check_has_paths(base)
  if (!has_whole_path(base)) {
    fail(
      "{.arg path} is needed, since the base has the parameters {.val {names(base$types)}}.",
      i = "Give a data frame with two or more rows."
    )
  }
  axis <- continuous_axes(base)
  rows <- if (length(axis) == 1) order(base$vertices[, axis]) else curve_order(base)
  lapply(unname(split(rows, vertex_settings(base)[rows])), function(own) {
    base$vertices[own, , drop = FALSE]
  })
}

check_has_paths <- function(base) {
  if (base_dimension(base) == 0) {
    fail(
      "All axes of the base are discrete, so there is no path through it.",
      i = "{.fn bundle_diagrams} gives the diagram at each of its settings."
    )
  }
}

read_path <- function(path, base, arg) {
  check_has_paths(base)
  at <- read_points(path, base, arg)
  place_points(at, base, arg = arg)
  rows <- which(!is.na(at[[1]]))
  points <- unwrapped_points(at, base)[rows, , drop = FALSE]
  if (nrow(points) < 2) {
    fail("{.arg {arg}} has {nrow(points)} point{?s}, and needs two or more.")
  }
  for (axis in base[["discrete"]]) {
    change <- which(diff(points[, axis]) != 0)[1]
    if (!is.na(change)) {
      fail(
        "Rows {rows[change]} and {rows[change + 1]} of {.arg {arg}} differ in
         {.val {names(base$types)[axis]}}, and nothing lies between the values of that axis.",
        i = "Follow a path of its own for each value.",
        kind = "outside"
      )
    }
  }
  if (base$kind == "sphere") check_directions(unit_rows(points), arg) else points
}

check_directions <- function(points, arg) {
  last <- nrow(points)
  opposite <- which(rowSums(abs(points[-1, , drop = FALSE] + points[-last, , drop = FALSE])) < 1e-9)
  if (length(opposite) > 0) {
    fail(
      "Rows {opposite[1]} and {opposite[1] + 1} of {.arg {arg}} are opposite directions.",
      i = "Put a row between them, to say which way round to go."
    )
  }
  points
}

# A loop may end a whole number of periods from its start.
close_loop <- function(path, base) {
  gap <- path[nrow(path), ] - path[1, ]
  for (j in axes_of_kind(base, "periodic")) {
    period <- axis_of(base$types[[j]])$period
    gap[j] <- if (abs(gap[j] - period * round(gap[j] / period)) <= base$tolerance[j]) 0 else gap[j]
  }
  if (all(gap == 0)) {
    return(path)
  }
  path <- rbind(path, path[1, ])
  if (base$kind == "sphere") check_directions(path, "loop") else path
}
