#' Where in the data each bar is
#'
#' Gives a representative of each bar at any parameter values: the members of a cluster, the edges
#' of a loop, or the faces around a void. `autoplot(bundle, "cycles", at = )` draws them on the
#' data.
#'
#' In degree 1 and above, a representative is a cycle that enters exactly at the bar's birth and
#' becomes a boundary exactly at its death, or never. Many cycles do that. In degree 1 you get the
#' shortest that a search finds through the edge that gives birth, so it hugs its hole. In degree 0
#' you get the members of the cluster just before it merges into an older one, and for a class that
#' never dies its whole component.
#'
#' The bundle does not store cycles, so each point costs about as much as computing a few diagrams
#' from scratch. Between base vertices, the coordinates of a cloud are interpolated for display,
#' while its cycles come from the interpolated distances, as its diagrams do.
#'
#' @inheritParams bundle_diagrams
#' @param at The points, as in [bundle_diagrams()].
#' @return A data frame with a row for each vertex of each cell of each representative, so that
#'   `geom_path(aes(x, y, group = interaction(bar, simplex)))` draws loops.
#'
#'   * `point` is the row of `at`, and `bar` the row among that point's rows of [bundle_diagrams()]
#'     with the same arguments. `dimension`, `birth` and `death` are the bar's.
#'   * `simplex` numbers the cells of one representative. A square's corners go around it.
#'   * `vertex` is the number of the point, pixel, node or vertex.
#'   * Its `id` and its coordinates follow where they are known. Distances have no coordinates. A
#'     coordinate with the name of a parameter gets the prefix `vertex_`.
#'   * The parameters come last.
#' @family queries
#' @export
#' @examples
#' angle <- 2 * pi * (1:12) / 12
#' oval <- function(width) cbind(width * cos(angle), sin(angle))
#' bundle <- pd_bundle(fibered_rips(oval, base_grid(width = c(1, 2))))
#' head(bundle_cycles(bundle, at = 1.5, dimension = 1))
#' autoplot(bundle, "cycles", at = 1.5)
bundle_cycles <- function(bundle, at, dimension = NULL, min_persistence = 0) {
  if (missing(at)) {
    fail("{.arg at} is needed: the parameter values at which to find cycles.")
  }
  request <- point_request(bundle, at, dimension, min_persistence, "error")
  base <- bundle$filtration$base
  check_free_names(base, c("bar", "simplex", "vertex"))
  bars <- new_table(find_bars(request)[c("dimension", "birth", "death", "point")])
  rows <- split(seq_len(nrow(bars)), bars$point)
  report <- interactive_reporter("Finding cycles", length(rows), "points")
  held <- 0
  tables <- lapply(seq_along(rows), function(i) {
    own <- bars[rows[[i]], ]
    table <- cycle_table(data_at(request, own$point[1]), own)
    held <<- held + 16 * sum(lengths(table))
    expect_memory(held, cycle_advice)
    report(i)
    table
  })
  if (length(tables) == 0) {
    request <- request_at(request, base$vertices[1, , drop = FALSE])
    tables <- list(cycle_table(data_at(request, 1), bars))
  }
  table <- bind_cycle_tables(tables)
  clashing <- names(table) %in% names(base$types) | duplicated(names(table))
  names(table)[clashing] <- paste0("vertex_", names(table)[clashing])
  new_table(c(table, as_values(lapply(request$at, `[`, table$point), base)))
}

cycle_advice <- "Ask for one {.arg dimension} or fewer points, or raise {.arg min_persistence}."

# Clouds may have more coordinates at one base vertex than at another, or none.
bind_cycle_tables <- function(tables) {
  widest <- tables[[which.max(lengths(tables))]]
  bind_tables(lapply(tables, function(table) {
    lacking <- seq_along(widest) > length(table)
    new_table(c(table, lapply(widest[lacking], `[`, rep(NA_integer_, nrow(table)))))
  }))
}

# The data at one of a request's points: a `filtration` that has it at its one base vertex, the
# `fibers` that it is a blend of with their `weights`, the `size` by which a sphere divides its
# values, and the coordinates of a `shape`.
data_at <- function(request, point) {
  bundle <- request$bundle
  filtration <- bundle$filtration
  width <- ncol(filtration$base$cells)
  weights <- request$placed$weight[(point - 1) * width + seq_len(width)]
  parents <- filtration$base$cells[request$placed$simplex[point] + 1L, weights > 0]
  weights <- weights[weights > 0]
  bundle$filtration <- filtration <- load_fibers(filtration, unique(parents))
  axes <- ncol(filtration$base$vertices)
  here <- list(
    fibers = filtration$fibers[parents], weights = weights,
    size = if (filtration$base$kind == "sphere") sqrt(sum(weights^2)) else 1,
    shape = if (is_shape(filtration)) {
      stats::setNames(filtration$fibers[seq_len(axes)], axis_names(axes))
    }
  )
  if (length(unique(parents)) == 1) {
    filtration$fibers <- here$fibers[1]
  } else {
    filtration <- blend_filtration(bundle, rbind(parents), rbind(weights))
  }
  filtration$base <- list(vertices = matrix(0), cells = matrix(1L, 1, 2))
  filtration$deferred <- NULL
  c(here, list(filtration = filtration))
}

# For some bars at one point: the `bar`, `simplex` and `vertex` of each row of their cycles.
find_cycles <- function(here, bars) {
  factor <- here$size * if (here$filtration$superlevel) -1 else 1
  parts <- lapply(unname(split(seq_len(nrow(bars)), bars$dimension)), function(rows) {
    arguments <- list(
      filtration = here$filtration, degree = bars$dimension[rows[1]],
      birth = factor * bars$birth[rows], death = factor * bars$death[rows]
    )
    found <- call_core(C_cycles, arguments, cycle_advice)
    replace(found, "bar", list(rows[found$bar]))
  })
  lapply(c(bar = "bar", simplex = "simplex", vertex = "vertex"), function(name) {
    as.integer(joined(parts, name))
  })
}

cycle_table <- function(here, bars) {
  found <- find_cycles(here, bars)
  new_table(c(
    list(point = bars$point[found$bar], bar = found$bar),
    lapply(bars[c("dimension", "birth", "death")], `[`, found$bar),
    found["simplex"], kind_of(here$filtration)$vertex_columns(here, found$vertex)
  ))
}
