#' Filtrations of images
#'
#' Pixels are the vertices of a cubical complex, as in ripserr, and each edge, square and cube has
#' the greatest value of its pixels. Between base vertices, the diagram is that of the interpolated
#' image.
#'
#' A pixel that is `NA` in every image is a mask: it is left out, with all cubes that touch it.
#'
#' @inheritSection fibered_filtration Data per base vertex
#' @param images For each base vertex, a numeric vector, matrix or 3-D array, all of one size: a
#'   list or a function.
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
  first <- as_image(source$first, place_of(source, 1L))
  mask <- which(is_masked(first))
  if (length(mask) == length(first)) {
    fail("{place_of(source, 1L)} has no pixel with a value.")
  }
  filtration <- new_filtration(
    "image", "image", base, length(first), superlevel,
    extent = image_extent(first), mask = unname(mask)
  )
  add_fibers(filtration, source)
}

as_image <- function(value, what) {
  if (is.data.frame(value)) {
    return(numeric_matrix(value, what))
  }
  check_numeric(value, what)
  if (length(dim(value)) > 3) {
    fail("{what} has {length(dim(value))} dimensions; an image can have 3.")
  }
  expect_memory(64 * length(value), "Use smaller images.")
  value
}

image_extent <- function(image) {
  if (is.null(dim(image))) length(image) else unname(dim(image))
}

is_masked <- function(image) {
  is.na(image) & !is.nan(image)
}

read_image <- function(filtration, value, what) {
  value <- as_image(value, what)
  extent <- filtration$extent
  if (!identical(image_extent(value), extent)) {
    fail(
      "{what} is {paste(image_extent(value), collapse = ' x ')} pixels, but the first image is
       {paste(extent, collapse = ' x ')}."
    )
  }
  pixel <- function(i) paste0("pixel [", paste(arrayInd(i, extent), collapse = ", "), "]")
  mask <- filtration$mask
  if (length(mask) > 0 || anyNA(value)) {
    masked <- which(is_masked(value))
    odd <- c(setdiff(masked, mask), setdiff(mask, masked))
    if (length(odd) > 0) {
      fail(
        "{what} differs from the first image in being NA at {pixel(odd[1])}.",
        i = "A pixel is left out only if it is NA in every image."
      )
    }
  }
  check_values(if (length(mask) > 0) replace(value, mask, 0) else value, what, pixel)
  # A plain array of doubles is shared with the user, not copied.
  if (is.double(value) && all(names(attributes(value)) == "dim")) value else as.double(value)
}
