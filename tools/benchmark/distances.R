# Distances between two diagrams of 10,000 bars, beside phutil's at the same tolerance.

diagram_pairs <- function(count) {
  random <- function() {
    birth <- runif(count)
    cbind(birth, birth + rexp(count, 5))
  }
  whole <- function(bars) round(30 * bars) + rep(0:1, each = count)
  first <- random()
  list(
    unrelated = list(first, random()),
    "nearly alike" = list(first, first + 1e-3 * cbind(-runif(count), runif(count))),
    stretched = list(first, 1.2 * first),
    "all born at 0" = list(cbind(0, rexp(count)), cbind(0, 1.1 * rexp(count))),
    "whole numbers" = list(whole(first), whole(random()))
  )
}

# In a process of its own, since it cannot be interrupted. Its value is NA if it was stopped.
phutil_distance <- function(pair, p, patience = 10) {
  child <- parallel::mcparallel({
    taken <- system.time(value <- if (p == Inf) {
      phutil::bottleneck_distance(pair[[1]], pair[[2]], validate = FALSE)
    } else {
      phutil::wasserstein_distance(pair[[1]], pair[[2]], 1e-4, p, validate = FALSE)
    })
    c(value = value, seconds = taken[["elapsed"]])
  })
  found <- parallel::mccollect(child, wait = FALSE, timeout = patience)[[1]]
  if (is.null(found)) {
    tools::pskill(child$pid, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(child))
  }
  if (is.null(found)) c(value = NA, seconds = patience) else found
}

run_distances <- function(seed) {
  need_packages("phutil")
  core_distance <- load_test_helpers()$core_distance
  set.seed(seed)
  pairs <- diagram_pairs(10000)
  heading("distances: between diagrams of 10,000 bars")
  for (name in names(pairs)) {
    for (p in c(Inf, 1, 2)) {
      taken <- system.time(ours <- core_distance(pairs[[name]][[1]], pairs[[name]][[2]], p))
      theirs <- phutil_distance(pairs[[name]], p)
      stopifnot(is.na(theirs[["value"]]) || abs(ours / theirs[["value"]] - 1) < 2e-4)
      report(paste0(name, ", p = ", p), taken[["elapsed"]], "s")
      label <- if (is.na(theirs[["value"]])) {
        "  Times faster, when phutil was stopped"
      } else {
        "  Times faster"
      }
      report(label, theirs[["seconds"]] / taken[["elapsed"]], least = 1)
    }
  }
}
