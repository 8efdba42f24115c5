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
#'   function. Or all of them in one object: a terra `SpatRaster` with a layer for each base vertex,
#'   or an array with one more dimension, which comes last. The map coordinates of a raster come
#'   back from [bundle_cells()]. Logical and raw values count as numbers. An array with more
#'   dimensions loses its last ones of extent 1.
#' @param missing What to do about pixels that only some images lack, such as those under clouds.
#'   `"drop"` leaves them out of all images, with a message.
#' @inheritParams fibered_filtration
#' @inherit fibered_filtration return
#' @family filtrations
#' @export
#' @examples
#' # Peaks and craters of a volcano as it is tilted
#' tilted <- function(slope) volcano + slope * row(volcano)
#' bundle <- pd_bundle(fibered_image(tilted, base_grid(slope = c(0, 1)), superlevel = TRUE))
#' bundle_diagrams(bundle, at = 0.3, min_persistence = 2)
fibered_image <- function(images, base, superlevel = FALSE, missing = c("error", "drop")) {
  superlevel <- check_flag(superlevel, "superlevel")
  missing <- check_choice(missing, c("error", "drop"), "missing")
  check_base(base)
  source <- per_vertex(list_layers(images, base), base, "images")
  unit <- unit_of(source$first)
  first <- as_image(source$first, place_of(source, 1L), unit)
  filtration <- new_filtration(
    "image", "image", base, length(first), superlevel,
    extent = image_extent(first), unit = unit, value_names = value_names(first),
    coordinates = if (inherits(source$first, "SpatRaster")) raster_coordinates(source$first)
  )
  filtration <- if (missing == "drop") {
    add_common_pixels(filtration, source)
  } else {
    add_fibers(filtration, source)
  }
  if (length(filtration$mask) == filtration$size) {
    fail(
      if (missing == "drop") {
        "{.arg images} has no pixel with a value in every image."
      } else {
        "{place_of(source, 1L)} has no pixel with a value."
      }
    )
  }
  filtration
}

# A list of the layers of a raster, or of the slices of an array along its last dimensions.
list_layers <- function(images, base) {
  if (inherits(images, "SpatRaster")) {
    need_package("terra", "Reading a raster")
    times <- as.character(terra::time(images))
    named <- length(base$types) == 1 && setequal(times, as.character(as.data.frame(base)[[1]]))
    return(stats::setNames(terra::as.list(images), if (named) times else names(images)))
  }
  if (!is.array(images) || is.list(images) || length(dim(images)) < 2) {
    return(images)
  }
  extent <- dim(images)
  sizes <- unname(vapply(as.data.frame(base), function(x) length(unique(x)), integer(1)))
  on_grid <- length(extent) > length(sizes) &&
    identical(unname(utils::tail(extent, length(sizes))), sizes)
  inner <- seq_len(length(extent) - if (on_grid && base$kind == "grid") length(sizes) else 1)
  size <- prod(extent[inner])
  unit <- attributes(images)[intersect(c("units", "class"), names(attributes(images)))]
  layers <- lapply(seq_len(length(images) / max(size, 1)), function(i) {
    layer <- array(
      unclass(images)[(i - 1) * size + seq_len(size)], extent[inner], dimnames(images)[inner]
    )
    if (inherits(images, c("units", "integer64"))) {
      `attributes<-`(layer, c(attributes(layer), unit))
    } else {
      layer
    }
  })
  stats::setNames(
    layers, if (length(inner) == length(extent) - 1) dimnames(images)[[length(extent)]]
  )
}

add_common_pixels <- function(filtration, source) {
  fibers <- lapply(seq_len(vertex_count(source$base)), function(vertex) {
    read_image(filtration, value_at(source, vertex), place_of(source, vertex))
  })
  lacking <- tabulate(unlist(lapply(fibers, missing_positions)), filtration$size)
  dropped <- sum(lacking > 0 & lacking < length(fibers))
  if (dropped > 0) {
    cli::cli_inform(
      "Dropped {dropped} of {sum(lacking < length(fibers))} pixels that {?is/are} missing
       somewhere.",
      class = "pdbundle_message_dropped"
    )
  }
  filtration[c("mask", "drops")] <- list(which(lacking > 0), TRUE)
  set_fibers(filtration, lapply(fibers, replace, filtration$mask, NA))
}
