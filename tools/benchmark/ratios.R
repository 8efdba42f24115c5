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
peer_seconds <- function(workload, bundle, points, peers, count = 5) {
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

run_ratios <- function(name, workload, peers) {
  build <- function() pd_bundle(workload$make(), workload$top)
  bundle <- build()
  base <- bundle$filtration$base
  set.seed(1)
  points <- sample_points(base, workload$points)
  query <- function() bundle_diagrams(bundle, points$at)
  rows <- nrow(query())
  first <- bundle_diagrams(bundle, points$at[1, , drop = FALSE])[1, ]
  times <- median_seconds(
    build = build, query = query, floor = function() list2DF(lapply(first, rep.int, rows))
  )
  others <- peer_seconds(workload, bundle, points, peers)
  peer <- others[[1]]
  each <- times[["query"]] / workload$points
  units <- switch(workload$unit,
    triangle = nrow(base$cells),
    frame = nrow(base$vertices),
    sphere = 1
  )

  heading(name, ": ", figure(rows / workload$points), " bars per diagram, and all peers agree")
  for (other in names(others)) {
    report(paste("One diagram by", other), 1e3 * others[[other]], "ms")
  }
  report("Build", times[["build"]], "s")
  cost <- times[["build"]] / units / peer
  report(paste("Build, in peer diagrams per", workload$unit), cost, most = workload$build)
  report("Query, per point of a batch", 1e6 * each, "us")
  report("Query, times faster than the peer", peer / each, least = workload$query)
  # The floor binds where it alone would take more than a third of what the ratio allows.
  binds <- isTRUE(3 * times[["floor"]] / workload$points > peer / workload$query)
  fills <- times[["query"]] / times[["floor"]]
  report("Query, in fills of its data frame", fills, most = if (binds) 3 else NA)
  report("Break-even", times[["build"]] / (peer - each), "queries")
  one <- points$at[1, , drop = FALSE]
  alone <- seconds_each(function() bundle_diagrams(bundle, one))
  least <- if (name == "smooth") 20 else NA
  report("One-point call, times faster than the peer", peer / alone, least = least)
  report("Stored", sum(summary(bundle)$bytes) / 1e6, "MB")
  report("Cuts", sum(summary(bundle)$cuts))
  report_peak(build_memory(bundle$filtration, workload$top))
}

report_peak <- function(memory) {
  allowed <- 3 * (memory[["input"]] + memory[["result"]]) / 1e6 + 200
  report("Peak memory of the R process", memory[["peak"]] / 1e6, "MB", most = allowed)
}
