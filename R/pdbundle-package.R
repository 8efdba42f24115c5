#' @description
#' Data that depends on parameters has a persistence diagram at every parameter value. pdbundle
#' computes all of them at once, in four steps:
#'
#' 1. A *base* says which parameter values there are: [base_grid()], [base_mesh()],
#'    [base_simplex()], [base_sphere()]. The axes of a grid may be [logarithmic, periodic or
#'    discrete][axis_log()].
#' 2. A *fibered filtration* holds your data at the vertices of the base, and says how it is turned
#'    into a diagram: [fibered_kde()] and [fibered_dtm()] for samples, [fibered_rips()] for moving
#'    points, [fibered_network()] for networks, [fibered_image()] for images, [fibered_height()] for
#'    shapes, and [fibered_lower_star()] or [fibered_filtration()] for other complexes.
#'    [fibered_lines()] takes two functions at once, such as scale and density.
#' 3. [pd_bundle()] builds the *bundle*, which holds the diagrams at and between those vertices.
#' 4. [bundle_diagrams()], the other `bundle_*()` functions and [autoplot.pd_bundle()] read it.
#'    [bundle_cycles()] shows where in the data a feature is, [bundle_band()] whether it is more
#'    than noise, and [bundle_test()] whether it differs between groups.
#'
#' [pdbundle-persistence] says what a persistence diagram is, and `vignette("pdbundle")` goes
#' through the steps on real data. [pdbundle-options] lists the options, errors and warnings.
#'
#' @importFrom rlang .data
#' @useDynLib pdbundle, .registration = TRUE, .fixes = "C_"
"_PACKAGE"

#' What a persistence diagram is
#'
#' A persistence diagram lists the clusters, loops and voids of some data, and says over which range
#' of scales each exists. Features that exist over a long range describe the data's shape, and those
#' that exist only briefly are usually noise.
#'
#' # Filtrations
#' A *filtration* builds a shape up step by step as a number, the *level*, rises.
#'
#' * For a cloud of points, the *Vietoris-Rips* filtration joins two points by an edge once the
#'   level reaches their distance, and fills in a triangle once its three edges are there.
#' * For an image or another function, the *sublevel set* at a level is the part where the function
#'   is at most that level. Think of water rising in a landscape.
#' * *Superlevel sets* are the parts where it is at least the level, which then falls from high to
#'   low. They suit densities, whose features are their peaks and ridges.
#'
#' The points, edges, triangles or pixels of which the shape is built are its *cells*.
#'
#' # Bars
#' As the level moves, a feature is *born* when it first appears, and *dies* when it is filled in or
#' merges with an older one. Its *degree*, the column `dimension` of results, is 0 for a connected
#' component, 1 for a loop and 2 for an enclosed void. The interval from birth to death is a *bar*,
#' and its length is the feature's *persistence*. The persistence diagram shows each bar as a point,
#' with birth across and death upwards. A feature that is still there at the end, such as the last
#' component, never dies: its death is `Inf`, or `-Inf` for superlevel sets.
#'
#' Diagrams are *stable*: if no cell's level changes by more than \eqn{\epsilon}, no birth or death
#' moves by more than that, and only bars no longer than \eqn{2\epsilon} come or go.
#'
#' # Bundles
#' If the data depends on parameters, so does its diagram. Along one parameter each point of the
#' diagram traces a curve, its *vine*. Over several parameters it sweeps out a surface, and all
#' those surfaces together are the *persistence diagram bundle*.
#'
#' @references Herbert Edelsbrunner and John Harer (2010). *Computational Topology: An
#'   Introduction*. American Mathematical Society.
#'
#'   Abigail Hickok (2022). Computing Persistence Diagram Bundles. arXiv:2210.06424.
#' @name pdbundle-persistence
#' @examples
#' # Twelve points on a circle join into one loop, which is filled in much later.
#' angle <- 2 * pi * (1:12) / 12
#' circle <- function(radius) radius * cbind(cos(angle), sin(angle))
#' bundle <- pd_bundle(fibered_rips(circle, base_grid(radius = 1:2)))
#' bundle_diagrams(bundle, 1, dimension = 1)
#' autoplot(bundle, at = 1)
NULL

#' Options, errors and warnings
#'
#' Two options, which you set with [options()], limit what the package takes of your computer.
#'
#' * `pdbundle.threads` is the number of threads for builds and queries. The default is 2. Results
#'   do not depend on it.
#' * `pdbundle.memory_limit` is the most bytes that one call may take. The default is `8e9`. A call
#'   that would take more stops with its estimate, and says what to reduce.
#'
#' # Errors
#' Every error has the class `pdbundle_error`, and one of these for [tryCatch()].
#'
#' | Class | Cause |
#' |---|---|
#' | `pdbundle_error_input` | An argument or the data cannot be used |
#' | `pdbundle_error_outside` | A point or a path is outside the base |
#' | `pdbundle_error_limit` | The call needs too much memory |
#' | `pdbundle_error_damaged` | A saved object is damaged, or from a newer version |
#' | `pdbundle_error_package` | A suggested package must be installed |
#' | `pdbundle_error_worker` | A worker of the future package failed |
#'
#' # Warnings
#' A warning says that the input may not be what you meant, or that a result may mislead. Each has
#' the class `pdbundle_warning` and one of these, and comes at most once in a call.
#'
#' | Class | Cause |
#' |---|---|
#' | `pdbundle_warning_threshold` | A threshold cuts off bars that the result depends on |
#' | `pdbundle_warning_unrefined` | Refinement stopped above its tolerance |
#' | `pdbundle_warning_coordinates` | Coordinates look like distances or correlations |
#' | `pdbundle_warning_columns` | A column of coordinates looks like ids or a parameter |
#' | `pdbundle_warning_id` | An id looks mistyped |
#' | `pdbundle_warning_clocks` | Individuals are seldom recorded at the same time |
#' | `pdbundle_warning_unrelated` | Neighbouring clouds look like unrelated samples |
#' | `pdbundle_warning_geographic` | Coordinates look like longitudes and latitudes |
#' | `pdbundle_warning_sphere` | Data over a sphere is no height |
#' | `pdbundle_warning_resolution` | A grid is too coarse for a density or a distance to measure |
#' | `pdbundle_warning_tolerance` | A greatest distance could not be proved to its tolerance |
#' | `pdbundle_warning_constant` | A test's statistic is the same for all bundles |
#' | `pdbundle_warning_permutations` | A test has too few permutations to reach 5% |
#' | `pdbundle_warning_names` | The names of a list suggest another order |
#' | `pdbundle_warning_unit` | A unit cannot be converted |
#' | `pdbundle_warning_rounded` | A 64-bit integer has too many digits |
#' | `pdbundle_warning_mesh` | Base simplices do not meet in whole faces |
#'
#' @name pdbundle-options
NULL
