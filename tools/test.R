# Rscript tools/test.R [pattern]
#
# Installs pdbundle and runs its tests, or those in the files that match the pattern. A test that
# needs a suggested package which is not installed is skipped.

source("tools/packages.R")
need_packages(grep("^(testthat|withr)", described("Suggests"), value = TRUE))
install_pdbundle()

Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern) > 0) pattern[1], reporter = "check", package = "pdbundle",
  load_package = "installed", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped & !failed
cat(sum(!failed & !skipped), "passed,", sum(failed), "failed,", sum(skipped), "skipped\n")
quit(status = as.integer(any(failed)))
