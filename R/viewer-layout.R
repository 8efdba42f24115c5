# What the viewer shows of a base. A layout has its `sliders`, each with a `label`, a `type` and a
# range `x`, or `choices` for a discrete axis. It gives a `base_map()` for their coordinates.
#
# A base map has the `points` that it samples, and the `labels` and `types` of its axes. It gives
# the `point()` of the base at a place on the page, or NULL, and has a place in its `middle`. A
# curve has the `x` of its points, and a surface their `triangles`.

viewer_layout <- function(base) {
  if (base_dimension(base) <= 1) curve_layout(base) else surface_layout(base)
}

axis_slider <- function(axis, base) {
  slider <- list(
    label = names(base$types)[axis], type = base$types[[axis]], x = base$vertices[, axis]
  )
  if (axis %in% base[["discrete"]]) {
    x <- sort(unique(slider$x))
    slider$choices <- stats::setNames(x, as.character(path_axis_values(slider, x)))
  }
  slider
}

# A base with no natural path is laid out one base simplex after another.
stepped_axis <- function(base) {
  segment <- rep(seq_len(nrow(base$cells)), each = 2)
  list(
    path = base$vertices[t(base$cells), , drop = FALSE], x = segment + c(0, 1 - 2^-20),
    label = if (base_dimension(base) == 0) "setting" else "base simplex", type = double(),
    steps = TRUE
  )
}

curve_layout <- function(base) {
  natural <- base_dimension(base) == 1 && has_whole_path(base)
  axis <- if (natural) path_axis(base) else stepped_axis(base)
  axis$label <- c(axis$label, "position")[1]
  fixed <- if (natural) base[["discrete"]]
  base_map <- function(values) {
    axis$path[, fixed] <- rep(values, each = nrow(axis$path))
    on_route <- function(x) {
      path_axis_points(axis, if (isTRUE(axis$steps)) pmin(x, floor(x) + 1 - 2^-20) else x)
    }
    x <- c(min(axis$x), path_axis_samples(axis, 400), max(axis$x))
    list(
      x = x, points = on_route(x), labels = axis$label, types = list(axis$type),
      point = function(place) if (place$x >= x[1] && place$x <= max(x)) on_route(place$x),
      middle = list(x = mean(range(x)))
    )
  }
  list(curve = TRUE, sliders = c(list(axis), lapply(fixed, axis_slider, base)), base_map = base_map)
}

surface_layout <- function(base) {
  beyond <- utils::tail(continuous_axes(base), base_dimension(base) - 2)
  fixed <- c(beyond, base[["discrete"]])
  base_map <- function(values) {
    ends <- apply(base$vertices, 2, range)[, fixed, drop = FALSE]
    values <- stats::setNames(as.list(pmin(pmax(values, ends[1, ]), ends[2, ])), colnames(ends))
    for (axis in base[["discrete"]]) {
      here <- base$vertices[base$cells[, 1], axis] == values[[match(axis, fixed)]]
      base$cells <- base$cells[here, , drop = FALSE]
    }
    mesh <- if (nrow(base$cells) > 0) {
      tryCatch(slice_base(base, values[seq_along(beyond)]), pdbundle_error_outside = function(e) {
        NULL
      })
    }
    if (!is.null(mesh)) surface_map(mesh, base, setdiff(seq_along(base$types), fixed))
  }
  list(curve = FALSE, sliders = lapply(fixed, axis_slider, base), base_map = base_map)
}

# The page is in coordinates, so its axes are labelled with values afterwards.
surface_map <- function(mesh, base, free) {
  types <- base$types[utils::head(free, 2)]
  base$types[] <- list(double())
  projection <- base_projection(base, mesh$vertices, free)
  triangles <- small_triangles(mesh, projection, 3000)
  middle <- 3 * ((nrow(triangles$centres) + 1) %/% 2) - 0:2
  list(
    triangles = triangles, points = triangles$centres, labels = projection$labels, types = types,
    marks = projection$marks, middle = lapply(triangles$places[middle, ], mean),
    point = function(place) point_under(triangles, place$x, place$y)
  )
}

# The point of the base that is shown at a place on the page, or NULL.
point_under <- function(triangles, x, y) {
  x <- matrix(triangles$places$x - x, 3)
  y <- matrix(triangles$places$y - y, 3)
  areas <- x[c(2, 3, 1), ] * y[c(3, 1, 2), ] - x[c(3, 1, 2), ] * y[c(2, 3, 1), ]
  weights <- areas / rep(colSums(areas), each = 3)
  holding <- which(colSums(weights > -1e-9) == 3)
  if (length(holding) > 0) {
    corners <- triangles$corners[3 * max(holding) - 2:0, ]
    weights <- pmax(weights[, max(holding)], 0)
    corners[1, ] + (weights / sum(weights)) %*% sweep(corners, 2, corners[1, ])
  }
}
