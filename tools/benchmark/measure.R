# Clocks, memory, and lines of the report.

seconds <- function(work) {
  start <- Sys.time()
  work()
  as.double(Sys.time() - start, units = "secs")
}

# Works take turns, so that a slow spell of the machine falls on all alike, and every other round
# runs backwards, since each finds memory as the last one left it. Each has a run to warm up, and no
# garbage of another's to collect. The result has a row per round and a column per work.
in_turns <- function(..., rounds = 6) {
  works <- list(...)
  times <- matrix(0, rounds + 1, length(works), dimnames = list(NULL, names(works)))
  for (round in seq_len(rounds + 1)) {
    for (i in if (round %% 2 == 0) seq_along(works) else rev(seq_along(works))) {
      gc()
      times[round, i] <- seconds(works[[i]])
    }
  }
  times[-1, , drop = FALSE]
}

medians <- function(times) {
  apply(times, 2, median)
}

# Times are compared within each round.
median_ratio <- function(times, over, under) {
  median(times[, over] / times[, under])
}

# For work that may be too quick for the clock.
seconds_each <- function(work, repeats = 3) {
  first <- seconds(work)
  if (first > 0.5) {
    return(first)
  }
  count <- min(ceiling(0.05 / seconds(work)), 1000)
  median(replicate(repeats, seconds(function() for (i in seq_len(count)) work()))) / count
}

with_threads <- function(threads, work) {
  function() {
    before <- options(pdbundle.threads = threads)
    on.exit(options(before))
    work()
  }
}

# The bytes of a build in a process of its own: its input, its result, the process's peak, and how
# far the build raised that; and its seconds. Linux only.
build_memory <- function(filtration, ...) {
  if (!file.exists("/proc/self/status")) {
    return(c(input = NA, result = NA, peak = NA, rise = NA, seconds = NA))
  }
  build <- function(filtration, ...) {
    resident <- function(key) {
      1024 * as.double(gsub("\\D", "", grep(key, readLines("/proc/self/status"), value = TRUE)))
    }
    pdbundle::pd_bundle(pdbundle::fibered_image(list(1, 2), pdbundle::base_grid(t = 1:2)))
    before <- resident("^VmRSS")
    taken <- system.time(bundle <- pdbundle::pd_bundle(filtration, ...), FALSE)[["elapsed"]]
    peak <- resident("^VmHWM")
    input <- as.double(object.size(filtration))
    result <- as.double(object.size(bundle)) - input
    c(input = input, result = result, peak = peak, rise = peak - before, seconds = taken)
  }
  environment(build) <- globalenv()
  worker <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(worker))
  parallel::clusterCall(worker, build, filtration, ...)[[1]]
}

figure <- function(x) {
  format(signif(x, 3), big.mark = ",", scientific = FALSE, trim = TRUE)
}

heading <- function(...) {
  cat("\n", ..., "\n", sep = "")
}

verdicts <- new.env()

# A target with an `unless` does not apply, for that reason.
report <- function(what, value, unit = "", most = NA, least = NA, unless = NULL) {
  met <- if (is.na(most)) value >= least else value <= most
  target <- if (is.na(most)) paste("at least", figure(least)) else paste("at most", figure(most))
  missed <- if (is.null(unless)) ": MISSED" else paste(": below it, but", unless)
  verdict <- if (is.na(met)) "" else paste0("(", target, if (!met) missed, ")")
  if (!is.na(met) && (met || is.null(unless))) {
    verdicts$met <- c(verdicts$met, met)
  }
  cat(sprintf("  %-44s %9s %-8s %s\n", what, figure(value), unit, verdict))
}
