# What all plots share: the theme, and the colours and panels of degrees.

new_plot <- function() {
  ggplot2::ggplot() +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(), panel.spacing = ggplot2::unit(1, "lines")
    )
}

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
safe_colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

degree_shapes <- c(16, 17, 15, 18, 3, 4)

degree_factor <- function(dimension, request) {
  factor(dimension, request$dimension, paste("degree", request$dimension))
}

# A degree has the same colour and shape in every plot.
degree_values <- function(values, request) {
  chosen <- values[request$dimension %% length(values) + 1]
  stats::setNames(chosen, degree_factor(request$dimension, request))
}

# With its default limits, a scale of named values warns of a plot that has no bars.
manual_scale <- function(aesthetic, values, ...) {
  shown <- function(seen) names(values)[names(values) %in% seen]
  ggplot2::scale_discrete_manual(aesthetic, name = NULL, values = values, limits = shown, ...)
}

level_label <- function(request) {
  filtration <- request$bundle$filtration
  paste(
    c(kind_of(filtration)$level_name(filtration), sprintf("(%s)", filtration[["unit"]])),
    collapse = " "
  )
}

value_label <- function(statistic, request) {
  counts_significant <- statistic == "count" && !is.null(request$band)
  if (counts_significant) "significant features" else statistic_label(statistic)
}

legend_title <- function(label) {
  sub(" ", "\n", label)
}

# Degrees differ widely in their values. So with several, each is shaded over its own range, which
# its panel's title gives. Returns the `table` with that done to its `value`, and the `scale`.
shade_by_degree <- function(table, label) {
  if (nlevels(table$degree) == 1) {
    return(list(table = table, scale = ggplot2::scale_fill_viridis_c(legend_title(label))))
  }
  ends <- vapply(split(table$value, table$degree), range, double(2))
  own <- ends[, as.integer(table$degree), drop = FALSE]
  table$value <- (table$value - own[1, ]) / pmax(own[2, ] - own[1, ], .Machine$double.xmin)
  ranges <- apply(signif(ends, 3), 2, function(x) paste(unique(x), collapse = " to "))
  levels(table$degree) <- paste0(levels(table$degree), ": ", ranges)
  list(table = table, scale = ggplot2::scale_fill_viridis_c(
    legend_title(label),
    limits = 0:1, breaks = 0:1, labels = c("least", "greatest")
  ))
}

# Small counts matter most, so each has its own colour. Large ones share about six.
count_classes <- function(value) {
  most <- max(value, 1)
  larger <- exp(seq(log(6), log(max(most, 6)), length.out = 7))[-7]
  starts <- unique(c(0:5, if (most <= 11) 6:11 else round(signif(larger, 2))))
  starts <- starts[starts <= max(value)]
  ends <- c(starts[-1] - 1, max(value))
  labels <- ifelse(starts == ends, starts, paste(format_count(starts), "to", format_count(ends)))
  factor(findInterval(value, starts), seq_along(starts), labels)
}

# None is pale, so that one stands out from it.
count_colours <- function(classes) {
  c("grey92", grDevices::hcl.colors(max(nlevels(classes), 4) - 1))
}

count_scale <- function(classes, label) {
  ggplot2::scale_fill_manual(legend_title(label), values = count_colours(classes), drop = FALSE)
}

draw_plot <- function(plot) {
  print(plot)
  invisible(plot)
}

# Which of some bars are among the longest of their group.
are_longest <- function(length, group, count) {
  stats::ave(-length, group, FUN = function(x) rank(x, ties.method = "first")) <= count
}

longest_caption <- function(kept, what) {
  if (!all(kept)) {
    ggplot2::labs(caption = paste("The", sum(kept), "longest of", format_count(length(kept)), what))
  }
}

whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}
