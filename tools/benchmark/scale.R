# How costs grow: with the input, the base, the threads, and the kind of question.

builder <- function(workload, threads = 1) {
  filtration <- workload$make()
  function() pd_bundle(filtration, workload$top, threads = threads)
}

run_pixels <- function(seed) {
  heading("pixels: smooth at four times the pixels")
  sizes <- c(64, 128, 256, 512)
  builds <- lapply(sizes, function(size) builder(smooth_workload(size, seed)))
  times <- do.call(in_turns, builds)
  bytes <- vapply(builds, function(build) sum(summary(build())$bytes), double(1))
  for (i in 2:4) {
    step <- paste(sizes[i - 1], "to", sizes[i])
    report(paste("Time,", step), median_ratio(times, i, i - 1), "times", most = 6)
    report(paste("Stored size,", step), bytes[i] / bytes[i - 1], "times", most = 6)
  }
}

# Each box of the wider grid is a mirror image of its neighbour, so all triangles are equally hard.
run_triangles <- function(seed) {
  heading("triangles: smooth over ten times the base")
  images <- smooth_workload(128, seed)$make()$fibers
  mirrored <- function(a, b) images[[1 + 2 - abs(a %% 4 - 2) + 3 * b]]
  filtrations <- lapply(c(4, 40), function(n) fibered_image(mirrored, base_grid(a = 0:n, b = 0:2)))
  times <- do.call(in_turns, lapply(filtrations, function(f) function() pd_bundle(f)))
  report("Time", median_ratio(times, 2, 1), "times", most = 11)
  for (filtration in filtrations) {
    memory <- build_memory(filtration)
    what <- paste("Working memory,", nrow(filtration$base$cells), "triangles")
    report(what, (memory[["rise"]] - memory[["result"]]) / 1e6, "MB")
  }
}

# Two cores may share one processor's units or memory. Two processes that each build alone show the
# most that the machine can give.
run_threads <- function(seed) {
  heading("threads: the gain from two")
  pair <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(pair))
  for (name in setdiff(workload_names, "noise")) {
    workload <- load_workload(name, seed)
    if (is.null(workload)) {
      next
    }
    bundle <- builder(workload)()
    input <- list2env(list(filtration = bundle$filtration, top = workload$top))
    parallel::clusterExport(pair, ls(input), input)
    alone <- quote(is.null(pdbundle::pd_bundle(filtration, top, threads = 1)))
    build_on <- function(workers) {
      function() parallel::clusterCall(workers, eval, alone, globalenv())
    }
    at <- sample_points(bundle$filtration$base, workload$points)$at
    query <- function() bundle_diagrams(bundle, at)
    times <- in_turns(
      builder(workload, 1), builder(workload, 2), build_on(pair[1]), build_on(pair),
      rounds = if (seconds(builder(workload, 2)) > 0.5) 4 else 14
    )
    report(paste("Build of", name), median_ratio(times, 1, 2), "times", least = 1.7)
    report("  two processes, for comparison", 2 * median_ratio(times, 3, 4), "times")
    times <- in_turns(with_threads(1, query), with_threads(2, query))
    report("  a batch query", median_ratio(times, 1, 2), "times")
  }
}

run_summaries <- function(seed) {
  heading("summaries: of smooth, in builds")
  build <- builder(smooth_workload(128, seed))
  bundle <- build()
  means <- c("count", "total", "max", "betti")
  works <- c(
    lapply(means, function(statistic) function() bundle_mean(bundle, statistic)),
    lapply(c("max", "total"), function(statistic) function() bundle_maximum(bundle, statistic))
  )
  times <- do.call(in_turns, c(build, works, rounds = 4))
  names <- c(paste("Mean of", means), paste("Maximum of", c("max", "total")))
  for (i in seq_along(works)) {
    report(names[i], median_ratio(times, i + 1, 1), "builds", most = 10)
  }
}

# A path of vertices, with unrelated values at the three corners.
run_arrangement <- function(seed) {
  heading("arrangement: the paper's method")
  cases <- lapply(c(28, 82), function(count) {
    set.seed(seed)
    values <- matrix(runif(3 * count), count)
    fibered_lower_star(cbind(2:count - 1, 2:count), values, base_simplex(c("a", "b", "c")))
  })
  builds <- lapply(cases, function(case) function() pd_bundle(case, 0, "arrangement"))
  polygons <- vapply(builds, function(build) {
    max(bundle_polygons(build(), merge = FALSE)$polygon)
  }, double(1))
  each <- medians(do.call(in_turns, builds)) / polygons
  for (i in 1:2) {
    report(paste("Per polygon, of", figure(polygons[i])), 1e6 * each[i], "us")
  }
  report("Ratio of the two", each[2] / each[1], "times", most = 2)
  peak <- build_memory(cases[[2]], 0, "arrangement")[["peak"]]
  report("Peak memory of the R process", peak / 1e6, "MB", most = 2000)
}

run_vineyard <- function(seed) {
  heading("vineyard: 100 particles")
  set.seed(seed)
  start <- simulate_swarm(100, time = 20, repulsion = 0.9, reach = 0.5)
  for (frames in c(1000, 10000)) {
    swarm <- simulate_swarm(start, time = 0.02 * seq_len(frames), repulsion = 0.9, reach = 0.5)
    filtration <- fibered_rips(swarm, id = "id", coords = c("x", "y"), params = "time")
    memory <- build_memory(filtration)
    taken <- seconds(function() pd_bundle(filtration))
    report(paste("Build of", figure(frames), "frames"), taken, "s")
    report("Input and result", (memory[["input"]] + memory[["result"]]) / 1e6, "MB")
    report_peak(memory)
  }
}
