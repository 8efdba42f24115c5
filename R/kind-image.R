# The filtration of an image: reading its data, and what its cells are.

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

pixel_columns <- function(cell, extent) {
  columns <- table_columns(arrayInd(cell, extent))
  stats::setNames(columns, c("row", "column", "slice")[seq_along(extent)])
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
      all(lengths(held_fibers(filtration)) == filtration$size)
  },
  masked_cells = function(fiber) missing_positions(fiber),
  fail_mask = function(filtration, cell, what) {
    fail(
      "{what} differs from the first image in being infinite, NaN or NA at
       {pixel_place(filtration$extent)(cell)}.",
      i = "A pixel is left out only if it is so in every image. Make it NA in all, or give it a
           finite value in all."
    )
  },
  count_cells = function(bundle) bundle$filtration$size,
  cell_columns = function(bundle, cell) pixel_columns(cell, bundle$filtration$extent),
  cell_values = function(bundle, filtration) lapply(filtration$fibers, as.vector)
)
