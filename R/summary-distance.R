#' The distance between two bundles
#'
#' The mean, over the part of the base that two bundles have in common, of the bottleneck or
#' Wasserstein distance between their diagrams; or the greatest bottleneck distance.
#' `bundle_dist()` gives the mean distance of each pair in a list of bundles, for [hclust()],
#' [cmdscale()] or a test of your choice.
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
#' # The greatest distance
#' With `summary = "max"`, the base is halved again and again. A part is put aside once the speed at
#' which births and deaths move there proves that it cannot beat the best point by more than
#' `tolerance`. So the true maximum lies between the `value` and the `bound` of the result. That
#' proof needs diagrams that move continuously: `p = Inf`, no `min_persistence`, and under a
#' threshold `infinite = "cap"`. One base must lie within the other.
#'
#' @inheritParams bundle_statistic
#' @param bundles A list of bundles over one base.
#' @param summary Whether to take the mean over the base, or the maximum.
#' @param tolerance How far `bound` may be above `value`. The default is 1% of `value`, or if that
#'   is more, 0.1% of the range of the births and deaths.
#' @param backend `"threads"` works in this process, and `"future"` in the workers of the future
#'   package's plan, as in [pd_bundle()]. The result is the same.
#' @param x,y Bundles over the same parameters. Their bases may be triangulated differently.
#' @param dimension The homology degrees wanted. `NULL` means all that both have. `bundle_dist()`
#'   adds up their distances.
#' @param p `Inf` for the bottleneck distance, or the power, 1 to 20, of a Wasserstein distance.
#' @param min_persistence Shorter bars are left out, which saves time on large diagrams.
#' @param points The number of points at which diagrams are compared.
#' @param infinite What to do about a bar that is still alive at the `threshold` of
#'   [fibered_rips()]. With `"drop"` it counts as a class that never dies. With `"cap"`, the bars of
#'   both bundles end at the lower of their thresholds. If you give neither, there is a warning
#'   where that makes a difference.
#' @return A data frame with columns `dimension` and `value`. The maximum adds `bound`, and the
#'   parameters of a point that has that `value`. `bundle_dist()` returns a [dist].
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
#' bundle_distance(five, six, summary = "max")
#' bundle_dist(list(five = five, six = six, seven = pd_bundle(fibered_height(flower(7)))), p = 1)
bundle_distance <- function(x, y, ..., dimension = NULL, p = Inf, min_persistence = 0,
                            points = 256, infinite = c("drop", "cap"),
                            summary = c("mean", "max"), tolerance = NULL) {
  check_no_dots(...)
  check_comparable(x, y)
  degrees <- check_dimension(dimension, if (nrow(x$trees) < nrow(y$trees)) x else y)
  p <- check_power(p)
  bundles <- over_common_offsets(list(x, y))
  requests <- lapply(bundles, bundle_request, degrees, min_persistence, infinite = infinite)
  requests <- with_common_threshold(requests)
  points <- check_whole(points, "points", 1, 1e7)
  if (check_choice(summary, c("mean", "max"), "summary") == "max") {
    return(greatest_distances(requests, p, tolerance))
  }
  if (!is.null(tolerance)) {
    fail("{.arg tolerance} is for {.code summary = \"max\"}.", i = "A mean takes {.arg points}.")
  }
  rule <- common_quadrature(lapply(bundles, function(bundle) bundle$filtration$base), points)
  new_table(list(dimension = degrees, value = as.vector(mean_distances(requests, rule, p))))
}

#' @rdname bundle_distance
#' @export
bundle_dist <- function(bundles, dimension = NULL, ..., p = Inf, min_persistence = 0, points = 256,
                        infinite = c("drop", "cap"), backend = c("threads", "future")) {
  check_no_dots(...)
  check_several(bundles)
  requests <- bundle_requests(bundles, dimension, min_persistence, infinite, arg = "bundles")
  base <- requests[[1]]$bundle$filtration$base
  rule <- common_quadrature(list(base), check_whole(points, "points", 1, 1e7))
  backend <- check_choice(backend, c("threads", "future"), "backend")
  structure(
    colSums(mean_distances(with_common_threshold(requests), rule, check_power(p), backend)),
    Size = length(bundles), Labels = names(bundles), Diag = FALSE, Upper = FALSE,
    method = if (p == Inf) "bottleneck" else "Wasserstein", class = "dist"
  )
}

with_common_threshold <- function(requests) {
  threshold <- min(vapply(requests, function(request) request$bundle$filtration$threshold, 0))
  lapply(requests, function(request) {
    if (request$capped) {
      request$bundle$filtration$threshold <- threshold
    }
    request
  })
}

# A row for each degree, and a column for each pair of bundles in the order of a `dist`.
mean_distances <- function(requests, rule, p, backend = "threads") {
  chunks <- point_chunks(requests, nrow(rule$at))
  per_point <- length(requests[[1]]$dimension) * choose(length(requests), 2)
  report <- interactive_reporter("Comparing", per_point * nrow(rule$at), "pairs of diagrams")
  parts <- vector("list", length(chunks))
  done <- function() per_point * sum(lengths(chunks)[lengths(parts) > 0])
  finish <- function(i, part) {
    parts[[i]] <<- part
    report(done())
  }
  pool <- if (backend == "future") future_pool(finish)
  for (i in seq_along(chunks)) {
    diagrams <- diagram_lists(requests, rule, chunks[[i]])
    arguments <- list(diagrams, rule$weight[chunks[[i]]], p)
    if (is.null(pool)) {
      finish(i, do.call(weighted_distances, c(arguments, function(more) report(done() + more))))
    } else {
      pool$send(i, "weighted_distances", arguments)
    }
  }
  if (!is.null(pool)) {
    pool$wait()
  }
  Reduce(`+`, parts)
}

weighted_distances <- function(diagrams, weight, p, progress = NULL) {
  count <- length(diagrams)
  each <- length(diagrams[[1]]$count)
  pairs <- list(rep(seq_len(count), count - seq_len(count)), sequence((count - 1):1, 2:count))
  numbers <- lapply(pairs, function(bundle) rep((bundle - 1L) * each, each = each) + seq_len(each))
  distances <- diagram_distances(diagrams, numbers[[1]], numbers[[2]], p, progress)
  dim(distances) <- c(each / length(weight), length(weight), length(pairs[[1]]))
  matrix(colSums(aperm(distances, c(2, 1, 3)) * weight), dim(distances)[1])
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
  pairs <- choose(length(requests), 2) * length(requests[[1]]$dimension)
  expect_memory(40 * pairs, "Compare fewer bundles at a time.")
  size <- min(floor(chunk_bytes() / (100 * sum(bars, 1))), ceiling(2e5 / pairs))
  size <- max(size, ceiling(2 * default_threads() / pairs))
  unname(split(seq_len(count), (seq_len(count) - 1) %/% size))
}

# For each request, the diagrams at some points of a quadrature.
diagram_lists <- function(requests, rule, rows) {
  base <- at <- placed <- NULL
  lapply(requests, function(request) {
    if (!is_same_base(base, request$bundle$filtration$base)) {
      base <<- request$bundle$filtration$base
      at <<- points_in(rule$at[rows, , drop = FALSE], rule$base, base)
      placed <<- place_points(at, base)
    }
    diagram_list(c(request, list(at = at, placed = placed)))
  })
}

# The diagrams at a request's points, by point and then degree, as those of sublevel sets.
diagram_list <- function(request) {
  filtration <- request$bundle$filtration
  warn_of_cut_bars(request)
  bars <- find_bars(request)
  sign <- if (filtration$superlevel) -1 else 1
  list(birth = sign * bars$birth, death = sign * bars$death, count = bars$counts)
}

# `first` and `second` number the diagrams of all the lists, one list after another.
diagram_distances <- function(lists, first, second, p, progress = NULL, exact_limit = 250^2) {
  arguments <- list(
    birth = as.double(joined(lists, "birth")), death = as.double(joined(lists, "death")),
    start = c(0L, cumsum(joined(lists, "count"))), first = first - 1L, second = second - 1L,
    power = p, tolerance = 1e-4, exact_limit = exact_limit
  )
  call_core(C_distances, arguments, "Raise {.arg min_persistence}.", progress = progress)
}
