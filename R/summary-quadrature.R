# Points and weights for the mean of a function over the part that some bases have in common.

# Returns the points `at`, in the units of one `base`, and their `weight`. They do not depend on the
# order of the bases.
common_quadrature <- function(bases, count) {
  bases <- unique(bases)
  if (length(bases) > 1) {
    bases <- bases[order(vapply(bases, content_hash, ""), method = "radix")]
  }
  if (bases[[1]]$kind == "sphere") {
    at <- new_table(as_parameters(even_points(bases[[1]], count), bases[[1]]))
    return(list(at = at, base = bases[[1]], weight = rep(1 / count, count)))
  }
  if (base_dimension(bases[[1]]) == 0) {
    at <- common_sample(bases[[1]], bases, Inf)$at
    if (nrow(at) == 0) {
      fail("The bases of the bundles have no setting in common.", kind = "outside")
    }
    return(list(at = at, base = bases[[1]], weight = rep(1 / nrow(at), nrow(at))))
  }
  # The base that has the greatest share in common supplies the points.
  pools <- lapply(bases, common_sample, bases, calibration_points)
  shares <- vapply(pools, function(pool) nrow(pool$at) / calibration_points, double(1))
  source <- order(-shares, vapply(bases, function(base) nrow(base$cells), integer(1)))[1]
  if (shares[source] < 1e-3) {
    fail("The bases of the bundles have too little in common.", kind = "outside")
  }
  pool <- pools[[source]]
  # Each discrete setting gets as many points as the others.
  settings <- max(vertex_settings(bases[[source]]))
  count <- settings * ceiling(min(round(count / shares[source]), 1e7) / settings)
  sample <- common_sample(bases[[source]], bases, count)
  if (nrow(sample$at) == 0) {
    sample <- lapply(pool, function(table) table[ceiling(nrow(table) / 2), , drop = FALSE])
  }
  weight <- calibrated_weights(sample$moments, pool$moments)
  list(at = sample$at, base = bases[[source]], weight = weight)
}

calibration_points <- 16384

# Those of some even points of one base that lie in all. Their `moments` are each parameter's offset
# and its square, and the error with which each base interpolates that square.
common_sample <- function(source, bases, count) {
  at <- new_table(as_parameters(even_points(source, count), source))
  placed <- lapply(bases, function(base) place_points(points_in(at, source, base), base, "drop"))
  inside <- Reduce(`&`, lapply(placed, function(found) found$simplex >= 0L))
  moments <- if (count <= calibration_points && any(inside)) {
    errors <- Map(interpolation_variances, bases, placed, list(inside))
    offsets <- scale_to_ranges(rbind(
      source$vertices, parameter_matrix(at, source)[inside, , drop = FALSE]
    ))
    offsets <- offsets[-seq_len(nrow(source$vertices)), , drop = FALSE] - 0.5
    do.call(cbind, c(list(offsets, offsets^2), errors))
  }
  list(
    at = at[inside, , drop = FALSE],
    moments = if (is.null(moments)) matrix(0, sum(inside), 0) else moments
  )
}

# Points of one base as numbers of another, whose axes may have other units or another order.
points_in <- function(at, from, to) {
  for (name in names(from$types)) {
    unit <- attr(from$types[[name]], "unit_name")
    if (!is.null(unit)) {
      at[[name]] <- units::set_units(at[[name]], unit, mode = "standard")
    }
  }
  read_points(at, to, "x")
}

interpolation_variances <- function(base, placed, rows) {
  weights <- t(matrix(placed$weight, ncol(base$cells)))[rows, , drop = FALSE]
  cells <- base$cells[placed$simplex[rows] + 1L, , drop = FALSE]
  rbind(apply(scale_to_ranges(base$vertices), 2, function(coordinate) {
    corners <- matrix(coordinate[cells], nrow(cells))
    rowSums(weights * (corners - rowSums(weights * corners))^2)
  }))
}

# The regression estimator of survey sampling: the weights nearest to equal under which the sample's
# moments have the means of the far larger pool. Too few or too many points keep equal weights.
calibrated_weights <- function(moments, pool) {
  count <- nrow(moments)
  equal <- rep(1 / count, count)
  if (count < 4 * ncol(pool) || count > nrow(pool) / 4 || ncol(moments) == 0) {
    return(equal)
  }
  centred <- sweep(moments, 2, colMeans(pool))
  basis <- qr(centred, tol = 1e-6)
  weight <- qr.resid(basis, equal)
  if (all(weight > 0)) weight / sum(weight) else equal
}

# Numbers that are spread evenly between 0 and 1, and keep step with no period: i^2 sqrt(prime),
# modulo 1 (Weyl, 1916).
weyl_numbers <- function(i, primes) {
  (i * (outer(i, sqrt(primes)) %% 1)) %% 1
}

even_points <- function(base, count) {
  if (base_dimension(base) == 0) {
    return(base$vertices)
  }
  if (base$kind == "sphere") {
    even_directions(base_dimension(base), count)
  } else {
    stratified_points(base, count)
  }
}

# Equal steps around the circle, or a Fibonacci lattice.
even_directions <- function(dimension, count) {
  middles <- (seq_len(count) - 0.5) / count
  turns <- if (dimension == 1) middles else seq_len(count) * (3 - sqrt(5)) / 2
  z <- if (dimension == 2) 2 * middles - 1
  across <- if (dimension == 1) 1 else sqrt(1 - z^2)
  cbind(across * cospi(2 * turns), across * sinpi(2 * turns), z)
}

# One point in each of `count` parts of equal size. Its place in its part follows no pattern that a
# base could share, and neighbours mirror each other, which cancels a linear trend.
stratified_points <- function(base, count) {
  dimension <- base_dimension(base)
  i <- seq_len(count)
  jitter <- weyl_numbers((i + 1) %/% 2, c(13, 17, 19, 23, 29, 31)[seq_len(dimension)])
  jitter[i %% 2 == 0, ] <- 1 - jitter[i %% 2 == 0, ]
  along <- (i - 1 + jitter[, 1]) / count
  shares <- simplex_shares(base)
  starts <- cumsum(c(0, shares))[seq_along(shares)]
  simplex <- findInterval(along, starts)
  lattice <- outer(i, sqrt(c(2, 3, 5, 7, 11))[seq_len(dimension - 1)])
  uniform <- cbind(
    pmin((along - starts[simplex]) / shares[simplex], 1),
    (lattice + jitter[, -1] * count^(-1 / dimension)) %% 1
  )
  # Each corner in turn takes its part of what is left, in the way that keeps volumes.
  corners <- rev(corner_coordinates(base$vertices, base$cells[simplex, , drop = FALSE]))
  points <- corners[[1]]
  for (k in seq_len(dimension)) {
    points <- corners[[k + 1]] + uniform[, dimension + 1 - k]^(1 / k) * (points - corners[[k + 1]])
  }
  points
}
