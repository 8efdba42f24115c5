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
  reader <- kind_of(filtration)$readers[[filtration$reader]]
  require_sound(is.function(reader))
  reader(filtration, value, what)
}

# Nothing can be interpolated between a number and infinity, so all fibers mask the same cells.
check_mask <- function(filtration, fiber, what) {
  mask <- kind_of(filtration)$masked_cells(fiber)
  odd <- c(setdiff(mask, filtration[["mask"]]), setdiff(filtration[["mask"]], mask))
  if (length(odd) > 0) {
    kind_of(filtration)$fail_mask(filtration, odd[1], what)
  }
  fiber
}

read_fibers <- function(filtration, source, vertices) {
  lapply(vertices, function(vertex) {
    read_fiber(filtration, value_at(source, vertex), place_of(source, vertex))
  })
}

# A function whose data would fill more than a chunk is kept, for pd_bundle() to call in turn.
add_fibers <- function(filtration, source) {
  count <- vertex_count(source$base)
  first <- list(call_reader(filtration, source$first, place_of(source, 1L)))
  filtration$mask <- kind_of(filtration)$masked_cells(first[[1]])
  if (is.function(source$data) && 8 * lengths(first) * count > chunk_bytes()) {
    filtration$deferred <- source[c("data", "arg")]
    return(set_fibers(filtration, c(first, vector("list", count - 1))))
  }
  set_fibers(filtration, c(first, read_fibers(filtration, source, seq_len(count)[-1])))
}

# From the fibers of the vertices that users see.
set_fibers <- function(filtration, fibers) {
  filtration$fibers <- fibers[original_vertices(filtration$base)]
  if (filtration$base$kind == "sphere") {
    warn_unless_heights(filtration)
  }
  filtration
}

# Over a sphere, values are linear in the unit vector, and so change sign with the direction.
has_heights <- function(filtration) {
  axes <- seq_len(length(filtration$fibers) / 2)
  opposite <- mapply(function(a, b) {
    length(a) == length(b) && isTRUE(all.equal(as.vector(a), -as.vector(b), tolerance = 1e-6))
  }, filtration$fibers[axes], filtration$fibers[-axes])
  all(opposite) && is.null(filtration[["absent"]])
}

# Whether it is of the heights of a complex, whose vertices then have coordinates.
is_shape <- function(filtration) {
  filtration$base$kind == "sphere" && filtration$reader == "vertices" && !filtration$by_simplex &&
    has_heights(filtration)
}

warn_unless_heights <- function(filtration) {
  if (!has_heights(filtration)) {
    warn(
      "{.fn base_sphere} is meant for heights, and this data is no height: it does not change sign
       with the direction. Between the axes it is scaled up by as much as
       {signif(sqrt(ncol(filtration$base$vertices)), 3)}.",
      i = "For data that depends on an angle, use {.fn axis_periodic} in {.fn base_grid}.",
      kind = "sphere"
    )
  }
}

# Makes sure that the fibers of some base vertices are at hand.
load_fibers <- function(filtration, vertices) {
  if (is_deferred(filtration)) {
    absent <- vertices[vapply(filtration$fibers[vertices], is.null, logical(1))]
    source <- c(filtration$deferred, list(base = filtration$base))
    filtration$fibers[absent] <- read_fibers(
      filtration, source, original_vertices(source$base)[absent]
    )
  }
  filtration
}

# The value of every cell at some base vertices.
cell_values <- function(bundle, filtration, vertices) {
  filtration$fibers <- load_fibers(filtration, vertices)$fibers[vertices]
  kind_of(filtration)$cell_values(bundle, filtration)
}

# The filtration over some base simplices, with only the data that they need. Only the core reads
# its base.
restrict_filtration <- function(filtration, simplices) {
  cells <- filtration$base$cells[simplices, , drop = FALSE]
  used <- sort(unique(as.vector(cells)))
  filtration$fibers <- load_fibers(filtration, used)$fibers[used]
  filtration[c("deferred", "estimator")] <- NULL
  filtration$base <- list(
    vertices = filtration$base$vertices[used, , drop = FALSE],
    cells = matrix(match(cells, used), nrow(cells))
  )
  filtration
}

filtration_lines <- function(filtration, class) {
  c(
    paste0("<", class, "> ", kind_of(filtration)$describe(filtration)),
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

check_threshold <- function(threshold, base, unit) {
  threshold <- check_number(threshold, "threshold", infinite = TRUE, unit = unit)
  if (base$kind == "sphere" && is.finite(threshold)) {
    fail("A {.arg threshold} cannot be used over a sphere, where values are rescaled.")
  }
  threshold
}

# The value at which an absent individual or edge waits.
absent_value <- function(threshold) {
  if (threshold > 0) min(2 * threshold, value_limit) else 1
}
