#' The distance between two bundles
#'
#' The mean, over the part of the base that two bundles have in common, of the bottleneck or
#' Wasserstein distance between their diagrams.
#'
#' # The distance between two diagrams
#' A matching pairs each point \eqn{x} of either diagram with a point \eqn{y} of the other, or with
#' the nearest point of the diagonal. The Wasserstein distance of power \eqn{p} and the bottleneck
#' distance are
#' \deqn{W_p = \min \Big(\sum \|x - y\|_\infty^p\Big)^{1/p}, \qquad
#' W_\infty = \min \max \|x - y\|_\infty,
#' }{W_p = min (sum |x - y|^p)^(1/p),  W_Inf = min max |x - y|,}
#' where the minimum is over all matchings, and \eqn{\|x - y\|_\infty}{|x - y|} is the greater of
#' the differences in birth and in death. Classes that never die are matched with each other in
#' order of birth, so the distance is infinite where their numbers differ.
#'
#' The bottleneck distance is exact. So is a Wasserstein distance if the product of the two numbers
#' of finite bars is at most 250 times 250. For larger diagrams it is at most 0.01% too great.
#'
#' For two shapes from [fibered_height()], the usual distance between their transforms is the
#' integral over all directions, with `p = 1`, summed over degrees: `sum(value)` times `2 * pi` on
#' the circle, or `4 * pi` on the sphere. Centre and scale the shapes first.
#'
#' # The mean over the base
#' Unlike [bundle_mean()], this is an estimate, from about `points` points. They are the same in
#' every run, and with `x` and `y` exchanged. To see the error, double `points`.
#'
#' If all axes are discrete, it is the exact mean over the settings that both have. On the circle
#' the points are equal steps apart, and on the sphere they form a Fibonacci lattice. Any other base
#' is divided into parts of equal size, with one point at an irregular place in each, so the points
#' cannot fall in step with the vertices of either base. Their weights are then calibrated on a far
#' larger sample, so that it does not matter whether they happen to lie nearer to those vertices
#' than is typical.
#'
#' @inheritParams bundle_statistic
#' @param x,y Bundles over the same parameters. Their bases may be triangulated differently.
#' @param dimension The homology degrees wanted. `NULL` means all that both have.
#' @param p `Inf` for the bottleneck distance, or the power, 1 to 20, of a Wasserstein distance.
#' @param min_persistence Shorter bars are left out, which saves time on large diagrams.
#' @param points The number of points at which diagrams are compared.
#' @param infinite What to do about a bar that is still alive at the `threshold` of
#'   [fibered_rips()]. With `"drop"` it counts as a class that never dies. With `"cap"`, the bars of
#'   both bundles end at the lower of their thresholds. If you give neither, there is a warning
#'   where that makes a difference.
#' @return A data frame with columns `dimension` and `value`.
#' @references Michael Kerber, Dmitriy Morozov and Arnur Nigmetov (2017). Geometry helps to compare
#'   persistence diagrams. *ACM Journal of Experimental Algorithmics* 22, 1.4.
#' @family summaries
#' @export
#' @examples
#' angle <- 2 * pi * (1:60) / 60
#' flower <- function(petals) (1 + 0.4 * cos(petals * angle)) * cbind(cos(angle), sin(angle))
#' five <- pd_bundle(fibered_height(flower(5)))
#' six <- pd_bundle(fibered_height(flower(6)))
#' bundle_distance(five, six, p = 1)
bundle_distance <- function(x, y, ..., dimension = NULL, p = Inf, min_persistence = 0,
                            points = 256, infinite = c("drop", "cap")) {
  check_no_dots(...)
  check_comparable(x, y)
  degrees <- check_dimension(dimension, if (nrow(x$trees) < nrow(y$trees)) x else y)
  p <- check_power(p)
  requests <- lapply(list(x, y), bundle_request, degrees, min_persistence, infinite = infinite)
  if (identical(infinite, "cap")) {
    threshold <- min(x$filtration$threshold, y$filtration$threshold)
    requests[[1]]$bundle$filtration$threshold <- requests[[
      2
    ]]$bundle$filtration$threshold <- threshold
  }
  bases <- list(x$filtration$base, y$filtration$base)
  rule <- common_quadrature(bases, check_whole(points, "points", 1, 1e7))
  report <- interactive_reporter("Comparing", nrow(rule$at), "points")
  total <- double(length(degrees))
  for (rows in point_chunks(requests, nrow(rule$at))) {
    diagrams <- lapply(requests, diagram_list, rule, rows)
    pairs <- seq_along(diagrams[[1]]$count)
    distances <- diagram_distances(diagrams, pairs, pairs + length(pairs), p, function(done) {
      report(rows[1] - 1 + done %/% length(degrees))
    })
    total <- total + colSums(t(matrix(distances, length(degrees))) * rule$weight[rows])
  }
  new_table(list(dimension = degrees, value = total))
}

check_power <- function(p) {
  p <- check_number(p, "p", least = 1, infinite = TRUE)
  if (p > 20 && p < Inf) {
    fail("{.arg p} must be from 1 to 20, or {.code Inf}, not {p}.")
  }
  p
}

check_comparable <- function(x, y) {
  check_bundle(x, "x")
  check_bundle(y, "y")
  bases <- list(x$filtration$base, y$filtration$base)
  shapes <- lapply(bases, function(base) {
    list(sort(names(base$types)), base_dimension(base), base$kind == "sphere")
  })
  if (!identical(shapes[[1]], shapes[[2]])) {
    fail(
      "{.arg x} and {.arg y} must have the same parameters, and bases of one dimension.",
      i = "The base of {.arg x} is {base_extent(bases[[1]])}.",
      i = "The base of {.arg y} is {base_extent(bases[[2]])}."
    )
  }
  for (name in names(bases[[1]]$types)) {
    axes <- lapply(bases, function(base) axis_of(base$types[[name]]))
    if (
      !identical(axes[[1]]$kind, axes[[2]]$kind) ||
        !isTRUE(all.equal(axes[[1]]$period, axes[[2]]$period))
    ) {
      fail(
        "The axis {.val {name}} must be of one kind in {.arg x} and {.arg y}.",
        i = "The base of {.arg x} is {base_extent(bases[[1]])}.",
        i = "The base of {.arg y} is {base_extent(bases[[2]])}."
      )
    }
  }
  if (x$filtration$superlevel != y$filtration$superlevel) {
    fail("One of {.arg x} and {.arg y} is of sublevel sets, and the other of superlevel sets.")
  }
  units <- c(x$filtration[["unit"]], y$filtration[["unit"]])
  if (length(unique(units)) > 1) {
    fail(
      "The births and deaths of {.arg x} are in {.val {units[1]}}, and those of {.arg y} in
       {.val {units[2]}}.",
      i = "Build both from data in one unit."
    )
  }
}

# Runs of points whose diagrams surely fit in memory, since none has more bars than a tree has
# pieces.
point_chunks <- function(requests, count) {
  bars <- vapply(requests, function(request) {
    trees <- request$bundle$trees[request$dimension + 1L, , drop = FALSE]
    nrow(trees) *
      max(vapply(trees, function(tree) sum(lengths(tree)[4], na.rm = TRUE) / 2, double(1)))
  }, double(1))
  size <- max(2 * default_threads(), floor(chunk_bytes() / (100 * sum(bars, 1))))
  unname(split(seq_len(count), (seq_len(count) - 1) %/% size))
}

# The diagrams at some points of a quadrature, by point and then degree, as those of sublevel sets.
diagram_list <- function(request, rule, rows) {
  filtration <- request$bundle$filtration
  request$at <- points_in(rule$at[rows, , drop = FALSE], rule$base, filtration$base)
  request$placed <- place_points(request$at, filtration$base)
  warn_of_cut_bars(request)
  bars <- call_core(C_diagrams, c(request, cells = FALSE), "Raise {.arg min_persistence}.")
  degrees <- length(request$dimension)
  diagram <- (bars$point - 1L) * degrees + match(bars$dimension, request$dimension)
  sign <- if (filtration$superlevel) -1 else 1
  list(
    birth = sign * bars$birth, death = sign * bars$death,
    count = tabulate(diagram, length(rows) * degrees)
  )
}

# `first` and `second` number the diagrams of all the lists, one list after another.
diagram_distances <- function(lists, first, second, p, progress = NULL, exact_limit = 250^2) {
  joined <- function(name) unlist(lapply(lists, `[[`, name), use.names = FALSE)
  arguments <- list(
    birth = as.double(joined("birth")), death = as.double(joined("death")),
    start = c(0L, cumsum(joined("count"))), first = first - 1L, second = second - 1L,
    power = p, tolerance = 1e-4, exact_limit = exact_limit
  )
  call_core(C_distances, arguments, "Raise {.arg min_persistence}.", progress = progress)
}
