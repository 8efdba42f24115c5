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

degree_facets <- function(...) {
  ggplot2::facet_wrap("degree", drop = FALSE, ...)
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
