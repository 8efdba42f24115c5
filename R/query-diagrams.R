#' Persistence diagrams at any parameter values
#'
#' Reads diagrams off a bundle. Ask for many points in one call: that is far faster than a loop. At
#' a base vertex, births and deaths are the input's own numbers, bit for bit. Elsewhere they are
#' interpolated in floating point. A bar whose length is zero, or is `min_persistence`, but for
#' rounding is left out.
#'
#' @param bundle A bundle, from [pd_bundle()].
#' @param at The points: a data frame, a matrix, a named vector or, over one parameter, a vector.
#'   Columns match by name, and others are ignored. The default is the vertices of the base.
#' @param dimension The homology degrees wanted. `NULL` means all that were computed.
#' @param min_persistence Only bars longer than this count.
#' @param cells Whether to add the columns `birth_cell` and `death_cell`, for [bundle_cells()].
#'   Where several cells have the same value all over a base simplex, any of them may be named.
#' @param outside Whether a point outside the base is an error or gives no rows. A point that misses
#'   the base by rounding only, `1e-10` of an axis's range, is inside.
#' @return A data frame with a row for each bar, grouped by point and then by degree: `dimension`,
#'   `birth`, `death`, `point` (the row of `at`), and the parameters.
#' @family queries
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(0, 1), north = c(0, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' at <- data.frame(east = c(0.1, 0.7), north = 0.25)
#' bundle_diagrams(bundle, at, min_persistence = 3)
bundle_diagrams <- function(bundle, at = NULL, dimension = NULL, min_persistence = 0, cells = FALSE,
                            outside = c("error", "drop")) {
  request <- point_request(bundle, at, dimension, min_persistence, outside)
  request$cells <- check_flag(cells, "cells")
  found <- call_core(
    C_diagrams, request,
    "Ask for fewer points at a time, raise {.arg min_persistence}, or use {.fn bundle_statistic}."
  )
  new_table(c(
    found[c("dimension", "birth", "death", "point")],
    as_parameters(found$parameters, plain_base(bundle)),
    if (cells) found[c("birth_cell", "death_cell")]
  ))
}

# What every query tells the core.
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
  request$at <- read_points(at, base)
  request$placed <- place_points(request$at, base, outside)
  request
}

# Each `$` on an object with a class searches for a method, which a one-point query would feel.
plain_base <- function(bundle) {
  unclass(.subset2(.subset2(bundle, "filtration"), "base"))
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
