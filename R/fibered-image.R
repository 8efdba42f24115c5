#' Filtrations of images
#'
#' Pixels are the vertices of a cubical complex, as in ripserr, and each edge, square and cube has
#' the greatest value of its pixels. Between base vertices, the diagram is that of the interpolated
#' image.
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

as_image <- function(value, what, unit) {
  if (is.data.frame(value)) {
    return(numeric_matrix(value, what, unit))
  }
  if (is.atomic(value)) {
    expect_memory(64 * length(value), "Use smaller images.")
  }
  value <- read_numbers(value, what, unit, logical = TRUE)
  extent <- dim(value)
  if (length(extent) <= 3) {
    return(value)
  }
  if (sum(extent != 1) > 3) {
    fail("{what} has {length(extent)} dimensions; an image can have 3.")
  }
  single <- utils::tail(which(extent == 1), length(extent) - 3)
  array(value, extent[-single], dimnames(value)[-single])
}

image_extent <- function(image) {
  if (is.null(dim(image))) length(image) else unname(dim(image))
}

pixel_place <- function(extent) {
  function(i) paste0("pixel [", paste(arrayInd(i, extent), collapse = ", "), "]")
}

read_image <- function(filtration, value, what) {
  value <- align_names(as_image(value, what, filtration[["unit"]]), filtration[["value_names"]])
  extent <- filtration$extent
  if (!identical(image_extent(value), extent)) {
    fail(
      "{what} is {paste(image_extent(value), collapse = ' x ')} pixels, but the first image is
       {paste(extent, collapse = ' x ')}."
    )
  }
  if (!all(is.finite(range(value, 0)))) {
    value[which(value == never_value(filtration))] <- NA
  }
  check_values(
    if (anyNA(value)) replace(value, is.na(value), 0) else value, what, pixel_place(extent)
  )
  # A plain array of doubles is shared with the user, not copied.
  if (is.double(value) && all(names(attributes(value)) == "dim")) value else as.double(value)
}
