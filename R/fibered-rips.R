#' Vietoris-Rips filtrations of moving point clouds
#'
#' Gives the diagrams of a set of individuals, such as animals or particles, whose positions depend
#' on parameters. At each level, two points are joined if their distance is at most that level, as
#' in Ripser. Between base vertices, the distance between each two individuals is interpolated, so
#' each must be recognisable from one base vertex to the next. For independent samples, use
#' [fibered_dtm()] or [axis_discrete()]. There is a warning if neighbouring clouds look unrelated.
#'
#' # Matching points
#' Row `i` of each cloud is the same individual. Clouds, or `dist`s, whose row names are the same
#' set in another order are matched by name. If the clouds are data frames, `id` can name a column
#' to match them by, and `coords` the columns that are coordinates. Without `coords` all other
#' columns are, with a warning if one looks like an id or a parameter.
#'
#' # Distances
#' Pass a matrix of distances through [as.dist()]. A square symmetric matrix with a zero diagonal
#' could be coordinates or distances, and is refused. One that is merely symmetric, such as a matrix
#' of correlations, is taken as coordinates with a warning.
#'
#' A distance of `Inf` means that there is no edge. Without a `threshold`, the same distances must
#' be infinite at every base vertex. With one, such an edge has twice the threshold as its length.
#'
#' # Long tables
#' `data` may be one data frame with a row for each individual and parameter setting. The base is
#' then made from the columns in `params`: a grid if their values form one, and otherwise the
#' Delaunay triangulation of [base_mesh()]. Individuals are numbered in the order of their ids.
#'
#' # Tracks with their own clocks
#' Collars and tags seldom report at the same moment. With `missing = "interpolate"`, each
#' individual's position is interpolated linearly between its own fixes, at the times of `base`.
#' Without `base`, those times are evenly spaced at the median interval between fixes, over the span
#' that all individuals share. An individual is absent outside its own span, and in a gap longer
#' than `max_gap`, which then needs a `threshold`. Among several parameters, time is the first that
#' holds dates or times, or else the first.
#'
#' # Longitudes and latitudes
#' With `metric = "geodesic"`, the coordinates are longitude and latitude in degrees, and distances
#' are in metres along the Earth's surface. As in sf, the Earth is taken as a sphere, which is
#' within 0.6% of the ellipsoid. An sf table of points needs no `coords`, and its reference system
#' decides the metric.
#'
#' # Individuals that come and go
#' An individual is missing where it has no row, or has `NA` for a coordinate.
#' `missing = "drop"` leaves out everywhere, with a message, each individual that is missing
#' anywhere. With `missing = "absent"`, the diagram at each base vertex is that of the individuals
#' present there. An absent individual and its edges are given twice the threshold as their value,
#' so that it fades in or out half way between two base vertices. Exactly half way, rounding may
#' decide whether it is in the diagram. There is a warning if two ids are spelled nearly alike and
#' are never present together, since one is then probably mistyped.
#'
#' @inheritSection fibered_filtration Data per base vertex
#' @param data For each base vertex, coordinates (a matrix or data frame with a point in each row)
#'   or a `dist`: a list or a function. Or one long data frame.
#' @param base A base. Not needed for a long data frame.
#' @param threshold The greatest scale of interest. A class born above it is left out, and one that
#'   is alive at it has death `Inf`.
#' @param interpolate `"edges"` gives the true Rips diagram of the interpolated distances.
#'   `"simplices"` interpolates the diameter of each simplex alone, as Hickok's paper does, which
#'   needs the whole complex and suits small clouds only.
#' @param id,coords,params The name of the column that identifies individuals, the names of the
#'   coordinates, and the names of the parameters. A long data frame needs all three, and clouds
#'   that are data frames may have the first two.
#' @param missing What to do about individuals that are not always present. `"absent"` needs a
#'   finite `threshold`.
#' @param max_gap For `missing = "interpolate"`, the longest time between two fixes over which to
#'   interpolate: a `difftime`, or a number in the units of the time axis. That is seconds for
#'   times, and days for dates.
#' @param metric How distances are measured between coordinates.
#' @inherit fibered_filtration return
#' @family filtrations
#' @export
#' @examples
#' # A circle that is squashed
#' angle <- 2 * pi * (1:20) / 20
#' ellipse <- function(height) cbind(cos(angle), height * sin(angle))
#' bundle <- pd_bundle(fibered_rips(ellipse, base_grid(height = c(0.2, 0.6, 1))))
#' bundle_diagrams(bundle, at = c(0.3, 0.9), dimension = 1)
#'
#' # A long table in which the third animal arrives late
#' tracks <- data.frame(
#'   animal = c("a", "b", "a", "b", "c"),
#'   day = as.Date("2024-05-01") + c(0, 0, 1, 1, 1),
#'   x = c(0, 1, 0, 2, 5)
#' )
#' herd <- fibered_rips(
#'   tracks,
#'   id = "animal", coords = "x", params = "day", threshold = 10, missing = "absent"
#' )
#' bundle_diagrams(pd_bundle(herd))
fibered_rips <- function(data, base = NULL, threshold = Inf, interpolate = c("edges", "simplices"),
                         id = NULL, coords = NULL, params = NULL,
                         missing = c("error", "drop", "absent", "interpolate"), max_gap = Inf,
                         metric = c("euclidean", "geodesic")) {
  rules <- c("error", "drop", "absent", "interpolate")
  form <- list(
    id = id, coords = coords, params = params, max_gap = max_gap, threshold = threshold,
    by_simplex = check_choice(interpolate, c("edges", "simplices"), "interpolate") == "simplices",
    missing = check_choice(if (identical(missing, rules[1:3])) rules else missing, rules, "missing")
  )
  if (form$missing != "interpolate" && !identical(max_gap, Inf)) {
    fail("{.arg max_gap} is for {.code missing = \"interpolate\"}.")
  }
  filtration <- if (is.data.frame(data)) {
    track_filtration(data, base, form, metric)
  } else {
    cloud_filtration(per_vertex(data, base, "data"), form, metric)
  }
  warn_of_unrelated_clouds(filtration)
  filtration
}

# Adds to the form whether distances are `geodesic`, and their `unit`, from one table or cloud.
choose_metric <- function(form, metric, value, what) {
  metrics <- c("euclidean", "geodesic")
  unsaid <- identical(metric, metrics)
  form$geodesic <- check_choice(metric, metrics, "metric") == "geodesic"
  if (is_sf(value)) {
    if (!is.null(form$coords)) {
      fail("{.arg coords} cannot be given with an sf table, whose geometry has the coordinates.")
    }
    form$geodesic <- form$geodesic || (unsaid && sf_is_geographic(value))
    return(c(form, list(unit = if (!form$geodesic) sf_unit(value))))
  }
  table <- cloud_columns(value, form, what)
  if (unsaid && !inherits(table, "dist")) {
    warn_of_degrees(colnames(table))
  }
  if (!longitude_first(form$coords) && form$geodesic) {
    form$coords <- rev(form$coords)
  }
  c(form, list(unit = unit_of(table)))
}

track_filtration <- function(data, base, form, metric) {
  if (!is_sf(data)) {
    pick_roles(
      data, list(id = form$id, coords = form$coords, params = table_parameters(form$params, base))
    )
  }
  form <- choose_metric(form, metric, data, "`data`")
  if (is_sf(data)) {
    data <- sf_table(data, form$geodesic, "`data`")
    form$coords <- attr(data, "coords")
  }
  tracks <- read_tracks(data, base, form)
  if (form$missing == "interpolate") {
    form$missing <- if (identical(form$threshold, Inf)) "error" else "absent"
    if (form$missing == "error") {
      check_all_followed(tracks$fibers, tracks$ids, tracks$base)
    }
  }
  set_fibers(
    new_rips(tracks$base, tracks$ids, length(tracks$ids), form, form$coords), tracks$fibers
  )
}

cloud_filtration <- function(source, form, metric) {
  if (!is.null(form$params) || form$missing == "interpolate") {
    fail(
      "{.arg params} and {.code missing = \"interpolate\"} need {.arg data} to be one long data
       frame."
    )
  }
  check_roles(Filter(Negate(is.null), form[c("id", "coords")]))
  form <- choose_metric(form, metric, source$first, place_of(source, 1L))
  form$parameters <- names(source$base$types)
  if (form$missing == "error" && is.null(form$id)) {
    first <- as_cloud(source$first, place_of(source, 1L), form)
    return(add_fibers(new_rips(source$base, first$labels, first$size, form, first$names), source))
  }
  clouds <- gather_clouds(source, form)
  labels <- clouds$labels[clouds$kept]
  filtration <- new_rips(source$base, labels, length(labels), form, clouds$each[[1]]$names)
  fibers <- Map(function(cloud, rows) {
    cloud_fiber(filtration, cloud, rows[clouds$kept])
  }, clouds$each, clouds$rows)
  filtration$mask <- rips_kind$masked_cells(fibers[[1]])
  set_fibers(filtration, lapply(seq_along(fibers), function(vertex) {
    check_mask(filtration, fibers[[vertex]], place_of(source, vertex))
  }))
}

new_rips <- function(base, labels, size, form, coordinate_names) {
  unit <- if (form$geodesic) "m" else form$unit
  threshold <- check_threshold(form$threshold, base, unit)
  if (form$missing == "absent" && threshold > value_limit / 2) {
    fail("{.code missing = \"absent\"} needs a finite {.arg threshold}: the absent wait above it.")
  }
  new_filtration(
    "rips", "cloud", base, size,
    threshold = threshold, by_simplex = form$by_simplex, labels = labels, missing = form$missing,
    absent = absent_value(threshold), unit = unit, id = form$id, coords = form$coords,
    coordinate_names = coordinate_names, radius = if (form$geodesic) earth_radius
  )
}
