# (ulimit -v 4000000; Rscript tools/check/limits.R)
#
# Input that is far too large must be refused with an estimate and advice. Under the cap on memory,
# anything that tried it would fail in another way. The times are for the reader.

source("tools/packages.R")
library(pdbundle)
set.seed(1)

cloud <- matrix(runif(1e5), ncol = 2)
noise <- fibered_image(function(...) matrix(rnorm(64^2), 64), base_simplex(c("a", "b", "c")))
bundle <- pd_bundle(noise)
line <- pd_bundle(fibered_rips(function(t) c(0, t), base_grid(t = c(1, 1e9))))
requests <- alist(
  "Rips complex of 50,000 points" = pd_bundle(fibered_rips(list(cloud, cloud), base_grid(t = 0:1))),
  "with a threshold" = pd_bundle(fibered_rips(list(cloud, cloud), base_grid(t = 0:1), 0.5)),
  "a billion queries" = bundle_diagrams(line, seq_len(1e9)),
  "a billion statistics" = bundle_statistic(line, seq_len(1e9), "max"),
  "two billion rows" = bundle_diagrams(bundle, data.frame(a = rep(0.2, 2e6), b = 0.3, c = 0.5)),
  "an enormous overlay" = bundle_polygons(bundle),
  "an enormous arrangement" = pd_bundle(noise, method = "arrangement"),
  "a grid of a trillion vertices" = base_grid(a = 1:1e4, b = 1:1e4, c = 1:1e4)
)
for (name in names(requests)) {
  seconds <- system.time(
    said <- tryCatch(class(eval(requests[[name]])), pdbundle_error_limit = conditionMessage)
  )[["elapsed"]]
  cat(sprintf("%-32s %4.1f s  %s\n", name, seconds, sub("\n.*", "", said)))
  stopifnot(grepl("estimated", said), grepl("pdbundle.memory_limit", said))
}

# Within the limit but past the cap, the system refuses, and R goes on.
at <- data.frame(a = rep(0.2, 3e5), b = 0.3, c = 0.5)
usual <- options(pdbundle.memory_limit = 1e11)
said <- tryCatch(nrow(bundle_diagrams(bundle, at)), pdbundle_error_limit = conditionMessage)
options(usual)
stopifnot(grepl("The system refused", said), nrow(bundle_diagrams(bundle, at[1, ])) > 0)

# A checkpoint takes no copy of its input. R's own peak says so, since the core's is the same.
images <- replicate(2, outer(1:1500, 1:1500, "+") + 0, simplify = FALSE)
large <- fibered_image(images, base_grid(t = 0:1))
peak_megabytes <- function(...) {
  gc(reset = TRUE)
  pd_bundle(large, ...)
  gc()["Vcells", "max used"] * 8 / 1e6
}
stopifnot(peak_megabytes(checkpoint = tempfile()) < peak_megabytes() + 18)

# R's own heap runs out while it takes trees and another thread builds more.
cloud <- function(t) cbind(sin(t * 1:30), cos(t * (1:30)^2))
frames <- fibered_rips(cloud, base_grid(t = 1:9000 / 99))
expected <- pd_bundle(frames)
ballast <- list()
invisible(mem.maxVSize(gc()["Vcells", "gc trigger"] * 8 / 2^20 + 100))
invisible(try(repeat ballast <- c(ballast, list(double(1e5))), silent = TRUE))
ballast <- ballast[-(1:4)]
said <- tryCatch(pd_bundle(frames), error = conditionMessage)
invisible(mem.maxVSize(Inf))
stopifnot(grepl("vector memory", said), identical(pd_bundle(frames), expected))
