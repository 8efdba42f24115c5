# What the viewer shows of a base. A layout has its `sliders`, each with a `label`, a `type` and a
# range `x`, and gives a `base_map()` for their values. A base_map can `draw()` its map, say whether
# it `holds()` a place on it, and give the `point()` of the base there, or a default for NULL.

viewer_layout <- function(base) {
  if (base_dimension(base) == 1) curve_layout(base) else surface_layout(base)
}

# A curve with no natural path is laid out one base simplex after another.
curve_layout <- function(base) {
  axis <- if (!is.null(curve_order(base))) {
    path_axis(base)
  } else {
    segment <- rep(seq_len(nrow(base$cells)), each = 2)
    list(
      path = base$vertices[t(base$cells), , drop = FALSE], x = segment + c(0, 1 - 2^-20),
      label = "base simplex", type = double(), steps = TRUE
    )
  }
  on_route <- function(x) {
    path_axis_points(axis, if (isTRUE(axis$steps)) pmin(x, floor(x) + 1 - 2^-20) else x)
  }
  base_map <- function(slider) {
    force(slider)
    list(
      draw = function(request, statistic) plot_profile(request, statistic, axis, 100),
      holds = function(place) place$x >= min(axis$x) && place$x <= max(axis$x),
      point = function(place) on_route(if (is.null(place)) slider else place$x)
    )
  }
  list(curve = TRUE, sliders = list(axis), base_map = base_map)
}

surface_layout <- function(base) {
  fixed <- utils::tail(seq_along(base$types), base_dimension(base) - 2)
  sliders <- lapply(fixed, function(axis) {
    list(label = names(base$types)[axis], type = base$types[[axis]], x = base$vertices[, axis])
  })
  base_map <- function(values) {
    ends <- apply(base$vertices, 2, range)[, fixed, drop = FALSE]
    values <- stats::setNames(as.list(pmin(pmax(values, ends[1, ]), ends[2, ])), colnames(ends))
    mesh <- tryCatch(slice_base(base, values), pdbundle_error_outside = function(cause) NULL)
    if (!is.null(mesh)) {
      surface_map(mesh, base_projection(base, mesh$vertices, setdiff(seq_along(base$types), fixed)))
    }
  }
  list(curve = FALSE, sliders = sliders, base_map = base_map)
}

surface_map <- function(mesh, projection) {
  triangles <- small_triangles(mesh, projection, 5000)
  middle <- triangles$centres[(nrow(triangles$centres) + 1) %/% 2, , drop = FALSE]
  under <- function(place) if (!is.null(place)) point_under(triangles, place$x, place$y)
  list(
    draw = function(request, statistic) plot_map(request, statistic, projection, triangles),
    holds = function(place) !is.null(under(place)),
    point = function(place) rbind(under(place), middle)[1, , drop = FALSE]
  )
}

# The axes stay still while the pointer moves.
viewer_frame <- function(request) {
  filtration <- request$bundle$filtration
  at <- rbind(even_points(filtration$base, 50), filtration$base$vertices[1, ])
  samples <- bundle_diagrams(request$bundle, as_parameters(at, filtration$base), request$dimension)
  ends <- c(default_levels(request, 2), samples$birth, samples$death)
  bar_frame(list(birth = ends), filtration$superlevel)
}

# Base graphics, which draw many times faster than ggplot2. The second point is the pinned one.
draw_diagram <- function(bars, frame, request) {
  graphics::par(mar = c(3.5, 3.5, 0.5, 0.5), mgp = c(2.2, 0.7, 0), pty = "s", cex = 0.8)
  limits <- range(frame$limits, bars$birth, bars$death, finite = TRUE)
  graphics::plot(NA, xlim = limits, ylim = limits, xlab = "birth", ylab = "death", bty = "n")
  graphics::abline(0, 1, col = "grey60")
  graphics::abline(h = frame$never, col = "grey60", lty = 2)
  graphics::text(mean(limits), frame$never, frame$label, pos = 3, offset = 0.2, xpd = TRUE)
  bars <- bars[order(-bars$point), ]
  degree <- match(bars$dimension, request$dimension)
  colours <- degree_values(safe_colours, request)
  shapes <- degree_values(degree_shapes, request)
  graphics::points(
    bars$birth, replace(bars$death, is.infinite(bars$death), frame$never),
    pch = shapes[degree], col = ifelse(bars$point == 1, colours[degree], "grey70"),
    cex = if (nrow(bars) > 500) 0.5 else 1.2
  )
  corner <- if (request$bundle$filtration$superlevel) "topleft" else "bottomright"
  graphics::legend(corner, names(colours), col = colours, pch = shapes, bty = "n")
}
