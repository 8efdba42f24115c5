# A route lays a path through the base along the x axis of a plot. It has the `path`, a matrix with
# a point in each row; the value `x` at each row; and the `label` and `type` of the axis.

base_route <- function(base, path = NULL) {
  if (is.null(path) && base$kind == "sphere" && has_whole_path(base)) {
    degrees <- seq(0, 360, by = 3)
    path <- cbind(x = cospi(degrees / 180), y = sinpi(degrees / 180))
    return(list(path = path, x = degrees, label = "direction (degrees)", type = double()))
  }
  path <- t(read_path(if (is.null(path)) whole_path(base) else path, base, "path"))
  route <- list(path = path, x = seq_len(nrow(path)), label = "position", type = double())
  if (base$kind == "sphere") {
    # Vines curve between their knees here, so the path gets many.
    x <- seq(1, nrow(path), by = 1 / 32)
    route[c("path", "x")] <- list(route_points(route, x), x)
    return(route)
  }
  steps <- sign(diff(path))
  steady <- which(abs(colSums(steps)) == nrow(steps))[1]
  if (!is.na(steady) && (base_dimension(base) == 1 || sum(colSums(steps != 0) > 0) == 1)) {
    route$x <- path[, steady]
    route$label <- names(base$types)[steady]
    route$type <- base$types[[steady]]
  }
  route
}

route_points <- function(route, x) {
  columns <- lapply(table_columns(route$path), function(column) {
    stats::approx(route$x, column, x, rule = 2)$y
  })
  do.call(cbind, columns)
}

# The midpoints of equal steps.
route_samples <- function(route, count) {
  min(route$x) + diff(range(route$x)) * (seq_len(count) - 0.5) / count
}

route_axis <- function(route, x) {
  as_parameters(list(x), list(types = list(x = route$type)))$x
}
