# Rips complexes at their limits: voids, long edges, and very many points.

# A cloud for each of so many base vertices.
moved_clouds <- function(points, noise, count) {
  replicate(count, points + rnorm(length(points), sd = noise), simplify = FALSE)
}

# The seconds of the fastest peer that takes this kind of input. Stops if one disagrees.
checked_seconds <- function(bars, input, kind, peers) {
  found <- Filter(length, lapply(peers, function(peer) peer(input, kind)))
  for (name in names(found)) {
    if (!bars_agree(as.matrix(bars[1:3]), found[[name]]$bars)) {
      stop("pdbundle and ", name, " disagree.", call. = FALSE)
    }
    report(paste("One diagram by", name, "agrees, in"), found[[name]]$seconds, "s")
  }
  if (length(found) > 0) min(vapply(found, `[[`, double(1), "seconds")) else NA
}

run_sphere <- function(seed, peers) {
  for (count in c(200, 300)) {
    set.seed(seed)
    points <- matrix(rnorm(3 * count), count)
    clouds <- moved_clouds(points / sqrt(rowSums(points^2)), 0.02, 3)
    make <- function() fibered_rips(clouds, base_simplex(c("a", "b", "c")))
    weights <- c(a = 0.2, b = 0.3, c = 0.5)
    heading("sphere: ", count, " points, to degree 2")
    bars <- bundle_diagrams(pd_bundle(make(), 2), weights)
    peer <- checked_seconds(bars, blend(lapply(clouds, dist), weights), "voids", peers)
    taken <- medians(in_turns(function() pd_bundle(make(), 2), rounds = 3))
    report("Build", taken, "s")
    report("Build, in peer diagrams", taken / peer, most = 10)
    report("Peak memory", build_memory(make(), 2)[["peak"]] / 1e6, "MB", most = 1000)
  }
}

# The pairs of points in the plane that are within some distance, found by boxes of that size.
near_pairs <- function(points, reach) {
  box <- floor(points / reach) %*% c(1, 1e5)
  sorted <- order(box)
  box <- box[sorted]
  pairs <- do.call(rbind, lapply(c(0, 1, 1e5 + -1:1), function(step) {
    first <- if (step == 0) seq_along(box) else findInterval(box + step - 0.5, box)
    count <- findInterval(box + step, box) - first
    cbind(sorted[rep(seq_along(box), count)], sorted[sequence(count, first + 1)])
  }))
  pairs[pair_lengths(points, pairs) <= reach, ]
}

pair_lengths <- function(points, pairs) {
  sqrt(rowSums((points[pairs[, 1], ] - points[pairs[, 2], ])^2))
}

# The input of a peer half way between two clouds.
middle_graph <- function(clouds, threshold) {
  pairs <- near_pairs(clouds[[1]], threshold + 3 * max(abs(clouds[[1]] - clouds[[2]])))
  lengths <- (pair_lengths(clouds[[1]], pairs) + pair_lengths(clouds[[2]], pairs)) / 2
  cbind(pairs - 1, lengths)[lengths <= threshold, ]
}

ring_clouds <- function(count, seed) {
  set.seed(seed)
  angle <- runif(count, 0, 2 * pi)
  moved_clouds(cbind(cos(angle), sin(angle)) + rnorm(2 * count, sd = 0.1), 0.005, 2)
}

# A peer is slow on the long edges, so it checks a smaller ring whole, and this one up to a scale.
run_ring <- function(seed, peers) {
  segment <- base_grid(t = 0:1)
  middle <- function(clouds) bundle_diagrams(pd_bundle(fibered_rips(clouds, segment)), 0.5)
  heading("ring: 600 points")
  clouds <- ring_clouds(600, seed)
  checked_seconds(middle(clouds), (dist(clouds[[1]]) + dist(clouds[[2]])) / 2, "rips", peers[1])
  heading("ring: 5,000 points, with no threshold; the peer goes up to 0.2")
  clouds <- ring_clouds(5000, seed)
  bars <- middle(clouds)
  bars$death[bars$death > 0.2] <- Inf
  checked_seconds(bars[bars$birth <= 0.2, ], middle_graph(clouds, 0.2), "graph", peers)
  filtration <- fibered_rips(clouds, segment)
  build <- function() pd_bundle(filtration)
  times <- in_turns(with_threads(1, build), with_threads(2, build), rounds = 4)
  report("Build", medians(times)[1], "s")
  report("Gain from two threads", median_ratio(times, 1, 2), "times", least = 1.7)
  report("Peak memory", build_memory(filtration)[["peak"]] / 1e6, "MB", most = 300)
}

sparse_input <- function(count, seed) {
  set.seed(seed)
  threshold <- sqrt(20 / pi / count)
  clouds <- moved_clouds(matrix(runif(2 * count), count), threshold / 20, 2)
  pairs <- unique(do.call(rbind, lapply(clouds, function(cloud) {
    pairs <- near_pairs(cloud, threshold)
    cbind(pmin(pairs[, 1], pairs[, 2]), pmax(pairs[, 1], pairs[, 2])) %*% c(count + 1, 1)
  }))[, 1])
  pairs <- cbind(pairs %/% (count + 1), pairs %% (count + 1))
  edges <- data.frame(
    from = pairs[, 1], to = pairs[, 2], t = rep(0:1, each = nrow(pairs)),
    length = unlist(lapply(clouds, pair_lengths, pairs))
  )
  list(
    graph = middle_graph(clouds, threshold),
    cloud = function() fibered_rips(clouds, base_grid(t = 0:1), threshold),
    network = function() fibered_network(edges, NULL, c("from", "to"), "length", "t", threshold)
  )
}

run_sparse <- function(seed, peers) {
  counts <- c(1e4, 1e5)
  inputs <- lapply(counts, sparse_input, seed)
  for (form in c("cloud", "network")) {
    builds <- lapply(inputs, function(input) function() pd_bundle(input[[form]]()))
    times <- do.call(in_turns, c(builds, rounds = 4))
    for (i in 1:2) {
      heading("sparse: a ", form, " of ", figure(counts[i]), " points")
      checked_seconds(bundle_diagrams(builds[[i]](), 0.5), inputs[[i]]$graph, "graph", peers)
      report("Build", medians(times)[i], "s")
      report("Peak memory", build_memory(inputs[[i]][[form]]())[["peak"]] / 1e6, "MB", most = 1000)
    }
    report("Time, for ten times the points", median_ratio(times, 2, 1), "times", most = 13)
  }
}
