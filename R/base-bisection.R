# Newest-vertex bisection of a triangulation, in any dimension (Maubach, 1995).
#
# Each simplex keeps its vertices in an order. Its number of bisections so far says which edge is
# halved next, and its descendants have only finitely many shapes. The first orders come from one
# order of all vertices, so neighbours bisect a shared face alike, and halving every edge that a
# neighbour has halved always ends in a conforming mesh.
#
# A mesh here has `vertices`, ordered `cells` and their numbers of `bisections`. `halved` has the
# edges whose midpoints are its last vertices.

bisection_mesh <- function(base) {
  bisections <- base[["bisections"]]
  bisections <- if (is.null(bisections)) integer(nrow(base$cells)) else bisections
  require_sound(
    is.integer(bisections) && length(bisections) == nrow(base$cells) && min(bisections) >= 0
  )
  # On a grid, this order runs from the lowest corner of a box to the highest.
  rank <- row_ranks(base$vertices)
  whole <- base$cells[bisections == 0L, , drop = FALSE]
  cells <- base$cells
  cells[bisections == 0L, ] <- matrix(
    whole[order(row(whole), rank[whole])], ncol = ncol(cells), byrow = TRUE
  )
  list(vertices = base$vertices, cells = cells, bisections = bisections, types = base$types)
}

# The next edge of a simplex runs from its first vertex to the one in this column.
bisected_column <- function(mesh, rows) {
  ncol(mesh$cells) - mesh$bisections[rows] %% (ncol(mesh$cells) - 1L)
}

next_edges <- function(mesh, rows = seq_len(nrow(mesh$cells))) {
  cbind(mesh$cells[rows, 1], mesh$cells[cbind(rows, bisected_column(mesh, rows))])
}

edge_keys <- function(from, to) {
  pmin(from, to) * 2^26 + pmax(from, to)
}

# A row for each simplex and a column for each of its edges.
simplex_edge_keys <- function(cells) {
  pairs <- utils::combn(ncol(cells), 2)
  matrix(edge_keys(cells[, pairs[1, ]], cells[, pairs[2, ]]), nrow(cells))
}

key_ends <- function(keys) {
  cbind(keys %/% 2^26, keys %% 2^26)
}

edge_midpoints <- function(vertices, edges) {
  start <- vertices[edges[, 1], , drop = FALSE]
  start + (vertices[edges[, 2], , drop = FALSE] - start) / 2
}

# Bisects some simplices, and as many others as keep the mesh conforming. The result also has the
# keys of the edges `halved`, in the order of the new vertices, and each simplex's `parent`. It is
# NULL if that takes more than `room` vertices.
bisect_simplices <- function(mesh, rows, room = Inf) {
  mesh$halved <- double()
  mesh$parent <- seq_len(nrow(mesh$cells))
  old <- nrow(mesh$vertices)
  while (length(rows) > 0) {
    edges <- next_edges(mesh, rows)
    keys <- edge_keys(edges[, 1], edges[, 2])
    fresh <- setdiff(keys, mesh$halved)
    # The two sides of a period are one, so an edge is halved on both.
    for (axis in axes_of_kind(mesh, "periodic")) {
      opposite <- opposite_edges(mesh$vertices, key_ends(fresh), mesh)
      fresh <- setdiff(c(fresh, edge_keys(opposite[, 1], opposite[, 2])), mesh$halved)
    }
    mesh$halved <- c(mesh$halved, fresh)
    if (length(mesh$halved) > room) {
      return(NULL)
    }
    mesh$vertices <- rbind(mesh$vertices, edge_midpoints(mesh$vertices, key_ends(fresh)))
    mesh <- split_at_midpoints(mesh, rows, old + match(keys, mesh$halved))
    hanging <- matrix(simplex_edge_keys(mesh$cells) %in% mesh$halved, nrow(mesh$cells))
    rows <- which(rowSums(hanging) > 0)
  }
  mesh
}

# The first half keeps its simplex's row. The second loses the first vertex, and is appended.
split_at_midpoints <- function(mesh, rows, middle) {
  expect_memory(
    (nrow(mesh$cells) + length(rows)) * 40 * ncol(mesh$cells)^2,
    "Lower {.arg max_vertices}, or raise {.arg tolerance}."
  )
  column <- bisected_column(mesh, rows)
  first <- second <- mesh$cells[rows, , drop = FALSE]
  for (j in seq_len(ncol(first) - 1)) {
    second[j < column, j] <- first[j < column, j + 1]
  }
  first[cbind(seq_along(rows), column)] <- second[cbind(seq_along(rows), column)] <- middle
  mesh$cells[rows, ] <- first
  mesh$cells <- rbind(mesh$cells, second)
  mesh$bisections[rows] <- mesh$bisections[rows] + 1L
  mesh$bisections <- c(mesh$bisections, mesh$bisections[rows])
  mesh$parent <- c(mesh$parent, mesh$parent[rows])
  mesh
}

# Simplices near the rounding of their coordinates, or very deep, stay whole. So a jump in the data
# does not give flat ones.
can_bisect <- function(mesh) {
  extent <- do.call(pmax, lapply(simplex_edges(mesh$vertices, mesh$cells), abs))
  rounding <- .Machine$double.eps * abs(mesh$vertices[mesh$cells[, 1], , drop = FALSE])
  tiny <- extent > 0 & extent < 1024 * rounding
  rowSums(tiny) == 0 & mesh$bisections < 24L * (ncol(mesh$cells) - 1L)
}
