# Rscript tools/simulate.R [runs]
#
# Measures by simulation how often bands and tests are right, and prints each share with its
# standard error. vignette("groups") and vignette("pdbundle") give the figures.

source("tools/packages.R")
install_pdbundle()
library(pdbundle)
options(pdbundle.threads = 1)
helpers <- load_test_helpers()
runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 200)[1])
cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1

for (name in names(helpers$simulations)) {
  outcomes <- do.call(rbind, parallel::mclapply(seq_len(runs), mc.cores = cores, function(seed) {
    set.seed(seed)
    helpers$simulations[[name]]()
  }))
  share <- colMeans(outcomes)
  error <- sqrt(share * (1 - share) / runs)
  cat(name, "\n", sprintf("  %-36s %5.1f%% (%.1f)\n", names(share), 100 * share, 100 * error))
}
