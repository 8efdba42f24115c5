#' Filtrations of a simplicial complex
#'
#' A simplicial complex is a shape made of vertices, edges, triangles and so on: its *simplices*.
#' Use `fibered_lower_star()` for a function on a mesh or a graph. It takes a value for every
#' vertex, and each simplex enters with the last of its vertices.
#'
#' `fibered_filtration()` is the general case. It takes a value for every simplex at every base
#' vertex, and interpolates each linearly. Of simplices with equal values, those of lower dimension
#' enter first, and then those given first.
#'
#' @section Data per base vertex:
#' Give a list with one element for each row of `as.data.frame(base)`, or a function. The function
#' is called once per base vertex, with the parameters as named arguments. If all its results
#' together would take more than 1/32 of the [memory limit][pdbundle-options], it is called only as
#' [pd_bundle()] goes along, and each result is let go once it has been used.
#'
#' If the names of a list are the parameter values, as [split()] makes them, each element goes to
#' the base vertex that it names. Otherwise elements are taken in order, with a warning if their
#' names suggest another order. Values that have the same names as the first, in another order, are
#' matched by name too.
#'
#' Numbers are read through their class. 64-bit integers give their values, and codes that an SPSS
#' file declares missing are `NA`. Numbers from the units package are converted to the unit of the
#' first, in which results are then given as plain numbers.
#'
#' @param simplices A list of vectors of vertex numbers, counted from 1. For `fibered_filtration()`
#'   it must hold every face of every simplex, in any order. For `fibered_lower_star()` it may also
#'   be a matrix with a simplex in each row; faces are added, and a vertex number below the highest
#'   that is in no simplex is an isolated vertex.
#' @param values For each base vertex, a numeric vector: a list, a function, or a matrix with a
#'   column for each base vertex. A cell that is `Inf` at every base vertex, or `-Inf` for
#'   superlevel sets, never enters.
#' @param base A base, from [base_grid()], [base_mesh()], [base_simplex()] or [base_sphere()].
#' @param superlevel Whether to sweep from high values to low. Births and deaths are still the
#'   function's own values, so birth is above death, and a class that never dies has death `-Inf`.
#' @param interpolate What is interpolated between base vertices. `"vertices"` gives the true
#'   diagram of the interpolated function. `"simplices"` interpolates the value of each simplex
#'   alone, as Hickok's paper does, which adds short bars that belong to no function on the
#'   vertices.
#' @return A fibered filtration, of class `pd_filtration`, for [pd_bundle()].
#' @family filtrations
#' @export
#' @examples
#' # A triangle that is filled later and later
#' triangle <- list(1, 2, 3, c(1, 2), c(2, 3), c(1, 3), c(1, 2, 3))
#' later <- function(t) c(0, 0, 0, 1, 1, 2, 2 + t)
#' filled <- fibered_filtration(triangle, later, base_grid(t = 0:1))
#' bundle_diagrams(pd_bundle(filled), at = 0.5)
#'
#' # A path whose two dips trade places
#' values <- cbind(c(0, 3, 1), c(2, 3, 0))
#' path <- fibered_lower_star(rbind(1:2, 2:3), values, base_grid(t = 0:1))
#' bundle_diagrams(pd_bundle(path), at = c(0, 0.5, 1))
fibered_filtration <- function(simplices, values, base) {
  if (!is.list(simplices) || is.data.frame(simplices)) {
    fail("{.arg simplices} must be a list of vectors of vertex numbers, not {describe(simplices)}.")
  }
  listed_filtration(simplices, per_vertex(values, base, "values", columns = TRUE))
}

listed_filtration <- function(simplices, source) {
  filtration <- new_filtration(
    "simplicial", "simplices", source$base, length(simplices),
    by_simplex = TRUE, layers = listed_complex(read_simplices(simplices)),
    unit = unit_of(source$first), value_names = value_names(source$first)
  )
  add_fibers(filtration, source)
}

#' @rdname fibered_filtration
#' @export
fibered_lower_star <- function(simplices, values, base, superlevel = FALSE,
                               interpolate = c("vertices", "simplices")) {
  superlevel <- check_flag(superlevel, "superlevel")
  interpolate <- check_choice(interpolate, c("vertices", "simplices"), "interpolate")
  groups <- read_simplices(simplices)
  source <- per_vertex(values, base, "values", columns = TRUE)
  count <- highest_vertex(groups)
  check_value_count(source$first, count, "vertex", place_of(source, 1L))
  lower_star(groups, count, source, superlevel, interpolate == "simplices")
}

lower_star <- function(groups, count, source, superlevel = FALSE, by_simplex = FALSE,
                       unit = unit_of(source$first)) {
  layers <- closed_complex(groups, count, by_simplex)
  size <- if (by_simplex) count_simplices(layers) else count
  filtration <- new_filtration(
    "simplicial", "vertices", source$base, size, superlevel,
    by_simplex = by_simplex, layers = layers, unit = unit, value_names = value_names(source$first)
  )
  add_fibers(filtration, source)
}
