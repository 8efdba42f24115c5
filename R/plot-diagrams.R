# Diagrams and barcodes at chosen points.

# The finite range of some bars, and a place past it for those that never die.
bar_frame <- function(bars, superlevel) {
  values <- c(bars$birth, bars$death)
  ends <- if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  margin <- 0.1 * if (ends[1] < ends[2]) diff(ends) else max(abs(ends[1]), 1)
  never <- if (superlevel) ends[1] - margin else ends[2] + margin
  list(limits = range(ends, never), never = never, label = if (superlevel) "-Inf" else "Inf")
}

# The `request` at some points, or at so many base vertices; the `points` that are not missing; and
# the `labels` of their panels.
panel_points <- function(request, at, default) {
  base <- request$bundle$filtration$base
  at <- if (is.null(at)) some_vertices(base, default) else at
  columns <- read_points(at, base)
  points <- which(!is.na(columns[[1]]))
  if (length(points) == 0) {
    fail("{.arg at} has no point to draw.")
  }
  sep <- if (length(points) > 1) "\n" else ", "
  labels <- make.unique(short_settings(lapply(columns, `[`, points), base, sep), sep = " #")
  list(request = place_request(request, at), points = points, labels = labels)
}

# The bars with a panel for each point, and their frame. With a band, the bars that are not
# `significant` are there too, and each panel has the `least` length of those that are.
bars_in_panels <- function(request, at) {
  panels <- panel_points(request, at, 6)
  points <- panels$points
  labels <- panels$labels
  found <- find_bars(replace(panels$request, "band", NULL), TRUE)
  long <- find_bars(panels$request, TRUE)
  key <- function(bars) cbind(bars$point, bars$dimension, bars$piece)
  frame <- bar_frame(found, request$bundle$filtration$superlevel)
  frame$bars <- data.frame(
    panel = factor(found$point, points, labels), degree = degree_factor(found$dimension, request),
    birth = found$birth, death = replace(found$death, is.infinite(found$death), frame$never),
    length = abs(found$death - found$birth), significant = !is.na(match_rows(key(found), key(long)))
  )
  frame$panels <- data.frame(panel = factor(labels, labels))
  frame$panels$least <- if (!is.null(request$band)) least_lengths(panels$request)[points]
  frame
}

# The length that a band asks for at each of a request's points.
least_lengths <- function(request) {
  base <- request$bundle$filtration$base
  weights <- matrix(request$placed$weight, ncol(base$cells))
  corners <- t(base$cells[pmax(request$placed$simplex, 0L) + 1L, , drop = FALSE])
  size <- if (base$kind == "sphere") sqrt(colSums(weights^2)) else 1
  colSums(weights * request$band[corners]) / size
}

# The part of the frame within a length of the diagonal.
band_corners <- function(limits, least, superlevel) {
  corners <- list(
    c(limits, max(limits[2] - least, limits[1]), limits[1]),
    c(limits, limits[2], min(limits[1] + least, limits[2]))
  )
  stats::setNames(if (superlevel) rev(corners) else corners, c("x", "y"))
}

band_layer <- function(frame, request) {
  if (!is.null(request$band)) {
    corners <- bind_tables(Map(function(panel, least) {
      corners <- band_corners(frame$limits, least, request$bundle$filtration$superlevel)
      new_table(c(corners, list(panel = frame$panels$panel[rep(panel, 4)])))
    }, seq_len(nrow(frame$panels)), frame$panels$least))
    list(
      ggplot2::geom_polygon(ggplot2::aes(.data$x, .data$y), corners, fill = "grey88"),
      ggplot2::labs(caption = "Points in the grey band are not significant.")
    )
  }
}

panel_layers <- function(frame, request) {
  list(
    ggplot2::geom_blank(data = frame$panels),
    ggplot2::facet_wrap("panel"),
    manual_scale("colour", degree_values(safe_colours, request))
  )
}

# Breaks that leave room for the mark of infinity.
infinite_axis <- function(scale, frame, room = 0.07) {
  breaks <- pretty(frame$limits)
  breaks <- breaks[abs(breaks - frame$never) > room * diff(frame$limits)]
  scale(
    limits = frame$limits, breaks = c(breaks, frame$never),
    labels = c(format(breaks, trim = TRUE), frame$label)
  )
}

plot_diagrams <- function(request, at) {
  frame <- bars_in_panels(request, at)
  crowded <- nrow(frame$bars) > 200 * nrow(frame$panels)
  new_plot() +
    band_layer(frame, request) +
    ggplot2::geom_abline(colour = "grey60") +
    ggplot2::geom_hline(yintercept = frame$never, colour = "grey60", linetype = "dashed") +
    ggplot2::geom_point(
      ggplot2::aes(.data$birth, .data$death, colour = .data$degree, shape = .data$degree),
      frame$bars,
      size = if (crowded) 0.8 else 2, alpha = if (crowded) 0.5 else 0.85
    ) +
    panel_layers(frame, request) +
    manual_scale("shape", degree_values(degree_shapes, request)) +
    ggplot2::scale_x_continuous(limits = frame$limits, n.breaks = 4) +
    infinite_axis(ggplot2::scale_y_continuous, frame) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(size = 2, alpha = 1))) +
    ggplot2::labs(x = "birth", y = "death") +
    ggplot2::theme(aspect.ratio = 1)
}

plot_barcodes <- function(request, at, max_bars) {
  frame <- bars_in_panels(request, at)
  bars <- frame$bars[frame$bars$significant, ]
  kept <- are_longest(bars$length, paste(as.integer(bars$panel), bars$degree), max_bars)
  bars <- bars[kept, ]
  sign <- if (request$bundle$filtration$superlevel) -1 else 1
  bars <- bars[order(bars$panel, bars$degree, sign * bars$birth, -bars$length), ]
  bars$row <- -sequence(tabulate(bars$panel))
  segments <- function(rows, ...) {
    ggplot2::geom_segment(
      ggplot2::aes(.data$birth, .data$row, xend = .data$death, yend = .data$row,
        colour = .data$degree
      ),
      bars[rows, ], ...
    )
  }
  endless <- is.infinite(bars$length)
  arrow <- ggplot2::arrow(length = ggplot2::unit(2, "mm"))
  new_plot() +
    segments(seq_len(nrow(bars))) +
    segments(endless, arrow = arrow, show.legend = FALSE) +
    panel_layers(frame, request) +
    infinite_axis(ggplot2::scale_x_continuous, frame, 0.2) +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_y_continuous(breaks = NULL) +
    ggplot2::labs(x = level_label(request), y = NULL) +
    longest_caption(kept, "bars")
}
