# Measures of all base simplices at once.

scale_to_ranges <- function(vertices) {
  ends <- apply(vertices, 2, range)
  width <- ends[2, ] - ends[1, ]
  t((t(vertices) - ends[1, ]) / ifelse(width > 0, width, 1))
}

corner_coordinates <- function(vertices, cells) {
  lapply(seq_len(ncol(cells)), function(i) vertices[cells[, i], , drop = FALSE])
}

simplex_edges <- function(vertices, cells) {
  corners <- corner_coordinates(vertices, cells)
  lapply(corners[-1], `-`, corners[[1]])
}

# For each edge, its distance from the span of those before it. One simplex in each row.
edge_heights <- function(edges) {
  heights <- matrix(0, nrow(edges[[1]]), length(edges))
  for (i in seq_along(edges)) {
    heights[, i] <- sqrt(rowSums(edges[[i]]^2))
    unit <- edges[[i]] / ifelse(heights[, i] > 0, heights[, i], 1)
    for (j in seq_along(edges)[-seq_len(i)]) {
      edges[[j]] <- edges[[j]] - rowSums(edges[[j]] * unit) * unit
    }
  }
  heights
}

# Each simplex is judged against its own extent along each axis, so that a design spaced by powers
# of ten is not flat. An extent that is mere rounding counts as none.
is_flat <- function(vertices, cells) {
  edges <- simplex_edges(vertices, cells)
  extent <- do.call(pmax, lapply(edges, abs))
  noise <- 2 * .Machine$double.eps * abs(vertices[cells[, 1], , drop = FALSE])
  extent[extent <= noise] <- Inf
  # Far from zero, rounding alone can lift a vertex out of the plane of the others.
  least <- 1e-13 + pmin(rowSums(noise / extent), 1e-6)
  rowSums(edge_heights(lapply(edges, `/`, extent)) < least) > 0
}

# The share of the base's length, area or volume in each simplex.
simplex_shares <- function(base) {
  if (base_dimension(base) == 0) {
    return(rep(1 / nrow(base$cells), nrow(base$cells)))
  }
  volumes <- function(vertices) {
    edges <- simplex_edges(vertices, base$cells)
    unit <- max(vapply(edges, function(edge) max(abs(edge)), double(1)))
    Reduce(`*`, table_columns(edge_heights(lapply(edges, `/`, unit))))
  }
  # The units of the axes matter only to a base that does not fill its space, unless they are so
  # unlike that its size underflows.
  sizes <- if (length(continuous_axes(base)) > base_dimension(base)) volumes(base$vertices)
  sizes <- if (sum(sizes) > 0) sizes else volumes(scale_to_ranges(base$vertices))
  sizes / sum(sizes)
}

# A complete binary tree of bounding boxes, as src/geometry/base.h describes it. Each level halves
# its simplices along the next axis.
box_index <- function(vertices, cells) {
  corners <- corner_coordinates(unname(vertices), cells)
  lower <- do.call(pmin, corners)
  upper <- do.call(pmax, corners)
  leaf <- seq_len(nrow(cells))
  depth <- ceiling(log2(nrow(cells)))
  for (level in seq_len(depth)) {
    axis <- (level - 1) %% ncol(vertices) + 1
    node <- (seq_along(leaf) - 1) %/% 2^(depth - level + 1)
    leaf <- leaf[order(node, lower[leaf, axis] + upper[leaf, axis])]
  }
  # With the upper ends negated, a parent is the least of its children.
  boxes <- matrix(Inf, 2 * ncol(vertices), 2^(depth + 1) - 1)
  boxes[, 2^depth - 1 + seq_along(leaf)] <- t(cbind(lower, -upper)[leaf, , drop = FALSE])
  for (level in rev(seq_len(depth))) {
    nodes <- 2^(level - 1):(2^level - 1)
    boxes[, nodes] <- pmin(boxes[, 2 * nodes], boxes[, 2 * nodes + 1])
  }
  list(leaf = leaf, boxes = boxes * rep(c(1, -1), each = ncol(vertices)))
}
