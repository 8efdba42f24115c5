# Paths through a base.

has_whole_path <- function(base) {
  length(base$types) == 1 || !is.null(curve_order(base))
}

is_closed_mesh <- function(base) {
  base$kind == "mesh" && nrow(base$cells) == nrow(base$vertices)
}

# The vertices in order along a base that is one curve, from its lower end; or else NULL. A closed
# curve has its first vertex again at the end.
curve_order <- function(base) {
  count <- nrow(base$vertices)
  valence <- tabulate(base$cells, count)
  if (base_dimension(base) != 1 || any(valence > 2 | valence == 0)) {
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

whole_path <- function(base) {
  if (!has_whole_path(base)) {
    fail(
      "{.arg path} is needed, since the base has the parameters {.val {names(base$types)}}.",
      i = "Give a data frame with two or more rows."
    )
  }
  rows <- if (length(base$types) == 1) order(base$vertices[, 1]) else curve_order(base)
  as.data.frame(base)[rows, , drop = FALSE]
}

# A matrix with a point in each column.
read_path <- function(path, base, arg) {
  at <- read_points(path, base, arg)
  place_points(at, base, arg = arg)
  points <- do.call(rbind, at)[, !is.na(at[[1]]), drop = FALSE]
  if (ncol(points) < 2) {
    fail("{.arg {arg}} has {ncol(points)} point{?s}, and needs two or more.")
  }
  if (base$kind != "sphere") {
    return(points)
  }
  points <- t(unit_rows(t(points)))
  last <- ncol(points)
  opposite <- which(colSums(abs(points[, -1, drop = FALSE] + points[, -last, drop = FALSE])) < 1e-9)
  if (length(opposite) > 0) {
    fail(
      "Rows {opposite[1]} and {opposite[1] + 1} of {.arg {arg}} are opposite directions.",
      i = "Put a row between them, to say which way round to go."
    )
  }
  points
}
