# Rscript tools/save-format.R
#
# Saves small objects of the current format, with their answers, for the tests of every later
# release. The file of a released format is never written again.

source("tools/packages.R")
install_pdbundle()
library(pdbundle)
helpers <- load_test_helpers()
file <- sprintf("tests/testthat/saved/format-%d.rds", base_simplex(c("a", "b"))$format)
if (file.exists(file)) {
  stop(file, " exists. Raise format_version first.", call. = FALSE)
}

set.seed(1)
square <- base_grid(x = c(-1, 1), y = c(-1, 1))
days <- base_grid(day = as.Date("2024-02-28") + 0:2)
hours <- base_grid(hour = as.POSIXct("2024-02-28", tz = "Asia/Tokyo") + 3600 * 0:1, size = 1:2)
digits <- function(...) array(sample(9, prod(...), TRUE), c(...))
herd <- data.frame(
  id = c("a", "b", "c", "a", "b", "d", "c"), t = rep(0:1, 3:4), x = c(digits(7)), y = c(digits(7))
)
mixed <- base_grid(h = axis_log(1:2), a = axis_periodic(0:2, 3), g = axis_discrete(c("p", "q")))
edges <- data.frame(a = c(1, 1, 2, 1), b = c(2, 3, 3, 2), length = 1:4, t = c(0, 0, 0, 1))
path <- list(1, 2, 3, 1:2, 2:3)
tda <- function(t) list(cmplx = path, values = c(t, 3, 1 - t, 3, 3), increasing = TRUE)
passing <- function(time) rbind(c(time, 0), c(-time, 0.5), c(0, 1))
environment(passing) <- baseenv()

filtrations <- list(
  listed = fibered_filtration(helpers$twisted_simplices, helpers$twisted_values, square),
  star = fibered_lower_star(cbind(1:3, c(2:3, 1)), function(...) digits(3), helpers$ring_base()),
  simplices = fibered_lower_star(list(1:3, 3:4), function(...) digits(4), days, TRUE, "simplices"),
  masked = fibered_image(function(...) replace(digits(3, 3), 1, NA), hours, superlevel = TRUE),
  solid = fibered_image(function(...) digits(2, 2, 2), base_simplex(letters[1:4])),
  points = fibered_rips(function(...) digits(5, 2), base_simplex(c("r", "g", "b"))),
  distances = fibered_rips(function(...) dist(digits(4, 2)), days, 6, "simplices"),
  herd = fibered_rips(
    herd,
    id = "id", coords = c("x", "y"), params = "t", threshold = 8, missing = "absent"
  ),
  outline = fibered_height(helpers$regular_polygon(5) * c(1, 2, 1, 2, 2)),
  shape = fibered_height(digits(4, 3), t(combn(4, 3))),
  axes = fibered_image(function(...) digits(2, 3), mixed),
  settings = fibered_image(function(...) digits(4), base_grid(g = axis_discrete(c(2, 5)))),
  network = fibered_network(edges, NULL, c("a", "b"), "length", "t", 9),
  globe = fibered_rips(function(...) digits(4, 2), days, metric = "geodesic"),
  density = fibered_kde(c(digits(9)), base_grid(h = axis_log(1:2)), "h", 16),
  distance = fibered_dtm(digits(9, 2), base_grid(mass = c(0.5, 1)), "mass", 6),
  lines = fibered_lines(digits(6, 2), c(digits(6)), decreasing = c(FALSE, TRUE), rescale = TRUE),
  two_images = fibered_lines(digits(3, 3), digits(3, 3)),
  tda = fibered_tda(tda, base_grid(t = 0:1)),
  deferred = withr::with_options(
    list(pdbundle.memory_limit = 1000), fibered_rips(passing, base_grid(time = -1:1))
  )
)
bundles <- lapply(filtrations, pd_bundle, 2)
bundles$arrangement <- pd_bundle(filtrations$listed, 1, "arrangement")
bundles$slice <- bundle_slice(bundles$solid, a = 0.25)
bundles$refined <- bundle_refine(bundles$deferred, passing, 0.05)

saved <- lapply(bundles, function(bundle) {
  base <- bundle$filtration$base
  points <- rbind(base$vertices, asNamespace("pdbundle")$even_points(base, 4))
  at <- list2DF(asNamespace("pdbundle")$as_parameters(points, base))
  diagrams <- bundle_diagrams(bundle, at, cells = TRUE)
  list(
    base = base, filtration = bundle$filtration, bundle = bundle, vertices = as.data.frame(base),
    at = at, diagrams = diagrams, cells = bundle_cells(bundle, diagrams$birth_cell)
  )
})
saved$density$band <- bundle_band(bundles$density)
saved$density$significant <- bundle_diagrams(bundles$density, min_persistence = saved$density$band)
dir.create(dirname(file), showWarnings = FALSE)
saveRDS(saved, file, compress = "xz")
