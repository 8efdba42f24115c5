# A bar that is alive at the threshold has no known length. These warn of summaries that such bars
# change, unless the user has said what to do about them.

# At the request's points if it has any, and otherwise anywhere in the base. One component lives
# for ever under any threshold, and is not cut off.
warn_of_cut_bars <- function(request, statistic = NULL) {
  threshold <- request$bundle$filtration$threshold
  if (
    !isTRUE(request$warns) || threshold == Inf || isFALSE(statistic_kinds[statistic, "lengths"])
  ) {
    return()
  }
  request[c("min_persistence", "band")] <- list(0, NULL)
  alive <- c(request, list(statistic = "betti", rank = 1L, level = threshold))
  expected <- as.double(request$dimension == 0)
  if (is.null(request$placed)) {
    base <- request$bundle$filtration$base
    alive$share <- simplex_shares(base)
    alive$placed <- place_points(read_points(NULL, base), base)
  }
  counts <- matrix(call_core(C_statistic, alive), length(expected))
  cut <- rowSums(counts[, alive$placed$simplex >= 0L, drop = FALSE] > expected) > 0
  if (!any(cut) && is.null(request$placed)) {
    cut <- call_core(C_mean, alive) > expected + 1e-12
  }
  if (any(cut)) {
    warn(
      "The threshold of {format(threshold)} cuts off bars in degree {request$dimension[cut]}. Their
       lengths are unknown, and may be the greatest.",
      i = "Raise {.arg threshold} in {.fn fibered_rips} to see where they end. Or end them at the
           threshold with {.code infinite = \"cap\"}, or accept this result with
           {.code infinite = \"drop\"}.",
      kind = "threshold"
    )
  }
}

warn_of_levels_past_threshold <- function(request, level) {
  threshold <- request$bundle$filtration$threshold
  if (isTRUE(request$warns) && max(level) > threshold) {
    warn(
      "{.arg level} goes up to {format(max(level))}, but nothing is known past the threshold of
       {format(threshold)}: bars that are alive there are cut off, and later ones are missing.",
      i = "Use lower levels, or raise {.arg threshold} in {.fn fibered_rips}.",
      kind = "threshold"
    )
  }
}
