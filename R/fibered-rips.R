#' Vietoris-Rips filtrations of moving point clouds
#'
#' Gives the diagrams of a set of individuals, such as animals or particles, whose positions depend
#' on parameters. At each level, two points are joined if their distance is at most that level, as
#' in Ripser. Between base vertices, the distance between each two individuals is interpolated, so
#' each must be recognisable from one base vertex to the next.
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
#' # Individuals that come and go
#' An individual is missing where it has no row, or has `NA` for a coordinate.
#' `missing = "drop"` leaves out everywhere, with a message, each individual that is missing
#' anywhere. With `missing = "absent"`, the diagram at each base vertex is that of the individuals
#' present there. An absent individual and its edges are given twice the threshold as their value,
#' so that it fades in or out half way between two base vertices. There is a warning if two ids are
#' spelled nearly alike and are never present together, since one is then probably mistyped.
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
                         missing = c("error", "drop", "absent")) {
  interpolate <- check_choice(interpolate, c("edges", "simplices"), "interpolate")
  missing <- check_choice(missing, c("error", "drop", "absent"), "missing")
  form <- list(id = id, coords = coords, missing = missing)
  if (is.data.frame(data)) {
    tracks <- read_tracks(data, base, list(id = id, coords = coords, params = params), missing)
    form["unit"] <- list(tracks$unit)
    filtration <- new_rips(
      tracks$base, length(tracks$ids), tracks$ids, form, threshold, interpolate
    )
    filtration$fibers <- tracks$fibers
    return(filtration)
  }
  if (!is.null(params)) {
    fail("{.arg params} needs {.arg data} to be one long data frame.")
  }
  check_roles(Filter(Negate(is.null), form[c("id", "coords")]))
  source <- per_vertex(data, base, "data")
  form["unit"] <- list(unit_of(cloud_columns(source$first, form, place_of(source, 1L))))
  form$parameters <- names(base$types)
  if (missing == "error" && is.null(id)) {
    first <- as_cloud(source$first, place_of(source, 1L), form)
    return(add_fibers(
      new_rips(base, first$size, first$labels, form, threshold, interpolate), source
    ))
  }
  clouds <- gather_clouds(source, form)
  labels <- clouds$labels[clouds$kept]
  filtration <- new_rips(base, length(labels), labels, form, threshold, interpolate)
  fibers <- Map(function(cloud, rows) {
    cloud_fiber(filtration, cloud, rows[clouds$kept])
  }, clouds$each, clouds$rows)
  filtration$mask <- kind_of(filtration)$masked_cells(fibers[[1]])
  filtration$fibers <- lapply(seq_along(fibers), function(vertex) {
    check_mask(filtration, fibers[[vertex]], place_of(source, vertex))
  })
  filtration
}

new_rips <- function(base, size, labels, form, threshold, interpolate) {
  threshold <- check_number(threshold, "threshold", infinite = TRUE, unit = form$unit)
  if (form$missing == "absent" && threshold > value_limit / 2) {
    fail("{.code missing = \"absent\"} needs a finite {.arg threshold}: the absent wait above it.")
  }
  if (base$kind == "sphere" && is.finite(threshold)) {
    fail("A {.arg threshold} cannot be used over a sphere, where values are rescaled.")
  }
  new_filtration(
    "rips", "cloud", base, size,
    threshold = threshold, by_simplex = interpolate == "simplices", labels = labels,
    missing = form$missing, absent = if (threshold > 0) min(2 * threshold, value_limit) else 1,
    unit = form$unit, id = form$id, coords = form$coords
  )
}
