# The filtration of all lines through a bifiltration. It is a listed complex in which each cell has
# two functions, one for each of its `grades`. A grade is a value of the data less the first of its
# `scales`, divided by the second.
#
# For function-Rips, `edges` has the two ends and the function of x of each edge, counted from 0.
# The `layers` then hold only the points, until a build adds what edge collapse leaves.

# The layers of a complex in which a cell enters with its last face, from the functions of its
# vertices. `lengths` gives the edges their own functions of x.
graded_layers <- function(x, y, faces = list(), lengths = NULL) {
  layers <- list(list(faces = matrix(0L, 0, length(x)), generators = unname(rbind(x, y))))
  for (own in faces) {
    below <- layers[[length(layers)]]$generators
    latest <- function(axis) {
      do.call(pmax, table_columns(t(matrix(below[axis, own + 1L], nrow(own)))))
    }
    first <- if (length(layers) == 1 && !is.null(lengths)) lengths else latest(1)
    layers <- c(
      layers, list(list(faces = own, generators = matrix(c(first, latest(2)), 2, byrow = TRUE)))
    )
  }
  layers
}

collapsed_layers <- function(filtration, degree) {
  points <- filtration$layers[[1]]$generators
  edges <- filtration$edges
  latest <- pmax(points[2, edges[1, ] + 1L], points[2, edges[2, ] + 1L])
  arguments <- list(
    points = ncol(points), ends = edges[1:2, , drop = FALSE], dimension = degree + 1L,
    grades = as.double(rbind(edges[3, ], latest))
  )
  faces <- call_core(C_collapsed_faces, arguments, kind_of(filtration)$advice)
  faces <- Map(matrix, faces, seq_along(faces) + 1)
  kept <- match_rows(sort_within_rows(t(faces[[1]])), t(arguments$ends))
  graded_layers(points[1, ], points[2, ], faces, edges[3, kept])
}

# Below this range x decides the order of all cells on every line, and above it y does. The margin
# keeps the two from tying at its ends.
offset_range <- function(grades) {
  ends <- c(min(grades$x, 0) - max(grades$y, 0), max(grades$x, 0) - min(grades$y, 0)) / 2
  if (ends[1] < ends[2]) ends + c(-1, 1) * diff(ends) / 32 else c(-1, 1)
}

tilt_weights <- function(tilt) {
  pmin(1, 1 + c(tilt, -tilt))
}

with_offsets <- function(filtration, offsets) {
  filtration$base <- base_grid(tilt = c(-1, 0, 1), offset = offsets)
  fibers <- Map(function(tilt, offset) {
    weights <- tilt_weights(tilt)
    values <- c(
      weights[1] * filtration$grades$x - offset, weights[2] * filtration$grades$y + offset
    )
    check_values(values, "The sum of `x` and `y`")
    values
  }, filtration$base$vertices[, 1], filtration$base$vertices[, 2])
  set_fibers(filtration, unname(fibers))
}

# Values of the data, from grades along one axis.
plane_values <- function(filtration, axis, grades) {
  filtration$scales[[axis]][1] + filtration$scales[[axis]][2] * grades
}

is_graded_layer <- function(layer, below, grades) {
  is.list(layer) &&
    is_matrix_of(layer[["faces"]], "integer") &&
    all(is_whole(layer$faces, 0, below - 1)) &&
    is_matrix_of(layer[["generators"]], "integer") &&
    identical(dim(layer$generators), c(2L, ncol(layer$faces))) &&
    all(is_whole(layer$generators, 0, grades - 1))
}

is_sound_bifiltration <- function(filtration) {
  layers <- filtration[["layers"]]
  edges <- filtration[["edges"]]
  are_reals <- function(x) {
    is.list(x) && identical(names(x), c("x", "y")) && all(vapply(x, is.double, NA))
  }
  counts <- if (is.list(layers)) {
    vapply(layers, function(layer) if (is.list(layer)) NCOL(layer[["faces"]]) else 0L, 0L)
  }
  all(
    are_reals(filtration[["grades"]]), are_reals(filtration[["scales"]]), length(counts) > 0,
    lengths(filtration[["scales"]]) == 2, sum(lengths(filtration[["grades"]])) == filtration$size,
    lengths(filtration$fibers) == filtration$size, is.null(edges) ||
      (is_matrix_of(edges, "integer") &&
        nrow(edges) == 3 &&
        all(is_whole(edges[1:2, ], 0, counts[1] - 1)))
  ) &&
    all(mapply(is_graded_layer, layers, c(0L, counts)[seq_along(counts)], filtration$size))
}

bifiltration_picture <- function(here) {
  filtration <- here$filtration
  vertices <- filtration$layers[[1]]$generators + 1L
  if (!is.null(filtration[["points"]])) {
    return(coordinate_picture(filtration$points))
  }
  if (!is.null(filtration[["extent"]])) {
    values <- matrix(filtration$fibers[[1]][vertices], 2)
    here$filtration$fibers <- list(pmax(values[1, ], values[2, ]))
    return(image_picture(here))
  }
  edges <- filtration[["edges"]]
  if (is.null(edges)) {
    ends <- if (length(filtration$layers) > 1) filtration$layers[[2]]$faces
    return(graph_picture(ncol(vertices), matrix(as.integer(ends) + 1L, 2), 1))
  }
  scaling_picture(ncol(vertices), 1000, function() {
    square <- matrix(Inf, ncol(vertices), ncol(vertices))
    square[lower.tri(square, diag = TRUE)] <- 0
    replace(square, t(edges[1:2, , drop = FALSE]) + 1L, filtration$grades$x[edges[3, ] + 1L])
  })
}

lines_kind <- list(
  readers = list(lines = function(filtration, value, what) {
    fail("The lines through a bifiltration are exact as they are, and take no further data.")
  }),
  describe = function(filtration) {
    size <- counted(ncol(filtration$layers[[1]]$faces), "vertex", "vertices")
    paste("lines through a bifiltration with", size)
  },
  advice = "Use less data, or a lower {.arg threshold} or {.arg max_dimension}.",
  is_sound = is_sound_bifiltration,
  masked_cells = function(fiber) integer(),
  fail_mask = function(filtration, cell, what) fail_damaged(),
  for_degree = function(filtration, degree) {
    if (!is.null(filtration[["edges"]])) {
      filtration$layers <- collapsed_layers(filtration, degree)
    }
    filtration
  },
  count_cells = function(bundle) bundle$filtration$size,
  cell_columns = function(bundle, cell) {
    grades <- bundle$filtration$grades
    values <- unlist(Map(plane_values, list(bundle$filtration), 1:2, grades))
    list(axis = rep(c("x", "y"), lengths(grades))[cell], value = values[cell])
  },
  cell_values = function(bundle, filtration) filtration$fibers,
  vertex_columns = function(here, vertex) {
    filtration <- here$filtration
    c(
      list(vertex = if (is.null(filtration[["numbers"]])) vertex else filtration$numbers[vertex]),
      if (length(filtration[["labels"]]) > 0) list(id = filtration$labels[vertex]),
      if (!is.null(filtration[["extent"]])) pixel_columns(vertex, filtration$extent),
      lapply(filtration[["points"]], `[`, vertex)
    )
  },
  picture = bifiltration_picture,
  level_name = function(filtration) "level on the line",
  for_blending = identity,
  as_fiber = function(filtration, values) values
)
