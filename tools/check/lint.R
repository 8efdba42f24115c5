# Rscript tools/check/lint.R <files>

source("tools/packages.R")
library(testthat)
library(pdbundle)

# lintr looks up what a file takes from another on the search path.
attach(load_test_helpers(), name = "helpers")
scripts <- attach(NULL, name = "benchmark")
for (file in setdiff(list.files("tools/benchmark", "[.]R$"), "run.R")) {
  sys.source(file.path("tools/benchmark", file), scripts)
}

lints <- parallel::mclapply(commandArgs(trailingOnly = TRUE), lintr::lint, mc.cores = 2)
for (found in unlist(lints, recursive = FALSE)) {
  cat(found$filename, ":", found$line_number, ": ", found$message, "\n", sep = "")
}
quit(status = as.integer(sum(lengths(lints)) > 0))
