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
#'     index.
#'   * Lower stars and heights: `vertex`, which is the cell number.
#'   * Rips: `from` and `to`, the ends of an edge, as ids or row names where there are any. For a
#'     single point, `to` is `NA`.
#'   * [fibered_filtration()], and `interpolate = "simplices"`: `dimension`, and `vertex_1`,
#'     `vertex_2` and so on, filled up with `NA`. For [fibered_filtration()] the cell number is the
#'     simplex's place in the list.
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
  count <- count_cells(bundle)
  cell <- read_numbers(cell, "`cell`")
  odd <- which(!is.na(cell) & !is_whole(cell, 1, min(count, .Machine$integer.max)))[1]
  if (!is.na(odd)) {
    fail("{.arg cell} has {cell[odd]} at position {odd}, but cells run from 1 to {count}.")
  }
  cell <- as.integer(cell)
  columns <- switch(filtration$kind,
    image = pixel_columns(cell, filtration$extent),
    rips = rips_columns(cell, filtration, rips_cell_size(bundle)),
    if (filtration$by_simplex) listed_columns(cell, filtration) else list(vertex = cell)
  )
  new_table(c(list(cell = cell), columns))
}

rips_cell_size <- function(bundle) {
  if (bundle$filtration$by_simplex) nrow(bundle$trees) + 1L else 2L
}

count_cells <- function(bundle) {
  size <- bundle$filtration$size
  if (bundle$filtration$kind == "rips") sum(choose(size, seq_len(rips_cell_size(bundle)))) else size
}

pixel_columns <- function(cell, extent) {
  columns <- table_columns(arrayInd(cell, extent))
  stats::setNames(columns, c("row", "column", "slice")[seq_along(extent)])
}

simplex_columns <- function(vertices, labels = NULL) {
  size <- as.integer(rowSums(!is.na(vertices)))
  columns <- lapply(table_columns(vertices), function(x) if (is.null(labels)) x else labels[x])
  names(columns) <- paste0("vertex_", seq_along(columns))
  c(list(dimension = replace(size, size == 0L, NA) - 1L), columns)
}

listed_columns <- function(cell, filtration) {
  vertices <- matrix(NA_integer_, filtration$size, length(filtration$layers))
  for (layer in filtration$layers) {
    vertices[as.vector(layer$generators) + 1L, seq_len(nrow(layer$vertices))] <- t(layer$vertices)
  }
  simplex_columns(vertices[cell, , drop = FALSE])
}

# Rips cells are numbered by size, and then in colexicographic order.
rips_columns <- function(cell, filtration, most) {
  before <- cumsum(c(0, choose(filtration$size, seq_len(most))))
  size <- findInterval(cell - 1, before)
  rest <- cell - 1 - before[size]
  vertices <- matrix(NA_integer_, length(cell), most)
  for (i in rev(seq_len(most))) {
    rows <- which(size >= i)
    ways <- choose(seq_len(filtration$size) - 1, i)
    vertices[rows, i] <- findInterval(rest[rows], ways)
    rest[rows] <- rest[rows] - ways[vertices[rows, i]]
  }
  columns <- simplex_columns(vertices, filtration$labels)
  if (filtration$by_simplex) columns else list(from = columns$vertex_1, to = columns$vertex_2)
}
