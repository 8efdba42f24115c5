# A path axis lays a path through the base along the x axis of a plot. It has the `path`, a matrix
# with a point in each row; the value `x` at each row; and the `label` and `type` of the axis.

path_axis <- function(base, path = NULL) {
  if (is.null(path) && base$kind == "sphere" && has_whole_path(base)) {
    degrees <- seq(0, 360, by = 3)
    path <- cbind(x = cospi(degrees / 180), y = sinpi(degrees / 180))
    return(list(path = path, x = degrees, label = "direction (degrees)", type = double()))
  }
  path <- t(read_path(if (is.null(path)) whole_path(base) else path, base, "path"))
  axis <- list(path = path, x = seq_len(nrow(path)), label = "position", type = double())
  if (base$kind == "sphere") {
    # Vines curve between their knees here, so the path gets many.
    x <- seq(1, nrow(path), by = 1 / 32)
    axis[c("path", "x")] <- list(path_axis_points(axis, x), x)
    return(axis)
  }
  steps <- sign(diff(path))
  steady <- which(abs(colSums(steps)) == nrow(steps))[1]
  if (!is.na(steady) && (base_dimension(base) == 1 || sum(colSums(steps != 0) > 0) == 1)) {
    axis$x <- path[, steady]
    axis$label <- names(base$types)[steady]
    axis$type <- base$types[[steady]]
  }
  axis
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
