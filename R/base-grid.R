#' A base on a grid of parameters
#'
#' The base is the set of parameter values that a bundle covers. You give data for each combination
#' of the axes' values, which is a *vertex* of the base, and the data between them is interpolated.
#'
#' For linear interpolation, each box of the grid is divided into *simplices*: triangles if there
#' are two axes, tetrahedra if there are three, and so on. All of them share the diagonal from the
#' box's lowest corner to its highest.
#'
#' @param ... Named axes, each with two or more distinct values in any order. They may be numbers,
#'   `Date`s, `POSIXct` times or `difftime`s, and results keep their names and classes. An axis may
#'   also come from [axis_log()], [axis_periodic()] or [axis_discrete()]. Up to six can be
#'   continuous.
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
  new_grid(Map(as_axis, axes, paste("Axis", quoted(names(axes)))))
}

new_grid <- function(axes) {
  types <- lapply(axes, `[[`, "type")
  ticks <- lapply(axes, function(axis) c(axis$coordinates, axis_of(axis$type)[["end"]]))
  discrete <- seq_along(axes) %in% axes_of_kind(list(types = types), "discrete")
  check_base_dimension(max(sum(!discrete), 1))
  if (length(axes) > parameter_limit) {
    fail("There are {length(axes)} axes; a base can have {parameter_limit}.")
  }
  expect_memory(
    prod(lengths(ticks)) * (factorial(sum(!discrete) + 1) * 24 + 16 * length(axes)),
    "Use fewer values on the axes."
  )
  vertices <- as.matrix(expand.grid(ticks, KEEP.OUT.ATTRS = FALSE))
  mesh <- separate_copies(vertices, types, grid_cells(ticks, discrete))
  new_base(
    "grid", mesh$vertices, types, mesh$cells, mesh$copies, ticks = unname(lapply(ticks, sort))
  )
}

# A simplex climbs from the lowest corner of its box along one continuous axis after another. The
# core relies on this order of simplices and vertices: see src/geometry/base.h.
grid_cells <- function(ticks, discrete) {
  steps <- cumprod(c(1, lengths(ticks)))[seq_along(ticks)]
  offsets <- function(positions, steps) {
    Reduce(function(sum, axis) outer(sum, axis, "+"), Map(`*`, positions, steps), 0)
  }
  vertex <- 1 + offsets(lapply(ticks, function(axis) order(axis) - 1), steps)
  boxes <- lapply(lengths(ticks) - !discrete, function(count) seq_len(count) - 1)
  lowest <- 1 + offsets(boxes[order(discrete)], steps[order(discrete)])
  climbs <- if (all(discrete)) {
    cbind(c(0, 0))
  } else {
    apply(permutations(sum(!discrete)), 1, function(order) cumsum(c(0, steps[!discrete][order])))
  }
  matrix(vertex[as.vector(outer(climbs, lowest, "+"))], ncol = nrow(climbs), byrow = TRUE)
}
