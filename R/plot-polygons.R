# The polygons of the base, coloured by their numbers of bars.

ring_numbers <- function(polygons) {
  cumsum(c(TRUE, diff(polygons$polygon) != 0 | diff(polygons$ring) != 0))[seq_len(nrow(polygons))]
}

# NULL if there are too many to draw. Under a small memory limit, a large overlay is refused before
# it is built.
few_polygons <- function(request, faces = FALSE, most = 2000) {
  rlang::local_options(pdbundle.memory_limit = min(memory_limit(), 2e7))
  found <- tryCatch(trace_polygons(request, faces = faces), pdbundle_error_limit = function(e) NULL)
  if (!is.null(found) && max(ring_numbers(found), 0) <= most) found
}

# Adds to a request its `parts` with their faces: one for each degree if there is a band. NULL if
# they are too many.
with_faces_to_draw <- function(request, most) {
  degrees <- if (is.null(request$band)) list(request$dimension) else request$dimension
  request$parts <- lapply(degrees, function(degree) {
    own <- replace(request, "dimension", list(degree))
    c(own, list(rings = few_polygons(own, TRUE, most)))
  })
  if (!any(vapply(request$parts, function(own) is.null(own$rings), logical(1)))) request
}

face_places <- function(request, projection, whole) {
  base <- request$bundle$filtration$base
  face <- ring_numbers(request$rings)
  points <- parameter_matrix(request$rings, base)
  counts <- statistic_at(request, rowsum(points, face) / tabulate(face), "count")
  places <- project_rings(projection, points, face, closed = base_dimension(base) > 1)
  depth <- if (is.null(projection$depth)) face else stats::ave(points[, projection$depth], face)
  places$face <- row_ranks(cbind(face, depth))[places$row]
  places$bars <- as.vector(rowsum(counts$value, counts$point))[face[places$row]]
  places$degree <- degree_factor(request$dimension[1], whole)
  places
}

plot_polygons <- function(request, resolution) {
  base <- request$bundle$filtration$base
  check_surface(base, "Polygons are")
  request$warns <- FALSE
  if (base_dimension(base) == 0) {
    return(plot_statistic(request, "count", NULL, resolution))
  }
  requests <- setting_requests(request)
  requests <- lapply(requests, with_faces_to_draw, 20000 / length(requests))
  if (any(lengths(requests) == 0)) {
    caption <- "The polygons are too many to draw, so the bars are counted at samples."
    return(plot_statistic(request, "count", NULL, resolution) + ggplot2::labs(caption = caption))
  }
  projection <- base_projection(requests[[1]]$bundle$filtration$base)
  projection$curved <- base$kind == "sphere"
  places <- by_setting(requests, function(own) {
    bind_tables(lapply(own$parts, face_places, projection, request))
  })
  label <- value_label("count", request)
  drawn <- if (base_dimension(base) == 1) {
    plot_intervals(requests, places, projection, label)
  } else {
    plot_faces(requests, places, projection, label)
  }
  drawn + setting_facets(places, if (!is.null(request$band)) "degree")
}

plot_faces <- function(requests, places, projection, label) {
  banded <- !is.null(requests[[1]]$band)
  if (banded) {
    places$bars <- count_classes(places$bars)
  }
  # Outlines would show through a surface that hides part of itself, so there faces have edges.
  layers <- if (is.null(projection$depth) || banded) {
    list(filled_shapes(places, "face", "bars"), if (!banded) polygon_outlines(requests, projection))
  } else {
    ggplot2::geom_polygon(
      ggplot2::aes(.data$x, .data$y, group = .data$face, fill = .data$bars), places,
      colour = "white", linewidth = 0.1
    )
  }
  scale <- if (banded) {
    count_scale(places$bars, label)
  } else {
    ggplot2::scale_fill_viridis_c(label, breaks = whole_breaks)
  }
  new_plot() + layers + scale + projection_layers(projection)
}

# Each edge is drawn alone, since a ring may cross the rim of a map.
polygon_outlines <- function(requests, projection) {
  polygons <- lapply(requests, few_polygons)
  if (any(vapply(polygons, NROW, integer(1)) == 0)) {
    return(ggplot2::labs(
      caption = if (any(lengths(polygons) == 0)) "Too many polygons to outline."
    ))
  }
  rings <- max(vapply(polygons, function(own) max(ring_numbers(own)), integer(1)))
  places <- by_setting(
    Map(c, requests, lapply(polygons, function(x) list(rings = x))),
    function(own) {
      ring <- ring_numbers(own$rings)
      after <- ifelse(duplicated(ring, fromLast = TRUE), seq_along(ring) + 1L, match(ring, ring))
      corners <- parameter_matrix(own$rings, own$bundle$filtration$base)
      edge <- rep(seq_along(ring), each = 2)
      places <- project_rings(projection, corners[rbind(seq_along(ring), after), ], edge, FALSE)
      replace(places, "edge", edge[places$row])
    }
  )
  ggplot2::geom_path(
    ggplot2::aes(.data$x, .data$y, group = .data$edge), places,
    colour = "white", linewidth = max(0.03, min(0.4, 4 / sqrt(rings)))
  )
}

# Over one parameter, the height of an interval is its number of bars.
plot_intervals <- function(requests, places, projection, label) {
  flat <- is.null(places[["y"]])
  ends <- if (is.null(requests[[1]]$band)) {
    by_setting(requests, function(own) {
      projection$project(parameter_matrix(trace_polygons(own), own$bundle$filtration$base))
    })
  }
  if (flat) {
    places$y <- places$bars
    projection$labels[2] <- label
  }
  marks <- if (is.null(ends)) {
    NULL
  } else if (flat) {
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$x), ends, colour = "grey75")
  } else {
    ggplot2::geom_point(ggplot2::aes(.data$x, .data$y), ends, size = 1)
  }
  new_plot() +
    ggplot2::geom_path(
      ggplot2::aes(.data$x, .data$y, group = .data$face, colour = .data$bars), places,
      linewidth = 3
    ) +
    marks +
    ggplot2::scale_colour_viridis_c(legend_title(label), breaks = whole_breaks, end = 0.9) +
    projection_layers(projection) +
    list(if (flat) ggplot2::scale_y_continuous(breaks = whole_breaks)) +
    if (projection$curved) ggplot2::coord_fixed()
}
