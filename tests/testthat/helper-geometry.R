# Plane geometry on the data frames that the package returns.

flat_surfaces <- c("square", "strip", "triangle", "ring")

signed_area <- function(x, y) {
  sum(x * c(y[-1], y[1]) - y * c(x[-1], x[1])) / 2
}

# Holes turn clockwise, so they count against their polygon. Any two weights chart a triangle.
polygon_areas <- function(polygons) {
  rings <- split(polygons, polygons[c("polygon", "ring")], drop = TRUE)
  areas <- vapply(rings, function(ring) signed_area(ring[[3]], ring[[4]]), double(1))
  as.vector(rowsum(areas, vapply(rings, function(ring) ring$polygon[1], integer(1))))
}

base_area <- function(base) {
  sum(apply(base$cells, 1, function(cell) {
    abs(signed_area(base$vertices[cell, 1], base$vertices[cell, 2]))
  }))
}

# A mesh of the unit cube fills it, and a facet that only one simplex has lies on a side.
expect_conforming_cube <- function(mesh) {
  cells <- mesh$cells
  facets <- do.call(rbind, lapply(seq_len(ncol(cells)), function(i) cells[, -i, drop = FALSE]))
  keys <- apply(facets, 1, function(facet) paste(sort(facet), collapse = " "))
  outer <- apply(facets, 1, function(facet) {
    any(colMeans(mesh$vertices[facet, , drop = FALSE]) %in% 0:1)
  })
  testthat::expect_identical(as.vector(table(keys)[keys]), ifelse(outer, 1L, 2L))
  volumes <- apply(cells, 1, function(cell) abs(det(cbind(1, mesh$vertices[cell, ]))))
  testthat::expect_equal(sum(volumes), factorial(ncol(cells) - 1))
}

# The polygons that hold a point, by the parity of the edges above it.
polygons_holding <- function(polygons, point) {
  ring <- paste(polygons$polygon, polygons$ring)
  after <- stats::ave(seq_along(ring), ring, FUN = function(i) c(i[-1], i[1]))
  x <- polygons[[3]] - point[1]
  y <- polygons[[4]] - point[2]
  crossed <- (x < 0) != (x[after] < 0) & y - x * (y[after] - y) / (x[after] - x) > 0
  which(tabulate(polygons$polygon[crossed]) %% 2 == 1)
}

# A bundle of a random case, by either method.
random_bundle <- function(bases, kind = pick(names(case_makers))) {
  base <- random_base(bases)
  method <- if (ncol(base$cells) > 3) "split" else pick(c("split", "split", "arrangement"))
  case <- random_case(kind, base, small = method == "arrangement")
  case$bundle <- pd_bundle(case$filtration, case$top, method)
  case$base <- base
  case
}

random_points <- function(base, count) {
  random_weights(base, count, generic = TRUE) %*% base$vertices
}

# The diagram that some pairs of cells give, from the values of all cells at one point.
template_bars <- function(template, values) {
  death <- ifelse(is.na(template$death_cell), Inf, values[template$death_cell])
  cbind(template$dimension, values[template$birth_cell], death)
}

# The diagram at a position, read off the vines by linear interpolation.
vine_bars <- function(vines, position) {
  i <- which(utils::head(vines$position, -1) < position & vines$position[-1] > position)
  i <- i[vines$vine[i] == vines$vine[i + 1]]
  share <- (position - vines$position[i]) / (vines$position[i + 1] - vines$position[i])
  mix <- function(x) ifelse(is.finite(x[i]), (1 - share) * x[i] + share * x[i + 1], x[i])
  cbind(vines$dimension[i], mix(vines$birth), mix(vines$death))
}
