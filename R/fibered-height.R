#' The persistent homology transform of a shape
#'
#' Sweep a line or a plane across a shape, and record the persistence diagram of the part behind it.
#' The diagrams of all directions together are the shape's *persistent homology transform* (Turner,
#' Mukherjee and Boyer, 2014), from which the shape can be recovered.
#'
#' The height of a vertex \eqn{x} in the direction of the unit vector \eqn{u} is \eqn{x \cdot u}{x .
#' u}. That is linear in \eqn{u}, so the bundle is exact for all directions and not only for a
#' sample of them. The base is [base_sphere()].
#'
#' @param vertices A matrix or data frame with two or three columns of coordinates, or an rgl
#'   `mesh3d`, whose faces may repeat or have collapsed corners.
#' @param simplices The edges, triangles or quadrilaterals of the shape, as a list of vectors of
#'   vertex numbers or a matrix with one in each row. Without it, vertices in the plane are joined
#'   in order into a closed outline. A vertex that is in none of them is an isolated point.
#' @param quads Whether four vertices are a quadrilateral, which is cut along a diagonal, or a
#'   tetrahedron. By default they are a quadrilateral, and it is an error if they look like
#'   tetrahedra.
#' @inherit fibered_filtration return
#' @references Katharine Turner, Sayan Mukherjee and Doug Boyer (2014). Persistent homology
#'   transform for modeling shapes and surfaces. *Information and Inference* 3, 310-344.
#' @family filtrations
#' @export
#' @examples
#' angle <- 2 * pi * (1:60) / 60
#' star <- (1 + 0.4 * cos(5 * angle)) * cbind(cos(angle), sin(angle))
#' transform <- pd_bundle(fibered_height(star))
#' bundle_diagrams(transform, c(x = 1, y = 1))
fibered_height <- function(vertices, simplices = NULL, quads = NULL) {
  if (!is.null(quads)) {
    quads <- check_flag(quads, "quads")
  }
  if (inherits(vertices, "mesh3d")) {
    if (!is.null(simplices)) {
      fail("{.arg simplices} cannot be given with a {.cls mesh3d}, which has its own.")
    }
    points <- read_shape(mesh3d_vertices(vertices), outline = FALSE)
    return(height_filtration(
      points, read_simplices(mesh3d_simplices(vertices), repeats = "drop"), TRUE
    ))
  }
  points <- read_shape(vertices, outline = is.null(simplices))
  groups <- read_simplices(if (is.null(simplices)) outline_edges(nrow(points)) else simplices)
  height_filtration(points, groups, quads, unit_of(vertices))
}

height_filtration <- function(points, groups, quads, unit = NULL) {
  if (highest_vertex(groups) > nrow(points)) {
    fail(
      "{.arg simplices} has vertex {highest_vertex(groups)}, but {.arg vertices} has only
       {nrow(points)} row{?s}."
    )
  }
  if (!isFALSE(quads)) {
    groups <- cut_quadrilaterals(groups, points, sure = isTRUE(quads))
  }
  source <- per_vertex(cbind(points, 0 - points), base_sphere(ncol(points) - 1), "vertices", TRUE)
  lower_star(groups, nrow(points), source, unit = unit)
}

read_shape <- function(vertices, outline) {
  points <- numeric_matrix(vertices, "`vertices`")
  if (!ncol(points) %in% 2:3 || (outline && ncol(points) == 3)) {
    fail(
      "{.arg vertices} has {ncol(points)} column{?s}.",
      i = "Give two for an outline, or two or three together with {.arg simplices}."
    )
  }
  # Simplices number the rows, so only the empty rows at the end can then be passed over.
  rows <- filled_rows(table_columns(points))
  rows <- if (outline) rows else seq_len(max(rows, 0))
  if (length(rows) == 0) {
    fail("{.arg vertices} has no point.")
  }
  points <- points[rows, , drop = FALSE]
  check_coordinates(points, "`vertices`", rows)
  if (length(colnames(vertices)) == ncol(points)) {
    check_column_roles(points, colnames(vertices), "`vertices`", NULL)
  }
  points
}

outline_edges <- function(count) {
  if (count <= 2) t(seq_len(count)) else cbind(seq_len(count), c(2:count, 1))
}

mesh3d_vertices <- function(mesh) {
  homogeneous <- mesh$vb
  if (!is.matrix(homogeneous) || !nrow(homogeneous) %in% 3:4) {
    fail("The {.cls mesh3d} has no matrix {.field vb} of three or four rows.")
  }
  t(homogeneous[1:3, , drop = FALSE]) / if (nrow(homogeneous) == 4) homogeneous[4, ] else 1
}

# Merging vertices collapses faces. A quadrilateral whose opposite corners are one is two edges.
mesh3d_simplices <- function(mesh) {
  parts <- Filter(length, unclass(mesh)[c("ip", "is", "it", "ib")])
  faces <- unlist(lapply(parts, function(part) table_columns(rbind(part))), recursive = FALSE)
  folded <- vapply(faces, function(x) length(x) == 4 && isTRUE(any(x[1:2] == x[3:4])), logical(1))
  edges <- lapply(faces[folded], function(x) table_columns(rbind(x, x[c(2:4, 1)])))
  lapply(c(faces[!folded], unlist(edges, recursive = FALSE)), unique)
}

cross_products <- function(a, b) {
  a[, c(2, 3, 1), drop = FALSE] * b[, c(3, 1, 2), drop = FALSE] -
    a[, c(3, 1, 2), drop = FALSE] * b[, c(2, 3, 1), drop = FALSE]
}

# The cut runs from the first vertex to the third, unless that diagonal lies outside.
cut_quadrilaterals <- function(groups, points, sure) {
  groups <- by_size(groups)
  if (length(groups) > 4) {
    fail(
      "Simplex {groups[[length(groups)]]$number[1]} of {.arg simplices} has {length(groups)}
       vertices.",
      i = "Cut larger faces into triangles or quadrilaterals."
    )
  }
  if (length(groups) < 4) {
    return(Filter(function(group) length(group$number) > 0, groups))
  }
  corners <- groups[[4]]$given
  space <- cbind(points, 0)[, 1:3] / max(abs(points), .Machine$double.xmin)
  solid <- anyDuplicated(row_ranks(all_faces(groups[[4]]$sorted))) ||
    (nrow(corners) == 1 && !is_flat(space, corners))
  if (solid && !sure) {
    fail(
      "The simplices with four vertices look like tetrahedra, not quadrilaterals.",
      i = "Say which they are with {.code quads = FALSE} or {.code quads = TRUE}."
    )
  }
  edges <- simplex_edges(space, corners)
  normals <- Map(cross_products, edges[1:2], edges[2:3])
  folded <- rowSums(normals[[1]] * normals[[2]]) < 0
  corners[folded, ] <- corners[folded, c(2:4, 1)]
  halves <- rbind(corners[, 1:3], corners[, c(1, 3, 4)])
  groups[[3]]$sorted <- distinct_rows(rbind(groups[[3]]$sorted, sort_within_rows(halves)))
  Filter(function(group) nrow(group$sorted) > 0, groups[1:3])
}
