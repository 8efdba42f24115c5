#' Two-parameter persistence: all lines through a bifiltration
#'
#' In a *bifiltration* each cell enters at a pair of values (x, y), such as a scale and a density.
#' Along each line of that plane on which both advance, there is an ordinary barcode. Those of all
#' lines, which RIVET calls the *fibered barcode*, are a bundle. Nothing is binned.
#'
#' * For *function-Rips*, `x` is a `dist` or has a point in each row, and `y` has a value for each
#'   point. A simplex enters at its diameter, and at the last value of its points.
#' * For two images, `x` and `y` are arrays of one size.
#' * For two functions on a complex, they have a value for each vertex of `simplices`, or else for
#'   each simplex.
#'
#' # The base
#' A line is known by its `tilt`, from -1 to 1, and its `offset`. On it, a cell enters at the level
#' `max(min(1, 1 + tilt) * x - offset, min(1, 1 - tilt) * y + offset)`. So tilt 1 gives the
#' persistence of `x` alone, and tilt -1 that of `y` alone. Beyond the base's range of offsets,
#' diagrams only shift. In that formula, a `decreasing` function is negated, and with `rescale` each
#' runs from 0 to 1. [bundle_line()] spares you all this, and works in the plane of your own values.
#'
#' These levels are weighted as in the *matching distance*, which is therefore
#' `bundle_distance(summary = "max")`. Two bundles with different ranges are built again over both.
#'
#' @param x,y The two functions, in one of the forms above.
#' @param simplices For a complex, a list of vectors of vertex numbers or a matrix with a simplex in
#'   each row. Values are for each simplex if it lists every vertex too, and has as many simplices
#'   as there are values.
#' @param threshold For function-Rips, the greatest scale. A class that is alive there never dies.
#' @param decreasing Whether `x`, and whether `y`, runs from high to low, as a density does.
#' @param rescale Whether to put both functions on the scale from 0 to 1. Otherwise the one with the
#'   greater numbers decides most lines, and most of any mean or distance.
#' @inherit fibered_filtration return
#' @references Michael Lesnick and Matthew Wright (2015). Interactive visualization of 2-D
#'   persistence modules. arXiv:1512.00180.
#' @family filtrations
#' @export
#' @examples
#' # A ring with outliers, by scale and by the distance to the fifth neighbour
#' set.seed(1)
#' angle <- runif(50, 0, 2 * pi)
#' cloud <- rbind(cbind(cos(angle), sin(angle)), matrix(runif(20, -0.7, 0.7), 10))
#' sparseness <- apply(as.matrix(dist(cloud)), 1, function(row) sort(row)[6])
#' bundle <- pd_bundle(fibered_lines(cloud, sparseness))
#' line <- rbind(c(0, 0.35), c(2, 0.45))
#' bundle_line(bundle, line, dimension = 1)
#' autoplot(bundle, line = line, dimension = 1)
fibered_lines <- function(x, y, simplices = NULL, threshold = Inf, decreasing = c(FALSE, FALSE),
                          rescale = FALSE) {
  if (!is.logical(decreasing) || length(decreasing) != 2 || anyNA(decreasing)) {
    fail("{.arg decreasing} must be two values, each TRUE or FALSE: for {.arg x} and for {.arg y}.")
  }
  signs <- ifelse(decreasing, -1, 1)
  cloud <- inherits(x, "dist") || (length(dim(x)) == 2 && length(dim(y)) < 2)
  parts <- if (cloud && is.null(simplices)) {
    read_function_rips(x, y, threshold, signs)
  } else if (!identical(threshold, Inf)) {
    fail("{.arg threshold} is for a cloud of points.")
  } else if (is.null(simplices)) {
    read_two_images(x, y, signs)
  } else {
    read_two_functions(x, y, simplices, signs)
  }
  scales <- Map(function(values, sign) {
    spread <- if (check_flag(rescale, "rescale")) diff(range(values)) else 0
    if (spread > 0) c(sign * values[1], sign * spread) else c(0, sign)
  }, parts$grades, signs)
  parts$grades <- Map(
    function(x, scale, sign) (sign * x - scale[1]) / scale[2],
    parts$grades, scales, signs
  )
  size <- sum(lengths(parts$grades))
  filtration <- do.call(
    new_filtration, c(list("lines", "lines", NULL, size, scales = scales), parts)
  )
  with_offsets(filtration, offset_range(parts$grades))
}

read_function <- function(values, arg, count, each, sign) {
  values <- as.double(read_numbers(values, quoted(arg), logical = TRUE))
  check_value_count(values, count, each, quoted(arg))
  check_values(values, quoted(arg), function(i) paste(each, i))
  sign * values + 0
}

# The `grades` are the distinct values of each function, in order. They are the functions of the
# filtration, those of x first. Returns them, and the `numbers` of the values, counted from 0.
number_grades <- function(x, y) {
  grades <- list(x = sort(unique(x)), y = sort(unique(y)))
  numbers <- list(match(x, grades$x) - 1L, length(grades$x) + match(y, grades$y) - 1L)
  list(grades = grades, numbers = numbers)
}

read_function_rips <- function(x, y, threshold, signs) {
  if (signs[1] < 0) {
    fail("Distances cannot be {.arg decreasing}.", i = "Use {.code decreasing = c(FALSE, TRUE)}.")
  }
  cloud <- as_cloud(x, "`x`", list(missing = "error", geodesic = FALSE, unit = unit_of(x)))
  y <- read_function(align_names(y, list(cloud$labels)), "y", cloud$size, "point", signs[2])
  threshold <- check_number(threshold, "threshold", infinite = TRUE, unit = unit_of(x))
  expect_memory(120 * choose(cloud$size, 2), "Use fewer points.")
  lengths <- if (is.null(cloud$points)) cloud$distances else scaled_distances(cloud$points)
  kept <- which(lengths <= threshold & lengths < Inf)
  found <- number_grades(c(0, lengths[kept]), y)
  first <- findInterval(kept - 1, cumsum(c(0, cloud$size - seq_len(cloud$size))))
  second <- kept - (first - 1) * (cloud$size - first / 2) + first
  names <- if (length(colnames(x)) == NCOL(cloud$points)) colnames(x)
  list(
    grades = found$grades, layers = graded_layers(0L * found$numbers[[2]], found$numbers[[2]]),
    edges = rbind(as.integer(first) - 1L, as.integer(round(second)) - 1L, found$numbers[[1]][-1]),
    labels = cloud$labels, points = if (!is.null(cloud$points)) {
      stats::setNames(
        table_columns(cloud$points),
        c(names, axis_names(ncol(cloud$points)))[seq_len(ncol(cloud$points))]
      )
    }
  )
}

# Scaling by a power of two keeps the squares in range, and changes no digit.
scaled_distances <- function(points) {
  unit <- 2^floor(log2(max(abs(points), .Machine$double.xmin)))
  unit * as.double(stats::dist(points / unit))
}

read_two_images <- function(x, y, signs) {
  images <- list(as_image(x, "`x`", unit_of(x)), as_image(y, "`y`", unit_of(y)))
  extents <- lapply(images, image_extent)
  if (!identical(extents[[1]], extents[[2]]) || prod(extents[[1]]) == 0) {
    fail(
      "{.arg x} is {paste(extents[[1]], collapse = ' x ')} pixels and {.arg y} is
       {paste(extents[[2]], collapse = ' x ')}. They must have one size, and not be empty."
    )
  }
  extent <- extents[[1]]
  expect_memory(100 * 3^length(extent) * prod(extent), "Use smaller images.")
  Map(check_values, images, c("`x`", "`y`"), list(pixel_place(extent)))
  found <- number_grades(
    signs[1] * as.double(images[[1]]) + 0, signs[2] * as.double(images[[2]]) + 0
  )
  faces <- call_core(C_cubical_faces, list(extent = c(extent, 1L, 1L)[1:3]))
  faces <- Map(matrix, faces, 2 * seq_along(faces))
  layers <- graded_layers(found$numbers[[1]], found$numbers[[2]], faces)
  list(grades = found$grades, layers = layers, extent = extent)
}

read_two_functions <- function(x, y, simplices, signs) {
  groups <- read_simplices(simplices)
  count <- highest_vertex(groups)
  listed <- sum(vapply(groups, function(group) nrow(group$sorted), integer(1)))
  by_simplex <- nrow(by_size(groups)[[1]]$sorted) > 0 && length(x) == listed &&
    (listed != count || nrow(by_size(groups)[[1]]$sorted) == count)
  each <- if (by_simplex) "simplex" else "vertex"
  values <- Map(
    read_function, list(x, y), c("x", "y"), if (by_simplex) listed else count, each, signs
  )
  found <- number_grades(values[[1]], values[[2]])
  if (!by_simplex) {
    faces <- lapply(closed_complex(groups, count)[-1], `[[`, "faces")
    return(list(
      grades = found$grades, layers = graded_layers(found$numbers[[1]], found$numbers[[2]], faces)
    ))
  }
  layers <- listed_complex(groups)
  for (i in 1:2) {
    listing <- list(size = listed, layers = layers, superlevel = signs[i] < 0)
    read_simplex_values(listing, signs[i] * values[[i]], quoted(c("x", "y")[i]))
  }
  list(
    grades = found$grades, numbers = as.vector(layers[[1]]$vertices),
    layers = lapply(layers, function(layer) {
      own <- as.vector(layer$generators) + 1L
      list(
        faces = layer$faces, generators = rbind(found$numbers[[1]][own], found$numbers[[2]][own])
      )
    })
  )
}
