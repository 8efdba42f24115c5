# A base with discrete axes is drawn with a panel for each of their settings.

panel_limit <- 24

# A request for each setting, named by it, over the other axes.
setting_requests <- function(request) {
  base <- request$bundle$filtration$base
  if (is.null(base[["discrete"]])) {
    return(list(request))
  }
  settings <- discrete_settings(base)
  if (length(settings) > panel_limit) {
    fail(
      "The discrete axes have {length(settings)} settings, and at most {panel_limit} get a panel.",
      i = "Fix one with {.fn bundle_slice}, or plot the result of {.fn bundle_statistic} yourself."
    )
  }
  labels <- vapply(settings, short_settings, "", list(types = base$types[base$discrete]))
  stats::setNames(lapply(settings, setting_request, request = request), make.unique(labels))
}

setting_request <- function(request, fixed) {
  request$band <- request$band[select_setting(request$bundle$filtration$base, fixed)$vertices]
  request$bundle <- setting_bundle(request$bundle, fixed, queried = TRUE)
  request
}

# The tables that a function makes of each request, with a column `setting` if there are several.
by_setting <- function(requests, table_of) {
  tables <- lapply(requests, table_of)
  table <- bind_tables(tables)
  if (!is.null(names(requests))) {
    table$setting <- rep(factor(names(requests), names(requests)), vapply(tables, nrow, 1L))
  }
  table
}

# Panels by one column, such as the degree, and by any setting.
setting_facets <- function(table, by = "degree", ncol = NULL, scales = "fixed") {
  if (is.null(table[["setting"]])) {
    return(if (!is.null(by)) ggplot2::facet_wrap(by, ncol = ncol, scales = scales, drop = FALSE))
  }
  if (is.null(by) || nlevels(table[[by]]) == 1) {
    return(ggplot2::facet_wrap("setting", drop = FALSE))
  }
  ggplot2::facet_grid(paste(by, "~ setting"), scales = scales, drop = FALSE)
}

short_settings <- function(columns, base, sep = ", ") {
  values <- lapply(as_parameters(columns, base), function(x) {
    if (is.object(x) || !is.numeric(x)) trimws(format(x)) else as.character(signif(x, 4))
  })
  do.call(paste, c(unname(Map(paste, names(values), "=", values)), sep = sep))
}

# With no axis to draw along, the first is x, the second y, and any others make panels.
plot_settings <- function(values, base, value, label) {
  names <- names(base$types)
  table <- new_table(list(x = as.factor(values[[names[1]]]), value = value, degree = values$degree))
  if (length(names) == 1) {
    return(
      new_plot() +
        ggplot2::geom_point(ggplot2::aes(.data$x, .data$value), table, colour = safe_colours[1]) +
        setting_facets(table, ncol = 1, scales = "free_y") +
        ggplot2::labs(x = names[1], y = label)
    )
  }
  table$y <- as.factor(values[[names[2]]])
  table$setting <- other_settings(values, names[-(1:2)])
  shaded <- shade_by_degree(table, label)
  new_plot() +
    ggplot2::geom_tile(ggplot2::aes(.data$x, .data$y, fill = .data$value), shaded$table) +
    shaded$scale +
    setting_facets(shaded$table) +
    ggplot2::labs(x = names[1], y = names[2])
}

other_settings <- function(table, names) {
  if (length(names) > 0) {
    labels <- do.call(paste, c(unname(Map(paste, names, "=", table[names])), sep = ", "))
    factor(labels, unique(labels))
  }
}
