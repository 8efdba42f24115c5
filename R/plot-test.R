# The adjusted p-values of a test, over the base.

p_classes <- c("below 0.01" = "#7F2704", "0.01 to 0.05" = "#E6550D", "above 0.05" = "grey85")

plot_test <- function(test) {
  base <- test$base
  table <- test$table
  points <- parameter_matrix(table, base)
  degree <- ifelse(is.na(table$dimension), "all degrees", paste("degree", table$dimension))
  marks <- list(
    statistic = table$statistic, degree = factor(degree, unique(degree)),
    p = cut(table$p_value, c(-Inf, 0.01, 0.05, Inf), names(p_classes)),
    setting = if (base_dimension(base) > 0) other_settings(table, names(base$types)[base$discrete])
  )
  marks <- new_table(Filter(Negate(is.null), marks))
  layers <- if (base_dimension(base) >= 2) {
    surface_test_layers(test, points, marks)
  } else {
    curve_test_layers(base, points, marks, table[["level"]])
  }
  new_plot() + layers + setting_facets(marks) + ggplot2::scale_discrete_manual(
    c("colour", "fill"),
    name = "adjusted\np-value", values = p_classes, limits = names(p_classes)
  )
}

curve_test_layers <- function(base, points, marks, level) {
  page <- curve_places(points, base)
  marks$x <- page$x
  if (base_dimension(base) == 0) {
    labels <- short_settings(points, base, "\n")
    marks$x <- factor(labels, unique(labels))
    page <- list()
  }
  marks$y <- if (is.null(level)) marks$statistic else level
  list(
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y, colour = .data$p), marks,
      shape = if (is.null(level)) 16 else 15
    ),
    projection_layers(page),
    ggplot2::labs(y = if (is.null(level)) "F statistic" else "level")
  )
}

# A curve's least p-value over its levels stands for its point.
surface_test_layers <- function(test, points, marks) {
  base <- test$base
  projection <- base_projection(base, free = continuous_axes(base))
  slot <- row_ranks(cbind(points, as.integer(marks$degree)))
  rows <- order(marks$p)
  rows <- sort(rows[!duplicated(slot[rows])])
  triangles <- if (test$spread && base_dimension(base) == 2) small_triangles(base, projection, 400)
  each <- nlevels(marks$degree)
  layer <- if (identical(each * nrow(triangles$centres), length(rows))) {
    chosen <- rep(seq_len(nrow(triangles$centres)), each = each)
    filled_shapes(triangle_places(triangles, chosen, marks[rows, ]), "triangle", "p")
  } else {
    places <- cbind(projection$project(points[rows, , drop = FALSE]), marks[rows, ])
    look <- ggplot2::aes(.data$x, .data$y, colour = .data$p)
    ggplot2::geom_point(look, places[order(places$p, decreasing = TRUE), ])
  }
  list(layer, projection_layers(projection))
}
