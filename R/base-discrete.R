# The discrete axes of a base divide it into settings, which have no point in common.

# The setting of each vertex, numbered with the first discrete axis fastest.
vertex_settings <- function(base) {
  discrete <- base[["discrete"]]
  if (is.null(discrete)) {
    rep(1L, nrow(base$vertices))
  } else {
    row_ranks(base$vertices[, discrete, drop = FALSE])
  }
}

# The coordinates of each setting on the discrete axes, as a named list.
discrete_settings <- function(base) {
  settings <- distinct_rows(base$vertices[, base$discrete, drop = FALSE])
  lapply(seq_len(nrow(settings)), function(i) {
    stats::setNames(as.list(settings[i, ]), colnames(settings))
  })
}

# The `base` that is left where some discrete axes have given coordinates, and its `vertices` and
# `simplices` in the whole. A grid stays a grid, since its order is kept.
select_setting <- function(base, fixed) {
  axes <- match(names(fixed), names(base$types))
  vertices <- which(colSums(t(base$vertices[, axes, drop = FALSE]) != unlist(fixed)) == 0)
  simplices <- which(base$cells[, 1] %in% vertices)
  coordinates <- base$vertices[vertices, -axes, drop = FALSE]
  cells <- matrix(match(base$cells[simplices, ], vertices), length(simplices))
  copies <- match(original_vertices(base)[vertices[vertices > vertex_count(base)]], vertices)
  part <- if (base$kind == "grid") {
    new_base("grid", coordinates, base$types[-axes], cells, copies, ticks = base$ticks[-axes])
  } else {
    new_mesh(coordinates, base$types[-axes], cells, copies)
  }
  list(base = part, vertices = vertices, simplices = simplices)
}
