#' Plot a bundle
#'
#' Each type gives a ggplot object, to which you can add layers, scales and themes. `plot()` also
#' draws it.
#'
#' | `type` | Shows | Where |
#' |---|---|---|
#' | `"diagram"` | Persistence diagrams; classes that never die are on the line marked Inf | `at` |
#' | `"barcode"` | Barcodes; classes that never die end in an arrow | `at` |
#' | `"polygons"` | The [polygons][bundle_polygons()], coloured by their number of bars | The base |
#' | `"statistic"` | A [statistic][bundle_statistic()] that is one number | The base, or `path` |
#' | `"vineyard"` | The birth and death of each [vine][bundle_vines()] | `path` |
#' | `"crocker"` | Betti numbers against position and level | `path` |
#' | `"cycles"` | The data, with the [cycles][bundle_cycles()] of the longest bars | `at` |
#' | `"features"` | Where each [feature][bundle_features()] lives, with singular points | The base |
#' | `"plane"` | For [fibered_lines()], Betti numbers over the plane, and a line's bars | `line` |
#'
#' A CROCKER plot (Topaz, Ziegelmeier and Halverson, 2015) counts the bars that are alive at each
#' level, at each position along a path.
#'
#' Without `type`, your other arguments decide: `at` gives diagrams, `statistic` a statistic, and
#' `path` a vineyard. With none of them, the base decides. A base of one dimension gets a vineyard.
#' A surface gets its polygons, or a statistic if those are too many to see. A base of three or more
#' dimensions gets the diagrams at some of its vertices.
#'
#' With a [band][bundle_band()] as `min_persistence`, diagrams show it, and the default over a curve
#' or a surface is the number of significant features of each degree, from the exact polygons. Where
#' polygons are too many to draw, the bars are counted at samples, and the caption says so.
#'
#' Each setting of the discrete axes gets a panel. A map of several degrees shades each over its own
#' range. Data without coordinates is laid out by classical scaling, and data with more than two is
#' seen along the others. A component that never dies is drawn as the vertex at which it is born.
#'
#' Three mixture weights are drawn as a triangle, and the sphere in Hammer's equal-area projection.
#' Any other surface with more than two parameters is seen from high values of the third.
#'
#' @inheritParams bundle_diagrams
#' @inheritParams bundle_statistic
#' @param object,x A bundle.
#' @param type The kind of plot.
#' @param at The points, as in [bundle_diagrams()]. The default is up to six base vertices.
#' @param ... For `plot()`, the arguments of `autoplot()`. For `autoplot()`, must be empty.
#' @param path A polyline, as in [bundle_vines()]. Over one parameter the default is the whole base.
#' @param line Two points of the plane, as in [bundle_line()].
#' @param statistic `"total"`, `"count"`, `"max"`, `"excess"` or `"entropy"`.
#' @param level The levels of a CROCKER plot. The default is even steps over all births and deaths.
#' @param resolution About how many samples a statistic or a CROCKER plot takes along each axis.
#' @param max_bars A barcode or a vineyard shows this many of the longest bars of each degree, and
#'   its caption says if there are more. It is also the number of cycles or of features, for which
#'   the default is 6.
#' @return A ggplot object; from `plot()`, invisibly.
#' @references Chad Topaz, Lori Ziegelmeier and Tom Halverson (2015). Topological data analysis of
#'   biological aggregation models. *PLoS ONE* 10, e0126383.
#' @family plots
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(-1, 1), north = c(-1, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' autoplot(bundle, at = data.frame(east = c(0, 0.8), north = 0))
#' autoplot(bundle, "polygons", dimension = 1, min_persistence = 3)
#' autoplot(bundle, "vineyard", path = data.frame(east = c(-1, 1), north = 0))
autoplot.pd_bundle <- function(object, type = NULL, at = NULL, dimension = NULL,
                               min_persistence = 0, ..., path = NULL, statistic = NULL,
                               level = NULL, resolution = 100, max_bars = 100,
                               infinite = c("drop", "cap"), line = NULL) {
  check_no_dots(...)
  request <- bundle_request(object, dimension, min_persistence, infinite = infinite)
  given <- Filter(
    Negate(is.null),
    list(
      line = line, at = at, statistic = statistic, path = path, level = level,
      infinite = if (request$capped) TRUE
    )
  )
  type <- if (is.null(type)) default_plot(request, names(given)) else type
  uses <- plot_arguments[[check_choice(type, names(plot_arguments), "type")]]
  unused <- setdiff(names(given), uses)
  if (length(unused) > 0) {
    fail("{.arg {unused[1]}} has no use in a plot of type {.val {type}}.")
  }
  resolution <- check_whole(resolution, "resolution", least = 2, most = 2000)
  few <- missing(max_bars) && type %in% c("cycles", "features", "plane")
  max_bars <- if (few) 6L else check_whole(max_bars, "max_bars", least = 1)
  # Clusters would hide the loops, unless they are asked for.
  if (type == "cycles" && is.null(dimension) && length(request$dimension) > 1) {
    request$dimension <- request$dimension[-1]
  }
  switch(type,
    diagram = plot_diagrams(request, at),
    barcode = plot_barcodes(request, at, max_bars),
    polygons = plot_polygons(request, resolution),
    plane = plot_plane(request, line, resolution, max_bars),
    cycles = plot_cycles(request, at, max_bars),
    features = plot_features(request, resolution, max_bars),
    statistic = plot_statistic(request, check_plotted(statistic), path, resolution),
    vineyard = plot_vineyard(request, path, max_bars),
    crocker = plot_crocker(request, path, level, resolution)
  )
}

#' @rdname autoplot.pd_bundle
#' @export
plot.pd_bundle <- function(x, ...) {
  draw_plot(autoplot.pd_bundle(x, ...))
}

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

plot_arguments <- list(
  diagram = "at", barcode = "at", cycles = "at", plane = "line", polygons = character(),
  features = character(), statistic = c("statistic", "path", "infinite"), vineyard = "path",
  crocker = c("path", "level")
)

default_plot <- function(request, given) {
  base <- request$bundle$filtration$base
  implied <- c(
    at = "diagram", statistic = "statistic", infinite = "statistic", level = "crocker",
    path = "vineyard", line = "plane"
  )
  implied <- implied[names(implied) %in% given]
  if (length(implied) > 0) {
    return(implied[[1]])
  }
  if (has_plane(request$bundle$filtration)) {
    return("plane")
  }
  if (!is.null(request$band) && base_dimension(base) <= 2) {
    return("polygons")
  }
  if (base_dimension(base) == 0) {
    return("statistic")
  }
  if (has_whole_path(base) && !is_closed_mesh(base)) {
    return("vineyard")
  }
  if (base_dimension(base) > 2) {
    return("diagram")
  }
  if (base_dimension(base) == 1 || !is.null(few_polygons(request))) "polygons" else "statistic"
}
