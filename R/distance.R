#' The distance between two bundles
#'
#' The mean, over the part of the base that two bundles have in common, of the distance between
#' their diagrams. The distances come from the phutil package, with the maximum norm between points
#' of a diagram. Classes that never die are matched with each other in order of birth, so the
#' distance is infinite where their numbers differ.
#'
#' For two shapes from [fibered_height()], the usual distance between their transforms is the
#' integral over all directions, with `p = 1`, summed over degrees: `sum(value)` times `2 * pi` on
#' the circle, or `4 * pi` on the sphere. Centre and scale the shapes first.
#'
#' # Quadrature
#' Unlike [bundle_mean()], this is an estimate: the plain mean over `points` evenly spread points,
#' which are the same in every run. On a line and on the circle they are the midpoints of equal
#' steps, and on the sphere a Fibonacci lattice. Otherwise the base simplices of `x` get points in
#' proportion to their size, from a Kronecker sequence. Points outside the base of `y` are left out.
#' To see the error, double `points`. Each Wasserstein distance is within 0.01% of the true one.
#'
#' @inheritParams bundle_statistic
#' @param x,y Bundles over the same parameters. Their bases may be triangulated differently.
#' @param dimension The homology degrees wanted. `NULL` means all that both have.
#' @param p `Inf` for the bottleneck distance, or the power, 1 to 20, of a Wasserstein distance.
#' @param min_persistence Shorter bars are left out, which saves time on large diagrams.
#' @param points The number of points of the quadrature.
#' @return A data frame with columns `dimension` and `value`.
#' @family summaries
#' @export
#' @examplesIf requireNamespace("phutil", quietly = TRUE)
#' angle <- 2 * pi * (1:60) / 60
#' flower <- function(petals) (1 + 0.4 * cos(petals * angle)) * cbind(cos(angle), sin(angle))
#' five <- pd_bundle(fibered_height(flower(5)))
#' six <- pd_bundle(fibered_height(flower(6)))
#' bundle_distance(five, six, p = 1)
bundle_distance <- function(x, y, ..., dimension = NULL, p = Inf, min_persistence = 0,
                            points = 256) {
  check_no_dots(...)
  check_comparable(x, y)
  need_package("phutil", "The distance between bundles")
  degrees <- check_dimension(dimension, if (nrow(x$trees) < nrow(y$trees)) x else y)
  p <- check_number(p, "p", least = 1, infinite = TRUE)
  if (p > 20 && p < Inf) {
    fail("{.arg p} must be from 1 to 20, or {.code Inf}, not {p}.")
  }
  at <- common_points(x$filtration$base, y$filtration$base, check_whole(points, "points", 1, 1e7))
  total <- double(length(degrees))
  for (rows in split(seq_len(nrow(at)), seq_len(nrow(at)) %/% 32)) {
    diagrams <- lapply(list(x, y), each_diagram, at[rows, , drop = FALSE], degrees, min_persistence)
    distances <- unlist(Map(diagram_distance, diagrams[[1]], diagrams[[2]], p))
    total <- total + rowSums(matrix(distances / nrow(at), length(degrees)))
  }
  new_table(list(dimension = degrees, value = total))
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
  if (x$filtration$superlevel != y$filtration$superlevel) {
    fail("One of {.arg x} and {.arg y} is of sublevel sets, and the other of superlevel sets.")
  }
}

common_points <- function(first, second, count) {
  at <- new_table(as_parameters(even_points(first, count), first))
  inside <- place_points(read_points(at, second, "x"), second, "drop")$simplex >= 0L
  if (!any(inside)) {
    fail("The bases of {.arg x} and {.arg y} have too little in common.", kind = "outside")
  }
  at[inside, , drop = FALSE]
}

even_points <- function(base, count) {
  middles <- (seq_len(count) - 0.5) / count
  if (base$kind == "sphere") {
    flat <- base_dimension(base) == 1
    turns <- if (flat) middles else seq_len(count) * (3 - sqrt(5)) / 2
    z <- if (!flat) 2 * middles - 1
    across <- if (flat) 1 else sqrt(1 - z^2)
    return(cbind(across * cospi(2 * turns), across * sinpi(2 * turns), z))
  }
  shares <- simplex_shares(base)
  starts <- cumsum(shares) - shares
  simplex <- findInterval(middles, starts)
  steps <- outer(seq_len(count), sqrt(c(2, 3, 5, 7, 11))) %% 1
  uniform <- cbind(pmin((middles - starts[simplex]) / shares[simplex], 1), steps)
  # Each corner in turn takes its part of what is left, in the way that keeps volumes.
  corners <- rev(corner_coordinates(base$vertices, base$cells[simplex, , drop = FALSE]))
  points <- corners[[1]]
  for (i in seq_len(base_dimension(base))) {
    kept <- uniform[, base_dimension(base) + 1 - i]^(1 / i)
    points <- corners[[i + 1]] + kept * (points - corners[[i + 1]])
  }
  points
}

# A matrix of births and deaths for each point and degree, on the scale of sublevel sets.
each_diagram <- function(bundle, at, degrees, min_persistence) {
  bars <- bundle_diagrams(bundle, at, degrees, min_persistence)
  pairs <- cbind(bars$birth, bars$death) * if (bundle$filtration$superlevel) -1 else 1
  groups <- list(factor(bars$dimension, degrees), factor(bars$point, seq_len(nrow(at))))
  lapply(split(seq_len(nrow(bars)), groups), function(rows) pairs[rows, , drop = FALSE])
}

diagram_distance <- function(a, b, p) {
  endless <- lapply(list(a, b), function(bars) sort(bars[bars[, 2] == Inf, 1]))
  if (length(endless[[1]]) != length(endless[[2]])) {
    return(Inf)
  }
  finite <- lapply(list(a, b), function(bars) bars[bars[, 2] < Inf, , drop = FALSE])
  parts <- c(abs(endless[[1]] - endless[[2]]), finite_distance(finite[[1]], finite[[2]], p))
  if (p == Inf || max(parts) == 0) max(parts) else max(parts) * sum((parts / max(parts))^p)^(1 / p)
}

# phutil's auction works to a relative error, and need not end on diagrams that differ by rounding
# alone. So it sees them scaled to size one, and only if the bottleneck distance shows a difference.
finite_distance <- function(a, b, p) {
  if (nrow(a) + nrow(b) == 0) {
    return(0)
  }
  ends <- range(a, b)
  size <- ends[2] - ends[1]
  a <- (a - ends[1]) / size
  b <- (b - ends[1]) / size
  bottleneck <- phutil::bottleneck_distance(a, b, validate = FALSE)
  if (p == Inf || bottleneck < 1e-12) {
    return(size * bottleneck)
  }
  size * bottleneck *
    phutil::wasserstein_distance(a / bottleneck, b / bottleneck, 1e-4, p, validate = FALSE)
}
