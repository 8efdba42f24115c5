# Vineyards, CROCKER plots and statistics along a path.

plot_profile <- function(request, statistic, axis, resolution) {
  x <- c(min(axis$x), path_axis_samples(axis, 4 * resolution), max(axis$x))
  values <- statistic_at(request, path_axis_points(axis, x), statistic)
  curves <- data.frame(
    x = path_axis_values(axis, x[values$point]), value = values$value,
    degree = degree_factor(values$dimension, request)
  )
  new_plot() +
    ggplot2::geom_line(ggplot2::aes(.data$x, .data$value, colour = .data$degree), curves) +
    manual_scale("colour", degree_values(safe_colours, request), guide = "none") +
    degree_facets(ncol = 1, scales = "free_y") +
    ggplot2::labs(x = axis$label, y = sub("\n", " ", statistic_label(statistic)))
}

plot_vineyard <- function(request, path, max_bars) {
  base <- request$bundle$filtration$base
  axis <- path_axis(base, path)
  vines <- bundle_vines(
    request$bundle, as_parameters(axis$path, base), request$dimension, request$min_persistence
  )
  longest <- vapply(split(abs(vines$death - vines$birth), vines$vine), max, double(1))
  kept <- are_longest(longest, vines$dimension[!duplicated(vines$vine)], max_bars)
  vines <- vines[kept[vines$vine], ]
  endless <- is.infinite(vines$death)
  knees <- data.frame(
    x = path_axis_values(axis, stats::approx(seq_along(axis$x), axis$x, vines$position)$y),
    birth = vines$birth, death = vines$death, degree = degree_factor(vines$dimension, request),
    end = factor(ifelse(endless, "birth, never dies", "birth"), names(vine_colours)),
    # A vine whose death passes a threshold is drawn in parts.
    part = cumsum(c(TRUE, diff(vines$vine) != 0 | diff(endless) != 0))[seq_along(endless)]
  )
  width <- if (sum(kept) > 40) 0.25 else 0.5
  lines <- function(end, rows) {
    ggplot2::geom_path(
      ggplot2::aes(.data$x, .data[[end]], group = .data$part, colour = .data$end), rows,
      linewidth = width
    )
  }
  mortal <- knees[!endless, ]
  mortal$end[] <- "death"
  new_plot() +
    ggplot2::geom_blank(data = data.frame(degree = degree_factor(request$dimension, request))) +
    ggplot2::geom_ribbon(
      ggplot2::aes(.data$x, ymin = .data$birth, ymax = .data$death, group = .data$part), mortal,
      fill = "grey40", alpha = if (sum(kept) > 40) 0.02 else 0.1
    ) +
    lines("death", mortal) +
    lines("birth", knees) +
    manual_scale("colour", vine_colours) +
    degree_facets(ncol = 1, scales = "free_y") +
    ggplot2::labs(x = axis$label, y = "scale") +
    longest_caption(kept, "vines")
}

vine_colours <- c(birth = "#0072B2", death = "#D55E00", "birth, never dies" = "#000000")

plot_crocker <- function(request, path, level, resolution) {
  axis <- path_axis(request$bundle$filtration$base, path)
  x <- path_axis_samples(axis, 2 * resolution)
  level <- if (is.null(level)) default_levels(request, resolution) else level
  values <- statistic_at(request, path_axis_points(axis, x), "betti", level = level)
  warn_of_levels_past_threshold(request, values$level)
  # Each tile reaches half way to the next, so levels need not be evenly spaced.
  levels <- sort(unique(values$level))
  gaps <- if (length(levels) > 1) diff(levels) else 1
  bounds <- c(levels[1] - gaps[1] / 2, levels + gaps[pmin(seq_along(levels), length(gaps))] / 2)
  row <- match(values$level, levels)
  half <- (x[2] - x[1]) / 2
  tiles <- data.frame(
    from = path_axis_values(axis, x[values$point] - half),
    to = path_axis_values(axis, x[values$point] + half),
    low = bounds[row], high = bounds[row + 1], betti = betti_classes(values$value),
    degree = degree_factor(values$dimension, request)
  )
  new_plot() +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$from, xmax = .data$to, ymin = .data$low, ymax = .data$high,
        fill = .data$betti, colour = ggplot2::after_scale(.data$fill)
      ),
      tiles,
      linewidth = 0.4
    ) +
    ggplot2::scale_fill_viridis_d("Betti\nnumber", drop = FALSE) +
    degree_facets(ncol = 1) +
    ggplot2::labs(x = axis$label, y = "scale")
}

# Small Betti numbers matter most, so each has its own colour and large ones share.
betti_classes <- function(value) {
  starts <- c(0:5, 10^(1:9))
  starts <- starts[starts <= max(value)]
  ends <- c(starts[-1] - 1, max(value))
  labels <- ifelse(starts == ends, starts, paste(format_count(starts), "to", format_count(ends)))
  factor(findInterval(value, starts), seq_along(starts), labels)
}
