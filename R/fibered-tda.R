#' Filtrations from the TDA package
#'
#' Joins filtrations of one complex, as TDA's `funFiltration()`, `gridFiltration()` and
#' `ripsFiltration()` return them. Each lists its simplices in its own order, so they are matched by
#' their vertices. As in [fibered_filtration()], the value of each simplex is interpolated alone,
#' and cell numbers are places in the first filtration's `cmplx`.
#'
#' @inheritParams fibered_filtration
#' @param filtrations For each base vertex, a list with `cmplx`, `values` and `increasing`: a list
#'   or a function. With `increasing = FALSE` the result is of superlevel sets.
#' @inherit fibered_filtration return
#' @family filtrations
#' @export
#' @examplesIf requireNamespace("TDA", quietly = TRUE)
#' path <- list(1, 2, 3, 1:2, 2:3)
#' ends <- list(TDA::funFiltration(c(0, 3, 1), path), TDA::funFiltration(c(2, 3, 0), path))
#' bundle_diagrams(pd_bundle(fibered_tda(ends, base_grid(t = 0:1))), 0.5)
fibered_tda <- function(filtrations, base) {
  source <- per_vertex(filtrations, base, "filtrations")
  first <- as_tda_filtration(source$first, place_of(source, 1L))
  listed_filtration(first$cmplx, source, !first$increasing, reader = "tda")
}

as_tda_filtration <- function(value, what) {
  if (!is.list(value) || !is.list(value[["cmplx"]]) || !rlang::is_bool(value[["increasing"]])) {
    fail("{what} must be a list with {.field cmplx}, {.field values} and {.field increasing}.")
  }
  value
}

read_tda_values <- function(filtration, value, what) {
  value <- as_tda_filtration(value, what)
  if (value$increasing == filtration$superlevel) {
    fail("{what} differs from the first filtration in {.field increasing}.")
  }
  given <- read_values(value[["values"]], length(value$cmplx), "simplex", what)
  groups <- by_size(read_simplices(value$cmplx, "cmplx"))
  values <- rep(NA_real_, filtration$size)
  for (q in seq_len(min(length(groups), length(filtration$layers)))) {
    layer <- filtration$layers[[q]]
    rows <- match_rows(t(layer$vertices), groups[[q]]$sorted)
    values[layer$generators + 1L] <- given[groups[[q]]$number[rows]]
  }
  if (anyNA(values) || length(given) != filtration$size) {
    fail(
      "{what} has {length(given)} simplices, and {sum(!is.na(values))} of the {filtration$size}
       of the first filtration.",
      i = "All must be on one complex. For point clouds, use {.fn fibered_rips}."
    )
  }
  read_simplex_values(filtration, values, what)
}
