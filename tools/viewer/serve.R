# Rscript tools/viewer/serve.R <example> <port>

source("tools/packages.R")
library(pdbundle)
given <- commandArgs(trailingOnly = TRUE)

tilted <- function(east, north = 0, dent = 0) {
  volcano + east * row(volcano) + north * col(volcano) - dent * (volcano > 170)
}
base <- switch(given[1],
  surface = base_grid(east = c(-1, 1), north = c(-1, 1)),
  solid = base_grid(east = c(-1, 1), north = c(-1, 1), dent = c(0, 20)),
  line = base_grid("<img src=x onerror=document.title=1>" = c(-1, 1))
)
image <- function(...) do.call(tilted, unname(list(...)))
bundle <- pd_bundle(if (given[1] == "plane") {
  fibered_lines(volcano, row(volcano), decreasing = c(TRUE, FALSE))
} else {
  fibered_image(image, base, superlevel = TRUE)
})
print(bundle_explore(bundle, min_persistence = 2, port = as.integer(given[2]), browse = FALSE))
