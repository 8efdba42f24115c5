# The viewer's three panels, in base graphics, which draw many times faster than ggplot2.

open_panel <- function(x, y, labels = NULL, asp = NA, axes = TRUE, top = 0.5) {
  graphics::par(mar = c(3.3, 3.3, top, 0.5), mgp = c(2.1, 0.7, 0), cex = 0.75)
  graphics::plot(NA,
    xlim = x, ylim = y, xlab = c(labels, "")[1], ylab = c(labels, "", "")[2], bty = "n", asp = asp,
    axes = axes
  )
}

parameter_axis <- function(side, coordinates, type) {
  ends <- as_numbers(range(coordinates), type)
  values <- as_values(list(ends), list(types = list(x = type)))$x
  timed <- inherits(values, c("Date", "POSIXt"))
  ticks <- if (is_log_scale(type)) grDevices::axisTicks(log10(ends), TRUE) else pretty(ends)
  ticks <- if (timed) pretty(values) else ticks
  labels <- if (timed) attr(ticks, "labels") else format(ticks, trim = TRUE)
  graphics::axis(side, as_coordinates(as.double(ticks), type, wrap = FALSE), labels)
}

# `lives` says at which of the map's points the selected feature is. The second mark is the pin.
draw_map <- function(map, values, label, lives, marks) {
  if (is.null(map$triangles)) {
    open_panel(range(map$x), range(values), c(map$labels, label), axes = FALSE)
    parameter_axis(1, map$x, map$types[[1]])
    graphics::axis(2)
    graphics::abline(v = map$x[lives], col = "#FDE0C5", lwd = 2)
    graphics::lines(map$x, values, col = safe_colours[1])
    graphics::abline(v = marks$x, col = c("black", "grey60"), lty = 1:2)
    return()
  }
  places <- map$triangles$places
  open_panel(
    range(places$x), range(places$y), map$labels, if (is.null(map$labels)) 1 else NA, FALSE, 2
  )
  shade <- 1 + round(63 * (values - min(values)) / max(diff(range(values)), .Machine$double.xmin))
  palette <- grDevices::hcl.colors(64)
  faded <- grDevices::adjustcolor(palette, 1, 0.2, 0.2, 0.2, offset = c(0.78, 0.78, 0.78, 0))
  colours <- if (is.null(lives)) palette[shade] else ifelse(lives, palette[shade], faded[shade])
  broken <- lapply(places, function(x) as.vector(rbind(matrix(x, 3), NA)))
  graphics::polygon(broken$x, broken$y, col = colours, border = colours)
  if (is.null(map$labels)) {
    graphics::text(map$marks$x, map$marks$y, map$marks$label, xpd = TRUE)
  } else {
    Map(parameter_axis, 1:2, places, map$types)
  }
  graphics::legend("top",
    legend = signif(range(values), 3), fill = palette[c(1, 64)], horiz = TRUE, bty = "n",
    inset = -0.07, xpd = TRUE
  )
  graphics::points(marks$x, marks$y, pch = c(21, 23), bg = c("white", "grey60"), cex = 1.5)
}

# The axes stay still while the pointer moves.
viewer_frame <- function(request) {
  filtration <- request$bundle$filtration
  request[c("min_persistence", "band")] <- list(0, NULL)
  ends <- vertex_levels(request)
  if (filtration$base$kind == "sphere") {
    samples <- find_bars(request_at(request, even_points(filtration$base, 50)))
    ends <- c(ends, samples$birth, samples$death)
  }
  bar_frame(list(birth = ends), filtration$superlevel)
}

drawn_deaths <- function(bars, frame) {
  replace(bars$death, is.infinite(bars$death), frame$never)
}

# The second point is the pinned one. `least` is the band's width, and `chosen` the selected rows.
draw_diagram <- function(bars, frame, request, least, chosen) {
  limits <- range(frame$limits, bars$birth, bars$death, finite = TRUE)
  superlevel <- request$bundle$filtration$superlevel
  open_panel(limits, limits, c("birth", "death"), 1)
  if (!is.null(least)) {
    graphics::polygon(band_corners(limits, least, superlevel), col = "grey88", border = NA)
  }
  graphics::abline(0, 1, col = "grey60")
  graphics::abline(h = frame$never, col = "grey60", lty = 2)
  graphics::text(mean(limits), frame$never, frame$label, pos = 3, offset = 0.2, xpd = TRUE)
  degree <- match(bars$dimension, request$dimension)
  colours <- degree_values(safe_colours, request)
  shapes <- degree_values(degree_shapes, request)
  deaths <- drawn_deaths(bars, frame)
  rows <- order(-bars$point)
  graphics::points(
    bars$birth[rows], deaths[rows],
    pch = shapes[degree[rows]], col = ifelse(bars$point == 1, colours[degree], "grey70")[rows],
    cex = if (nrow(bars) > 500) 0.5 else 1.2
  )
  graphics::points(bars$birth[chosen], deaths[chosen], cex = 2.6, lwd = 1.5)
  corner <- if (superlevel) "topleft" else "bottomright"
  graphics::legend(corner, names(colours), col = colours, pch = shapes, bty = "n")
}

draw_data <- function(here, bars) {
  picture <- kind_of(here$filtration)$picture(here)
  ranges <- lapply(picture[c("x", "y")], function(x) range(x, if (all(is.na(x))) 0, na.rm = TRUE))
  open_panel(
    ranges$x, if (isTRUE(picture$downward)) rev(ranges$y) else ranges$y, picture$labels,
    if (isTRUE(picture$same_units)) 1 else NA, !is.null(picture$labels)
  )
  if (is.null(picture$raster)) {
    ends <- matrix(as.integer(picture$edges), 2)
    graphics::segments(
      picture$x[ends[1, ]], picture$y[ends[1, ]], picture$x[ends[2, ]], picture$y[ends[2, ]],
      col = "grey75"
    )
    graphics::points(picture$x, picture$y, pch = 16, cex = 0.6, col = "grey40")
  } else {
    order <- lapply(picture$raster[c("x", "y")], order)
    graphics::image(
      picture$raster$x[order$x], picture$raster$y[order$y],
      picture$raster$values[order$x, order$y, drop = FALSE],
      col = grDevices::gray.colors(64, 0.25, 0.97, rev = here$filtration$superlevel), add = TRUE
    )
  }
  paths <- cycle_paths(here, bars, picture)
  colours <- rep_len(cycle_colours, nrow(bars))[paths$bar]
  step <- which(diff(paths$cell) == 0)
  alone <- bars$dimension[paths$bar] == 0
  graphics::points(paths$x[alone], paths$y[alone], pch = 16, cex = 0.7, col = colours[alone])
  graphics::segments(
    paths$x[step], paths$y[step], paths$x[step + 1], paths$y[step + 1],
    col = colours[step], lwd = 2.5
  )
}
