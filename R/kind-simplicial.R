# The filtration of a listed complex: reading its data, and what its cells are.

check_value_count <- function(value, count, cell, what) {
  if (length(value) != count) {
    fail("{what} has {length(value)} value{?s}, but needs {count}: one for each {cell}.")
  }
}

read_values <- function(filtration, value, count, cell, what) {
  value <- read_numbers(value, what, filtration[["unit"]], logical = TRUE)
  check_value_count(value, count, cell, what)
  value <- as.double(align_names(value, filtration[["value_names"]]))
  never <- which(value == never_value(filtration))
  check_values(replace(value, never, 0), what, function(i) paste(cell, i))
  value
}

mask_infinite <- function(value) {
  replace(value, is.infinite(value), NA)
}

read_simplex_values <- function(filtration, value, what) {
  value <- read_values(filtration, value, filtration$size, "simplex", what)
  rising <- if (filtration$superlevel) -value else value
  for (q in seq_along(filtration$layers)[-1]) {
    layer <- filtration$layers[[q]]
    own <- rep(layer$generators + 1L, each = q)
    face <- filtration$layers[[q - 1]]$generators[as.vector(layer$faces) + 1L] + 1L
    early <- which(rising[own] < rising[face])[1]
    if (!is.na(early)) {
      fail(
        "{what} gives simplex {own[early]},
         {format_simplex(layer$vertices[, (early - 1) %/% q + 1])},
         the value {value[own[early]]}, but its face, simplex {face[early]}, has
         {value[face[early]]}.",
        i = "A simplex cannot come before its faces."
      )
    }
  }
  mask_infinite(value)
}

read_vertex_values <- function(filtration, value, what) {
  count <- ncol(filtration$layers[[1]]$vertices)
  value <- mask_infinite(read_values(filtration, value, count, "vertex", what))
  if (!filtration$by_simplex) {
    return(value)
  }
  latest <- if (filtration$superlevel) pmin else pmax
  unlist(lapply(filtration$layers, function(layer) {
    do.call(latest, lapply(seq_len(nrow(layer$vertices)), function(i) value[layer$vertices[i, ]]))
  }))
}

as_tda_filtration <- function(value, what) {
  if (!is.list(value) || !is.list(value[["cmplx"]]) || !rlang::is_bool(value[["increasing"]])) {
    fail("{what} must be a list with {.field cmplx}, {.field values} and {.field increasing}.")
  }
  value
}

read_tda_values <- function(filtration, value, what) {
  value <- as_tda_filtration(value, what)
  if (value$increasing == filtration$superlevel) {
    fail("{what} differs from the first filtration in {.field increasing}.")
  }
  given <- read_values(filtration, value[["values"]], length(value$cmplx), "simplex", what)
  groups <- by_size(read_simplices(value$cmplx, "cmplx", repeats = "keep"))
  values <- double(filtration$size)
  common <- 0
  for (q in seq_len(min(length(groups), length(filtration$layers)))) {
    layer <- filtration$layers[[q]]
    earliest <- order(given[groups[[q]]$number], decreasing = filtration$superlevel)
    rows <- earliest[match_rows(t(layer$vertices), groups[[q]]$sorted[earliest, , drop = FALSE])]
    values[layer$generators + 1L] <- given[groups[[q]]$number[rows]]
    common <- common + sum(!is.na(rows))
  }
  count <- sum(vapply(groups, function(group) max(row_ranks(group$sorted), 0L), integer(1)))
  wanted <- count_simplices(filtration$layers)
  if (common != wanted || count != wanted) {
    fail(
      "{what} has {count} simplices, and {common} of the {wanted} of the first filtration.",
      i = "All must be on one complex. For point clouds, use {.fn fibered_rips}."
    )
  }
  read_simplex_values(filtration, values, what)
}

listed_columns <- function(cell, filtration) {
  vertices <- matrix(NA_integer_, filtration$size, length(filtration$layers))
  for (layer in filtration$layers) {
    vertices[as.vector(layer$generators) + 1L, seq_len(nrow(layer$vertices))] <- t(layer$vertices)
  }
  simplex_columns(vertices[cell, , drop = FALSE])
}

is_sound_layer <- function(layer, size, cells) {
  is.list(layer) && is_matrix_of(layer[["vertices"]], "integer") &&
    is_matrix_of(layer[["generators"]], "integer") &&
    identical(dim(layer$vertices), c(size, ncol(layer$generators))) &&
    all(is_whole(range(layer$generators, 0), 0, cells - 1))
}

simplicial_kind <- list(
  readers = list(
    simplices = read_simplex_values, vertices = read_vertex_values, tda = read_tda_values
  ),
  describe = function(filtration) {
    size <- counted(count_simplices(filtration$layers), "simplex", "simplices")
    paste(level_sets(filtration), "of a complex of", size)
  },
  advice = "Use a smaller complex, a lower {.arg max_dimension}, or a finer base.",
  is_sound = function(filtration) {
    layers <- filtration[["layers"]]
    is.list(layers) &&
      length(layers) > 0 &&
      all(mapply(is_sound_layer, layers, seq_along(layers), filtration$size)) &&
      all(lengths(held_fibers(filtration)) == filtration$size)
  },
  masked_cells = function(fiber) missing_positions(fiber),
  fail_mask = function(filtration, cell, what) {
    fail(
      "{what} differs from the first base vertex in being infinite at
       {if (filtration$by_simplex) 'simplex' else 'vertex'} {cell}.",
      i = "A cell is left out only if it is infinite at every base vertex. Otherwise give it a
           finite value that comes after all others."
    )
  },
  for_degree = function(filtration, degree) filtration,
  count_cells = function(bundle) bundle$filtration$size,
  cell_columns = function(bundle, cell) {
    if (bundle$filtration$by_simplex) {
      listed_columns(cell, bundle$filtration)
    } else {
      list(vertex = cell)
    }
  },
  cell_values = function(bundle, filtration) lapply(filtration$fibers, as.vector),
  vertex_columns = function(here, vertex) {
    vertex <- here$filtration$layers[[1]]$vertices[vertex]
    c(list(vertex = vertex), lapply(here$shape, `[`, vertex))
  },
  picture = function(here) complex_picture(here),
  level_name = function(filtration) if (is_shape(filtration)) "height" else "value",
  for_blending = identity,
  as_fiber = function(filtration, values) values
)
