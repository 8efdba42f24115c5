# The greatest bottleneck distance between two bundles, by branch and bound.
#
# A part is a simplex inside one base simplex of the first bundle. A list of parts has the base
# `simplex` of each, and their `corners`: for each corner a matrix, with a row of weights per part.

greatest_distances <- function(requests, p, tolerance) {
  filtration <- requests[[1]]$bundle$filtration
  check_continuous(requests, p)
  check_free_names(filtration$base, "bound")
  if (!is.null(tolerance)) {
    tolerance <- check_number(tolerance, "tolerance", unit = filtration[["unit"]])
  }
  requests <- inner_base_first(requests)
  base <- requests[[1]]$bundle$filtration$base
  report <- interactive_reporter("Comparing", NA, "points")
  peaks <- lapply(requests[[1]]$dimension, function(degree) {
    greatest_distance(lapply(requests, replace, "dimension", degree), tolerance, report)
  })
  points <- wrap_points(do.call(rbind, lapply(peaks, `[[`, "point")), base)
  new_table(c(
    list(dimension = requests[[1]]$dimension),
    lapply(c(value = "value", bound = "bound"), function(name) vapply(peaks, `[[`, 0, name)),
    as_parameters(points, base)[names(filtration$base$types)]
  ))
}

check_continuous <- function(requests, p) {
  if (p != Inf) {
    fail("{.code summary = \"max\"} is for the bottleneck distance, {.code p = Inf}.")
  }
  for (request in requests) {
    if (request$min_persistence > 0 || !is.null(request$band)) {
      fail("{.code summary = \"max\"} takes no {.arg min_persistence}, which makes diagrams jump.")
    }
    if (is.finite(request$bundle$filtration$threshold) && !request$capped) {
      fail(
        "Diagrams jump where a death passes the threshold, so their greatest distance has no
         bound.",
        i = "End the bars there with {.code infinite = \"cap\"}."
      )
    }
  }
}

inner_base_first <- function(requests) {
  bases <- lapply(requests, function(request) request$bundle$filtration$base)
  for (order in list(1:2, 2:1)) {
    inner <- bases[[order[1]]]
    if (is_same_base(bases[[1]], bases[[2]]) || bases[[1]]$kind == "sphere") {
      return(requests)
    }
    at <- new_table(as_parameters(rbind(inner$vertices, even_points(inner, 1000)), inner))
    outer <- bases[[order[2]]]
    if (all(place_points(points_in(at, inner, outer), outer, "drop")$simplex >= 0L)) {
      return(requests[order])
    }
  }
  fail("For {.code summary = \"max\"}, one base must lie within the other.", kind = "outside")
}

part_limit <- 2e6

greatest_distance <- function(requests, tolerance, report) {
  base <- requests[[1]]$bundle$filtration$base
  width <- ncol(base$cells)
  count <- nrow(base$cells)
  parts <- list(simplex = seq_len(count), corners = lapply(seq_len(width), function(i) {
    matrix(seq_len(width) == i, count, width, byrow = TRUE) + 0
  }))
  best <- list(value = -Inf)
  for (corner in parts$corners) {
    best <- better_point(best, distances_at(requests, parts$simplex, corner))
  }
  least <- 1e-3 * diff(range(even_levels(unlist(lapply(requests, vertex_levels)), 2)))
  drift <- drift_bound(requests)
  bound <- done <- 0
  while (best$value < Inf && base_dimension(base) > 0) {
    centres <- Reduce(`+`, parts$corners) / width
    found <- distances_at(requests, parts$simplex, centres)
    best <- better_point(best, found)
    bounds <- part_bounds(parts, centres, found$value, drift, base$kind == "sphere")
    goal <- best$value + if (is.null(tolerance)) max(0.01 * best$value, least) else tolerance
    report(done <- done + length(bounds))
    open <- bounds > goal & done + 2 * sum(bounds > goal) < part_limit
    bound <- max(bound, bounds[!open])
    if (!any(open)) {
      warn_if_unproved(bound, goal, best$value)
      break
    }
    parts <- halve_parts(parts, open)
  }
  c(best, list(bound = max(bound, best$value)))
}

warn_if_unproved <- function(bound, goal, value) {
  if (bound > goal) {
    warn(
      "The greatest distance is only known to be from {signif(value, 4)} to {signif(bound, 4)}.",
      i = "Accept that with {.code tolerance = {signif(2 * (bound - value), 2)}}.",
      kind = "tolerance"
    )
  }
}

better_point <- function(best, found) {
  top <- which.max(found$value)
  if (found$value[top] > best$value) {
    list(value = found$value[top], point = found$points[top, , drop = FALSE])
  } else {
    best
  }
}

distances_at <- function(requests, simplex, weights) {
  bases <- lapply(requests, function(request) request$bundle$filtration$base)
  corners <- corner_coordinates(bases[[1]]$vertices, bases[[1]]$cells[simplex, , drop = FALSE])
  points <- Reduce(`+`, Map(`*`, corners, table_columns(weights)))
  points <- if (bases[[1]]$kind == "sphere") unit_rows(points) else points
  values <- lapply(point_chunks(requests, length(simplex)), function(rows) {
    own <- list(
      at = table_columns(points[rows, , drop = FALSE]),
      placed = list(simplex = simplex[rows] - 1L, weight = c(t(weights[rows, , drop = FALSE])))
    )
    other <- own
    if (!is_same_base(bases[[1]], bases[[2]])) {
      other$at <- points_in(new_table(as_parameters(own$at, bases[[1]])), bases[[1]], bases[[2]])
      other$placed <- place_points(other$at, bases[[2]])
    }
    diagrams <- list(diagram_list(c(requests[[1]], own)), diagram_list(c(requests[[2]], other)))
    diagram_distances(diagrams, seq_along(rows), length(rows) + seq_along(rows), Inf)
  })
  list(value = unlist(values), points = points)
}

# The rows that can be extreme in some direction.
extreme_rows <- function(x) {
  x <- distinct_rows(x)
  if (ncol(x) == 1) {
    return(x[c(which.min(x), which.max(x)), , drop = FALSE])
  }
  if (ncol(x) == 2 && nrow(x) > 3) {
    return(x[grDevices::chull(x / max(abs(x))), , drop = FALSE])
  }
  x
}

# How much each birth and death in one base simplex rises from its first vertex to each other.
tree_slopes <- function(request, simplex) {
  tree <- request$bundle$trees[[request$dimension + 1L, simplex]]
  require_sound(is.list(tree), is.double(tree[[1]]))
  values <- t(matrix(tree[[1]], ncol(request$bundle$filtration$base$cells)))
  if (nrow(values) == 0 || is.finite(request$bundle$filtration$threshold)) {
    values <- rbind(values, 0)
  }
  extreme_rows(values[, -1, drop = FALSE] - values[, 1])
}

# The same for the second bundle, from its gradients anywhere in its own base.
foreign_slopes <- function(requests) {
  own <- requests[[1]]$bundle$filtration$base
  other <- requests[[2]]$bundle$filtration$base
  span <- pmax(apply(other$vertices, 2, function(x) diff(range(x))), .Machine$double.xmin)
  edges_of <- function(vertices, cell) {
    t((t(vertices[cell[-1], , drop = FALSE]) - vertices[cell[1], ]) / span)
  }
  gradients <- extreme_rows(do.call(rbind, lapply(seq_len(nrow(other$cells)), function(simplex) {
    edges <- edges_of(other$vertices, other$cells[simplex, ])
    tree_slopes(requests[[2]], simplex) %*% solve(tcrossprod(edges), edges, tol = 0)
  })))
  at <- points_in(new_table(as_parameters(own$vertices, own)), own, other)
  vertices <- unwrapped_points(at, other)
  function(simplex) extreme_rows(tcrossprod(gradients, edges_of(vertices, own$cells[simplex, ])))
}

# Returns a function that bounds how much the distance can grow along `steps`, rows of weights in a
# base simplex. Keep the matching of the start: the gap of a pair grows by at most the difference of
# two changes, and that to the diagonal by half of one.
drift_bound <- function(requests) {
  bases <- lapply(requests, function(request) request$bundle$filtration$base)
  if (base_dimension(bases[[1]]) == 0) {
    return(NULL)
  }
  second <- if (is_same_base(bases[[1]], bases[[2]])) {
    function(simplex) tree_slopes(requests[[2]], simplex)
  } else {
    foreign_slopes(requests)
  }
  slopes <- lapply(seq_len(nrow(bases[[1]]$cells)), function(simplex) {
    list(tree_slopes(requests[[1]], simplex), second(simplex))
  })
  same <- identical(requests[[1]], requests[[2]])
  function(simplex, steps) {
    ends <- lapply(slopes[[simplex]], function(own) {
      changes <- tcrossprod(steps[, -1, drop = FALSE], own)
      rows <- seq_len(nrow(changes))
      list(
        low = changes[cbind(rows, max.col(-changes, "first"))],
        high = changes[cbind(rows, max.col(changes, "first"))]
      )
    })
    x <- ends[[1]]
    y <- ends[[2]]
    (!same) * pmax(x$high - y$low, y$high - x$low, (x$high - x$low) / 2, (y$high - y$low) / 2)
  }
}

# That bound is convex, and so greatest at a corner. On a sphere it holds for the distance times the
# length of the weights, which is at least their product with the unit vector of the centre.
part_bounds <- function(parts, centres, values, drift, spherical) {
  size <- if (spherical) sqrt(rowSums(centres^2)) else 1
  groups <- split(seq_along(parts$simplex), parts$simplex)
  do.call(pmax, lapply(parts$corners, function(corner) {
    growth <- double(length(values))
    for (rows in groups) {
      for (some in split(rows, (seq_along(rows) - 1) %/% 2000)) {
        steps <- corner[some, , drop = FALSE] - centres[some, , drop = FALSE]
        growth[some] <- drift(parts$simplex[some[1]], steps)
      }
    }
    (values * size + growth) / if (spherical) rowSums(corner * centres) / size else 1
  }))
}

# Each is cut across its longest edge.
halve_parts <- function(parts, open) {
  corners <- lapply(parts$corners, function(corner) corner[open, , drop = FALSE])
  edges <- utils::combn(length(corners), 2)
  squares <- apply(edges, 2, function(ends) rowSums((corners[[ends[1]]] - corners[[ends[2]]])^2))
  longest <- edges[, max.col(matrix(squares, sum(open)), "first"), drop = FALSE]
  at_ends <- function(corner, i) corner * (colSums(longest == i) / 2)
  middle <- Reduce(`+`, Map(at_ends, corners, seq_along(corners)))
  halves <- Map(function(corner, i) {
    half <- function(end) replace(corner, longest[end, ] == i, middle[longest[end, ] == i, ])
    rbind(half(1), half(2))
  }, corners, seq_along(corners))
  list(simplex = rep(parts$simplex[open], 2), corners = halves)
}
