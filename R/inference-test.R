#' Test whether groups of bundles differ, and where
#'
#' Compares a [statistic][bundle_statistic()] between groups at many parameter values, and for a
#' curve at many levels, with one permutation test. You learn whether the groups differ, and at
#' which parameter values, with no further correction for having looked at them all.
#'
#' # The method
#' At each point, degree and level, the statistic of the bundles is regressed on `group`, which
#' gives the F statistic of a one-way analysis of variance, or of a straight line. The test takes
#' the greatest of these. Its p-value is the share of the permutations of `group`, the observed one
#' included, whose greatest F is at least as large. Each point's adjusted `p_value` compares its own
#' F with those same maxima (Westfall and Young, 1993). Where all bundles have one value, F is 0 and
#' the p-value is 1. If there are no more distinct permutations than `permutations`, all are used.
#'
#' # What it assumes, and what it does not show
#' The bundles must be exchangeable if the groups do not differ: independent units, or with
#' `strata`, units that are so within each block. Groups of unequal size that differ only in their
#' spread can also give small p-values. The test sees only the statistic that you chose, at the
#' points in `at`, and a large p-value does not show that the groups are alike.
#'
#' @inheritParams bundle_distance
#' @inheritParams bundle_statistic
#' @param group A value for each bundle: labels of groups, or a numeric covariate.
#' @param at The points, as in [bundle_diagrams()]. The default is about 100 evenly spread points
#'   over a curve, and 400 over a larger base.
#' @param dimension The homology degrees wanted. `NULL` means all that were computed.
#' @param min_persistence Only bars longer than this count.
#' @param permutations The number of random permutations. They follow [set.seed()].
#' @param strata The block of each bundle. Groups are then compared, and permuted, within blocks.
#' @param x,object A test.
#' @return An object of classes `pd_test` and `htest`, with the `p.value` of the whole test.
#'   `as.data.frame()` gives `dimension`, the parameters, `level` for a curve, the F `statistic` and
#'   the adjusted `p_value`. `autoplot()` maps them.
#' @references Peter Westfall and Stanley Young (1993). *Resampling-Based Multiple Testing*. Wiley.
#' @family inference
#' @export
#' @examples
#' # Outlines, of which half have a notch
#' set.seed(1)
#' angle <- 2 * pi * (1:40) / 40
#' outline <- function(notch) {
#'   radius <- 1 + rnorm(40, sd = 0.02) - notch * (abs(angle - pi / 2) < 0.3)
#'   pd_bundle(fibered_height(radius * cbind(cos(angle), sin(angle))))
#' }
#' notch <- rep(c(0, 0.2), each = 8)
#' test <- bundle_test(lapply(notch, outline), factor(notch), dimension = 0)
#' test
#' autoplot(test)
bundle_test <- function(bundles, group, statistic = "total", dimension = NULL, at = NULL,
                        permutations = 999, ..., strata = NULL, min_persistence = 0, level = NULL,
                        k = 1, infinite = c("drop", "cap")) {
  check_no_dots(...)
  data_name <- paste(deparse1(substitute(bundles)), "by", deparse1(substitute(group)))
  check_several(bundles)
  statistic <- check_statistic(statistic, statistic_names(), dimension)
  requests <- bundle_requests(bundles, dimension, min_persistence, infinite, arg = "bundles")
  base <- requests[[1]]$bundle$filtration$base
  check_free_names(base, c("statistic", "p_value"))
  design <- read_design(if (!missing(group)) group, strata, bundles)
  permutations <- check_whole(permutations, "permutations", least = 1)
  level <- common_levels(requests, statistic, level)
  placed <- place_request(requests[[1]], if (is.null(at)) test_points(base) else at)
  table <- statistic_table(replace(placed, "warns", FALSE), statistic, level, k)
  if (nrow(table) == 0) {
    fail("{.arg at} has no point.")
  }
  values <- over_requests(requests, function(request) {
    request <- c(request, placed[c("placed", "at")])
    statistic_values(request, read_statistic(request, statistic, level, k))["value"]
  })
  result <- max_f_test(matrix(unlist(values), length(bundles), byrow = TRUE), design, permutations)
  table <- new_table(c(table[!names(table) %in% c("point", "value")], result$columns))
  method <- paste0(
    "Permutation test of the greatest F, for ", statistic_label(statistic), " at ",
    counted(sum(placed$placed$simplex >= 0L), "point"), " (", result$drawn, ")"
  )
  structure(class = c("pd_test", "htest"), list(
    statistic = c("greatest F" = max(table$statistic)), p.value = min(table$p_value),
    method = method, data.name = if (nchar(data_name) < 100) data_name else "bundles by group",
    table = table, base = base, spread = is.null(at)
  ))
}

test_points <- function(base) {
  new_table(as_parameters(regular_points(base, if (base_dimension(base) == 1) 100 else 400), base))
}

#' @rdname bundle_test
#' @export
as.data.frame.pd_test <- function(x, ...) {
  x$table
}

#' @rdname bundle_test
#' @export
autoplot.pd_test <- function(object, ...) {
  check_no_dots(...)
  check_base(object$base)
  plot_test(object)
}

#' @rdname bundle_test
#' @export
plot.pd_test <- function(x, ...) {
  draw_plot(autoplot.pd_test(x, ...))
}
