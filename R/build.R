#' Build a persistence diagram bundle
#'
#' Computes the persistence diagrams of a fibered filtration at all points of its base. That is done
#' once, and exactly, with coefficients in Z/2. Functions such as [bundle_diagrams()] then read off
#' what you need. The bundle is a plain R object that [saveRDS()] keeps, and does not depend on the
#' number of threads or on the backend. A build can be interrupted.
#'
#' # Methods
#' Both methods divide the base into regions, on each of which the bars have simple formulas.
#' `"split"` cuts the base only where a diagram needs it, and is the one for real data.
#' `"arrangement"` is the algorithm of Hickok's paper. It cuts each base triangle along every line
#' on which two simplices swap order, so it suits small complexes only, over curves and surfaces. It
#' estimates its size first, and refuses at once an input past the [memory limit][pdbundle-options].
#' Both serve the same queries. See `vignette("method")` and `vignette("paper")`.
#'
#' # Clusters and checkpoints
#' With `backend = "future"`, groups of base simplices go, with only the data that they need, to
#' whatever [future::plan()] is set. Each worker needs pdbundle installed, and uses `threads`
#' threads.
#'
#' With `checkpoint`, each finished group is saved in that folder, and a later build takes from
#' there what it can. A file is named by a hash of all that went into it, so one from other input is
#' never used. The folder may be deleted at any time.
#'
#' @param filtration A fibered filtration, from a `fibered_*()` function.
#' @param max_dimension The highest homology degree: 0 for components, 1 for loops, 2 for voids.
#' @param method `"split"` or `"arrangement"`.
#' @param threads The number of threads.
#' @param progress Whether to show a progress bar once a build has taken a while.
#' @param backend `"threads"` builds in this process, and `"future"` in the workers of the future
#'   package.
#' @param checkpoint `NULL`, or a folder for finished parts.
#' @return A bundle, of class `pd_bundle`. `summary()` of it is a data frame with a row for each
#'   degree: its `dimension`, the numbers of `pieces` and `cuts` stored, and their `bytes`.
#' @references Abigail Hickok (2022). Computing Persistence Diagram Bundles. arXiv:2210.06424.
#' @seealso [bundle_diagrams()] to query it, and [pdbundle-format] for what it holds.
#' @export
#' @examples
#' angle <- 2 * pi * (1:20) / 20
#' ellipse <- function(width, height) cbind(width * cos(angle), height * sin(angle))
#' bundle <- fibered_rips(ellipse, base_grid(width = 1:3, height = 1:2)) |> pd_bundle()
#' bundle
#' summary(bundle)
#' bundle_diagrams(bundle, c(width = 1.4, height = 1.9), dimension = 1)
pd_bundle <- function(filtration, max_dimension = 1, method = c("split", "arrangement"),
                      threads = getOption("pdbundle.threads", 2), progress = interactive(),
                      backend = c("threads", "future"), checkpoint = NULL) {
  check_filtration(filtration)
  spec <- list(
    degrees = check_whole(max_dimension, "max_dimension", most = 60) + 1L,
    method = check_choice(method, c("split", "arrangement"), "method")
  )
  if (spec$method == "arrangement" && base_dimension(filtration$base) > 2) {
    fail(
      "{.code method = \"arrangement\"} needs a curve or a surface, but the base has dimension
       {base_dimension(filtration$base)}.",
      i = "Use the default, {.code method = \"split\"}."
    )
  }
  execution <- list(
    threads = check_threads(threads, "threads"),
    backend = check_choice(backend, c("threads", "future"), "backend"),
    checkpoint = open_checkpoint(checkpoint),
    progress = no_progress
  )
  if (check_flag(progress, "progress")) {
    execution$progress <- progress_reporter(
      "Building",
      nrow(filtration$base$cells), "base simplices"
    )
  }
  filtration <- kind_of(filtration)$for_degree(filtration, spec$degrees - 1L)
  in_one_go <- execution$backend == "threads" && is.null(checkpoint) && !is_deferred(filtration)
  parts <- if (in_one_go) {
    list(build_part(filtration, spec, execution$threads, execution$progress))
  } else {
    build_in_parts(filtration, spec, execution)
  }
  new_bundle(filtration, spec, parts)
}

new_bundle <- function(filtration, spec, parts) {
  chained <- function(name) do.call(c, lapply(parts, `[[`, name))
  new_object(
    list(
      filtration = filtration,
      method = spec$method,
      trees = matrix(chained("trees"), nrow = spec$degrees),
      lines = chained("lines")
    ),
    "pd_bundle"
  )
}

bundle_spec <- function(bundle) {
  list(degrees = nrow(bundle$trees), method = bundle$method)
}

tree_sizes <- function(bundle) {
  size <- function(tree) if (is.list(tree) && length(tree) == 5) lengths(tree) else fail_damaged()
  sizes <- vapply(bundle$trees, size, double(5))
  unname(rowsum(t(sizes), as.vector(row(bundle$trees))))
}

#' @export
summary.pd_bundle <- function(object, ...) {
  check_bundle(object, "object")
  sizes <- tree_sizes(object)
  new_table(list(
    dimension = seq_len(nrow(sizes)) - 1L,
    pieces = sizes[, 4] / 2,
    cuts = sizes[, 5] / 2,
    bytes = as.vector(sizes %*% c(8, 4, 4, 4, 4))
  ))
}

#' @export
print.pd_bundle <- function(x, ...) {
  sizes <- summary(x)
  top <- nrow(sizes) - 1
  writeLines(c(
    filtration_lines(x$filtration, "pd_bundle"),
    paste0(
      if (top == 0) "Degree 0" else paste("Degrees 0 to", top), ", by the ", x$method, " method: ",
      counted(sum(sizes$pieces), "piece"), ", ", counted(sum(sizes$cuts), "cut"), ", ",
      format_bytes(sum(sizes$bytes))
    ),
    if (is.numeric(x[["error"]])) {
      sprintf("Largest sampled interpolation error: %.3g (an estimate, not a bound)", x$error)
    }
  ))
  invisible(x)
}
