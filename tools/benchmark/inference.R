# Cycles, features, plots, estimators, bands and distance matrices, each beside what a user would
# do without them.

run_features <- function(seed) {
  bundle <- NULL
  for (name in c("smooth", "swarm300")) {
    workload <- load_workload(name, seed)
    filtration <- workload$make()
    heading("features: ", name)
    built <- seconds(function() bundle <<- pd_bundle(filtration))
    found <- seconds(function() bundle_features(bundle))
    report("All features, in builds", found / built, most = 3)
    points <- sample_points(filtration$base, 1)
    times <- in_turns(
      cycles = function() bundle_cycles(bundle, points$at), rounds = 3,
      peer = local({
        input <- workload$peer(points$weights(1))
        function() {
          (if (workload$kind == "rips") ripserr::vietoris_rips else ripserr::cubical)(input)
        }
      })
    )
    report("All cycles at a point, in ripserr diagrams", median_ratio(times, 1, 2), most = 5)
    report_plots(bundle, points$at, found + seconds(function() bundle_singularities(bundle)))
  }
}

# Only the map of features has a query that takes long.
report_plots <- function(bundle, at, feature_seconds) {
  grDevices::png(tempfile())
  on.exit(grDevices::dev.off())
  path <- as.data.frame(bundle$filtration$base)[1:2, ]
  plots <- list(
    diagram = list(at = at), barcode = list(at = at), cycles = list(at = at), polygons = list(),
    statistic = list(), vineyard = list(path = path), crocker = list(path = path), features = list()
  )
  taken <- vapply(names(plots), function(type) {
    seconds(function() do.call(plot, c(list(bundle, type), plots[[type]])))
  }, double(1))
  taken["features"] <- taken["features"] - feature_seconds
  report(
    paste("Slowest plot beyond its query:", names(which.max(taken))), max(taken), "s", most = 3
  )
}

# The diagram of one line is that of a Rips complex with the edges' levels as its distances.
run_lines <- function(seed) {
  file <- file.path(Sys.getenv("PDBUNDLE_DATA"), "rivet_circle_240.csv")
  if (!file.exists(file)) {
    return(heading("lines: skipped, since PDBUNDLE_DATA does not hold its file"))
  }
  cloud <- read.csv(file)
  lengths <- dist(cloud[1:2])
  make <- function() fibered_lines(lengths, cloud$codensity)
  levels <- pmax(lengths + 10, as.dist(outer(cloud$codensity, cloud$codensity, pmax)) - 10)
  heading("lines: all lines through a function-Rips bifiltration of 240 points")
  loops <- bundle_diagrams(pd_bundle(make()), c(tilt = 0, offset = -10), 1)
  known <- as.data.frame(ripserr::vietoris_rips(levels))
  known <- known[known$dimension == 1, ]
  stopifnot(abs(sum(loops$death - loops$birth) - sum(known$death - known$birth)) < 1e-3)
  times <- in_turns(function() pd_bundle(make()), function() ripserr::vietoris_rips(levels))
  report("Seconds", medians(times)[1], "s")
  report("In ripserr diagrams of one line", median_ratio(times, 1, 2), most = 100)
  report("Peak memory", build_memory(make())[["peak"]] / 1e6, "MB", most = 300)
}

grid_of <- function(filtration) {
  as.matrix(expand.grid(filtration$estimator$ticks))
}

run_estimators <- function(seed) {
  density <- distance <- known <- NULL
  set.seed(seed)
  angle <- runif(1e5, 0, 2 * pi)
  sample <- cbind(cos(angle), sin(angle)) + rnorm(2e5, sd = 0.2)
  heading("estimators: 100,000 points on a grid of 32 by 32")
  ours <- seconds(function() density <<- fibered_kde(sample, base_grid(h = 2:3 / 10), "h", 32)) / 2
  theirs <- seconds(function() known <<- TDA::kde(sample, grid_of(density), 0.2))
  stopifnot(isTRUE(all.equal(density$fibers[[1]], as.vector(known))))
  report("Density: times faster than TDA", theirs / ours, least = 1)
  ours <- seconds(function() distance <<- fibered_dtm(sample, base_grid(m = 1:2 / 100), "m", 32)) /
    2
  theirs <- seconds(function() known <<- TDA::dtm(sample, grid_of(distance), 0.01))
  stopifnot(isTRUE(all.equal(distance$fibers[[1]], known)))
  report("Distance to measure: times faster than TDA", theirs / ours, least = 1)
}

# TDA takes as long at each vertex, and as long for each replicate, so it does a part of the work.
run_band <- function(seed) {
  set.seed(seed)
  widths <- axis_log(exp(seq(log(0.1), 0, length.out = 8)))
  sample <- scale(faithful)
  bundle <- pd_bundle(fibered_kde(sample, base_grid(h1 = widths, h2 = widths), c("h1", "h2")))
  heading("band: 200 replicates of faithful, 8 by 8 bandwidths, 64 by 64 pixels")
  ours <- seconds(function() bundle_band(bundle))
  theirs <- seconds(function() {
    TDA::bootstrapBand(sample, TDA::kde, grid_of(bundle$filtration), B = 50, h = 0.3)
  })
  report("Seconds", ours, "s")
  report("Times faster than TDA at each vertex", 4 * 64 * theirs / ours, least = 20)
}

run_groups <- function(seed) {
  distances <- known <- NULL
  file <- file.path(Sys.getenv("PDBUNDLE_DATA"), "molar_outlines.csv")
  if (!file.exists(file)) {
    return(heading("groups: skipped, since PDBUNDLE_DATA does not hold its file"))
  }
  need_packages("phutil")
  teeth <- read.csv(file)
  set.seed(seed)
  outlines <- sample(split(teeth[c("x", "y")], teeth$tooth), 100)
  bundles <- lapply(outlines, function(x) pd_bundle(fibered_height(scale(x, scale = FALSE) / 1000)))
  heading("groups: the distances between 100 outlines, with p = 1")
  ours <- seconds(function() distances <<- bundle_dist(bundles, 0, p = 1))
  turns <- 2 * (1:256 - 0.5) / 256
  diagrams <- lapply(bundles[1:6], function(bundle) {
    bars <- bundle_diagrams(bundle, cbind(x = cospi(turns), y = sinpi(turns)), 0)
    lapply(split(bars[2:3], bars$point), as.matrix)
  })
  one_point <- function(a, b) {
    finite <- function(bars) bars[is.finite(bars[, 2]), , drop = FALSE]
    phutil::wasserstein_distance(finite(a), finite(b), 1e-4, 1, validate = FALSE) +
      abs(min(a[, 1]) - min(b[, 1]))
  }
  theirs <- seconds(function() {
    known <<- vapply(diagrams[-1], function(other) mean(mapply(one_point, diagrams[[1]], other)), 0)
  })
  stopifnot(abs(known / distances[1:5] - 1) < 1e-3)
  report("Seconds", ours, "s")
  report("Times faster than a loop over phutil", theirs / 5 * 4950 / ours, least = 50)
}
