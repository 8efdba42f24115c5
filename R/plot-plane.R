# The Betti numbers over the plane of a bifiltration, with a line and its bars.

# A grid of grades, as its `x` and `y`. Its diagonals are parallel lines, so one query serves each.
plane_grid <- function(filtration, count) {
  lapply(filtration$grades, function(own) {
    seq(
      own[1], if (length(own) > 1) own[length(own)] else own + max(abs(own), 1), length.out = count
    )
  })
}

# For each degree, a matrix with a row for each x.
plane_betti <- function(request, grid) {
  count <- length(grid$x)
  step <- vapply(grid, function(ticks) ticks[2] - ticks[1], double(1), USE.NAMES = FALSE)
  first <- line_parameters(list(start = c(grid$x[1], grid$y[1]), step = step))
  half <- prod(step / max(step)) * max(step) / 2
  offsets <- first$offset + half * seq(1 - count, count - 1)
  ends <- range(request$bundle$filtration$base$vertices[, 2])
  # A grade that lies right on the grid has entered.
  level <- first$level + half * (seq_along(offsets) - 1 + 1e-6)
  inside <- pmin(pmax(offsets, ends[1]), ends[2])
  betti <- function(lines, shift) {
    statistic_at(request, cbind(first$tilt, inside[lines]), "betti", level - shift)$value
  }
  values <- betti(TRUE, 0)
  dim(values) <- c(length(level), length(request$dimension), length(offsets))
  for (line in which(offsets != inside)) {
    values[, , line] <- betti(line, abs(offsets - inside)[line])
  }
  i <- as.vector(row(diag(count)))
  j <- as.vector(col(diag(count)))
  lapply(seq_along(request$dimension), function(degree) {
    matrix(values[cbind(i + j - 1, degree, i - j + count)], count)
  })
}

# The part of a line over a grid: the steps from its start at which it comes and goes.
line_span <- function(line, grid) {
  moves <- line$step > 0
  steps <- (vapply(grid, range, double(2)) - rep(line$start, each = 2)) / rep(line$step, each = 2)
  c(max(steps[1, moves]), min(steps[2, moves]))
}

# The longest bars of each degree lie beside the line, one after another.
line_segments <- function(request, line, grid, most) {
  filtration <- request$bundle$filtration
  span <- line_span(line, grid)
  axis <- which.max(line$step)
  bars <- line_table(request, line, 0)
  scale <- filtration$scales[[axis]]
  ends <- lapply(bars[c(1, 3) + axis], function(values) {
    pmin(
      pmax(((values - scale[1]) / scale[2] - line$start[axis]) / line$step[axis], span[1]), span[2]
    )
  })
  lengths <- ends[[2]] - ends[[1]]
  rank <- stats::ave(-lengths, bars$dimension, FUN = function(x) rank(x, ties.method = "first"))
  kept <- rank <= most & lengths > 0
  each <- length(request$dimension)
  rank <- c(rep(0, each), rank[kept])
  sizes <- vapply(grid, function(ticks) diff(range(ticks)), double(1))
  aside <- 0.02 * sizes * c(-1, 1) * rev(line$step / sizes) / sqrt(sum((line$step / sizes)^2))
  place <- function(end, axis) {
    steps <- c(rep(span[end], each), ends[[end]][kept])
    plane_values(filtration, axis, line$start[axis] + steps * line$step[axis] + rank * aside[axis])
  }
  new_table(list(
    x = place(1, 1), y = place(1, 2), xend = place(2, 1), yend = place(2, 2), bar = rank > 0,
    degree = degree_factor(c(request$dimension, bars$dimension[kept]), request)
  ))[span[1] < span[2], ]
}

plane_labels <- function(filtration) {
  c(if (is.null(filtration[["edges"]])) "x" else "distance", "y")
}

plot_plane <- function(request, line, resolution, most) {
  check_plane(request)
  filtration <- request$bundle$filtration
  grid <- plane_grid(filtration, resolution)
  tiles <- expand.grid(
    x = plane_values(filtration, 1, grid$x), y = plane_values(filtration, 2, grid$y),
    degree = degree_factor(request$dimension, request)
  )
  tiles$betti <- count_classes(unlist(plane_betti(request, grid)))
  segments <- if (!is.null(line)) line_segments(request, read_line(line, request), grid, most)
  look <- ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend)
  new_plot() +
    ggplot2::geom_raster(ggplot2::aes(.data$x, .data$y, fill = .data$betti), tiles) +
    list(if (!is.null(line)) {
      list(
        ggplot2::geom_segment(look, segments[!segments$bar, ], colour = "grey60"),
        ggplot2::geom_segment(look, segments[segments$bar, ], colour = "#D55E00", linewidth = 1)
      )
    }) +
    count_scale(tiles$betti, "Betti number") +
    setting_facets(tiles) +
    ggplot2::labs(x = plane_labels(filtration)[1], y = plane_labels(filtration)[2])
}
