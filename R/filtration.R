# A filtration is a description that is the same everywhere, and a fiber of numbers for each base
# vertex. read_fiber() makes a fiber from what the user gave for one vertex.

new_filtration <- function(kind, reader, base, size, superlevel = FALSE, threshold = Inf,
                           by_simplex = FALSE, ...) {
  new_object(
    list(
      kind = kind,
      reader = reader,
      base = base,
      size = as.integer(size),
      superlevel = superlevel,
      threshold = threshold,
      by_simplex = by_simplex,
      ...,
      fibers = list()
    ),
    "pd_filtration"
  )
}

# `what` names the data and its place. It is evaluated only for an error.
read_fiber <- function(filtration, value, what) {
  check_mask(filtration, call_reader(filtration, value, what), what)
}

call_reader <- function(filtration, value, what) {
  reader <- switch(filtration$reader,
    simplices = read_simplex_values,
    vertices = read_vertex_values,
    tda = read_tda_values,
    image = read_image,
    cloud = read_cloud,
    fail("This filtration is a slice, and takes no further data.")
  )
  reader(filtration, value, what)
}

# The cells that never enter the filtration. A fiber holds NA for them, or Inf for a Rips edge.
masked_cells <- function(filtration, fiber) {
  if (filtration$kind == "rips") {
    if (is.matrix(fiber)) integer() else which(fiber == Inf)
  } else {
    if (anyNA(fiber)) which(is.na(as.vector(fiber))) else integer()
  }
}

# Nothing can be interpolated between a number and infinity.
check_mask <- function(filtration, fiber, what) {
  mask <- masked_cells(filtration, fiber)
  odd <- c(setdiff(mask, filtration[["mask"]]), setdiff(filtration[["mask"]], mask))[1]
  if (is.na(odd)) {
    return(fiber)
  }
  switch(filtration$kind,
    rips = fail(
      "{what} differs from the first cloud in having an infinite distance between
       {pair_place(filtration$size)(odd)}.",
      i = "Give a finite {.arg threshold}, above which such an edge can wait."
    ),
    image = fail(
      "{what} differs from the first image in being infinite, NaN or NA at
       {pixel_place(filtration$extent)(odd)}.",
      i = "A pixel is left out only if it is so in every image. Make it NA in all, or give it a
           finite value in all."
    ),
    simplicial = fail(
      "{what} differs from the first base vertex in being infinite at
       {if (filtration$by_simplex) 'simplex' else 'vertex'} {odd}.",
      i = "A cell is left out only if it is infinite at every base vertex. Otherwise give it a
           finite value that comes after all others."
    )
  )
}

# Data per base vertex, with its first element at hand. A function is called once per vertex.
per_vertex <- function(data, base, arg, columns = FALSE) {
  check_base(base)
  count <- nrow(base$vertices)
  if (columns && is.matrix(data) && !is.list(data)) {
    data <- lapply(table_columns(data), stats::setNames, rownames(data))
  }
  if (!is.function(data) && (!is.list(data) || (is.data.frame(data) && !columns))) {
    fail(
      "{.arg {arg}} must be a function, or a list with an element for each base vertex, not
       {describe(data)}.",
      i = if (length(dim(data)) > 2) "{.fn asplit} makes a list of the slices of an array."
    )
  }
  if (!is.function(data) && length(data) != count) {
    fail(
      "{.arg {arg}} has data for {length(data)} base vert{?ex/ices}, but the base has {count}.",
      i = "{.code as.data.frame(base)} lists the vertices in order."
    )
  }
  if (!is.function(data) && !is.null(names(data))) {
    data <- .subset(data, order_by_names(names(data), base, arg))
  }
  source <- list(data = data, base = base, arg = arg)
  source["first"] <- list(value_at(source, 1L))
  source
}

value_at <- function(source, vertex) {
  if (vertex == 1L && "first" %in% names(source)) {
    return(source$first)
  }
  if (!is.function(source$data)) {
    return(source$data[[vertex]])
  }
  withCallingHandlers(
    do.call(source$data, as_parameters(as.list(source$base$vertices[vertex, ]), source$base)),
    error = function(cause) {
      fail("{place_of(source, vertex)} could not be computed.", parent = cause)
    }
  )
}

place_of <- function(source, vertex) {
  where <- if (is.null(source$between)) {
    vertex_label(source$base, vertex)
  } else {
    format_setting(source$base$vertices[vertex, ], source$base)
  }
  paste(quoted(source$arg), "at", where)
}

read_fibers <- function(filtration, source, vertices) {
  lapply(vertices, function(vertex) {
    read_fiber(filtration, value_at(source, vertex), place_of(source, vertex))
  })
}

# The bytes of data from a function that are held at one time.
chunk_bytes <- function() {
  min(memory_limit() / 32, 2^28)
}

# A function whose data would fill more than a chunk is kept, for pd_bundle() to call in turn.
add_fibers <- function(filtration, source) {
  count <- nrow(source$base$vertices)
  first <- list(call_reader(filtration, source$first, place_of(source, 1L)))
  filtration$mask <- masked_cells(filtration, first[[1]])
  if (is.function(source$data) && 8 * lengths(first) * count > chunk_bytes()) {
    filtration$fibers <- c(first, vector("list", count - 1))
    filtration$deferred <- source[c("data", "arg")]
  } else {
    filtration$fibers <- c(first, read_fibers(filtration, source, seq_len(count)[-1]))
  }
  filtration
}

is_deferred <- function(filtration) {
  !is.null(filtration[["deferred"]])
}

# Makes sure that the fibers of some base vertices are at hand.
load_fibers <- function(filtration, vertices) {
  if (is_deferred(filtration)) {
    absent <- vertices[vapply(filtration$fibers[vertices], is.null, logical(1))]
    source <- c(filtration$deferred, list(base = filtration$base))
    filtration$fibers[absent] <- read_fibers(filtration, source, absent)
  }
  filtration
}

# The filtration over some base simplices, with only the data that they need. Only the core reads
# its base.
restrict_filtration <- function(filtration, simplices) {
  cells <- filtration$base$cells[simplices, , drop = FALSE]
  used <- sort(unique(as.vector(cells)))
  filtration$fibers <- load_fibers(filtration, used)$fibers[used]
  filtration$deferred <- NULL
  filtration$base <- list(
    vertices = filtration$base$vertices[used, , drop = FALSE],
    cells = matrix(match(cells, used), nrow(cells))
  )
  filtration
}

filtration_summary <- function(filtration) {
  sets <- if (filtration$superlevel) "superlevel sets" else "sublevel sets"
  switch(filtration$kind,
    rips = paste("Rips complexes of", counted(filtration$size, "point")),
    image = paste(sets, "of an image of", paste(filtration$extent, collapse = " x "), "pixels"),
    simplicial = paste(
      sets, "of a complex of", counted(count_simplices(filtration$layers), "simplex", "simplices")
    )
  )
}

filtration_lines <- function(filtration, class) {
  c(
    paste0("<", class, "> ", filtration_summary(filtration)),
    paste0("Base: ", base_extent(filtration$base), " (", base_size(filtration$base), ")"),
    if (!is.null(filtration[["unit"]])) paste("Unit of births and deaths:", filtration$unit),
    if (is.finite(filtration$threshold)) {
      paste0("Threshold: ", format(filtration$threshold), " (a class alive there has death Inf)")
    }
  )
}

#' @export
print.pd_filtration <- function(x, ...) {
  check_filtration(x, "x")
  writeLines(filtration_lines(x, "pd_filtration"))
  invisible(x)
}
