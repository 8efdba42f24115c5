# What every query tells the core, from the user's arguments.

bundle_request <- function(bundle, dimension, min_persistence, quick = FALSE, infinite = NULL) {
  check_bundle(bundle, quick = quick)
  request <- list(
    bundle = bundle,
    dimension = check_dimension(dimension, bundle),
    min_persistence = check_number(
      min_persistence, "min_persistence",
      unit = bundle$filtration[["unit"]]
    )
  )
  c(request, if (is.null(infinite)) list(capped = FALSE) else read_infinite(infinite))
}

point_request <- function(bundle, at, dimension, min_persistence, outside, infinite = NULL) {
  request <- bundle_request(bundle, dimension, min_persistence, !is.null(at), infinite)
  outside <- check_choice(outside, c("error", "drop"), "outside")
  base <- plain_base(bundle)
  at <- read_points(at, base)
  request$placed <- place_points(at, base, outside)
  request$at <- attr(at, "numbers")
  request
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
