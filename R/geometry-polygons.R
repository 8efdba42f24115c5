#' How the base is divided: polygons and their templates
#'
#' Each birth and each death is the value of some cell, such as a pixel or an edge. As the
#' parameters change a little, the values change but the cells stay the same. These functions show
#' where they do not: they divide the base into the regions within which the diagram has one
#' formula.
#'
#' The *template* at a point is the list of each bar's birth cell and death cell. A *polygon* is a
#' connected region with one template, as large as it can be. The three functions give
#' the same polygon numbers for the same `dimension`, `min_persistence` and `merge`.
#'
#' The base must be a curve or a surface; [bundle_slice()] makes one from a larger base. A new
#' polygon starts wherever any one bar changes its cells, so real data has millions of them. A
#' request past the [memory limit][pdbundle-options] is refused early: ask for one degree, or raise
#' `min_persistence`. Each call computes them anew.
#'
#' Where several cells have the same value, any of them may be named. Two neighbouring regions are
#' one polygon if the cells named for one of them also give the right births and deaths in the
#' other.
#'
#' On a sphere, the edges of polygons are arcs of great circles. The true edge where a bar falls to
#' `min_persistence` has another shape, so it is approximated: on the arcs that are drawn, the bar's
#' length is at most 0.5% below `min_persistence`. A
#' polygon that covers a closed surface has no corner, and so no row in `bundle_polygons()`.
#'
#' @inheritParams bundle_diagrams
#' @param merge `FALSE` gives convex parts of the polygons, each within one base simplex. Under
#'   `method = "arrangement"` they are exactly the polygons of Hickok's paper, on which the order of
#'   all simplices is constant; `min_persistence` and a threshold may divide them further.
#' @return Data frames.
#'
#'   * `bundle_polygons()`: `polygon`, `ring` and the parameters, with a corner in each row, in
#'     order and without repeating the first. Ring 1 is the outline and the others are holes, as
#'     `geom_polygon(aes(group = polygon, subgroup = ring))` expects. On a surface that is not flat,
#'     ring 1 is the longest. Over one parameter, a polygon is the two ends of an interval.
#'   * `bundle_templates()`: `polygon`, `dimension`, `birth_cell` and `death_cell`, which is `NA`
#'     for a class that never dies. See [bundle_cells()].
#'   * `bundle_locate()`: `point`, the row of `at`, and its `polygon`. A point on an edge gets one
#'     of the polygons that meet there.
#' @family geometry
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(0, 1), north = c(0, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' head(bundle_polygons(bundle, dimension = 1, min_persistence = 5))
#' head(bundle_templates(bundle, dimension = 1, min_persistence = 5))
#' bundle_locate(bundle, c(east = 0.2, north = 0.5), dimension = 1, min_persistence = 5)
bundle_polygons <- function(bundle, dimension = NULL, min_persistence = 0, merge = TRUE) {
  trace_polygons(bundle_request(bundle, dimension, min_persistence), merge)
}

# With `faces`, the rings of a polygon are its convex parts.
trace_polygons <- function(request, merge = TRUE, faces = FALSE) {
  found <- call_overlay(C_polygons, c(request, faces = faces), merge)
  base <- request$bundle$filtration$base
  corners <- new_table(c(found[c("polygon", "ring")], as_parameters(found$parameters, base)))
  if (base_dimension(base) > 0) {
    return(corners)
  }
  # Each setting is a polygon, with one corner.
  new_table(c(
    list(polygon = seq_len(nrow(base$cells)), ring = rep(1L, nrow(base$cells))), as.data.frame(base)
  ))
}

#' @rdname bundle_polygons
#' @export
bundle_templates <- function(bundle, dimension = NULL, min_persistence = 0, merge = TRUE) {
  found <- call_overlay(C_templates, bundle_request(bundle, dimension, min_persistence), merge)
  new_table(c(found[c("polygon", "dimension")], as_cell_columns(found, bundle)))
}

#' @rdname bundle_polygons
#' @export
bundle_locate <- function(bundle, at = NULL, dimension = NULL, min_persistence = 0, merge = TRUE,
                          outside = c("error", "drop")) {
  request <- point_request(bundle, at, dimension, min_persistence, outside)
  polygon <- call_overlay(C_find_polygons, request, merge)
  new_table(list(point = which(!is.na(polygon)), polygon = polygon[!is.na(polygon)]))
}

call_overlay <- function(routine, request, merge) {
  filtration <- request$bundle$filtration
  if (base_dimension(filtration$base) > 2) {
    fail(
      "Polygons need a curve or a surface, but the base has dimension
       {base_dimension(filtration$base)}.",
      i = "Fix some parameters with {.fn bundle_slice}."
    )
  }
  request$merge <- check_flag(merge, "merge")
  request$filtration <- if (!is_deferred(filtration)) filtration
  call_core(
    routine, request,
    "The overlay of all sheets is too large. Ask for one {.arg dimension}, or raise
     {.arg min_persistence}."
  )
}
