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
#' @param min_persistence Only bars longer than this count. A band from [bundle_band()] in place of
#'   the number leaves the bars that are significant.
#' @param cells Whether to add the columns `birth_cell` and `death_cell`, for [bundle_cells()].
#'   Where several cells have the same value all over a base simplex, any of them may be named.
#' @param outside Whether a point outside the base is an error or gives no rows. A point that misses
#'   the base by rounding only, `1e-10` of an axis's range, is inside.
#' @param features Whether to add the column `feature`, with the numbers that [bundle_features()]
#'   gives for the same `dimension` and `min_persistence`. That goes through the whole bundle, so
#'   ask for all your points in one call.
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
                            outside = c("error", "drop"), features = FALSE) {
  if (missing(cells) && missing(outside) && missing(features)) {
    table <- one_point_table(bundle, at, dimension, min_persistence)
    if (!is.null(table)) {
      return(table)
    }
  }
  request <- point_request(bundle, at, dimension, min_persistence, outside)
  diagram_table(request, check_flag(cells, "cells"), wanted_features(request, features))
}

find_bars <- function(request, cells = FALSE) {
  request$cells <- cells
  bars <- call_core(
    C_diagrams, request,
    "Ask for fewer points at a time, raise {.arg min_persistence}, or use {.fn bundle_statistic}."
  )
  points <- length(request$placed$simplex)
  ends <- cumsum(bars$counts)
  bars$dimension <- in_runs(rep.int(request$dimension, points), ends)
  ends <- ends[length(request$dimension) * seq_len(points)]
  bars$point <- in_runs(seq_len(points), ends)
  bars$parameters <- lapply(unname(request$at), in_runs, ends)
  bars
}

# Repeats each value up to the row at which its run ends. A long column is written out only if it is
# used, as src/runs.h says.
in_runs <- function(values, ends) {
  if (max(ends, 0L) < 2^14) {
    return(rep.int(as.vector(values), ends - c(0L, ends)[seq_along(ends)]))
  }
  .Call(C_runs, values, ends)
}

# `features` is NULL, or what find_features() returns.
diagram_table <- function(request, cells = FALSE, features = NULL) {
  found <- find_bars(request, cells || !is.null(features))
  new_table(c(
    found[c("dimension", "birth", "death", "point")],
    as_values(found$parameters, plain_base(request$bundle)),
    if (cells) as_cell_columns(found, request$bundle),
    if (!is.null(features)) list(feature = features_of_bars(features, request, found))
  ))
}
