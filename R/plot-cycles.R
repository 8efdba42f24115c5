# The data at chosen points, with the cycles of the longest bars drawn on it.

plot_cycles <- function(request, at, most) {
  panels <- panel_points(request, at, 1)
  found <- new_table(find_bars(panels$request)[c("dimension", "birth", "death", "point")])
  scenes <- lapply(stats::setNames(panels$points, panels$labels), function(point) {
    here <- data_at(panels$request, point)
    bars <- found[found$point == point, ]
    bars <- utils::head(bars[order(-abs(bars$death - bars$birth)), ], most)
    picture <- kind_of(here$filtration)$picture(here)
    paths <- cycle_paths(here, bars, picture)
    paths$degree <- bars$dimension[paths$bar]
    c(picture, list(paths = paths[order(paths$bar), ], bars = bars))
  })
  paths <- by_setting(scenes, function(scene) scene$paths)
  labels <- bar_labels(scenes)
  paths$bar <- factor(paths$bar, seq_along(labels), labels)
  colours <- stats::setNames(rep_len(cycle_colours, length(labels)), labels)
  picture <- scenes[[1]]
  look <- ggplot2::aes(.data$x, .data$y, colour = .data$bar, group = .data$cell)
  new_plot() +
    data_layers(scenes, request) +
    ggplot2::geom_point(look, paths[paths$degree == 0 & !is.na(paths$x), ], size = 1) +
    ggplot2::geom_path(look, paths[paths$degree > 0, ], linewidth = 0.8, lineend = "round") +
    manual_scale("colour", colours) +
    ggplot2::facet_wrap("setting") +
    picture_axes(picture)
}

cycle_colours <- c("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

# One panel's bars are named by their values, and those of several by their ranks.
bar_labels <- function(scenes) {
  if (length(scenes) > 1) {
    ranks <- seq_len(max(vapply(scenes, function(scene) nrow(scene$bars), integer(1))))
    return(ifelse(ranks == 1, "longest bar", paste("bar", ranks)))
  }
  bars <- scenes[[1]]$bars
  ends <- lapply(bars[c("birth", "death")], signif, 3)
  make.unique(sprintf("degree %d, %s to %s", bars$dimension, ends$birth, ends$death), " #")
}

data_layers <- function(scenes, request) {
  look <- ggplot2::aes(.data$x, .data$y)
  if (!is.null(scenes[[1]]$raster)) {
    pixels <- by_setting(scenes, function(scene) {
      values <- scene$raster$values
      new_table(list(
        x = scene$raster$x[row(values)], y = scene$raster$y[col(values)], value = as.vector(values)
      ))
    })
    ends <- c("grey25", "grey97")[if (request$bundle$filtration$superlevel) 2:1 else 1:2]
    return(list(
      ggplot2::geom_raster(ggplot2::aes(.data$x, .data$y, fill = .data$value), pixels),
      ggplot2::scale_fill_gradient(
        legend_title(level_label(request)),
        low = ends[1], high = ends[2], na.value = "transparent"
      )
    ))
  }
  points <- by_setting(scenes, function(scene) new_table(scene[c("x", "y")]))
  edges <- by_setting(scenes, function(scene) {
    ends <- matrix(as.integer(scene$edges), 2)
    new_table(list(
      x = scene$x[ends[1, ]], y = scene$y[ends[1, ]],
      xend = scene$x[ends[2, ]], yend = scene$y[ends[2, ]]
    ))
  })
  list(
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend), edges,
      colour = "grey75", linewidth = 0.3, na.rm = TRUE
    ),
    ggplot2::geom_point(look, points, colour = "grey40", size = 0.7, na.rm = TRUE)
  )
}

picture_axes <- function(picture) {
  blank <- ggplot2::element_blank()
  list(
    ggplot2::labs(x = picture$labels[1], y = picture$labels[2]),
    if (is.null(picture$labels)) ggplot2::theme(axis.text = blank, panel.grid = blank),
    if (isTRUE(picture$downward)) ggplot2::scale_y_reverse(),
    if (isTRUE(picture$same_units) && !identical(picture$labels[2], "")) ggplot2::coord_fixed()
  )
}
