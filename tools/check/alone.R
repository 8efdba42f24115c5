# Rscript tools/check/alone.R <checkout>
#
# Runs where only pdbundle and what it imports are installed.

checkout <- commandArgs(trailingOnly = TRUE)
stopifnot(!requireNamespace("testthat", quietly = TRUE))
source(file.path(checkout, "tools", "readme.R"))
grDevices::pdf(NULL)
invisible(utils::capture.output(run_readme(checkout)))

pair <- fibered_rips(function(t) c(0, t), base_grid(t = 1:2))
features <- list(
  geometry = function() base_mesh(cbind(a = c(0, 1, 0, 1), b = c(0, 0, 1, 2))),
  future = function() pd_bundle(pair, backend = "future"),
  shiny = function() bundle_explore(pd_bundle(pair))
)
for (package in names(features)) {
  said <- tryCatch(features[[package]](), pdbundle_error_package = conditionMessage)
  stopifnot(grepl(sprintf("install.packages(\"%s\")", package), said, fixed = TRUE))
}
