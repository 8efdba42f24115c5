#' @description
#' Data that depends on parameters has a persistence diagram at every parameter value. pdbundle
#' computes all of them at once, in four steps:
#'
#' 1. A base says which parameter values there are: [base_grid()], [base_mesh()], [base_simplex()],
#'    [base_sphere()].
#' 2. A fibered filtration holds the data at the vertices of the base: [fibered_rips()],
#'    [fibered_image()], [fibered_lower_star()], [fibered_height()], [fibered_filtration()].
#' 3. [pd_bundle()] builds the bundle.
#' 4. [bundle_diagrams()], the other `bundle_*()` functions and [autoplot.pd_bundle()] read it.
#'
#' `vignette("pdbundle")` goes through them on real data.
#'
#' @section Options:
#' * `pdbundle.threads`: the number of threads for builds and queries. The default is 2.
#' * `pdbundle.memory_limit`: the most bytes that one call may take. The default is `8e9`. A call
#'   that would take more stops with its estimate and says what to reduce.
#'
#' @section Errors:
#' Errors have the class `pdbundle_error`, and one of `pdbundle_error_input`,
#' `pdbundle_error_outside` (of the base), `pdbundle_error_limit`, `pdbundle_error_damaged` (a saved
#' object), `pdbundle_error_package` (a suggested package is needed) and `pdbundle_error_worker`.
#'
#' @keywords internal
#' @importFrom rlang .data
#' @useDynLib pdbundle, .registration = TRUE, .fixes = "C_"
"_PACKAGE"
