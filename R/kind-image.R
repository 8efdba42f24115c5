# The filtration of an image: reading its data, and what its cells are.

as_image <- function(value, what, unit) {
  if (inherits(value, "SpatRaster")) {
    if (terra::nlyr(value) != 1) {
      fail("{what} has {terra::nlyr(value)} layers, and must have one.")
    }
    expect_memory(64 * terra::ncell(value), "Use smaller rasters.")
    return(matrix(as.double(terra::values(value)), terra::nrow(value), byrow = TRUE))
  }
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
  if (inherits(value, "SpatRaster")) {
    check_same_map(value, filtration[["coordinates"]], what)
  }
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
  if (isTRUE(filtration[["drops"]])) {
    value[filtration$mask] <- NA
  }
  # A plain array of doubles is shared with the user, not copied.
  if (is.double(value) && all(names(attributes(value)) == "dim")) value else as.double(value)
}

pixel_columns <- function(cell, extent) {
  columns <- table_columns(arrayInd(cell, extent))
  stats::setNames(columns, c("row", "column", "slice")[seq_along(extent)])
}

# `coordinates` has, under each name, an `axis` of the image and the `ticks` along it.
pixel_coordinates <- function(indices, coordinates) {
  lapply(coordinates, function(coordinate) coordinate$ticks[indices[[coordinate$axis]]])
}

are_sound_coordinates <- function(coordinates, extent) {
  is_sound <- function(x) {
    is.list(x) && length(x[["axis"]]) == 1 && are_indices(x$axis, length(extent)) &&
      is.double(x[["ticks"]]) && length(x$ticks) == extent[x$axis]
  }
  is.null(coordinates) || (rlang::is_named(coordinates) && all(vapply(coordinates, is_sound, NA)))
}

raster_coordinates <- function(raster) {
  list(
    x = list(axis = 2L, ticks = terra::xFromCol(raster, seq_len(terra::ncol(raster)))),
    y = list(axis = 1L, ticks = terra::yFromRow(raster, seq_len(terra::nrow(raster))))
  )
}

check_same_map <- function(raster, coordinates, what) {
  if (
    !is.null(coordinates) &&
      !isTRUE(all.equal(raster_coordinates(raster), coordinates, tolerance = 1e-9))
  ) {
    fail(
      "{what} has another extent or resolution than the first raster.",
      i = "Bring it onto the first with {.fn terra::resample}."
    )
  }
}

image_kind <- list(
  readers = list(image = read_image),
  describe = function(filtration) {
    size <- paste(filtration$extent, collapse = " x ")
    paste(level_sets(filtration), "of an image of", size, "pixels")
  },
  advice = "Use smaller images, a lower {.arg max_dimension}, or a finer base.",
  is_sound = function(filtration) {
    extent <- filtration[["extent"]]
    is.integer(extent) && length(extent) %in% 1:3 && prod(extent) == filtration$size &&
      all(lengths(held_fibers(filtration)) == filtration$size) &&
      are_sound_coordinates(filtration[["coordinates"]], extent)
  },
  masked_cells = function(fiber) missing_positions(fiber),
  fail_mask = function(filtration, cell, what) {
    fail(
      "{what} differs from the first image in being infinite, NaN or NA at
       {pixel_place(filtration$extent)(cell)}.",
      i = "A pixel is left out only if it is so in every image. {.code missing = \"drop\"} leaves
           out the pixels that any image lacks."
    )
  },
  for_degree = function(filtration, degree) filtration,
  count_cells = function(bundle) bundle$filtration$size,
  cell_columns = function(bundle, cell) {
    indices <- pixel_columns(cell, bundle$filtration$extent)
    c(indices, pixel_coordinates(indices, bundle$filtration[["coordinates"]]))
  },
  cell_values = function(bundle, filtration) lapply(filtration$fibers, as.vector),
  vertex_columns = function(here, vertex) {
    indices <- pixel_columns(vertex, here$filtration$extent)
    c(list(vertex = vertex), indices, pixel_coordinates(indices, here$filtration[["coordinates"]]))
  },
  picture = function(here) image_picture(here),
  level_name = function(filtration) {
    switch(c(filtration[["estimator"]]$kind, "none")[1],
      kde = "density",
      dtm = "distance to measure",
      "value"
    )
  },
  for_blending = identity,
  as_fiber = function(filtration, values) values
)
