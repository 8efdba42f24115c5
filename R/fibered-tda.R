#' Filtrations from the TDA package
#'
#' Joins filtrations of one complex, as TDA's `funFiltration()`, `gridFiltration()` and
#' `ripsFiltration()` return them. Each lists its simplices in its own order, so they are matched by
#' their vertices. As in [fibered_filtration()], the value of each simplex is interpolated alone,
#' and cell numbers are places in the first filtration's `cmplx`. A simplex that is listed twice, as
#' the tetrahedra of a 3-D `gridFiltration()` are, counts once, and enters at its earlier value.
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
  layers <- listed_complex(read_simplices(first$cmplx, "cmplx", repeats = "drop"))
  filtration <- new_filtration(
    "simplicial", "tda", base, length(first$cmplx), !first$increasing,
    by_simplex = TRUE, layers = layers
  )
  add_fibers(filtration, source)
}
