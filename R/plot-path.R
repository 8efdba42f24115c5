# Vineyards, CROCKER plots and statistics along a path.

profile_curves <- function(request, statistic, resolution) {
  axis <- request$axis
  x <- c(min(axis$x), path_axis_samples(axis, 4 * resolution), max(axis$x))
  values <- statistic_at(request, path_axis_points(axis, x), statistic)
  new_table(list(
    x = path_axis_values(axis, x[values$point]), value = values$value,
    degree = degree_factor(values$dimension, request)
  ))
}

plot_profile <- function(request, statistic, path, resolution) {
  requests <- path_requests(request, path)
  curves <- by_setting(requests, function(own) profile_curves(own, statistic, resolution))
  new_plot() +
    ggplot2::geom_line(ggplot2::aes(.data$x, .data$value, colour = .data$degree), curves) +
    manual_scale("colour", degree_values(safe_colours, request), guide = "none") +
    setting_facets(curves, ncol = 1, scales = "free_y") +
    path_axis_layers(requests[[1]]$axis) +
    ggplot2::labs(y = value_label(statistic, request))
}

# The knees of the longest vines. Each vine that is left out has one row, which is not `kept`.
vine_knees <- function(request, max_bars) {
  axis <- request$axis
  vines <- follow_vines(request, axis$path)
  longest <- vapply(split(abs(vines$death - vines$birth), vines$vine), max, double(1))
  first <- !duplicated(vines$vine)
  kept <- are_longest(longest, vines$dimension[first], max_bars)[vines$vine]
  vines <- vines[kept | first, ]
  endless <- is.infinite(vines$death)
  # A vine whose death passes a threshold is drawn in parts, and a part of one row has no line.
  part <- cumsum(c(TRUE, diff(vines$vine) != 0 | diff(endless) != 0))[seq_along(endless)]
  new_table(list(
    x = path_axis_values(axis, stats::approx(seq_along(axis$x), axis$x, vines$position)$y),
    birth = vines$birth, death = vines$death, degree = degree_factor(vines$dimension, request),
    end = factor(ifelse(endless, "birth, never dies", "birth"), names(vine_colours)),
    part = part, drawn = tabulate(part)[part] > 1,
    first = first[kept | first], kept = unname(kept[kept | first])
  ))
}

plot_vineyard <- function(request, path, max_bars) {
  requests <- path_requests(request, path)
  knees <- by_setting(requests, function(own) vine_knees(own, max_bars))
  kept <- knees$kept[knees$first]
  crowded <- sum(kept) > 40 * length(requests)
  knees <- knees[knees$drawn, ]
  lines <- function(end, rows) {
    ggplot2::geom_path(
      ggplot2::aes(.data$x, .data[[end]], group = .data$part, colour = .data$end), rows,
      linewidth = if (crowded) 0.25 else 0.5
    )
  }
  mortal <- knees[is.finite(knees$death), ]
  mortal$end[] <- "death"
  new_plot() +
    ggplot2::geom_blank(data = by_setting(requests, empty_panels)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(.data$x, ymin = .data$birth, ymax = .data$death, group = .data$part), mortal,
      fill = "grey40", alpha = if (crowded) 0.02 else 0.1
    ) +
    lines("death", mortal) +
    lines("birth", knees) +
    manual_scale("colour", vine_colours) +
    setting_facets(knees, ncol = 1, scales = "free_y") +
    path_axis_layers(requests[[1]]$axis) +
    ggplot2::labs(y = level_label(request)) +
    vertex_window(request, c(knees$birth, knees$death)) +
    longest_caption(kept, "vines")
}

empty_panels <- function(request) {
  new_table(list(degree = degree_factor(request$dimension, request)))
}

# An individual that comes or goes has bars that run up to the threshold between base vertices.
# They would squeeze all others into a corner.
vertex_window <- function(request, values) {
  if (is.finite(request$bundle$filtration$threshold)) {
    top <- max(vertex_levels(request), 0)
    if (top > 0 && any(values[is.finite(values)] > 1.5 * top)) {
      ggplot2::coord_cartesian(ylim = c(0, 1.1 * top))
    }
  }
}

vine_colours <- c(birth = "#0072B2", death = "#D55E00", "birth, never dies" = "#000000")

crocker_tiles <- function(request, level, resolution) {
  axis <- request$axis
  x <- path_axis_samples(axis, 2 * resolution)
  values <- statistic_at(request, path_axis_points(axis, x), "betti", level)
  # Each tile reaches half way to the next, so levels need not be evenly spaced.
  levels <- sort(unique(values$level))
  gaps <- if (length(levels) > 1) diff(levels) else 1
  bounds <- c(levels[1] - gaps[1] / 2, levels + gaps[pmin(seq_along(levels), length(gaps))] / 2)
  row <- match(values$level, levels)
  half <- (x[2] - x[1]) / 2
  new_table(list(
    from = path_axis_values(axis, x[values$point] - half),
    to = path_axis_values(axis, x[values$point] + half),
    low = bounds[row], high = bounds[row + 1], betti = values$value, level = values$level,
    degree = degree_factor(values$dimension, request)
  ))
}

plot_crocker <- function(request, path, level, resolution) {
  requests <- path_requests(request, path)
  level <- if (is.null(level)) even_levels(vertex_levels(request), resolution) else level
  tiles <- by_setting(requests, function(own) crocker_tiles(own, level, resolution))
  warn_of_levels_past_threshold(request, tiles$level)
  tiles$betti <- count_classes(tiles$betti)
  new_plot() +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$from, xmax = .data$to, ymin = .data$low, ymax = .data$high,
        fill = .data$betti, colour = ggplot2::after_scale(.data$fill)
      ),
      tiles,
      linewidth = 0.4
    ) +
    count_scale(tiles$betti, "Betti number") +
    setting_facets(tiles, ncol = 1) +
    path_axis_layers(requests[[1]]$axis) +
    ggplot2::labs(y = level_label(request))
}
