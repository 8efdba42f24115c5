# A periodic axis is stored unrolled, with vertices at both the start and the end of its period.
# Those at an end are copies, which users never see. They come after all others, and the base's
# `copies` names the vertex that each repeats.

# The vertices and cells with the copies moved to the end, the `order` that does so, and the
# `copies`.
separate_copies <- function(vertices, types, cells) {
  original <- seq_len(nrow(vertices))
  if (length(axes_of_kind(list(types = types), "periodic")) == 0) {
    return(list(vertices = vertices, cells = cells, order = original))
  }
  found <- match_rows(wrap_points(vertices, list(types = types)), vertices)
  is_copy <- !is.na(found) & found != original
  order <- order(is_copy)
  list(
    vertices = vertices[order, , drop = FALSE], cells = matrix(match(cells, order), nrow(cells)),
    order = order, copies = match(found[is_copy], order)
  )
}

# The number of vertices that users see.
vertex_count <- function(base) {
  nrow(base$vertices) - length(base[["copies"]])
}

own_vertices <- function(base) {
  base$vertices[seq_len(vertex_count(base)), , drop = FALSE]
}

# For each vertex, the one whose data it has.
original_vertices <- function(base) {
  c(seq_len(vertex_count(base)), base[["copies"]])
}

# The same edges on the opposite side of the period, for those that lie on its start or end.
opposite_edges <- function(vertices, edges, base) {
  found <- lapply(axes_of_kind(base, "periodic"), function(j) {
    axis <- axis_of(base$types[[j]])
    side <- matrix(match(vertices[edges, j], c(axis$start, axis$end), 0L), ncol = 2)
    on_side <- side[, 1] > 0 & side[, 1] == side[, 2]
    ends <- vertices[edges[on_side, ], , drop = FALSE]
    ends[, j] <- c(axis$end, axis$start)[side[on_side, ]]
    matrix(match_rows(ends, vertices), ncol = 2)
  })
  found <- do.call(rbind, c(list(matrix(0L, 0, 2)), found))
  found[!is.na(rowSums(found)), , drop = FALSE]
}

# Divides a path, with a point in each row, into parts that lie within one period of each axis. Each
# part has two rows of `points`, the `position` of both on the path, and the `shift` taken off them.
unroll_path <- function(path, base) {
  periodic <- axes_of_kind(base, "periodic")
  axes <- lapply(base$types[periodic], axis_of)
  turns <- Map(function(j, axis) period_number(path[, j], axis), periodic, axes)
  expect_memory(1e4 * sum(abs(unlist(lapply(turns, diff)))), "Go round fewer times.")
  rows <- seq_len(nrow(path))
  crossings <- Map(function(j, axis, turn) {
    row <- rep(rows[-length(rows)], abs(diff(turn)))
    border <- pmin(turn[row], turn[row + 1]) + sequence(abs(diff(turn)))
    share <- (axis$start + border * axis$period - path[row, j]) / diff(path[, j])[row]
    (row + share)[share > 1e-14 & share < 1 - 1e-14]
  }, periodic, axes, turns)
  breaks <- sort(unique(c(rows, unlist(crossings))))
  position <- rep(breaks, each = 2)[-c(1, 2 * length(breaks))]
  points <- points_on_path(path, position)
  shift <- 0 * points
  for (k in seq_along(periodic)) {
    j <- periodic[k]
    axis <- axes[[k]]
    middle <- rep(colMeans(matrix(points[, j], 2)), each = 2)
    shift[, j] <- axis$period * period_number(middle, axis)
    within <- pmin(pmax(points[, j] - shift[, j], axis$start), axis$end)
    border <- ifelse(within - axis$start < axis$end - within, axis$start, axis$end)
    points[, j] <- ifelse(position %in% crossings[[k]], border, within)
  }
  list(points = points, position = position, shift = shift)
}

# Position 1 is the path's first row, 2 its second, and so on.
points_on_path <- function(path, position) {
  start <- path[floor(position), , drop = FALSE]
  start + (position %% 1) * (path[ceiling(position), , drop = FALSE] - start)
}
