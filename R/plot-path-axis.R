# A path axis lays a path through the base along the x axis of a plot. It has the `path`, a matrix
# with a point in each row; the coordinate `x` at each row; and the `label` and `type` of the axis.
# Where no parameter can be the axis, its `marks` name the corners of the path.

path_axis <- function(base, path = NULL) {
  if (is.null(path) && base$kind == "sphere" && has_whole_path(base)) {
    degrees <- seq(0, 360, by = 3)
    path <- cbind(x = cospi(degrees / 180), y = sinpi(degrees / 180))
    return(list(path = path, x = degrees, label = "direction (degrees)", type = double()))
  }
  path <- if (is.null(path)) whole_paths(base)[[1]] else read_path(path, base, "path")
  corners <- unique(round(seq(1, nrow(path), length.out = min(nrow(path), 5))))
  marks <- stats::setNames(corners, short_settings(path[corners, , drop = FALSE], base, "\n"))
  axis <- list(path = path, x = seq_len(nrow(path)), type = double(), marks = marks)
  if (base$kind == "sphere") {
    # Vines curve between their knees here, so the path gets many.
    x <- seq(1, nrow(path), by = 1 / 32)
    return(replace(axis, c("path", "x"), list(path_axis_points(axis, x), x)))
  }
  steps <- sign(diff(path))
  steady <- which(abs(colSums(steps)) == nrow(steps))[1]
  if (is.na(steady)) {
    return(axis)
  }
  others <- setdiff(names(base$types)[colSums(steps != 0) > 0], names(base$types)[steady])
  list(
    path = path, x = path[, steady], type = base$types[[steady]],
    label = paste0(names(base$types)[steady], if (length(others) > 0) {
      paste0(" (", toString(others), if (length(others) > 1) " vary" else " varies", " too)")
    })
  )
}

path_axis_points <- function(axis, x) {
  columns <- lapply(table_columns(axis$path), function(column) {
    stats::approx(axis$x, column, x, rule = 2)$y
  })
  do.call(cbind, columns)
}

# The midpoints of equal steps.
path_axis_samples <- function(axis, count) {
  min(axis$x) + diff(range(axis$x)) * (seq_len(count) - 0.5) / count
}

path_axis_values <- function(axis, x) {
  as_parameters(list(x), list(types = list(x = axis$type)))$x
}

path_axis_layers <- function(axis) {
  list(
    ggplot2::labs(x = axis$label),
    if (!is.null(axis$marks)) {
      ggplot2::scale_x_continuous(breaks = unname(axis$marks), labels = names(axis$marks))
    } else if (is_log_scale(axis$type)) {
      ggplot2::scale_x_log10()
    }
  )
}

is_log_scale <- function(type) {
  identical(axis_of(type)$kind, "log") && !is.object(type)
}

# The requests that a plot along a path draws, and the `axis` of each.
path_requests <- function(request, path) {
  if (is.null(path)) {
    check_has_paths(request$bundle$filtration$base)
  }
  lapply(if (is.null(path)) setting_requests(request) else list(request), function(own) {
    c(own, list(axis = path_axis(own$bundle$filtration$base, path)))
  })
}
