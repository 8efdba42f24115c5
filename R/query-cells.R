#' What a cell number stands for
#'
#' [bundle_diagrams()] and [bundle_templates()] name the cell whose value is a birth or a death.
#' This says which simplex, vertex, pixel or edge that is.
#'
#' @inheritParams bundle_diagrams
#' @param cell Cell numbers. `NA`, the death of a class that never dies, gives a row of `NA`.
#' @return A data frame with a row for each element of `cell`. Its first column is `cell`, and the
#'   others depend on the filtration:
#'
#'   * Images: `row`, and `column` and `slice` if the image has them. The cell number is the pixel's
#'     index. Rasters add the `x` and `y` of the pixel's centre, and [fibered_kde()] and
#'     [fibered_dtm()] add its coordinates.
#'   * Lower stars and heights: `vertex`, which is the cell number.
#'   * Rips and networks: `from` and `to`, the ends of an edge, as ids or row names where there are
#'     any. For a single point, `to` is `NA`.
#'   * [fibered_filtration()], and `interpolate = "simplices"`: `dimension`, and `vertex_1`,
#'     `vertex_2` and so on, filled up with `NA`. For [fibered_filtration()] the cell number is the
#'     simplex's place in the list.
#'
#'   Cell numbers are integers. In a cloud of 65,536 points or more they are doubles, since its
#'   pairs outnumber R's integers.
#' @family queries
#' @export
#' @examples
#' tilted <- function(slope) volcano + slope * row(volcano)
#' bundle <- pd_bundle(fibered_image(tilted, base_grid(slope = c(0, 1)), superlevel = TRUE))
#' peaks <- bundle_diagrams(bundle, 0.3, dimension = 0, min_persistence = 2, cells = TRUE)
#' bundle_cells(bundle, peaks$birth_cell)
bundle_cells <- function(bundle, cell) {
  check_bundle(bundle)
  filtration <- bundle$filtration
  count <- kind_of(filtration)$count_cells(bundle)
  cell <- read_numbers(cell, "`cell`")
  most <- if (has_wide_cells(bundle)) count else min(count, .Machine$integer.max)
  odd <- which(!is.na(cell) & !is_whole(cell, 1, most))[1]
  if (!is.na(odd)) {
    fail("{.arg cell} has {cell[odd]} at position {odd}, but cells run from 1 to {count}.")
  }
  cell <- as_cell_numbers(cell, bundle)
  new_table(c(list(cell = cell), kind_of(filtration)$cell_columns(bundle, cell)))
}

as_cell_numbers <- function(cell, bundle) {
  if (has_wide_cells(bundle)) as.double(cell) else as.integer(cell)
}

# Only the edges of a large cloud may outnumber R's integers.
has_wide_cells <- function(bundle) {
  !bundle$filtration$by_simplex &&
    kind_of(bundle$filtration)$count_cells(bundle) > .Machine$integer.max
}

as_cell_columns <- function(found, bundle) {
  lapply(found[c("birth_cell", "death_cell")], as_cell_numbers, bundle)
}
