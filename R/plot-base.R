# Statistics over the base.

plot_statistic <- function(request, statistic, path, resolution) {
  warn_of_cut_bars(request, statistic)
  base <- request$bundle$filtration$base
  if (!is.null(path) || base_dimension(base) == 1) {
    return(plot_profile(request, statistic, path, resolution))
  }
  if (base_dimension(base) == 0) {
    values <- statistic_at(request, own_vertices(base), statistic)
    values <- c(list(degree = degree_factor(values$dimension, request)), values)
    return(plot_settings(values, base, values$value, value_label(statistic, request)))
  }
  check_surface(base, "A statistic is")
  requests <- setting_requests(request)
  projection <- base_projection(requests[[1]]$bundle$filtration$base)
  places <- by_setting(requests, function(own) {
    count <- 2 * resolution^2 / length(requests)
    triangles <- small_triangles(own$bundle$filtration$base, projection, count)
    values <- statistic_at(own, triangles$centres, statistic)
    degree <- degree_factor(values$dimension, request)
    triangle_places(triangles, values$point, list(value = values$value, degree = degree))
  })
  shaded <- shade_by_degree(places, value_label(statistic, request))
  new_plot() +
    filled_shapes(shaded$table, "triangle", "value") +
    shaded$scale +
    setting_facets(shaded$table) +
    projection_layers(projection)
}

check_surface <- function(base, what) {
  if (base_dimension(base) > 2) {
    fail(
      "{what} drawn over a curve or a surface, but the base has dimension {base_dimension(base)}.",
      i = "Fix some parameters with {.fn bundle_slice}."
    )
  }
}

# The corners of some of the small triangles, each with its row of some columns.
triangle_places <- function(triangles, chosen, columns) {
  row <- rep(seq_along(chosen), each = 3)
  new_table(c(
    lapply(triangles$places, `[`, 3 * chosen[row] - 2:0), list(triangle = row),
    lapply(columns, `[`, row)
  ))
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
