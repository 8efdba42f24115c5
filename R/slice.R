#' Fix some parameters of a bundle
#'
#' Gives the bundle over the part of the base on which some parameters have given values. Polygons
#' and plots then work on a two-dimensional slice of a larger base, and a vineyard on a
#' one-dimensional slice.
#'
#' The slice is triangulated so that it follows the simplices of the whole base. It is built from
#' the data interpolated at its vertices, so its diagrams are those of the whole but for rounding,
#' and its cell numbers are the same. A sphere cannot be sliced: follow a great circle with
#' [bundle_vines()] instead.
#'
#' @inheritParams bundle_diagrams
#' @param ... Named values, one for each parameter to fix.
#' @return A bundle over the other parameters.
#' @family geometry
#' @export
#' @examples
#' tilted <- function(east, north, dent) {
#'   volcano + east * row(volcano) + north * col(volcano) - dent * (volcano > 170)
#' }
#' base <- base_grid(east = 0:1, north = 0:1, dent = c(0, 10))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' bundle_slice(bundle, dent = 2.5)
#' bundle_slice(bundle, dent = 2.5, north = 0.1)
bundle_slice <- function(bundle, ...) {
  check_bundle(bundle)
  base <- bundle$filtration$base
  fixed <- read_fixed(rlang::list2(...), base)
  # Each vertex of the slice is a blend of vertices of the whole: their numbers, and weights.
  slice <- list(
    vertices = base$vertices, cells = base$cells,
    parents = matrix(seq_len(nrow(base$vertices))), weights = matrix(1, nrow(base$vertices))
  )
  for (name in names(fixed)) {
    axis <- match(name, names(base$types))
    slice <- cut_mesh(slice, axis, fixed[[name]], base$tolerance[axis])
    if (nrow(slice$cells) == 0) {
      fail(
        "At {name} = {format(rlang::list2(...)[[name]])} the slice misses the base, or only touches it.",
        i = "The base is {base_extent(base)}.",
        kind = "outside"
      )
    }
  }
  free <- !names(base$types) %in% names(fixed)
  filtration <- bundle$filtration
  filtration$fibers <- blend_fibers(bundle, slice$parents, slice$weights)
  filtration$base <- new_mesh(slice$vertices[, free, drop = FALSE], base$types[free], slice$cells)
  filtration$reader <- "none"
  filtration$deferred <- NULL
  pd_bundle(filtration, nrow(bundle$trees) - 1, bundle$method)
}

read_fixed <- function(fixed, base) {
  names <- names(base$types)
  if (base$kind == "sphere") {
    fail("A sphere cannot be sliced.", i = "Follow a great circle with {.fn bundle_vines}.")
  }
  if (length(fixed) == 0 || !all(rlang::names2(fixed) %in% names) || anyDuplicated(names(fixed))) {
    fail("Name each parameter to fix once, from {.val {names}}.")
  }
  if (length(fixed) >= base_dimension(base)) {
    fail(
      "Fixing {length(fixed)} parameter{?s} of a base of dimension {base_dimension(base)} leaves
       nothing to vary.",
      i = "Use {.fn bundle_diagrams} for single points."
    )
  }
  Map(function(value, name) {
    number <- parameter_numbers(value, base$types[[name]], quoted(name))
    check_values(number, quoted(name))
    if (length(number) != 1) {
      fail("{.arg {name}} must be one value, not {length(number)}.")
    }
    number
  }, fixed, names(fixed))
}

# The section of a simplex is the join of its vertices on the plane with the product of those below
# and those above. Staircases through that product triangulate it, and fit those of the neighbours
# because all take vertices in one order. Returns pairs of vertices, a simplex in each row.
cut_simplices <- function(cells, below, on) {
  above <- ncol(cells) - below - on
  if (below == 0 || above == 0) {
    face <- if (on == ncol(cells) - 1) cells[, below + seq_len(on), drop = FALSE]
    return(list(from = face, to = face))
  }
  steps <- below + above - 2
  climbs <- if (below == 1) list(integer()) else utils::combn(steps, below - 1, simplify = FALSE)
  ends <- lapply(climbs, function(climb) {
    lower <- 1 + cumsum(c(0, seq_len(steps) %in% climb))
    upper <- below + on + 1 + seq_len(steps + 1) - lower
    list(cells[, c(lower, below + seq_len(on)), drop = FALSE], cells[, c(upper, below + seq_len(on)), drop = FALSE])
  })
  list(from = do.call(rbind, lapply(ends, `[[`, 1)), to = do.call(rbind, lapply(ends, `[[`, 2)))
}

cut_mesh <- function(mesh, axis, value, tolerance) {
  height <- mesh$vertices[, axis] - value
  height[abs(height) <= 1e-4 * tolerance] <- 0
  if (all(height > 0) || all(height < 0)) {
    height[abs(height) <= tolerance] <- 0
  }
  side <- matrix(sign(height)[mesh$cells], nrow(mesh$cells))
  cells <- matrix(mesh$cells[order(row(side), side, mesh$cells)], nrow(side), byrow = TRUE)
  patterns <- cbind(rowSums(side < 0), rowSums(side == 0))
  parts <- lapply(split(seq_len(nrow(cells)), row_ranks(patterns)), function(rows) {
    cut_simplices(cells[rows, , drop = FALSE], patterns[rows[1], 1], patterns[rows[1], 2])
  })
  from <- do.call(rbind, lapply(parts, `[[`, "from"))
  if (is.null(from)) {
    return(list(cells = matrix(0L, 0, 0)))
  }
  pairs <- cbind(as.vector(from), as.vector(do.call(rbind, lapply(parts, `[[`, "to"))))
  ends <- distinct_rows(pairs)
  low <- ends[, 1]
  high <- ends[, 2]
  share <- ifelse(low == high, 0, height[low] / (height[low] - height[high]))
  start <- mesh$vertices[low, , drop = FALSE]
  list(
    vertices = start + share * (mesh$vertices[high, , drop = FALSE] - start),
    cells = distinct_rows(sort_within_rows(matrix(row_ranks(pairs), nrow(from)))),
    parents = cbind(mesh$parents[low, , drop = FALSE], mesh$parents[high, , drop = FALSE]),
    weights = cbind((1 - share) * mesh$weights[low, , drop = FALSE], share * mesh$weights[high, , drop = FALSE])
  )
}

# The value of every cell at some base vertices.
cell_values <- function(bundle, filtration, vertices) {
  filtration <- load_fibers(filtration, vertices)
  if (filtration$kind != "rips") {
    return(lapply(filtration$fibers[vertices], as.vector))
  }
  advice <- "Use fewer points."
  expect_memory(8 * count_cells(bundle) * length(vertices), advice)
  filtration$fibers <- filtration$fibers[vertices]
  filtration$base <- list(vertices = matrix(0, length(vertices)), cells = matrix(1L, 1, 2))
  call_core(C_cell_values, list(filtration = filtration, count = as.integer(count_cells(bundle))), advice)
}

# A sum of products keeps each face no later than its cofaces, whatever the rounding. Clamping keeps
# that too, and keeps constants constant.
blend_fibers <- function(bundle, parents, weights) {
  used <- sort(unique(parents[weights > 0]))
  values <- cell_values(bundle, bundle$filtration, used)
  lapply(seq_len(nrow(parents)), function(vertex) {
    weight <- weights[vertex, weights[vertex, ] > 0]
    own <- values[match(parents[vertex, weights[vertex, ] > 0], used)]
    blend <- pmin(pmax(Reduce(`+`, Map(`*`, own, weight)), do.call(pmin, own)), do.call(pmax, own))
    replace(blend, is.na(blend), NA)
  })
}
