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
  given <- unabbreviate(bundle, rlang::list2(...), sys.call(), parent.frame())
  bundle <- given$bundle
  check_bundle(bundle)
  fixed <- read_fixed(given$fixed, bundle$filtration$base)
  discrete <- names(fixed) %in%
    names(bundle$filtration$base$types)[bundle$filtration$base[["discrete"]]]
  if (any(discrete)) {
    bundle <- setting_bundle(bundle, fixed[discrete])
  }
  if (all(discrete)) bundle else cut_bundle(bundle, fixed[!discrete])
}

# Each vertex of a slice's base is a blend of `parents` in the whole, with `weights`.
slice_filtration <- function(filtration, base, fibers, parents, weights) {
  if (!is.null(filtration[["estimator"]])) {
    own <- seq_len(vertex_count(base))
    parents[] <- original_vertices(filtration$base)[parents]
    filtration$estimator$terms <- blend_terms(
      filtration$estimator$terms, parents[own, , drop = FALSE], weights[own, , drop = FALSE]
    )
  }
  filtration$base <- base
  filtration$reader <- "none"
  filtration$deferred <- NULL
  set_fibers(filtration, fibers)
}

# Fixing discrete axes only selects trees. Data that was not kept is computed again, unless the
# slice is only to be `queried`.
setting_bundle <- function(bundle, fixed, queried = FALSE) {
  part <- select_setting(bundle$filtration$base, fixed)
  whole <- bundle$filtration
  fibers <- if (queried && is_deferred(whole)) {
    c(whole$fibers[1], whole$fibers[part$vertices[-1]])
  } else {
    load_fibers(whole, part$vertices)$fibers[part$vertices]
  }
  parents <- cbind(part$vertices)
  bundle$filtration <- slice_filtration(whole, part$base, fibers, parents, 0 * parents + 1)
  bundle$filtration$deferred <- if (queried) whole[["deferred"]]
  bundle$trees <- bundle$trees[, part$simplices, drop = FALSE]
  bundle["lines"] <- list(bundle$lines[part$simplices])
  bundle
}

cut_bundle <- function(bundle, fixed) {
  whole <- bundle$filtration$base
  slice <- slice_base(whole, fixed)
  free <- !names(whole$types) %in% names(fixed)
  vertices <- slice$vertices[, free, drop = FALSE]
  if (ncol(slice$cells) == 1) {
    rows <- order(row_ranks(vertices))
    base <- new_grid(Map(
      function(x, type) list(coordinates = sort(unique(x)), type = type),
      table_columns(vertices), whole$types[free]
    ))
  } else {
    mesh <- separate_copies(vertices, whole$types[free], slice$cells)
    rows <- mesh$order
    base <- new_mesh(mesh$vertices, whole$types[free], mesh$cells, mesh$copies)
  }
  parents <- slice$parents[rows, , drop = FALSE]
  weights <- slice$weights[rows, , drop = FALSE]
  blend <- blend_filtration(bundle, parents, weights)
  filtration <- slice_filtration(blend, base, blend$fibers, parents, weights)
  pd_bundle(filtration, nrow(bundle$trees) - 1, bundle$method)
}

# R takes a parameter named `b` for the argument `bundle`, and puts the bundle among the dots.
unabbreviate <- function(bundle, dots, call, caller) {
  names <- rlang::names2(as.list(match.call(function(...) NULL, call, envir = caller))[-1])
  short <- setdiff(names[nzchar(names) & startsWith("bundle", names)], c("bundle", names(dots)))
  unnamed <- match("", rlang::names2(dots))
  if (length(short) == 0 || is.na(unnamed)) {
    return(list(bundle = bundle, fixed = dots))
  }
  list(bundle = dots[[unnamed]], fixed = c(stats::setNames(list(bundle), short), dots[-unnamed]))
}

read_fixed <- function(fixed, base) {
  names <- names(base$types)
  if (base$kind == "sphere") {
    fail("A sphere cannot be sliced.", i = "Follow a great circle with {.fn bundle_vines}.")
  }
  if (length(fixed) == 0 || !all(rlang::names2(fixed) %in% names) || anyDuplicated(names(fixed))) {
    fail("Name each parameter to fix once, from {.val {names}}.")
  }
  if (length(fixed) >= base_dimension(base) + length(base[["discrete"]])) {
    fail(
      "Fixing {length(fixed)} parameter{?s} of this base leaves nothing to vary.",
      i = "Use {.fn bundle_diagrams} for single points."
    )
  }
  Map(function(value, name) {
    number <- parameter_numbers(value, base$types[[name]], quoted(name))
    check_values(number, quoted(name))
    if (length(number) != 1) {
      fail("{.arg {name}} must be one value, not {length(number)}.")
    }
    if (!is.null(attr(number, "unmatched"))) {
      fail(
        "The discrete axis {.arg {name}} has no value {attr(number, 'unmatched')}.",
        i = "The base is {base_extent(base)}.",
        kind = "outside"
      )
    }
    as_coordinates(number, base$types[[name]])
  }, fixed, names(fixed))
}

# The filtration with a fiber for each row of `parents`. A sum of products keeps each face no later
# than its cofaces, whatever the rounding. Clamping keeps that too, and keeps constants constant.
blend_filtration <- function(bundle, parents, weights) {
  used <- sort(unique(parents[weights > 0]))
  filtration <- load_fibers(bundle$filtration, used)
  filtration$fibers <- filtration$fibers[used]
  filtration <- kind_of(filtration)$for_blending(filtration)
  values <- kind_of(filtration)$cell_values(bundle, filtration)
  filtration$fibers <- lapply(seq_len(nrow(parents)), function(vertex) {
    weight <- weights[vertex, weights[vertex, ] > 0]
    own <- values[match(parents[vertex, weights[vertex, ] > 0], used)]
    least <- do.call(pmin, own)
    greatest <- do.call(pmax, own)
    blend <- pmin(pmax(Reduce(`+`, Map(`*`, own, weight)), least), greatest)
    blend <- restore_ties(
      replace(blend, is.na(blend), NA), greatest - least, bundle$filtration$threshold
    )
    kind_of(filtration)$as_fiber(filtration, blend)
  })
  filtration
}

# A weight such as 1/3 is rounded, so blends that should be equal differ in their last digits, and
# would make bars of no length. Values that close, for the `spread` of what was blended, become the
# one that was spread least. The bound is that of bar_is_longer() in the core.
restore_ties <- function(values, spread, threshold) {
  cells <- which(is.finite(values))
  if (!any(spread[cells] > 0)) {
    return(values)
  }
  all <- c(values[cells], if (is.finite(threshold)) threshold)
  spread <- c(spread[cells], 0)[seq_along(all)]
  rounding <- 2^-42 * spread + pmin(2^-50 * abs(all), 2^-30 * spread)
  sorted <- order(all, method = "radix")
  apart <- diff(all[sorted]) > pmax(rounding[sorted[-1]], rounding[sorted[-length(all)]])
  run <- cumsum(c(TRUE, apart))
  surest <- order(run, rounding[sorted], method = "radix")
  all[sorted] <- all[sorted[surest[!duplicated(run[surest])]]][run]
  replace(values, cells, all[seq_along(cells)])
}
