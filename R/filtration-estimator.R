# The `estimator` of a filtration that was made from samples. Beside what read_samples() returns, it
# has its `kind`, its `smoothing` and the `ticks` of its grid. Its `base` stays the first one.
#
# Its `terms` say what the image at each vertex of the present base is. Each term adds to one
# `image` a `share` of the estimate from one `sample`, with the smoothing in its column of
# `smoothing`.

# A column of smoothing values for each point.
smoothing_at <- function(estimator, points) {
  values <- as_parameters(points, estimator$base)
  do.call(rbind, lapply(estimator$smoothing, function(x) {
    if (!is.character(x)) {
      return(rep(x, nrow(points)))
    }
    unit <- if (estimator$kind == "kde") attr(estimator$base$types[[x]], "unit_name")
    convert_unit(as.double(values[[x]]), unit, estimator$unit, paste("Axis", quoted(x)))
  }))
}

# Between the vertices of the first base, the samples there are mixed with the point's weights.
estimator_terms <- function(estimator, points) {
  base <- estimator$base
  check_base(base)
  placed <- place_points(table_columns(points), base, "drop")
  require_sound(placed$simplex >= 0L)
  corners <- t(base$cells[placed$simplex + 1L, , drop = FALSE])
  used <- placed$weight > 0
  keys <- cbind(estimator$sample[original_vertices(base)[corners]], as.vector(col(corners)))[
    used, , drop = FALSE
  ]
  terms <- distinct_rows(keys)
  share <- as.vector(rowsum(placed$weight[used], row_ranks(keys)))
  list(
    image = terms[, 2], sample = terms[, 1],
    share = share / as.vector(rowsum(share, terms[, 2]))[terms[, 2]],
    smoothing = smoothing_at(estimator, points)[, terms[, 2], drop = FALSE]
  )
}

# The terms of images that are blends of `parents`, with `weights`.
blend_terms <- function(terms, parents, weights) {
  used <- which(t(weights) > 0)
  each <- split(seq_along(terms$image), terms$image)[t(parents)[used]]
  term <- unlist(each, use.names = FALSE)
  list(
    image = rep(col(t(parents))[used], lengths(each)), sample = terms$sample[term],
    share = rep(t(weights)[used], lengths(each)) * terms$share[term],
    smoothing = terms$smoothing[, term, drop = FALSE]
  )
}

# Distances are found in a unit near the grid's size, so that their squares neither overflow nor
# vanish.
estimator_arguments <- function(estimator, terms) {
  require_sound(is.list(estimator$ticks), is.list(estimator$samples), is.list(terms))
  require_sound(
    vapply(
      c(estimator$samples, estimator$ticks, terms[c("share", "smoothing")]),
      function(x) is.double(x) && all(is.finite(x)),
      NA
    ),
    are_indices(terms$image, length(terms$share)), is.integer(terms$sample)
  )
  unit <- if (identical(estimator$kind, "dtm")) {
    2^floor(log2(max(abs(unlist(estimator$ticks)))))
  } else {
    1
  }
  list(
    kind = estimator$kind, ticks = lapply(estimator$ticks, `/`, unit),
    samples = if (unit == 1) estimator$samples else lapply(estimator$samples, `/`, unit),
    first_term = c(0L, cumsum(tabulate(terms$image))), sample = terms$sample - 1L,
    share = terms$share * unit, smoothing = terms$smoothing
  )
}

estimate_images <- function(estimator, terms, progress = NULL) {
  arguments <- estimator_arguments(estimator, terms)
  images <- call_core(C_estimate, arguments, "Use a lower {.arg resolution}.", progress = progress)
  for (image in images) {
    if (!isTRUE(max(image) <= value_limit)) {
      fail("The estimate is too large for R's numbers.", i = "Give the coordinates in other units.")
    }
  }
  images
}
