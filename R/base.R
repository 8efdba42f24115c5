new_base <- function(kind, vertices, types, cells, copies = NULL, ...) {
  dimnames(vertices) <- list(NULL, names(types))
  fields <- list(
    kind = kind,
    vertices = vertices,
    types = types,
    cells = matrix(as.integer(cells), nrow(cells)),
    tolerance = rounding_tolerance(vertices),
    ...
  )
  special <- list(copies = copies, discrete = axes_of_kind(fields, "discrete"))
  new_object(c(fields, Filter(length, special)), "pd_base")
}

# How far along each axis rounding may put a point outside the base.
rounding_tolerance <- function(vertices) {
  ends <- unname(apply(vertices, 2, range))
  tolerance <- 1e-10 * (ends[2, ] - ends[1, ]) +
    8 * .Machine$double.eps * pmax(abs(ends[1, ]), abs(ends[2, ]))
  ifelse(tolerance > 0, tolerance, max(tolerance, .Machine$double.xmin))
}

check_base_dimension <- function(dimension) {
  if (dimension < 1 || dimension > base_dimension_limit) {
    fail("A base must have a dimension from 1 to {base_dimension_limit}, not {dimension}.")
  }
}

#' Bases of mixture weights and of directions
#'
#' `base_simplex()` holds all weights that are not negative and sum to one, such as those of three
#' colour channels. `base_sphere()` holds all directions in the plane or in space.
#'
#' To query a direction, give any vector other than zero that points that way. The data is given for
#' the directions along the axes only, and is extended to the others as a height would be: linearly
#' in the unit vector. That is exact for [fibered_height()], for which the sphere is meant. Other
#' data gets a warning, since it is scaled up between the axes: use [axis_periodic()] for data that
#' depends on an angle.
#'
#' @param names The names of two or more weights. Vertex `i` has weight 1 on name `i`.
#' @param dimension 1 for the circle, with parameters `x` and `y`; 2 for the sphere, with `x`, `y`
#'   and `z`.
#' @inherit base_grid return
#' @family bases
#' @export
#' @examples
#' base_simplex(c("r", "g", "b"))
#' as.data.frame(base_sphere(1))
base_simplex <- function(names) {
  if (!is.character(names) || length(names) < 2) {
    fail("{.arg names} must be two or more strings, not {describe(names)}.")
  }
  check_parameter_names(names, "The weights")
  check_base_dimension(length(names) - 1)
  new_base("simplex", diag(length(names)), plain_types(names), t(seq_along(names)))
}

#' @rdname base_simplex
#' @export
base_sphere <- function(dimension = 2) {
  axes <- check_whole(dimension, "dimension", least = 1, most = 2) + 1L
  negative <- as.matrix(expand.grid(rep(list(0:1), axes)))
  new_base(
    "sphere",
    rbind(diag(axes), 0 - diag(axes)),
    plain_types(c("x", "y", "z")[seq_len(axes)]),
    col(negative) + axes * negative
  )
}

plain_types <- function(names) {
  stats::setNames(rep(list(double()), length(names)), names)
}

#' @export
as.data.frame.pd_base <- function(x, ...) {
  check_base(x, "x")
  new_table(as_parameters(own_vertices(x), x))
}

base_extent <- function(base) {
  names <- paste(names(base$types), collapse = ", ")
  if (base$kind == "simplex") {
    return(paste("the weights", names, "that are not negative and sum to 1"))
  }
  if (base$kind == "sphere") {
    return(paste0("the directions of all vectors (", names, ") other than zero"))
  }
  ends <- Map(describe_axis, table_columns(base$vertices), base$types)
  paste(
    if (base$kind == "grid") "a grid over" else "a mesh within",
    paste(names(ends), ends, collapse = ", ")
  )
}

base_size <- function(base) {
  if (base_dimension(base) == 0) {
    return(counted(vertex_count(base), "setting"))
  }
  shape <- switch(min(base_dimension(base), 4),
    c("segment", "segments"),
    c("triangle", "triangles"),
    c("tetrahedron", "tetrahedra"),
    paste0(base_dimension(base), c("-simplex", "-simplices"))
  )
  paste0(
    counted(vertex_count(base), "vertex", "vertices"), ", ",
    counted(nrow(base$cells), shape[1], shape[2])
  )
}

#' @export
print.pd_base <- function(x, ...) {
  check_base(x, "x")
  writeLines(c(paste("<pd_base>", base_extent(x)), base_size(x)))
  invisible(x)
}
