# Rscript tools/soak.R [count] [first seed]
#
# Checks random filtrations of every kind, over every base and by both methods, whole and in tiles,
# against the plain reduction of the tests. Every fifth seed also checks a derived result, such as
# vines or distances, on changed axes. A mismatch is printed with the seed that repeats it.

source("tools/packages.R")
install_pdbundle()
helpers <- load_test_helpers()

given <- as.numeric(commandArgs(trailingOnly = TRUE))
seeds <- c(given[-1], 1)[1] + seq_len(c(given, 1e5)[1]) - 1

soak_once <- function(seed) {
  set.seed(seed)
  method <- helpers$pick(c("split", "split", "arrangement"))
  bases <- c(rep(c(helpers$curves, helpers$surfaces), 2), if (method == "split") helpers$solids)
  base <- helpers$pick(bases)
  kind <- helpers$pick(names(helpers$case_makers))
  case <- helpers$random_case(kind, helpers$random_base(base), small = method == "arrangement")
  build <- function() pdbundle::pd_bundle(case$filtration, case$top, method, threads = 1)
  wrong <- tryCatch(
    helpers$count_wrong(case, helpers$in_tiles(helpers$pick(c(0, 0, 4, 12)), build())),
    error = function(cause) NA
  )
  c(method = method, kind = kind, base = base, right = identical(wrong, 0L))
}

cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1
runs <- parallel::mclapply(seeds, soak_once, mc.cores = cores)
right <- vapply(runs, function(run) identical(unname(run["right"]), "TRUE"), logical(1))
done <- as.data.frame(do.call(rbind, runs[right]))
print(table(done[c("method", "kind")]))
print(table(done$base))
cat(length(seeds), "filtrations, 6 diagrams each:", sum(!right), "mismatches\n")

derived_seeds <- seeds[seeds %% 5 == 0]
property <- names(helpers$derived_properties)[
  derived_seeds %/% 5 %% length(helpers$derived_properties) + 1
]
holds <- unlist(parallel::mcmapply(function(seed, name) {
  set.seed(seed)
  isTRUE(tryCatch(helpers$derived_properties[[name]](), condition = function(cause) FALSE))
}, derived_seeds, property, mc.cores = cores))
print(table(property))
cat(length(holds), "derived results:", sum(!holds), "mismatches\n")
if (!all(right, holds)) {
  cat("Seeds:", utils::head(c(seeds[!right], paste(derived_seeds, property)[!holds]), 50), "\n")
  quit(status = 1)
}
