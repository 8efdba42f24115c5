#' A base on a mesh or a scattered design
#'
#' Use this when your parameter settings do not form a grid. Given only the settings, as `vertices`,
#' the base is their convex hull, divided into simplices by Delaunay triangulation. That needs the
#' geometry package. Each axis is first scaled to its range, so units do not matter.
#'
#' With `cells`, you choose the simplices yourself. The base can then be any triangulated curve,
#' surface or solid. It may have holes, be closed or non-orientable, and lie in a space of higher
#' dimension.
#'
#' Simplices must not overlap. They should also meet in whole faces, and there is a warning if some
#' do not, since diagrams can then jump where they touch.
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
  if (length(columns) > parameter_limit) {
    fail("{.arg vertices} has {length(columns)} columns; a base can have {parameter_limit}.")
  }
  rows <- filled_rows(columns)
  settings <- read_settings(columns, rows, "vertices")
  if (is.null(cells)) {
    return(delaunay_mesh(settings$numbers, settings$types))
  }
  cells <- read_mesh_cells(cells, rows, settings$numbers)
  check_conforming(new_mesh(settings$numbers, settings$types, cells), rows)
}

# Each simplex's neighbour across the facet opposite each vertex, or 0 unless there is just one.
facet_neighbours <- function(cells) {
  facet <- row_ranks(sort_within_rows(all_faces(cells)))
  simplex <- as.vector(row(cells))
  pair_sum <- as.vector(rowsum(as.double(simplex), facet))[facet]
  matrix(as.integer(ifelse(tabulate(facet)[facet] == 2, pair_sum - simplex, 0)), nrow(cells))
}

mesh_faults <- function(base, overlaps) {
  across <- facet_neighbours(base$cells)
  call_core(C_check_mesh, list(base = base, across = across, overlaps = overlaps))
}

# `rows` are the user's numbers of the vertices.
check_conforming <- function(base, rows) {
  faults <- mesh_faults(base, overlaps = TRUE)
  first_pair <- function(other) { # nolint: object_usage_linter.
    pair <- sort(c(which(other > 0)[1], other[other > 0][1]))
    vertices <- vapply(pair, function(i) format_simplex(rows[base$cells[i, ]]), "")
    paste0("rows ", pair[1], " and ", pair[2], " of `cells`, ", vertices[1], " and ", vertices[2])
  }
  if (any(faults$overlapping > 0)) {
    fail(
      "The base simplices in {first_pair(faults$overlapping)}, overlap.",
      i = "A point of the base can have only one diagram. Remove one of the two, or leave out
           {.arg cells} to have the vertices triangulated.",
      i = if (ncol(base$vertices) == 1) {
        "To close a curve, lay it around a circle, with the cosine and the sine of its angle as
         parameters."
      }
    )
  }
  if (any(faults$touching > 0)) {
    warn(
      "The base simplices in {first_pair(faults$touching)}, touch without sharing a whole face.
       Diagrams can jump there.",
      i = "Merge vertices that are the same point and divide the larger face, or leave out
           {.arg cells} to have the vertices triangulated.",
      kind = "mesh"
    )
  }
  base
}

new_mesh <- function(vertices, types, cells, copies = NULL) {
  new_base("mesh", vertices, types, cells, copies, index = box_index(vertices, cells))
}

# The types of some columns of parameters, and a matrix of their coordinates in the given rows.
read_settings <- function(columns, rows, arg, types = NULL) {
  labels <- column_label(names(columns), arg)
  types <- if (is.null(types)) Map(continuous_type, columns, labels) else types
  numbers <- Map(function(column, type, what) {
    numbers <- parameter_numbers(column, type, what)[rows]
    check_values(numbers, what, row_place(rows))
    as_coordinates(numbers, type)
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

delaunay_mesh <- function(vertices, types) {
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
    return(new_mesh(vertices, types, cbind(utils::head(order(ranks), -1), order(ranks)[-1])))
  }
  need_package("geometry", "Triangulating a scattered design")
  # Where the corners of a box lie on one sphere, Qhull may divide a face of it in two ways. A
  # slight shear breaks such ties, towards the simplices of base_grid().
  for (shear in c(0, 1e-2, 1e-4)) {
    cells <- geometry::delaunayn(scaled %*% shear_matrix(ncol(scaled), shear), options = "Qt Qc Qz")
    cells <- distinct_rows(sort_within_rows(cells[!is_flat(vertices, cells), , drop = FALSE]))
    unused <- setdiff(seq_len(nrow(vertices)), cells)
    base <- if (length(unused) == 0) new_mesh(vertices, types, cells)
    if (!is.null(base) && !any(mesh_faults(base, overlaps = FALSE)$touching > 0)) {
      return(base)
    }
  }
  fail(
    if (is.null(base)) {
      "Vertex {unused[1]} is too close to another to be triangulated."
    } else {
      "The vertices are spaced too unevenly to be triangulated."
    },
    i = "Remove vertices that nearly coincide, and take the logarithm of a parameter that spans many
         powers of ten."
  )
}

shear_matrix <- function(axes, size) {
  irregular <- matrix(0.5 + weyl_numbers(seq_len(axes^2), 2), axes)
  diag(axes) - size * (irregular + t(irregular)) / axes
}
