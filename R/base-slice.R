# The part of a base on which some parameters are fixed, as a mesh that follows its simplices.

# Each vertex of the slice is a blend of `parents`, vertices of the base, with `weights`.
slice_base <- function(base, fixed) {
  slice <- list(
    vertices = base$vertices, cells = base$cells,
    parents = matrix(seq_len(nrow(base$vertices))), weights = matrix(1, nrow(base$vertices))
  )
  for (name in names(fixed)) {
    axis <- match(name, names(base$types))
    slice <- cut_mesh(slice, axis, fixed[[name]], base$tolerance[axis])
    if (nrow(slice$cells) == 0) {
      fail(
        "At {format_setting(fixed[[name]], list(types = base$types[axis]))} the slice misses the
         base, or only touches it.",
        i = "The base is {base_extent(base)}.",
        kind = "outside"
      )
    }
  }
  slice
}

# The section of a simplex is the join of its vertices on the plane with the product of those below
# and those above. Staircases through that product triangulate it, and fit those of the neighbours
# because all take vertices in one order. Returns pairs of vertices, a simplex in each row.
cut_simplices <- function(cells, below, on) {
  above <- ncol(cells) - below - on
  if (below == 0 || above == 0) {
    face <- if (on == ncol(cells) - 1) cells[, below + seq_len(on), drop = FALSE]
    return(list(from = face, to = face))
  }
  steps <- below + above - 2
  climbs <- if (below == 1) list(integer()) else utils::combn(steps, below - 1, simplify = FALSE)
  ends <- lapply(climbs, function(climb) {
    lower <- 1 + cumsum(c(0, seq_len(steps) %in% climb))
    upper <- below + on + 1 + seq_len(steps + 1) - lower
    lapply(list(lower, upper), function(end) cells[, c(end, below + seq_len(on)), drop = FALSE])
  })
  list(from = do.call(rbind, lapply(ends, `[[`, 1)), to = do.call(rbind, lapply(ends, `[[`, 2)))
}

cut_mesh <- function(mesh, axis, value, tolerance) {
  height <- mesh$vertices[, axis] - value
  height[abs(height) <= 1e-4 * tolerance] <- 0
  if (all(height > 0) || all(height < 0)) {
    height[abs(height) <= tolerance] <- 0
  }
  side <- matrix(sign(height)[mesh$cells], nrow(mesh$cells))
  cells <- matrix(mesh$cells[order(row(side), side, mesh$cells)], nrow(side), byrow = TRUE)
  patterns <- cbind(rowSums(side < 0), rowSums(side == 0))
  parts <- lapply(split(seq_len(nrow(cells)), row_ranks(patterns)), function(rows) {
    cut_simplices(cells[rows, , drop = FALSE], patterns[rows[1], 1], patterns[rows[1], 2])
  })
  from <- do.call(rbind, lapply(parts, `[[`, "from"))
  if (is.null(from)) {
    return(list(cells = matrix(0L, 0, 0)))
  }
  pairs <- cbind(as.vector(from), as.vector(do.call(rbind, lapply(parts, `[[`, "to"))))
  ends <- distinct_rows(pairs)
  low <- ends[, 1]
  high <- ends[, 2]
  share <- ifelse(low == high, 0, height[low] / (height[low] - height[high]))
  start <- mesh$vertices[low, , drop = FALSE]
  list(
    vertices = start + share * (mesh$vertices[high, , drop = FALSE] - start),
    cells = distinct_rows(sort_within_rows(matrix(row_ranks(pairs), nrow(from)))),
    parents = cbind(mesh$parents[low, , drop = FALSE], mesh$parents[high, , drop = FALSE]),
    weights = cbind(
      (1 - share) * mesh$weights[low, , drop = FALSE], share * mesh$weights[high, , drop = FALSE]
    )
  )
}
