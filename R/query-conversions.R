#' Hand diagrams and polygons to other packages
#'
#' * `as_tda_diagram()` gives one diagram as the TDA package holds it, for its `bottleneck()`,
#'   `landscape()` and `plot()`, and for TDAvec. As in TDA, superlevel sets have the columns
#'   `dimension`, `Death`, `Birth`, so that the second is always below the third.
#' * `phutil::as_persistence()` gives one diagram as a `persistence` object. phutil ignores points
#'   whose birth is above their death, so for superlevel sets the two are exchanged, as in TDA. Each
#'   point is then the interval of values over which its class lives, and distances are right.
#' * `sf::st_as_sf()` gives the polygons of a flat surface, with any holes. Its coordinates are the
#'   first two continuous parameters, as plain numbers. Edges are straight in the logarithm of a log
#'   axis, so sf gets its natural logarithm. Discrete parameters become columns. A polygon so thin
#'   that its rounded corners enclose no area has no row.
#'
#' @inheritParams bundle_polygons
#' @param bundle,x A bundle.
#' @param at One point, given as in [bundle_diagrams()].
#' @param infinite The death to report for a class that never dies, since some functions refuse
#'   `Inf`. `NULL` keeps it infinite.
#' @param warn Whether phutil warns of births above deaths, which only `infinite` can cause.
#' @param ... Must be empty.
#' @return A matrix of class `diagram`, a `persistence` object, or an `sf` data frame with a row for
#'   each `polygon`.
#' @seealso [fibered_tda()] for the way in.
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' bundle <- pd_bundle(fibered_image(tilted, base_grid(east = 0:1, north = 0:1)))
#' at <- c(east = 0.2, north = 0.5)
#' as_tda_diagram(bundle, at, min_persistence = 3)
#' if (requireNamespace("phutil", quietly = TRUE)) phutil::as_persistence(bundle, at = at)
#' if (requireNamespace("sf", quietly = TRUE)) sf::st_as_sf(bundle, 1, min_persistence = 5)
as_tda_diagram <- function(bundle, at, dimension = NULL, min_persistence = 0, infinite = NULL) {
  bars <- one_diagram(bundle, if (!missing(at)) at, dimension, min_persistence, infinite)
  ends <- c(bars$birth, bars$death)
  diagram <- cbind(dimension = as.double(bars$dimension), Birth = bars$birth, Death = bars$death)
  structure(
    diagram[, if (bundle$filtration$superlevel) c(1, 3, 2) else 1:3, drop = FALSE],
    class = "diagram",
    maxdimension = max(check_dimension(dimension, bundle)),
    scale = if (any(is.finite(ends))) range(ends, finite = TRUE) else c(0, 0),
    call = quote(pdbundle::as_tda_diagram())
  )
}

one_diagram <- function(bundle, at, dimension, min_persistence, infinite) {
  check_bundle(bundle)
  count <- if (is.null(at)) 0 else sum(!is.na(read_points(at, bundle$filtration$base)[[1]]))
  if (count != 1) {
    fail("{.arg at} must be one point, not {count}.", i = "Convert one diagram at a time.")
  }
  bars <- bundle_diagrams(bundle, at, dimension, min_persistence)
  if (!is.null(infinite)) {
    bars$death[is.infinite(bars$death)] <- check_number(
      infinite, "infinite", -value_limit,
      unit = bundle$filtration[["unit"]]
    )
  }
  bars
}

#' @rdname as_tda_diagram
#' @exportS3Method phutil::as_persistence
as_persistence.pd_bundle <- function(x, warn = TRUE, ..., at = NULL, dimension = NULL, # nolint
                                     min_persistence = 0, infinite = NULL) {
  check_no_dots(...)
  bars <- one_diagram(x, at, dimension, min_persistence, infinite)
  ends <- cbind(bars$birth, bars$death)[, if (x$filtration$superlevel) 2:1 else 1:2, drop = FALSE]
  pairs <- lapply(seq(0, max(check_dimension(dimension, x))), function(degree) {
    ends[bars$dimension == degree, , drop = FALSE]
  })
  phutil::as_persistence(
    pairs,
    warn = check_flag(warn, "warn"), engine = "pdbundle::pd_bundle", filtration = x$filtration$kind
  )
}

#' @rdname as_tda_diagram
#' @exportS3Method sf::st_as_sf
st_as_sf.pd_bundle <- function(x, dimension = NULL, min_persistence = 0, merge = TRUE, # nolint
                               ...) {
  check_no_dots(...)
  check_bundle(x, "x")
  base <- x$filtration$base
  if (base_dimension(base) != 2 || (length(continuous_axes(base)) > 2 && base$kind != "simplex")) {
    fail(
      "sf needs a flat surface, of two parameters or three weights, but the base is
       {base_extent(base)}.",
      i = "{.fn bundle_polygons} gives the corners as a data frame."
    )
  }
  polygons <- bundle_polygons(x, dimension, min_persistence, merge)
  axes <- continuous_axes(base)[1:2]
  corners <- unname(parameter_matrix(polygons, base)[, axes])
  shapes <- lapply(split(seq_len(nrow(polygons)), polygons$polygon), function(rows) {
    rings <- unname(split(rows, polygons$ring[rows]))
    sf::st_polygon(lapply(rings, function(ring) corners[c(ring, ring[1]), ]))
  })
  shapes <- sf::st_sfc(unname(shapes))
  for (i in which(!sf::st_is_valid(shapes) %in% TRUE)) {
    shapes[[i]] <- valid_polygon(shapes[[i]])
  }
  kept <- sf::st_area(shapes) > 0
  rows <- which(!duplicated(polygons$polygon))[kept]
  columns <- lapply(polygons[c("polygon", names(base$types)[base[["discrete"]]])], `[`, rows)
  sf::st_sf(new_table(columns), geometry = sf::st_sfc(shapes[kept]))
}

# Rounding its corners can make a thin polygon cross itself, or collapse.
valid_polygon <- function(shape) {
  mended <- sf::st_make_valid(shape)
  parts <- if (inherits(mended, "GEOMETRYCOLLECTION")) unclass(mended) else list(mended)
  parts <- unlist(recursive = FALSE, lapply(parts, function(part) {
    if (inherits(part, "MULTIPOLYGON")) unclass(part) else if (inherits(part, "POLYGON")) list(part)
  }))
  areas <- vapply(parts, function(rings) sf::st_area(sf::st_polygon(rings)), double(1))
  parts <- parts[areas > 1e-12 * sum(areas)]
  if (length(parts) > 1) sf::st_multipolygon(parts) else sf::st_polygon(as.list(parts[1][[1]]))
}
