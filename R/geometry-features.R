#' Features over the whole base, and the points at which they trade places
#'
#' A *feature* is to a whole base what a [vine][bundle_vines()] is to a path: one loop or cluster,
#' followed through all the parameter values at which it lasts longer than `min_persistence`.
#' `bundle_features()` lists them. `bundle_singularities()` finds the points of a surface around
#' which a small loop permutes points of the diagram, so that those cannot be told apart.
#'
#' # Features
#' A feature is a connected part of the [total space][bundle_sheets()] above `min_persistence`. Two
#' pieces are joined where a vine would go on from one to the other across a common side, and not
#' where they meet in one point only. So along a path, a vine stays in one feature while it is long
#' enough. Where diagram points coincide and the rule for vines leaves a choice, all the choices are
#' one feature. Values of a discrete axis have no feature in common.
#'
#' With `share` 1 and `layers` 1, a feature has exactly one point in every diagram. More layers mean
#' that it comes back to some parameter values as another point, as around a singular point.
#' With no `min_persistence`, noise can join much of a diagram into one feature.
#'
#' # Singular points
#' These come from the corners of the pieces, not from samples, and may lie on an edge or a vertex
#' of the base. Points on its rim have no loop around them, and are never singular. Points closer
#' than `1e-9` of a base simplex count as one.
#'
#' Ties can make two diagram points coincide along a whole curve. A loop that crosses it follows the
#' rule for vines, and a point of the curve is reported only if that rule permutes the points and
#' leaves no choice. The curve itself is never reported.
#'
#' @inheritParams bundle_diagrams
#' @return Data frames.
#'
#'   * `bundle_features()` has a row for each feature, the most persistent first: `feature`,
#'     `dimension`, `persistence` (its greatest), `share` (of the base that it lies over), `layers`
#'     (the most points that it has in one diagram), and the parameters at which it is most
#'     persistent. For a class that never dies, those are where it is born first.
#'   * `bundle_singularities()` has `dimension`, the `birth` and `death` at which the points meet,
#'     and the parameters.
#' @references Abigail Hickok (2022). Persistence diagram bundles: a multidimensional generalization
#'   of vineyards. arXiv:2210.05124.
#' @family geometry
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(-1, 1), north = c(-1, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' bundle_features(bundle, min_persistence = 3)
#'
#' # Two loops that trade places around the origin
#' simplices <- list(1, 2, 3, 4, 1:2, c(1, 3), c(1, 4), 2:3, 3:4, 1:3, c(1, 3, 4))
#' values <- function(x, y) c(0, 0, 0, 0, 2 + y, 2 - y, 0, 0, 0, 10 + x, 10 - x)
#' bundle <- pd_bundle(fibered_filtration(simplices, values, base_grid(x = c(-1, 1), y = c(-1, 1))))
#' bundle_features(bundle, dimension = 1)
#' bundle_singularities(bundle)
#' autoplot(bundle, "features", dimension = 1, resolution = 40)
bundle_features <- function(bundle, dimension = NULL, min_persistence = 0) {
  request <- bundle_request(bundle, dimension, min_persistence)
  base <- bundle$filtration$base
  check_free_names(base, c("feature", "persistence", "share", "layers"))
  request$share <- simplex_shares(base)
  find_features(request)$table
}

#' @rdname bundle_features
#' @export
bundle_singularities <- function(bundle, dimension = NULL, min_persistence = 0) {
  request <- bundle_request(bundle, dimension, min_persistence)
  base <- bundle$filtration$base
  if (base_dimension(base) != 2) {
    fail(
      "Singular points are for a surface, but the base has dimension {base_dimension(base)}.",
      i = if (base_dimension(base) > 2) "Fix some parameters with {.fn bundle_slice}."
    )
  }
  found <- find_singular_points(request)
  new_table(c(found[c("dimension", "birth", "death")], as_parameters(found$points, base)))
}

feature_advice <- "Ask for one {.arg dimension}, or raise {.arg min_persistence}."

each_degree <- function(routine, request) {
  request <- c(request, base_faces(request$bundle$filtration$base))
  lapply(request$dimension, function(degree) {
    call_core(routine, replace(request, "dimension", degree), feature_advice)
  })
}

joined_points <- function(parts, base) {
  points <- lapply(parts, function(part) do.call(cbind, part$parameters))
  wrap_points(do.call(rbind, points), base)
}

find_singular_points <- function(request) {
  parts <- each_degree(C_singular_points, request)
  list(
    dimension = rep(request$dimension, lengths(lapply(parts, `[[`, "birth"))),
    birth = joined(parts, "birth"), death = joined(parts, "death"),
    points = joined_points(parts, request$bundle$filtration$base), pieces = joined(parts, "pieces")
  )
}

# Returns the `table` of features, their `peaks`, and the `feature` of each of the `pieces`, which
# are in increasing order of their keys. Without `share`, shares and layers are zero.
find_features <- function(request) {
  base <- request$bundle$filtration$base
  parts <- each_degree(C_features, request)
  counts <- lengths(lapply(parts, `[[`, "height"))
  sizes <- lengths(lapply(parts, `[[`, "piece"))
  endless <- joined(parts, "endless") == 1L
  height <- joined(parts, "height")
  dimension <- rep(request$dimension, counts)
  rows <- order(!endless, dimension * endless, -height, method = "radix")
  peaks <- joined_points(parts, base)[rows, , drop = FALSE]
  columns <- list(
    feature = seq_along(rows), dimension = dimension[rows],
    persistence = replace(height, endless, Inf)[rows],
    share = pmin(joined(parts, "share"), 1)[rows], layers = joined(parts, "layers")[rows]
  )
  degree <- rep(request$dimension, sizes)
  keys <- piece_keys(base, degree, joined(parts, "simplex"), joined(parts, "piece"))
  feature <- order(rows)[joined(parts, "feature") + rep(cumsum(counts) - counts, sizes)]
  sorted <- order(keys, method = "radix")
  list(
    table = new_table(c(columns, as_parameters(peaks, base))), peaks = peaks, base = base,
    pieces = keys[sorted], feature = feature[sorted]
  )
}

# One number for a piece's degree, base simplex and number there.
piece_keys <- function(base, degree, simplex, piece) {
  (as.double(degree) * nrow(base$cells) + simplex) * 2^31 + piece
}

wanted_features <- function(request, features) {
  if (!isFALSE(features) && check_flag(features, "features")) {
    check_free_names(request$bundle$filtration$base, "feature")
    find_features(request)
  }
}

features_of_pieces <- function(features, dimension, simplex, piece) {
  keys <- piece_keys(features$base, dimension, simplex, piece)
  place <- pmax(findInterval(keys, features$pieces), 1L)
  replace(features$feature[place], features$pieces[place] != keys, NA)
}

# For the core's rows of sheets, vines or singular points.
features_of_rows <- function(features, found) {
  pieces <- matrix(found$pieces, 2)
  features_of_pieces(features, found$dimension, pieces[1, ], pieces[2, ])
}

# Each missing value becomes the one before it in its group, or else the one after. Groups are runs.
fill_within <- function(x, group) {
  known <- which(!is.na(x))
  before <- findInterval(seq_along(x), known)
  for (near in list(c(NA, known)[before + 1], known[before + 1])) {
    rows <- which(is.na(x) & group[near] == group)
    x[rows] <- x[near[rows]]
  }
  x
}

features_of_knees <- function(features, found) {
  short <- found$pieces[2 * seq_along(found$group)] < 0L
  stretch <- cumsum(short | c(TRUE, short)[seq_along(short)] | !duplicated(found$group))
  fill_within(features_of_rows(features, found), stretch)
}

# A bar may lie in a piece that has no area, or none but by rounding. It then takes the feature of
# the nearest bar a little way into the base simplex.
features_of_bars <- function(features, request, found) {
  lookup <- function(bars, simplex) {
    features_of_pieces(features, bars$dimension, simplex[bars$point], bars$piece)
  }
  feature <- lookup(found, request$placed$simplex)
  points <- unique(found$point[is.na(feature)])
  if (length(points) == 0) {
    return(feature)
  }
  width <- ncol(request$bundle$filtration$base$cells)
  inward <- sqrt(seq_len(width) + 1) / sum(sqrt(seq_len(width) + 1))
  weight <- matrix(request$placed$weight, width)[, points] * (1 - 1e-7) + 1e-7 * inward
  request$placed <- list(simplex = request$placed$simplex[points], weight = as.vector(weight))
  request$at <- lapply(request$at, `[`, points)
  near <- find_bars(request, TRUE)
  near$feature <- lookup(near, request$placed$simplex)
  cap <- function(death) pmax(pmin(death, request$bundle$filtration$threshold, 1e308), -1e308)
  rows <- split(seq_along(near$point), factor(near$point, seq_along(points)))
  for (i in which(is.na(feature))) {
    own <- rows[[match(found$point[i], points)]]
    own <- own[near$dimension[own] == found$dimension[i]]
    gap <- abs(near$birth[own] - found$birth[i]) + abs(cap(near$death[own]) - cap(found$death[i]))
    size <- max(abs(c(
      found$birth[i], near$birth[own], near$death[own][is.finite(near$death[own])]
    )))
    if (any(gap <= 1e-4 * size)) {
      feature[i] <- near$feature[own[which.min(gap)]]
    }
  }
  feature
}
