#' The total space of a bundle
#'
#' As the parameters vary, each point of the diagram sweeps out a surface. This returns those
#' surfaces as flat pieces, which you can draw or integrate. A *piece* is a convex region of the
#' base over which one bar's birth and death are both linear in the parameters. Pieces whose births
#' come from the same cell, and whose deaths do too, form a *sheet*. Cells that have the same value
#' everywhere count as one.
#'
#' On a sphere, the values at the corners are exact, and between them they are linear in the unit
#' vector. `min_persistence` is then met to within 0.5%, as in [bundle_polygons()].
#'
#' @inheritParams bundle_diagrams
#' @param min_persistence Pieces are cut off where their bar is no longer than this.
#' @return A data frame with a row for each corner of each piece: `sheet`, `piece`, `dimension`,
#'   `birth`, `death` and the parameters. Over a surface the corners go in order around their piece.
#'   Pieces are numbered across all sheets. A piece that is no larger than rounding may have the
#'   `feature` `NA`.
#' @family geometry
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(0, 1), north = c(0, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' head(bundle_sheets(bundle, dimension = 1, min_persistence = 5))
bundle_sheets <- function(bundle, dimension = NULL, min_persistence = 0, features = FALSE) {
  request <- bundle_request(bundle, dimension, min_persistence)
  features <- wanted_features(request, features)
  found <- call_core(
    C_sheets, request, "Ask for one {.arg dimension}, or raise {.arg min_persistence}."
  )
  first <- !duplicated(found$group)
  cells <- same_functions(found$cells[rep(first, each = 2)], bundle$filtration)
  cells <- matrix(cells, ncol = 2, byrow = TRUE)
  sheet <- row_ranks(cbind(cells[, 2:1, drop = FALSE], found$dimension[first]))
  rows <- order(sheet[found$group], method = "radix")
  if (base_dimension(bundle$filtration$base) == 0) {
    rows <- rows[!duplicated(found$group[rows])]
  }
  piece <- found$group[rows]
  new_table(c(
    list(sheet = sheet[piece], piece = cumsum(!duplicated(piece))),
    lapply(found[c("dimension", "birth", "death")], `[`, rows),
    as_parameters(lapply(found$parameters, `[`, rows), bundle$filtration$base),
    if (!is.null(features)) {
      list(feature = fill_within(features_of_rows(features, found), found$group)[rows])
    }
  ))
}

# Gives cells that have the same values at all base vertices one number. They count from 0 here,
# and -1 is the death that never comes.
same_functions <- function(cells, filtration) {
  if (is_deferred(filtration)) {
    return(cells)
  }
  distinct <- sort(unique(cells[cells >= 0L]))
  first_equal <- call_core(C_equal_cells, list(filtration = filtration, cells = distinct))
  c(-1L, first_equal)[match(cells, c(-1L, distinct))]
}
