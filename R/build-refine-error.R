# The interpolation error of a mesh under refinement, sampled at the midpoint of each edge and at
# irregular points inside each simplex.
#
# The `edges` sampled have a `key` and an `error`. Each simplex has its worst sample `inside`, with
# its `point` and `error`. Both keep the `fiber` found there if its error is too great: a midpoint
# may become a vertex, and a point inside is tried again in the part of the simplex that has it.

# Returns the error at a point with these weights on some vertices, and its fiber if that is too
# great.
sample_error <- function(sampler, fibers, weights, point, fiber = NULL) {
  sampler$report()
  filtration <- sampler$filtration
  fiber <- if (is.null(fiber)) sampler$fiber_at(point) else fiber
  filtration$fibers <- c(list(fiber), fibers)
  values <- cell_values(sampler$bundle, filtration, seq_along(filtration$fibers))
  linear <- values[[2]]
  for (i in seq_along(weights)[-1]) {
    linear <- linear + weights[i] * (values[[i + 1]] - values[[2]])
  }
  # Nothing above a threshold shows in a diagram.
  gap <- abs(pmin(linear, filtration$threshold) - pmin(values[[1]], filtration$threshold))
  error <- max(gap, 0, na.rm = TRUE)
  list(point = point, error = error, fiber = if (error > sampler$tolerance) fiber)
}

# Samples the edges that are new.
sample_edges <- function(sampler, mesh, fibers, edges) {
  keys <- unique(as.vector(simplex_edge_keys(mesh$cells)))
  samples <- edges$samples[match(keys, edges$key)]
  ends <- key_ends(keys)
  middles <- edge_midpoints(mesh$vertices, ends)
  for (i in which(!keys %in% edges$key)) {
    samples[[i]] <- sample_error(sampler, fibers[ends[i, ]], c(0.5, 0.5), middles[i, ])
  }
  list(key = keys, samples = samples)
}

sample_errors <- function(samples) {
  vapply(samples, `[[`, double(1), "error")
}

# The worst sample inside each of some simplices. `earlier` has that of each one's parent, or NULL.
sample_simplices <- function(sampler, mesh, fibers, rows, earlier) {
  width <- ncol(mesh$cells)
  # While simplices are few, each gets several points.
  count <- max(if (width == 2) 2 else 1, ceiling(16 / nrow(mesh$cells)))
  serial <- nrow(mesh$vertices) + length(fibers) * mesh$bisections[rows] + count * rows
  Map(function(row, serial, earlier) {
    corners <- mesh$vertices[mesh$cells[row, ], , drop = FALSE]
    weights <- 0.15 +
      weyl_numbers(serial + seq_len(count), c(2, 3, 5, 7, 11, 13, 17)[seq_len(width)])
    edges <- sweep(corners, 2, corners[1, ])
    points <- sweep(prop.table(weights, 1) %*% edges, 2, corners[1, ], "+")
    tried <- c(lapply(seq_len(count), function(i) list(point = points[i, ])), list(earlier))
    samples <- lapply(tried, function(sample) {
      weights <- if (!is.null(sample)) point_weights(edges, sample$point - corners[1, ])
      if (!is.null(weights) && min(weights) > -1e-3) {
        sample_error(sampler, fibers[mesh$cells[row, ]], weights, sample$point, sample$fiber)
      }
    })
    samples <- c(Filter(Negate(is.null), samples), list(list(error = 0)))
    samples[[which.max(sample_errors(samples))]]
  }, rows, serial, earlier)
}

# The weights of a point as it was rounded, from its offset and the vertices' from the first.
point_weights <- function(edges, offset) {
  extent <- apply(abs(edges), 2, max)
  extent[extent == 0] <- 1
  rest <- qr.coef(qr(t(edges[-1, , drop = FALSE]) / extent, LAPACK = TRUE), offset / extent)
  c(1 - sum(rest), rest)
}
