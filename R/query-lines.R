#' The barcode along a line of a bifiltration's plane
#'
#' For a bundle from [fibered_lines()], gives the bars along the line through two points of the
#' plane of `x` and `y`, with their ends as points of that plane. A line on which one function is
#' constant asks about the other alone, as for the points above one density.
#' `autoplot(bundle, line = )` draws the line and its bars over the Betti numbers of the plane.
#'
#' @inheritParams bundle_diagrams
#' @param bundle A bundle from [fibered_lines()].
#' @param line A matrix or data frame with two points in its rows, and the columns `x` and `y`. From
#'   one of them to the other, neither function may go against its direction.
#' @param min_persistence Only bars count that are longer than this, as a share of the way between
#'   the two points.
#' @return A data frame with columns `dimension`, `birth_x`, `birth_y`, `death_x` and `death_y`. The
#'   attribute `at` has the line's `tilt` and `offset`, for [bundle_cycles()] and the other queries.
#'   It is `NULL` if a function is constant on the line, which is then no point of the base and is
#'   computed afresh.
#' @family queries
#' @export
#' @examples
#' bundle <- pd_bundle(fibered_lines(volcano, row(volcano), decreasing = c(TRUE, FALSE)))
#' bundle_line(bundle, data.frame(x = c(200, 100), y = c(30, 80)), min_persistence = 0.03)
bundle_line <- function(bundle, line, dimension = NULL, min_persistence = 0) {
  request <- bundle_request(bundle, dimension, 0)
  line_table(
    request, read_line(if (!missing(line)) line, request),
    check_number(min_persistence, "min_persistence")
  )
}

has_plane <- function(filtration) {
  filtration$reader == "lines"
}

check_plane <- function(request) {
  if (!has_plane(request$bundle$filtration)) {
    fail("Only a whole bundle from {.fn fibered_lines} has a plane of two functions.")
  }
}

# The line's `start` and `step`, as grades.
read_line <- function(line, request) {
  check_plane(request)
  if (!identical(dim(line), c(2L, 2L))) {
    fail("{.arg line} must have two points in its rows, and two columns, not be {describe(line)}.")
  }
  points <- numeric_matrix(
    if (identical(colnames(line), c("y", "x"))) line[, 2:1] else line, "`line`"
  )
  check_values(points, "`line`")
  scales <- do.call(rbind, request$bundle$filtration$scales)
  grades <- unname((t(points) - scales[, 1]) / scales[, 2])
  step <- grades[, 2] - grades[, 1]
  if (all(step == 0) || prod(sign(step)) < 0) {
    ways <- ifelse(scales[, 2] > 0, "rises", "falls") # nolint: object_usage_linter.
    fail(
      "{.arg line} must have two different points, on a line along which x {ways[1]} as y
       {ways[2]}."
    )
  }
  list(start = grades[, 1], step = abs(step))
}

# The tilt and the offset of a line, and the level at its start.
line_parameters <- function(line) {
  weights <- rev(line$step) / max(line$step)
  weighted <- weights * line$start
  list(tilt = weights[1] - weights[2], offset = -diff(weighted) / 2, level = mean(weighted))
}

line_point <- function(line, base) {
  at <- line_parameters(line)
  offsets <- range(base$vertices[, 2])
  cbind(tilt = at$tilt, offset = min(max(at$offset, offsets[1]), offsets[2]))
}

# Each end of a bar is where the line reaches the grade of its cell.
line_table <- function(request, line, least) {
  filtration <- request$bundle$filtration
  point <- if (all(line$step > 0)) line_point(line, filtration$base)
  bars <- find_bars(
    if (is.null(point)) level_request(request, line) else request_at(request, point), TRUE
  )
  axis <- rep(1:2, lengths(filtration$grades))
  steps <- (unlist(filtration$grades, use.names = FALSE) - line$start[axis]) / line$step[axis]
  ends <- list(
    birth = steps[bars$birth_cell],
    death = replace(steps[bars$death_cell], is.na(bars$death_cell), Inf)
  )
  kept <- ends$death - ends$birth > least
  columns <- Map(function(end, axis) {
    along <- if (line$step[axis] > 0) line$step[axis] * ends[[end]][kept] else double(sum(kept))
    plane_values(filtration, axis, line$start[axis] + along)
  }, c(1, 1, 2, 2), c(1, 2, 1, 2))
  names(columns) <- c("birth_x", "birth_y", "death_x", "death_y")
  structure(
    new_table(c(list(dimension = bars$dimension[kept]), columns)),
    at = if (!is.null(point)) as.data.frame(point)
  )
}

# Where one function is constant, its grades have either entered from the start or never do.
level_request <- function(request, line) {
  filtration <- request$bundle$filtration
  still <- which(line$step == 0)
  grades <- filtration$grades
  margin <- 2^-50 * abs(line$start[still])
  grades[[still]] <- ifelse(grades[[still]] <= line$start[still] + margin, -value_limit, NA)
  filtration$base <- base_grid(line = axis_discrete(1))
  filtration <- set_fibers(filtration, list(as.double(unlist(grades, use.names = FALSE))))
  spec <- list(degrees = nrow(request$bundle$trees), method = "split")
  request$bundle <- new_bundle(filtration, spec, list(build_part(filtration, spec)))
  place_request(request, NULL)
}

# Two bundles of lines over one base, which has the offsets of both.
over_common_offsets <- function(bundles) {
  filtrations <- lapply(bundles, `[[`, "filtration")
  if (!all(vapply(filtrations, has_plane, logical(1)))) {
    return(bundles)
  }
  directions <- lapply(filtrations, function(own) sign(vapply(own$scales, `[`, 0, 2)))
  if (!identical(directions[[1]], directions[[2]])) {
    fail("{.arg x} and {.arg y} differ in which of their functions are {.arg decreasing}.")
  }
  offsets <- range(unlist(lapply(filtrations, function(own) own$base$vertices[, 2])))
  lapply(bundles, function(bundle) {
    if (identical(range(bundle$filtration$base$vertices[, 2]), offsets)) {
      return(bundle)
    }
    pd_bundle(with_offsets(bundle$filtration, offsets), nrow(bundle$trees) - 1, bundle$method)
  })
}
