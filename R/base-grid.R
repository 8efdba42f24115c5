#' A base on a grid of parameters
#'
#' The base is the set of parameter values that a bundle covers. You give data for each combination
#' of the axes' values, which is a *vertex* of the base, and the data between them is interpolated.
#'
#' For linear interpolation, each box of the grid is divided into *simplices*: triangles if there
#' are two axes, tetrahedra if there are three, and so on. All of them share the diagonal from the
#' box's lowest corner to its highest.
#'
#' @param ... One to six named axes, each with two or more distinct values in any order. They may be
#'   numbers, `Date`s, `POSIXct` times or `difftime`s, and results keep their names and classes.
#' @return A base, of class `pd_base`. `as.data.frame()` gives its vertices in the order in which
#'   the `fibered_*()` functions expect data. For a grid that is the order of [expand.grid()].
#' @family bases
#' @export
#' @examples
#' base <- base_grid(time = c(0, 1, 2), repulsion = c(0.5, 0.9))
#' base
#' as.data.frame(base)
base_grid <- function(...) {
  axes <- rlang::list2(...)
  check_parameter_names(rlang::names2(axes), "The axes")
  new_grid(axes, Map(parameter_type, axes, paste("Axis", quoted(names(axes)))))
}

new_grid <- function(axes, types) {
  check_base_dimension(length(axes))
  labels <- paste("Axis", quoted(names(axes)))
  expect_memory(
    prod(lengths(axes)) * factorial(length(axes) + 1) * 24,
    "Use fewer values on the axes."
  )
  axes <- Map(read_axis, axes, types, labels)
  vertices <- as.matrix(expand.grid(axes, KEEP.OUT.ATTRS = FALSE))
  new_base("grid", vertices, types, grid_cells(axes), ticks = unname(lapply(axes, sort)))
}

read_axis <- function(values, type, what) {
  numbers <- parameter_numbers(values, type, what)
  check_values(numbers, what)
  if (length(numbers) < 2) {
    fail(
      "{what} has {length(numbers)} value{?s}, and needs two or more.",
      i = "Leave out a parameter that does not vary."
    )
  }
  repeated <- anyDuplicated(numbers)
  if (repeated > 0) {
    fail("{what} repeats the value {format(values[repeated])} at position {repeated}.")
  }
  numbers
}

# A simplex climbs from the lowest corner of its box along one axis after another. The core
# relies on this order of simplices and vertices: see src/geometry/base.h.
grid_cells <- function(axes) {
  sizes <- lengths(axes)
  steps <- cumprod(c(1, sizes))[seq_along(sizes)]
  offsets <- function(positions) {
    Reduce(function(sum, axis) outer(sum, axis, "+"), Map(`*`, positions, steps))
  }
  vertex <- 1 + offsets(lapply(axes, function(axis) order(axis) - 1))
  lowest <- 1 + offsets(lapply(sizes, function(size) seq_len(size - 1) - 1))
  climbs <- apply(permutations(length(axes)), 1, function(order) cumsum(c(0, steps[order])))
  matrix(vertex[as.vector(outer(climbs, lowest, "+"))], ncol = length(axes) + 1, byrow = TRUE)
}
