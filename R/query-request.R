# What every query tells the core, from the user's arguments.

bundle_request <- function(bundle, dimension, min_persistence, quick = FALSE, infinite = NULL) {
  check_bundle(bundle, quick = quick)
  request <- list(bundle = bundle, dimension = check_dimension(dimension, bundle))
  if (inherits(min_persistence, "pd_band")) {
    request[c("min_persistence", "band")] <- list(0, band_lengths(min_persistence, bundle))
  } else {
    request$min_persistence <- check_number(
      min_persistence, "min_persistence",
      unit = .subset2(.subset2(bundle, "filtration"), "unit")
    )
  }
  c(request, if (is.null(infinite)) list(capped = FALSE) else read_infinite(infinite))
}

point_request <- function(bundle, at, dimension, min_persistence, outside, infinite = NULL) {
  request <- bundle_request(bundle, dimension, min_persistence, !is.null(at), infinite)
  place_request(request, at, check_choice(outside, c("error", "drop"), "outside"))
}

place_request <- function(request, at, outside = "error") {
  base <- plain_base(request$bundle)
  at <- read_points(at, base)
  request$placed <- place_points(at, base, outside)
  request$at <- attr(at, "numbers")
  request
}

# The same for a matrix of coordinates.
request_at <- function(request, points) {
  place_request(request, as_parameters(points, request$bundle$filtration$base))
}

# The length that a bar must exceed at each base vertex.
band_lengths <- function(band, bundle) {
  band <- check_object(band, "pd_band", "min_persistence", "{.fn bundle_band}")
  check_bundle(band[["bundle"]], quick = TRUE)
  own <- band$bundle$filtration$base
  base <- bundle$filtration$base
  require_sound(is.double(band[["epsilon"]]) && length(band$epsilon) == vertex_count(own))
  if (!is_same_base(own, base)) {
    fail(
      "The band in {.arg min_persistence} was made for another base.",
      i = "Its base is {base_extent(own)} ({base_size(own)}).",
      i = "The bundle's is {base_extent(base)} ({base_size(base)}).",
      i = "Call {.fn bundle_band} on this bundle, after any refinement or slicing."
    )
  }
  2 * band$epsilon[original_vertices(base)]
}

is_same_base <- function(a, b) {
  parts <- c("vertices", "cells", "types")
  identical(.subset(a, parts), .subset(b, parts))
}

# Parameters may have the names of columns that only some results have.
check_free_names <- function(base, columns) {
  taken <- intersect(names(base$types), columns)
  if (length(taken) > 0) {
    fail(
      "The parameter {.val {taken[1]}} has the name of a column of this result.",
      i = "Give that axis another name in the base."
    )
  }
}

check_dimension <- function(dimension, bundle) {
  computed <- seq_len(nrow(.subset2(bundle, "trees"))) - 1L
  if (is.null(dimension)) {
    return(computed)
  }
  if (is.object(dimension) && is.numeric(dimension)) {
    dimension <- read_numbers(dimension, "`dimension`")
  }
  if (!is.numeric(dimension) || length(dimension) == 0 || !all(is_whole(dimension, 0))) {
    fail("{.arg dimension} must be whole numbers, 0 or more, not {describe(dimension)}.")
  }
  if (any(dimension > max(computed))) {
    fail(
      "{.arg dimension} asks for degree {max(dimension)}, but the bundle stops at {max(computed)}.",
      i = "Build it with {.code max_dimension = {max(dimension)}}."
    )
  }
  computed[computed %in% dimension]
}

read_infinite <- function(infinite) {
  choices <- c("drop", "cap")
  list(
    capped = check_choice(infinite, choices, "infinite") == "cap",
    warns = identical(infinite, choices)
  )
}
