# One workload beside the peers, on one thread.

# Uniform in a random base simplex. On a sphere they are unit vectors.
sample_points <- function(base, count) {
  cells <- base$cells[sample.int(nrow(base$cells), count, TRUE), , drop = FALSE]
  shares <- matrix(rexp(length(cells)), count)
  shares <- shares / if (base$kind == "sphere") sqrt(rowSums(shares^2)) else rowSums(shares)
  at <- apply(base$vertices, 2, function(x) rowSums(shares * x[cells]))
  weights <- function(i) replace(double(nrow(base$vertices)), cells[i, ], shares[i, ])
  list(at = as.data.frame(rbind(at)), weights = weights)
}

# The median seconds of each peer over some of the points. Stops if one disagrees.
peer_seconds <- function(workload, bundle, points, peers, count = 3) {
  times <- vapply(seq_len(count), function(i) {
    ours <- as.matrix(bundle_diagrams(bundle, points$at[i, , drop = FALSE])[1:3])
    input <- workload$peer(points$weights(i))
    vapply(names(peers), function(name) {
      theirs <- peers[[name]](input, workload$kind)
      if (!is.null(theirs) && !bars_agree(ours, theirs$bars)) {
        stop("pdbundle and ", name, " disagree.", call. = FALSE)
      }
      if (is.null(theirs)) NA else theirs$seconds
    }, double(1))
  }, double(length(peers)))
  sort(apply(matrix(times, length(peers), dimnames = list(names(peers))), 1, median))
}

# Each round times the peer, on another point, right beside our own work.
beside_peer <- function(workload, bundle, points, peer, rounds = 7) {
  query <- function() bundle_diagrams(bundle, points$at)
  # which.max() reads a column through its memory, and so has it written out.
  written <- function() lapply(query()[-(2:3)], which.max)
  rows <- nrow(query())
  first <- bundle_diagrams(bundle, points$at[1, , drop = FALSE])[1, ]
  fill <- function() list2DF(lapply(first, rep.int, rows))
  times <- lapply(seq_len(rounds), function(i) {
    one <- points$at[i, , drop = FALSE]
    gc()
    c(
      build = seconds_each(function() pd_bundle(workload$make(), workload$top), repeats = 1),
      peer = peer(workload$peer(points$weights(i)), workload$kind)$seconds,
      alone = seconds_each(function() bundle_diagrams(bundle, one)),
      medians(in_turns(query = query, written = written, floor = fill, rounds = 2)) /
        workload$points,
      bars = rows / workload$points
    )
  })
  do.call(rbind, times)
}

report_queries <- function(times, workload) {
  report("Query, per point of a batch", 1e6 * median(times[, "query"]), "us")
  # A query may meet its target against the peer, or else against the floor.
  faster <- median_ratio(times, "peer", "query")
  fills <- median_ratio(times, "query", "floor")
  report(
    "Query, times faster than the peer", faster,
    least = workload$query, unless = if (fills <= 1.3) "within 1.3 times the floor"
  )
  report("Query, in fills of its data frame", fills)
  report("Query with all columns written, per point", 1e6 * median(times[, "written"]), "us")
  saved <- times[, "peer"] - times[, "query"]
  report("Break-even", median(times[, "build"] / saved), "queries")
  alone <- median_ratio(times, "peer", "alone")
  report("One-point call, times faster than the peer", alone, least = workload$alone)
}

run_ratios <- function(name, workload, peers, seed) {
  bundle <- pd_bundle(workload$make(), workload$top)
  base <- bundle$filtration$base
  set.seed(seed)
  points <- sample_points(base, workload$points)
  others <- peer_seconds(workload, bundle, points, peers)
  times <- beside_peer(workload, bundle, points, peers[[names(others)[1]]])
  others[1] <- median(times[, "peer"])
  units <- switch(workload$unit,
    triangle = nrow(base$cells),
    frame = nrow(base$vertices),
    sphere = 1
  )

  heading(name, ": ", figure(times[1, "bars"]), " bars per diagram, and all peers agree")
  for (other in names(others)) {
    report(paste("One diagram by", other), 1e3 * others[[other]], "ms")
  }
  report("Build", median(times[, "build"]), "s")
  cost <- median_ratio(times, "build", "peer") / units
  report(paste("Build, in peer diagrams per", workload$unit), cost, most = workload$build)
  report_queries(times, workload)
  report("Stored", sum(summary(bundle)$bytes) / 1e6, "MB")
  report("Cuts", sum(summary(bundle)$cuts))
  report_peak(build_memory(bundle$filtration, workload$top))
}

report_peak <- function(memory) {
  allowed <- 3 * (memory[["input"]] + memory[["result"]]) / 1e6 + 200
  report("Peak memory of the R process", memory[["peak"]] / 1e6, "MB", most = allowed)
}
