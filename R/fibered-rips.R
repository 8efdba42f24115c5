#' Vietoris-Rips filtrations of moving point clouds
#'
#' The distance between each two points is interpolated between base vertices. The scale is the
#' length of an edge, as in Ripser.
#'
#' # Matching points
#' Row `i` of each cloud is the same individual. Clouds, or `dist`s, whose row names are the same
#' set in another order are matched by name. A square symmetric matrix with a zero diagonal could be
#' coordinates or distances, and is refused: pass distances through [as.dist()].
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
#' so that it fades in or out half way between two base vertices.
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
#' @param id,coords,params For a long data frame: the name of the column that identifies
#'   individuals, the names of the coordinates, and the names of the parameters.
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
  threshold <- check_number(threshold, "threshold", infinite = TRUE)
  interpolate <- check_choice(interpolate, c("edges", "simplices"), "interpolate")
  missing <- check_choice(missing, c("error", "drop", "absent"), "missing")
  if (missing == "absent" && threshold > value_limit / 2) {
    fail("{.code missing = \"absent\"} needs a finite {.arg threshold}: the absent wait above it.")
  }
  describe_rips <- function(base, size, labels) {
    if (base$kind == "sphere" && is.finite(threshold)) {
      fail("A {.arg threshold} cannot be used over a sphere, where values are rescaled.")
    }
    new_filtration(
      "rips", "cloud", base, size,
      threshold = threshold, by_simplex = interpolate == "simplices", labels = labels,
      missing = missing, absent = if (threshold > 0) min(2 * threshold, value_limit) else 1
    )
  }
  if (is.data.frame(data)) {
    tracks <- read_tracks(data, base, list(id = id, coords = coords, params = params), missing)
    filtration <- describe_rips(tracks$base, length(tracks$ids), tracks$ids)
    filtration$fibers <- tracks$fibers
    return(filtration)
  }
  if (!is.null(c(id, coords, params))) {
    fail("{.arg id}, {.arg coords} and {.arg params} need {.arg data} to be one long data frame.")
  }
  source <- per_vertex(data, base, "data")
  if (missing == "error") {
    first <- as_cloud(source$first, place_of(source, 1L))
    return(add_fibers(describe_rips(base, first$size, first$labels), source))
  }
  clouds <- gather_clouds(source, missing)
  filtration <- describe_rips(base, length(clouds$kept), clouds$labels[clouds$kept])
  filtration$fibers <- Map(function(cloud, rows) {
    cloud_fiber(filtration, cloud, rows[clouds$kept])
  }, clouds$each, clouds$rows)
  filtration
}

# Which individuals stay, given a matrix of who is present (in rows) at each base vertex.
settle_missing <- function(present, labels, base, missing) {
  complete <- rowSums(present) == ncol(present)
  if (missing == "absent" || all(complete)) {
    return(seq_along(complete))
  }
  if (missing == "error" || !any(complete)) {
    gap <- arrayInd(which(!present)[1], dim(present)) # nolint: object_usage_linter.
    fail(
      "Individual {.val {labels[gap[1]]}} is missing at {vertex_label(base, gap[2])}.",
      i = "Of {length(complete)} individual{?s}, {sum(complete)} {?is/are} present everywhere.",
      i = if (any(complete)) "{.code missing = \"drop\"} keeps only those.",
      i = "{.code missing = \"absent\"}, with a {.arg threshold}, lets individuals come and go.",
      i = "Or remove the parameter settings that have gaps."
    )
  }
  cli::cli_inform(
    "Dropped {sum(!complete)} of {length(complete)} individuals that {?is/are} missing somewhere:
     {.val {labels[!complete]}}.",
    class = "pdbundle_message_dropped"
  )
  which(complete)
}
