# A picture lays the data at one point flat on the page. It has the `x` and `y` of each vertex and
# the `labels` of those axes, which are NULL if they mean nothing. It may have `edges`, with two
# vertices in each column, or be a `raster` with an `x`, a `y` and a matrix of `values`. With
# `same_units`, both axes are to have one scale.

# Classical scaling, turned so that nearby parameter values give nearby pictures. Very many points
# go on a circle.
scaling_picture <- function(count, most, distances) {
  if (count <= 2 || count > most) {
    turns <- 2 * seq_len(count) / count
    return(list(x = cospi(turns), y = sinpi(turns), same_units = TRUE))
  }
  square <- distances()
  square <- pmax(square, t(square))
  known <- is.finite(square)
  square[!known] <- 1.5 * max(square[known])
  places <- suppressWarnings(stats::cmdscale(square / max(square, .Machine$double.xmin)))
  places <- cbind(places, matrix(0, count, 2 - ncol(places)))
  signs <- ifelse(colSums(places * sqrt(seq_len(count))) < 0, -1, 1)
  list(x = signs[1] * places[, 1], y = signs[2] * places[, 2], same_units = TRUE)
}

coordinate_picture <- function(columns) {
  y <- if (length(columns) > 1) columns[[2]] else 0 * columns[[1]]
  list(x = columns[[1]], y = y, labels = c(names(columns), "")[1:2], same_units = TRUE)
}

cloud_picture <- function(here) {
  columns <- blended_coordinates(here)
  if (!is.null(columns)) {
    return(coordinate_picture(columns))
  }
  count <- here$filtration$size
  scaling_picture(count, 1000, function() {
    arguments <- list(filtration = here$filtration, count = as.integer(count + choose(count, 2)))
    square <- matrix(0, count, count)
    square[upper.tri(square)] <- call_core(C_cell_values, arguments)[[1]][-seq_len(count)]
    replace(square, square > here$filtration$threshold, Inf)
  })
}

network_picture <- function(here) {
  fiber <- here$filtration$fibers[[1]]
  fiber <- fiber[, fiber[2, ] <= here$filtration$threshold, drop = FALSE]
  edges <- here$filtration$ends[, fiber[1, ] + 1, drop = FALSE] + 1L
  graph_picture(here$filtration$size, edges, fiber[2, ])
}

# Nodes are placed by the lengths of the shortest paths between them.
graph_picture <- function(count, edges, lengths) {
  picture <- scaling_picture(count, 400, function() {
    square <- replace(
      matrix(Inf, count, count), t(cbind(edges, edges[2:1, , drop = FALSE])), lengths
    )
    diag(square) <- 0
    for (k in seq_len(count)) {
      square <- pmin(square, outer(square[, k], square[k, ], "+"))
    }
    square
  })
  c(picture, list(edges = edges))
}

complex_picture <- function(here) {
  layers <- here$filtration$layers
  numbers <- layers[[1]]$vertices
  edges <- matrix(match(if (length(layers) > 1) layers[[2]]$vertices, numbers), 2)
  if (is.null(here$shape)) {
    return(graph_picture(length(numbers), edges, 1))
  }
  c(coordinate_picture(lapply(here$shape, `[`, numbers)), list(edges = edges))
}

# A volume is seen along its third axis, by the value that enters first. A matrix without
# coordinates is drawn as it is printed.
image_picture <- function(here) {
  filtration <- here$filtration
  extent <- filtration$extent
  values <- array(filtration$fibers[[1]] / here$size, c(extent, 1, 1)[1:3])
  axes <- filtration[["coordinates"]]
  if (is.null(axes)) {
    axes <- lapply(utils::head(seq_along(extent), 2), function(axis) {
      list(axis = axis, ticks = as.double(seq_len(extent[axis])))
    })
    axes <- rev(stats::setNames(axes, c("row", "column")[seq_along(axes)]))
  }
  axes <- utils::head(axes, 2)
  places <- pixel_coordinates(pixel_columns(seq_along(values), extent), axes)
  if (length(extent) == 1) {
    return(list(
      x = places[[1]], y = as.vector(values),
      edges = rbind(seq_len(extent - 1), seq_len(extent)[-1]),
      labels = c(names(axes), kind_of(filtration)$level_name(filtration))
    ))
  }
  first <- if (filtration$superlevel) pmax else pmin
  flat <- matrix(do.call(first, c(unname(asplit(values, 3)), na.rm = TRUE)), extent[1])
  list(
    x = places[[1]], y = places[[2]], labels = names(axes),
    raster = list(
      x = axes[[1]]$ticks, y = axes[[2]]$ticks, values = if (axes[[1]]$axis == 1) flat else t(flat)
    ),
    downward = is.null(filtration[["coordinates"]]), same_units = is.null(filtration[["estimator"]])
  )
}

# The cells of cycles as closed paths, numbered by `cell`. A component that never dies would hide
# all the data, so only the vertex at which it is born is drawn.
cycle_paths <- function(here, bars, picture) {
  cycles <- find_cycles(here, bars)
  whole <- (bars$dimension == 0 & is.infinite(bars$death))[cycles$bar]
  cycles <- lapply(cycles, `[`, !whole | cycles$simplex == 1L)
  cell <- cumsum(!duplicated(row_ranks(cbind(cycles$simplex, cycles$bar))))
  rows <- c(seq_along(cell), which(!duplicated(cell) & tabulate(cell)[cell] > 2))
  rows <- rows[order(cell[rows])]
  vertex <- cycles$vertex[rows]
  new_table(list(
    x = picture$x[vertex], y = picture$y[vertex], cell = cell[rows], bar = cycles$bar[rows]
  ))
}
