#' A base on a mesh or a scattered design
#'
#' With `cells`, the base is any triangulated curve, surface or solid. It may have holes, be closed
#' or non-orientable, and lie in a space of higher dimension. Without `cells`, it is the Delaunay
#' triangulation of the vertices, found by the geometry package after each axis is scaled to its
#' range, so that units do not matter.
#'
#' Simplices should meet in whole faces. Where they overlap, a query takes one of them.
#'
#' @param vertices A data frame or matrix with a named column for each parameter.
#' @param cells A matrix of vertex numbers, counted from 1, with one base simplex in each row.
#' @inherit base_grid return
#' @family bases
#' @export
#' @examples
#' corners <- data.frame(a = c(0, 1, 1, 0), b = c(0, 0, 1, 1))
#' base_mesh(corners, rbind(c(1, 2, 3), c(1, 3, 4)))
#'
#' # A closed curve in the plane
#' base_mesh(corners, cbind(1:4, c(2:4, 1)))
#'
#' if (requireNamespace("geometry", quietly = TRUE)) {
#'   base_mesh(data.frame(rate = runif(20, 0, 1e-4), size = runif(20, 1e3, 1e6)))
#' }
base_mesh <- function(vertices, cells = NULL) {
  if (!is.data.frame(vertices) && !is.matrix(vertices)) {
    fail("{.arg vertices} must be a data frame or a matrix, not {describe(vertices)}.")
  }
  columns <- table_columns(vertices)
  check_parameter_names(rlang::names2(columns), "The columns of `vertices`")
  if (length(columns) > 32) {
    fail("{.arg vertices} has {length(columns)} columns; a base can have 32 parameters.")
  }
  rows <- filled_rows(columns)
  settings <- read_settings(columns, rows, "vertices")
  if (is.null(cells)) {
    cells <- delaunay_cells(settings$numbers)
  } else {
    cells <- read_mesh_cells(cells, rows, settings$numbers)
  }
  new_mesh(settings$numbers, settings$types, cells)
}

new_mesh <- function(vertices, types, cells) {
  new_base("mesh", vertices, types, cells, index = box_index(vertices, cells))
}

# The types of some columns of parameters, and a matrix of their numbers in the given rows.
read_settings <- function(columns, rows, arg) {
  labels <- column_label(names(columns), arg)
  types <- Map(parameter_type, columns, labels)
  numbers <- Map(function(column, type, what) {
    numbers <- parameter_numbers(column, type, what)[rows]
    check_values(numbers, what, row_place(rows))
    numbers
  }, columns, types, labels)
  list(types = types, numbers = do.call(cbind, numbers))
}

read_mesh_cells <- function(cells, rows, vertices) {
  if (!is.matrix(cells) && !is.data.frame(cells)) {
    fail("{.arg cells} must be a matrix with a base simplex in each row, not {describe(cells)}.")
  }
  given <- read_simplices(cells, "cells")[[1]]$given
  check_base_dimension(ncol(given) - 1)
  cells <- matrix(match(given, rows), nrow(given))
  if (anyNA(cells)) {
    i <- which(is.na(cells))[1] # nolint: object_usage_linter.
    fail("Row {row(cells)[i]} of {.arg cells} has vertex {given[i]}, which {.arg vertices} lacks.")
  }
  flat <- which(is_flat(vertices, cells))
  if (length(flat) > 0) {
    fail(
      "The base simplex in row {flat[1]} of {.arg cells}, with vertices {given[flat[1], ]}, is
       flat.",
      i = "Remove it, or move a vertex."
    )
  }
  unused <- setdiff(seq_along(rows), cells)
  if (length(unused) > 0) {
    fail("Row {rows[unused[1]]} of {.arg vertices} is in none of the {.arg cells}.")
  }
  cells
}

delaunay_cells <- function(vertices) {
  check_base_dimension(ncol(vertices))
  ranks <- row_ranks(vertices)
  repeated <- anyDuplicated(ranks)
  if (repeated > 0) {
    fail("Vertices {match(ranks[repeated], ranks)} and {repeated} are the same point.")
  }
  scaled <- if (nrow(vertices) > ncol(vertices)) scale_to_ranges(vertices)
  if (is.null(scaled) || qr(scale(scaled, scale = FALSE), tol = 1e-10)$rank < ncol(vertices)) {
    fail(
      "The {nrow(vertices)} parameter setting{?s} {?is/are} flat: too few, or not spread in all of
       {.val {colnames(vertices)}}.",
      i = "Leave out a parameter that is constant or follows from the others, or give {.arg cells}."
    )
  }
  if (ncol(vertices) == 1) {
    return(cbind(utils::head(order(ranks), -1), order(ranks)[-1]))
  }
  need_package("geometry", "Triangulating a scattered design")
  cells <- geometry::delaunayn(scaled, options = "Qt Qc Qz")
  cells <- distinct_rows(sort_within_rows(cells[!is_flat(vertices, cells), , drop = FALSE]))
  unused <- setdiff(seq_len(nrow(vertices)), cells)
  if (length(unused) > 0) {
    fail("Vertex {unused[1]} is too close to another to be triangulated. Remove one of them.")
  }
  cells
}
