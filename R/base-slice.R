# The part of a base on which some parameters are fixed, as a mesh that follows its simplices.

# Each vertex of the slice is a blend of `parents`, vertices of the base, with `weights`.
# Heights and places are worked out from those, so the offset of an axis costs no precision.
slice_base <- function(base, fixed) {
  slice <- list(
    vertices = base$vertices, cells = base$cells,
    parents = matrix(seq_len(nrow(base$vertices))), weights = matrix(1, nrow(base$vertices))
  )
  for (name in names(fixed)) {
    axis <- match(name, names(base$types))
    heights <- slice_heights(slice, base, axis, fixed[[name]])
    slice <- cut_mesh(
      slice, level_near_vertices(slice, heights, !names(base$types) %in% names(fixed))
    )
    if (nrow(slice$cells) == 0) {
      fail(
        "At {format_setting(fixed[[name]], list(types = base$types[axis]))} the slice misses the
         base, or only touches it.",
        i = "The base is {base_extent(base)}.",
        kind = "outside"
      )
    }
    slice$vertices <- blend_coordinates(slice, base)
  }
  slice
}

# Measured from the heaviest parent, so that a coordinate which all parents share is exact.
blend_coordinates <- function(slice, base) {
  heaviest <- slice$parents[cbind(seq_len(nrow(slice$parents)), max.col(slice$weights, "first"))]
  rbind(apply(base$vertices, 2, function(x) {
    x[heaviest] + rowSums(slice$weights * (x[slice$parents] - x[heaviest]))
  }))
}

# How far each vertex is above the value on an axis. A height that is only rounding is zero, and so
# is one within the base's tolerance if the slice would otherwise miss.
slice_heights <- function(slice, base, axis, value) {
  above <- matrix(base$vertices[slice$parents, axis] - value, nrow(slice$parents))
  height <- rowSums(slice$weights * above)
  rounding <- 2^-42 * rowSums(slice$weights * abs(above))
  height[abs(height) <= rounding] <- 0
  if (all(height > 0) || all(height < 0)) {
    nearest <- abs(height) <= 2 * min(abs(height)) + 4 * .Machine$double.eps * abs(value)
    height[nearest & abs(height) <= base$tolerance[axis]] <- 0
  }
  structure(height, rounding = 2 * .Machine$double.eps * abs(value))
}

# The slice goes through a vertex that it passes by no more than the rounding of the value, or of
# the vertex's free coordinates. Otherwise it would have flat simplices there.
level_near_vertices <- function(mesh, height, free) {
  pairs <- utils::combn(ncol(mesh$cells), 2)
  near <- c(mesh$cells[, pairs[1, ]], mesh$cells[, pairs[2, ]])
  far <- c(mesh$cells[, pairs[2, ]], mesh$cells[, pairs[1, ]])
  share <- height[near] / (height[near] - height[far])
  close <- which(share > 0 & share < 2^-20)
  start <- mesh$vertices[near[close], free, drop = FALSE]
  step <- abs(mesh$vertices[far[close], free, drop = FALSE] - start)
  unseen <- step > 0 & share[close] * step <= 8 * .Machine$double.eps * abs(start) + 2^-42 * step
  rounded <- abs(height[near[close]]) <= attr(height, "rounding")
  as.vector(replace(height, near[close][rowSums(unseen) > 0 | rounded], 0))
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

cut_mesh <- function(mesh, height) {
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
  list(
    cells = distinct_rows(sort_within_rows(matrix(row_ranks(pairs), nrow(from)))),
    parents = cbind(mesh$parents[low, , drop = FALSE], mesh$parents[high, , drop = FALSE]),
    weights = cbind(
      (1 - share) * mesh$weights[low, , drop = FALSE], share * mesh$weights[high, , drop = FALSE]
    )
  )
}
