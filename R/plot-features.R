# Where in the base each feature lives.

# Samples of the base on the page: its `points`, and a function that gives the `places` of some of
# them with some columns. All settings of the discrete axes are sampled.
page_samples <- function(request, resolution) {
  base <- request$bundle$filtration$base
  projection <- base_projection(base, free = continuous_axes(base))
  if (base_dimension(base) == 2) {
    triangles <- small_triangles(base, projection, resolution^2 / 2)
    places <- function(chosen, columns) triangle_places(triangles, chosen, columns)
    return(list(points = triangles$centres, places = places, projection = projection))
  }
  points <- regular_points(base, 4 * resolution)
  page <- curve_places(points, base)
  places <- function(chosen, columns) new_table(c(list(x = page$x[chosen]), columns))
  list(points = points, places = places, projection = page)
}

# Points of a curve along an x axis, with its `labels` and whether it is on a `log` scale.
curve_places <- function(points, base) {
  if (base$kind == "sphere") {
    degrees <- (atan2(points[, 2], points[, 1]) * 180 / pi) %% 360
    return(list(x = degrees, labels = "direction (degrees)"))
  }
  axis <- c(continuous_axes(base), 1L)[1]
  list(
    x = as_parameters(points, base)[[axis]], labels = names(base$types)[axis],
    log = is_log_scale(base$types[[axis]])
  )
}

# At each of some points, the greatest persistence of each feature. A class that never dies has NA.
feature_samples <- function(request, features, points, wanted) {
  request <- request_at(request, points)
  bars <- find_bars(request, TRUE)
  feature <- features_of_pieces(
    features, bars$dimension, request$placed$simplex[bars$point], bars$piece
  )
  length <- abs(bars$death - bars$birth)
  rows <- which(feature %in% wanted)
  rows <- rows[order(-length[rows])]
  rows <- rows[!duplicated(as.double(feature[rows]) * nrow(points) + bars$point[rows])]
  rows <- rows[order(bars$point[rows])]
  list(
    point = bars$point[rows], feature = feature[rows],
    persistence = replace(length, length == Inf, NA)[rows]
  )
}

plot_features <- function(request, resolution, most) {
  base <- request$bundle$filtration$base
  check_surface(base, "Features are")
  features <- find_features(request)
  shown <- utils::head(features$table[1:2], most)
  if (nrow(shown) == 0) {
    return(new_plot() + ggplot2::labs(caption = "No bar is long enough to make a feature."))
  }
  samples <- page_samples(request, resolution)
  labels <- paste0("feature ", shown$feature, ", degree ", shown$dimension)
  if (!is.null(base[["discrete"]])) {
    settings <- features$peaks[shown$feature, base$discrete, drop = FALSE]
    labels <- paste0(
      labels, "\n", short_settings(settings, list(types = base$types[base$discrete]))
    )
  }
  panel <- function(feature) factor(feature, shown$feature, labels)
  found <- sample_features(request, features, samples$points, shown$feature)
  places <- samples$places(
    found$point, list(value = found$persistence, panel = panel(found$feature))
  )
  layers <- if (base_dimension(base) == 2) {
    region_layers(request, features, samples$projection, places, panel)
  } else {
    lifetime_layers(places)
  }
  new_plot() +
    ggplot2::geom_blank(data = new_table(list(panel = panel(shown$feature)))) +
    layers +
    ggplot2::facet_wrap("panel", drop = FALSE) +
    projection_layers(samples$projection)
}

# A few points at a time, since their diagrams may be large.
sample_features <- function(request, features, points, wanted) {
  features[c("pieces", "feature")] <- lapply(
    features[c("pieces", "feature")], `[`, features$feature %in% wanted
  )
  numbers <- seq_len(nrow(points))
  some <- points[round(seq(1, nrow(points), length.out = 20)), , drop = FALSE]
  size <- ceiling(5e5 / max(statistic_at(request, some, "count")$value, 1))
  parts <- lapply(unname(split(numbers, (numbers - 1) %/% size)), function(rows) {
    found <- feature_samples(request, features, points[rows, , drop = FALSE], wanted)
    new_table(replace(found, "point", list(rows[found$point])))
  })
  bind_tables(parts)
}

region_layers <- function(request, features, projection, places, panel) {
  base <- request$bundle$filtration$base
  singular <- find_singular_points(request)
  marks <- projection$project(singular$points)
  marks$panel <- panel(features_of_rows(features, singular))
  marks <- marks[!is.na(marks$panel), ]
  peaks <- features$peaks[seq_len(nlevels(places$panel)), , drop = FALSE]
  peaks <- replace(projection$project(peaks), "panel", panel(seq_len(nrow(peaks))))
  ground <- small_triangles(base, projection, 500)
  ground <- triangle_places(ground, seq_len(nrow(ground$centres)), list())
  list(
    ggplot2::geom_polygon(
      ggplot2::aes(.data$x, .data$y, group = .data$triangle), ground,
      fill = "grey93", colour = "grey93", linewidth = 0.15
    ),
    filled_shapes(places, "triangle", "value"),
    ggplot2::geom_point(ggplot2::aes(.data$x, .data$y), peaks, shape = 21, fill = "white"),
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y), marks,
      shape = 4, colour = "#D55E00", size = if (nrow(marks) > 50) 1 else 2.5, stroke = 1
    ),
    ggplot2::scale_fill_viridis_c("persistence", na.value = "grey55"),
    ggplot2::labs(caption = paste0(
      "A circle is the peak", if (nrow(marks) > 0) ", and a cross a singular point", ".",
      if (anyNA(places$value)) " Dark grey never dies."
    ))
  )
}

lifetime_layers <- function(places) {
  places$value[is.na(places$value)] <- Inf
  list(
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, 0, xend = .data$x, yend = .data$value), places,
      colour = safe_colours[1]
    ),
    ggplot2::labs(y = "persistence")
  )
}
