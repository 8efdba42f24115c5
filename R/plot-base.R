# Polygons and statistics over the base.

ring_numbers <- function(polygons) {
  cumsum(c(TRUE, diff(polygons$polygon) != 0 | diff(polygons$ring) != 0))[seq_len(nrow(polygons))]
}

plot_polygons <- function(request) {
  base <- request$bundle$filtration$base
  faces <- trace_polygons(request, faces = TRUE)
  face <- ring_numbers(faces)
  points <- parameter_matrix(faces, base)
  counts <- statistic_at(request, rowsum(points, face) / tabulate(face), "count")
  bars <- as.vector(rowsum(counts$value, counts$point))[face]
  projection <- base_projection(base)
  if (base_dimension(base) == 1) {
    return(plot_intervals(request, projection, points, face, bars))
  }
  places <- project_rings(projection, points, face)
  depth <- if (is.null(projection$depth)) face else stats::ave(points[, projection$depth], face)
  places$face <- row_ranks(cbind(face, depth))[places$row]
  places$bars <- bars[places$row]
  # Outlines would show through a surface that hides part of itself, so there faces have edges.
  layers <- if (is.null(projection$depth)) {
    list(filled_shapes(places, "face", "bars"), polygon_outlines(request, projection))
  } else {
    ggplot2::geom_polygon(
      ggplot2::aes(.data$x, .data$y, group = .data$face, fill = .data$bars), places,
      colour = "white", linewidth = 0.1
    )
  }
  new_plot() +
    layers +
    ggplot2::scale_fill_viridis_c("bars", breaks = whole_breaks) +
    projection_layers(projection)
}

# An edge in the colour of the inside hides the seams between neighbours.
filled_shapes <- function(places, group, fill) {
  ggplot2::geom_polygon(
    ggplot2::aes(.data$x, .data$y,
      group = .data[[group]], fill = .data[[fill]], colour = ggplot2::after_scale(.data$fill)
    ),
    places,
    linewidth = 0.15
  )
}

# Each edge is drawn alone, since a ring may cross the rim of a map.
polygon_outlines <- function(request, projection) {
  polygons <- trace_polygons(request)
  if (nrow(polygons) == 0) {
    return(NULL)
  }
  ring <- ring_numbers(polygons)
  after <- ifelse(duplicated(ring, fromLast = TRUE), seq_along(ring) + 1L, match(ring, ring))
  corners <- parameter_matrix(polygons, request$bundle$filtration$base)
  ends <- corners[rbind(seq_along(ring), after), ]
  edge <- rep(seq_along(ring), each = 2)
  places <- project_rings(projection, ends, edge, closed = FALSE)
  places$edge <- edge[places$row]
  ggplot2::geom_path(
    ggplot2::aes(.data$x, .data$y, group = .data$edge), places,
    colour = "white", linewidth = max(0.03, min(0.4, 4 / sqrt(max(ring))))
  )
}

# Over one parameter, the height of an interval is its number of bars.
plot_intervals <- function(request, projection, points, face, bars) {
  base <- request$bundle$filtration$base
  projection$curved <- base$kind == "sphere"
  places <- project_rings(projection, points, face, closed = FALSE)
  places$face <- face[places$row]
  places$bars <- bars[places$row]
  ends <- projection$project(parameter_matrix(trace_polygons(request), base))
  if (ncol(points) == 1) {
    places$y <- places$bars
    marks <- ggplot2::geom_vline(ggplot2::aes(xintercept = .data$x), ends, colour = "grey75")
    projection$labels[2] <- "bars"
  } else {
    marks <- ggplot2::geom_point(ggplot2::aes(.data$x, .data$y), ends, size = 1)
  }
  new_plot() +
    ggplot2::geom_path(
      ggplot2::aes(.data$x, .data$y, group = .data$face, colour = .data$bars), places,
      linewidth = 3
    ) +
    marks +
    ggplot2::scale_colour_viridis_c("bars", breaks = whole_breaks, end = 0.9) +
    projection_layers(projection) +
    if (projection$curved) ggplot2::coord_fixed()
}

plot_statistic <- function(request, statistic, path, resolution) {
  warn_of_cut_bars(request, statistic)
  base <- request$bundle$filtration$base
  if (!is.null(path) || base_dimension(base) == 1) {
    return(plot_profile(request, statistic, path_axis(base, path), resolution))
  }
  if (base_dimension(base) > 2) {
    fail(
      "A statistic is drawn over a surface, but the base has dimension {base_dimension(base)}.",
      i = "Give a {.arg path}, or fix some parameters with {.fn bundle_slice}."
    )
  }
  projection <- base_projection(base)
  plot_map(request, statistic, projection, small_triangles(base, projection, 2 * resolution^2))
}

plot_map <- function(request, statistic, projection, triangles) {
  values <- statistic_at(request, triangles$centres, statistic)
  row <- rep(seq_len(nrow(values)), each = 3)
  places <- lapply(triangles$places, `[`, 3 * values$point[row] - 2:0)
  places <- new_table(c(places, list(
    triangle = row, value = values$value[row],
    degree = degree_factor(values$dimension, request)[row]
  )))
  new_plot() +
    filled_shapes(places, "triangle", "value") +
    ggplot2::scale_fill_viridis_c(statistic_label(statistic)) +
    degree_facets() +
    projection_layers(projection)
}
