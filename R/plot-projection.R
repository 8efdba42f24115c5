# A projection lays a base flat on the page. It has `project()`, which takes a matrix of points to
# their `x` and `y`; the `labels` of the axes, or else `marks` that name some points; and for a base
# that is not flat, a `depth` by which to paint from back to front. `log` says
# which axes are on a log scale.

base_projection <- function(base, vertices = base$vertices, free = seq_along(base$types)) {
  if (base$kind == "sphere" && length(free) == 3) {
    return(sphere_projection())
  }
  sums <- rowSums(vertices[, free, drop = FALSE])
  if (length(free) == 3 && min(vertices) >= 0 && diff(range(sums)) < 1e-9 && max(sums) < 1 + 1e-9) {
    return(ternary_projection(names(base$types)[free], free))
  }
  shown <- list(types = base$types[utils::head(free, 2)])
  list(
    project = function(points, ...) {
      columns <- as_parameters(points[, utils::head(free, 2), drop = FALSE], shown)
      new_table(stats::setNames(columns, c("x", "y")[seq_along(columns)]))
    },
    labels = names(shown$types), types = shown$types, log = vapply(shown$types, is_log_scale, NA),
    depth = if (length(free) > 2) free[3]
  )
}

ternary_projection <- function(names, free) {
  corners <- cbind(x = c(0, 1, 0.5), y = c(0, 0, sqrt(3) / 2))
  list(
    project = function(points, ...) {
      weights <- points[, free, drop = FALSE]
      as.data.frame((weights / rowSums(weights)) %*% corners)
    },
    marks = data.frame(x = corners[, 1], y = corners[, 2] + c(-0.05, -0.05, 0.05), label = names)
  )
}

# Hammer's projection, which keeps areas. It is cut behind, where `side`, the sign of y in the
# point's base simplex, says on which rim a point lies.
sphere_projection <- function() {
  project <- function(points, side = points[, 2]) {
    points <- unit_rows(points)
    across <- sqrt(points[, 1]^2 + points[, 2]^2)
    half <- ifelse(side < 0, -1, 1) * atan2(abs(points[, 2]), points[, 1]) / 2
    scale <- sqrt(1 + across * cos(half))
    data.frame(x = 2 * across * sin(half) / scale, y = points[, 3] / scale)
  }
  marks <- project(rbind(diag(3), -diag(3)) + rep(c(0, 0.001, 0), each = 6))
  marks$x[4] <- marks$x[4] + 0.12
  marks$y <- 1.08 * marks$y
  marks$label <- paste0(rep(c("+", "-"), each = 3), c("x", "y", "z"))
  list(project = project, marks = marks, curved = TRUE)
}

# Rings of polygons on the page, with the `row` that each point comes from. Arcs get more points.
project_rings <- function(projection, points, ring, closed = TRUE) {
  rows <- seq_along(ring)
  last <- !duplicated(ring, fromLast = TRUE)
  after <- ifelse(last, if (closed) match(ring, ring) else rows, rows + 1L)
  chord <- points[after, , drop = FALSE] - points
  steps <- if (isTRUE(projection$curved)) ceiling(sqrt(rowSums(chord^2)) / 0.05) else 0 * rows + 1
  row <- rep(rows, steps + 1)
  share <- (sequence(steps + 1) - 1) / pmax(steps[row], 1)
  side <- if (isTRUE(projection$curved)) stats::ave(points[, 2], ring)[row]
  places <- projection$project(
    points[row, , drop = FALSE] + share * chord[row, , drop = FALSE], side
  )
  cbind(places, row = row)
}

# Small triangles that cover a surface, about `count` in all, farthest first: their `corners`, three
# rows each, the `places` of those on the page, and their `centres`.
small_triangles <- function(mesh, projection, count) {
  steps <- max(1, round(sqrt(count / nrow(mesh$cells))))
  lattice <- as.matrix(expand.grid(seq_len(steps) - 1, seq_len(steps) - 1))
  around <- function(room, offsets) {
    origins <- lattice[rowSums(lattice) < room, , drop = FALSE]
    origins[rep(seq_len(nrow(origins)), each = 3), ] + offsets[rep(1:3, nrow(origins)), ]
  }
  parts <- rbind(around(steps, rbind(0, diag(2))), around(steps - 1, rbind(1, diag(2))))
  weights <- cbind(parts, steps - rowSums(parts)) / steps
  corners <- apply(mesh$vertices, 2, function(x) weights %*% t(matrix(x[mesh$cells], ncol = 3)))
  triangle <- rep(seq_len(nrow(corners) / 3), each = 3)
  if (!is.null(projection$depth)) {
    corners <- corners[order(rowsum(corners[, projection$depth], triangle)[triangle], triangle), ]
  }
  centres <- rowsum(corners, triangle) / 3
  list(
    corners = corners, centres = centres, places = projection$project(corners, centres[triangle, 2])
  )
}

# Points at regular steps in each base simplex, about `count` in all, or fewer spread evenly.
regular_points <- function(base, count) {
  if (base_dimension(base) == 1 && base$kind != "sphere") {
    shares <- simplex_shares(base)
    along <- (seq_len(count) - 0.5) / count
    simplex <- findInterval(along, cumsum(c(0, shares))[seq_along(shares)])
    ends <- corner_coordinates(base$vertices, base$cells[simplex, , drop = FALSE])
    return(
      ends[[2]] + (cumsum(shares)[simplex] - along) / shares[simplex] * (ends[[1]] - ends[[2]])
    )
  }
  if (base_dimension(base) == 2 && nrow(base$cells) <= count) {
    projection <- base_projection(base, free = continuous_axes(base))
    return(small_triangles(base, projection, count)$centres)
  }
  even_points(base, count)
}

projection_layers <- function(projection) {
  if (is.null(projection$marks)) {
    return(list(
      ggplot2::labs(x = projection$labels[1]),
      if (length(projection$labels) > 1) ggplot2::labs(y = projection$labels[2]),
      if (isTRUE(projection$log[1])) ggplot2::scale_x_log10(),
      if (isTRUE(projection$log[2])) ggplot2::scale_y_log10()
    ))
  }
  blank <- ggplot2::element_blank()
  list(
    ggplot2::geom_label(
      ggplot2::aes(.data$x, .data$y, label = .data$label), projection$marks,
      size = 3, alpha = 0.8
    ),
    ggplot2::coord_fixed(clip = "off"),
    ggplot2::theme(axis.title = blank, axis.text = blank, panel.grid = blank)
  )
}
