#' Vines along a path, and monodromy around a loop
#'
#' Use these to follow a feature as the parameters change. Along a path through the base, each point
#' of the diagram traces a line, its *vine*. A vine is straight except at its *knees*, where its
#' birth or its death passes to another cell or the path enters another base simplex.
#' `bundle_vines()` gives the knees of all vines. A vine ends only where its bar shrinks to nothing,
#' where its birth passes a threshold, or at the end of the path.
#'
#' After a closed path the diagram is again what it was, but its points may have traded places. That
#' is called *monodromy*, and `bundle_monodromy()` says where each point has gone.
#'
#' Where several points of the diagram coincide, a vine goes on with the same birth and death cells
#' if it can, or else with the same birth cell, or else with the same death cell, or else as any of
#' the others. Where a death passes a threshold, the vine has two rows at one position.
#'
#' A path that passes a base vertex or edge by no more than the rounding of its coordinates goes
#' through it. So the offset, unit and spacing of the axes do not change the vines. The
#' exception is a path that touches, or runs along, a place where a birth or a death equals the
#' threshold. The diagram jumps there, and the rounding of the path decides which side you get.
#'
#' On a sphere, the path follows great circles, and `position` is measured along the chord between
#' two unit vectors. The knees are exact there too, but a vine is curved between them.
#'
#' @inheritParams bundle_diagrams
#' @param path,loop The corners of a polyline in the base, given as `at` is in [bundle_diagrams()].
#'   If the base is one curve, `path` defaults to the whole of it, for each value of any discrete
#'   axes. A `loop` is closed for you unless its last row is its first, or a whole number of periods
#'   from it.
#' @param min_persistence A vine is kept, whole, if it is ever longer than this.
#' @param cells Whether to add the columns `birth_cell` and `death_cell`, for [bundle_cells()]. They
#'   are the cells just before each knee, or in a vine's first row just after it.
#' @param features Whether to add the column `feature`, with the numbers that [bundle_features()]
#'   gives for the same `dimension` and `min_persistence`. It is `NA` where the bar is shorter than
#'   that, and a vine may come back from there in another feature.
#' @return Data frames.
#'
#'   * `bundle_vines()`: `vine`, `dimension`, `birth`, `death`, `position` and the parameters.
#'     `position` is 1 at the path's first row, 2 at its second, and so on.
#'   * `bundle_monodromy()`: `dimension`, `birth` and `death` of each point of the diagram at the
#'     loop's start, and `end_birth` and `end_death`, where it is after one turn. These are `NA` if
#'     it met the diagonal on the way.
#' @family geometry
#' @export
#' @examples
#' # Two loops that trade places around the origin
#' simplices <- list(1, 2, 3, 4, 1:2, c(1, 3), c(1, 4), 2:3, 3:4, 1:3, c(1, 3, 4))
#' values <- function(x, y) c(0, 0, 0, 0, 2 + y, 2 - y, 0, 0, 0, 10 + x, 10 - x)
#' base <- base_grid(x = c(-1, 1), y = c(-1, 1))
#' bundle <- pd_bundle(fibered_filtration(simplices, values, base))
#' loop <- data.frame(x = c(0.5, -0.5, -0.5, 0.5), y = c(0.5, 0.5, -0.5, -0.5))
#' bundle_vines(bundle, loop[1:2, ], dimension = 1)
#' bundle_monodromy(bundle, loop, dimension = 1)
bundle_vines <- function(bundle, path = NULL, dimension = NULL, min_persistence = 0, cells = FALSE,
                         features = FALSE) {
  request <- bundle_request(bundle, dimension, min_persistence)
  cells <- check_flag(cells, "cells")
  base <- bundle$filtration$base
  paths <- if (is.null(path)) whole_paths(base) else list(read_path(path, base, "path"))
  each <- lapply(paths, follow_vines, request = request, cells, wanted_features(request, features))
  before <- cumsum(c(0L, vapply(each, function(vines) max(vines$vine, 0L), integer(1))))
  bind_tables(Map(
    function(vines, count) replace(vines, "vine", vines$vine + count),
    each, before[-length(before)]
  ))
}

trace_vines <- function(request, points, jumps = integer(nrow(points))) {
  request[c("path", "jumps")] <- list(t(points), jumps)
  call_core(C_vines, request, "Ask for one {.arg dimension}, or take a shorter path.")
}

trace_periodic_vines <- function(request, path) {
  base <- request$bundle$filtration$base
  parts <- unroll_path(path, base)
  found <- trace_vines(request, parts$points, rep_len(1:0, nrow(parts$points)))
  first <- 2 * ((floor(found$position) + 1) %/% 2) - 1
  share <- found$position - first
  found$position <- (1 - share) * parts$position[first] + share * parts$position[first + 1]
  found$parameters <- Map(`+`, found$parameters, table_columns(parts$shift[first, , drop = FALSE]))
  found
}

follow_vines <- function(request, path, cells = FALSE, features = NULL) {
  base <- request$bundle$filtration$base
  found <- if (is.null(base[["copies"]])) {
    trace_vines(request, path)
  } else {
    trace_periodic_vines(request, path)
  }
  new_table(c(
    list(vine = found$group),
    found[c("dimension", "birth", "death", "position")],
    as_parameters(found$parameters, base),
    if (cells) {
      numbers <- matrix(replace(found$cells, found$cells < 0L, NA) + 1L, 2)
      as_cell_columns(list(birth_cell = numbers[1, ], death_cell = numbers[2, ]), request$bundle)
    },
    if (!is.null(features)) list(feature = features_of_knees(features, found))
  ))
}

#' @rdname bundle_vines
#' @export
bundle_monodromy <- function(bundle, loop, dimension = NULL) {
  request <- bundle_request(bundle, dimension, 0)
  base <- bundle$filtration$base
  path <- close_loop(read_path(loop, base, "loop"), base)
  vines <- follow_vines(request, path)
  start <- vines[!duplicated(vines$vine), ]
  end <- vines[!duplicated(vines$vine, fromLast = TRUE), ]
  kept <- start$position == 1 & start$birth != start$death
  lost <- end$position < nrow(path) | end$birth == end$death
  new_table(c(
    lapply(start[c("dimension", "birth", "death")], `[`, kept),
    list(end_birth = replace(end$birth, lost, NA)[kept]),
    list(end_death = replace(end$death, lost, NA)[kept])
  ))
}
