#' Filtrations of images
#'
#' Gives the diagrams of images, volumes or series that depend on parameters. At each level, the
#' shape consists of the pixels whose value is at most that level, or with `superlevel` at least
#' that level. Between base vertices, the diagram is that of the interpolated image.
#'
#' Two pixels are connected if they share a side, and not if they only share a corner. In technical
#' terms, pixels are the vertices of a cubical complex, as in ripserr, and each edge, square and
#' cube has the greatest value of its pixels.
#'
#' A pixel that is `NA` or `NaN` in every image is a mask: it is left out, with all cubes that touch
#' it. So is one that is `Inf` in every image, or `-Inf` for superlevel sets.
#'
#' @inheritSection fibered_filtration Data per base vertex
#' @param images For each base vertex, a vector, matrix or 3-D array, all of one size: a list or a
#'   function. Logical and raw values count as numbers. An array with more dimensions loses its last
#'   ones of extent 1.
#' @inheritParams fibered_filtration
#' @inherit fibered_filtration return
#' @family filtrations
#' @export
#' @examples
#' # Peaks and craters of a volcano as it is tilted
#' tilted <- function(slope) volcano + slope * row(volcano)
#' bundle <- pd_bundle(fibered_image(tilted, base_grid(slope = c(0, 1)), superlevel = TRUE))
#' bundle_diagrams(bundle, at = 0.3, min_persistence = 2)
fibered_image <- function(images, base, superlevel = FALSE) {
  superlevel <- check_flag(superlevel, "superlevel")
  source <- per_vertex(images, base, "images")
  unit <- unit_of(source$first)
  first <- as_image(source$first, place_of(source, 1L), unit)
  filtration <- new_filtration(
    "image", "image", base, length(first), superlevel,
    extent = image_extent(first), unit = unit, value_names = value_names(first)
  )
  if (all(is.na(read_image(filtration, first, place_of(source, 1L))))) {
    fail("{place_of(source, 1L)} has no pixel with a value.")
  }
  add_fibers(filtration, source)
}
