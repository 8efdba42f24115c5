# Rscript tools/benchmark/run.R [--seed=1] [parts]
#
# Measures pdbundle beside its peers, which it installs, and prints each ratio with its target.
# vignette("performance") describes the parts. Some need the public files in PDBUNDLE_DATA.

source("tools/packages.R")
source("tests/testthat/helper-obj.R")
for (file in c(
  "measure.R", "workloads.R", "peers.R", "ratios.R", "scale.R", "large.R", "distances.R",
  "inference.R", "clouds.R"
)) {
  source(file.path("tools", "benchmark", file))
}
install_pdbundle()
need_packages("png")
peers <- install_peers()
library(pdbundle)
options(pdbundle.threads = 1)

scales <- list(
  pixels = run_pixels, triangles = run_triangles, threads = run_threads, summaries = run_summaries,
  arrangement = run_arrangement, vineyard = run_vineyard, large = run_large,
  distances = run_distances, features = run_features, estimators = run_estimators,
  band = run_band, groups = run_groups, lines = run_lines,
  sphere = function(seed) run_sphere(seed, peers), ring = function(seed) run_ring(seed, peers),
  sparse = function(seed) run_sparse(seed, peers)
)
given <- commandArgs(trailingOnly = TRUE)
seed <- as.integer(sub("--seed=", "", c(grep("^--seed=", given, value = TRUE), 1)[1]))
parts <- grep("^--seed=", given, value = TRUE, invert = TRUE)

cat(R.version.string, "on", parallel::detectCores(), "cores; seed", seed, "\n")
for (part in if (length(parts) > 0) parts else c(workload_names, names(scales))) {
  if (part %in% names(scales)) {
    scales[[part]](seed)
  } else if (is.null(workload <- load_workload(part, seed))) {
    heading(part, ": skipped, since PDBUNDLE_DATA does not hold its file")
  } else {
    run_ratios(part, workload, peers, seed)
  }
}
heading(sum(verdicts$met), " of ", length(verdicts$met), " targets were met.")
