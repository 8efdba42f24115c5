#' Refine a bundle where its data is not linear
#'
#' A bundle is exact for the data as interpolated between base vertices. Where the true data is a
#' function of the parameters, this adds base vertices until the two agree. It evaluates the
#' function at the midpoint of every base edge, halves the edges whose error is above `tolerance`,
#' worst first, and repeats. The triangulation stays conforming, and only new base simplices are
#' built.
#'
#' The error at a point is the greatest difference between the true and the interpolated value of
#' any cell. By the stability theorem, the greatest error over the base bounds the bottleneck
#' distance between the bundle's diagrams and the true ones. **The error reported here is only an
#' estimate of that bound**, since it is sampled at midpoints: a function that wiggles between the
#' samples can be further off.
#'
#' @inheritParams bundle_diagrams
#' @param data The function that gives the data at any parameter values, as for the `fibered_*()`
#'   function that made the filtration.
#' @param tolerance The greatest error to accept, in the units of the filtration.
#' @param max_vertices The most base vertices to add. If that is not enough, there is a warning.
#' @return A bundle over a finer base, whose first vertices are the old ones. Its element `error` is
#'   the largest error that was sampled, which printing shows too.
#' @family geometry
#' @export
#' @examples
#' # Two points that pass each other: their distance is not linear in time
#' passing <- function(time) rbind(c(time, 0), c(-time, 0.5))
#' coarse <- pd_bundle(fibered_rips(passing, base_grid(time = c(-1, 1))))
#' fine <- bundle_refine(coarse, passing, tolerance = 0.01)
#' fine
#' bundle_diagrams(coarse, 0.1)
#' bundle_diagrams(fine, 0.1)
bundle_refine <- function(bundle, data, tolerance, max_vertices = 1000) {
  check_bundle(bundle)
  if (!is.function(data)) {
    fail("{.arg data} must be a function of the parameters, not {describe(data)}.")
  }
  if (bundle$filtration$base$kind == "sphere") {
    fail("A sphere cannot be refined.", i = "Heights are linear, so their bundle is already exact.")
  }
  tolerance <- check_number(tolerance, "tolerance")
  max_vertices <- check_whole(max_vertices, "max_vertices")
  base <- bundle$filtration$base
  mesh <- list(
    filtration = load_fibers(bundle$filtration, seq_len(nrow(base$vertices))),
    vertices = base$vertices, cells = base$cells, origin = seq_len(nrow(base$cells)),
    edges = matrix(0L, 0, 2), errors = double(), middles = list()
  )
  repeat {
    mesh <- sample_edges(mesh, bundle, data, tolerance)
    room <- max_vertices - (nrow(mesh$vertices) - nrow(base$vertices))
    worst <- edges_to_halve(mesh, tolerance, room)
    if (length(worst) == 0) {
      break
    }
    mesh <- Reduce(halve_edge, worst, mesh)
  }
  if (max(mesh$errors) > tolerance) {
    cli::cli_warn(
      c(
        "Refinement stopped with a sampled error of {signif(max(mesh$errors), 3)}, above
         {.arg tolerance}.",
        i = "Raise {.arg max_vertices}, or check whether the data jumps."
      ),
      class = "pdbundle_warning_unrefined"
    )
  }
  rebuild(bundle, mesh)
}

midpoint <- function(mesh, edge) {
  ends <- mesh$vertices[mesh$edges[edge, ], , drop = FALSE]
  ends[1, ] + (ends[2, ] - ends[1, ]) / 2
}

# Lists the mesh's edges, and finds the error of those that are new. The data at a midpoint is kept
# if its edge may be halved, so that the function is called once per point.
sample_edges <- function(mesh, bundle, data, tolerance) {
  pairs <- utils::combn(ncol(mesh$cells), 2)
  ends <- cbind(as.vector(mesh$cells[, pairs[1, ]]), as.vector(mesh$cells[, pairs[2, ]]))
  edges <- distinct_rows(sort_within_rows(ends))
  known <- match_rows(edges, mesh$edges)
  mesh$edges <- edges
  mesh$errors <- mesh$errors[known]
  mesh$middles <- mesh$middles[known]
  trio <- mesh$filtration
  trio$deferred <- NULL
  for (edge in which(is.na(known))) {
    source <- list(data = data, arg = "data", base = trio$base, between = TRUE)
    source$base$vertices <- rbind(midpoint(mesh, edge))
    middle <- read_fibers(trio, source, 1L)
    trio$fibers <- c(mesh$filtration$fibers[edges[edge, ]], middle)
    mesh$errors[edge] <- interpolation_error(cell_values(bundle, trio, 1:3), trio$threshold)
    if (mesh$errors[edge] > tolerance) {
      mesh$middles[edge] <- middle
    }
  }
  mesh
}

# Nothing above a threshold shows in a diagram.
interpolation_error <- function(values, threshold) {
  linear <- values[[1]] / 2 + values[[2]] / 2
  max(abs(pmin(linear, threshold) - pmin(values[[3]], threshold)), na.rm = TRUE)
}

# A round takes the edges within half of the worst error. An edge near the base's rounding
# tolerance stays whole, so a jump in the data does not give flat simplices.
edges_to_halve <- function(mesh, tolerance, room) {
  span <- abs(simplex_edges(mesh$vertices, mesh$edges)[[1]])
  errors <- mesh$errors * (colSums(t(span) > 1e3 * mesh$filtration$base$tolerance) > 0)
  utils::head(order(-errors), min(room, sum(errors > max(tolerance, max(errors) / 2))))
}

# Every simplex that has the edge is cut in two at its midpoint.
halve_edge <- function(mesh, edge) {
  ends <- mesh$edges[edge, ]
  vertex <- nrow(mesh$vertices) + 1L
  rows <- which(rowSums(mesh$cells == ends[1] | mesh$cells == ends[2]) == 2)
  around <- mesh$cells[rows, , drop = FALSE]
  mesh$cells[rows, ] <- replace(around, around == ends[2], vertex)
  mesh$cells <- rbind(mesh$cells, replace(around, around == ends[1], vertex))
  mesh$origin <- c(replace(mesh$origin, rows, NA), rep(NA, length(rows)))
  mesh$vertices <- rbind(mesh$vertices, midpoint(mesh, edge))
  mesh$filtration$fibers[vertex] <- mesh$middles[edge]
  mesh
}

rebuild <- function(bundle, mesh) {
  fresh <- which(is.na(mesh$origin))
  if (length(fresh) > 0) {
    filtration <- mesh$filtration
    filtration$deferred <- NULL
    filtration$base <- new_mesh(mesh$vertices, filtration$base$types, mesh$cells)
    part <- build_part(restrict_filtration(filtration, fresh), bundle_recipe(bundle))
    bundle$filtration <- filtration
    bundle$trees <- bundle$trees[, mesh$origin, drop = FALSE]
    bundle$trees[, fresh] <- part$trees
    if (!is.null(bundle$lines)) {
      bundle$lines <- replace(bundle$lines[mesh$origin], fresh, part$lines)
    }
  }
  bundle$error <- max(mesh$errors)
  bundle
}
