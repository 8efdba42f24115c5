# Other packages' published inputs and answers. They are not part of pdbundle: see CONTRIBUTING.md.

# The data lies half way along a segment, between two blurred copies.
midway_diagram <- function(make, data, max_dimension, blur) {
  filtration <- make(list(data - blur, data + blur), base_grid(t = 0:1))
  bundle_diagrams(pd_bundle(filtration, max_dimension), 0.5)
}

test_that("DIPHA's diagram of points on a sphere", {
  distances <- stats::as.dist(utils::read.csv(public_file("sphere_3_distances.csv"), FALSE)) / 2
  blur <- distances * sin(seq_along(distances)) / 10
  expected <- utils::read.csv(public_file("sphere_3_expected.csv"))
  expect_bars(midway_diagram(fibered_rips, distances, 2, blur), expected)
})

test_that("DIPHA's diagram of a smooth volume", {
  voxels <- array(scan(public_file("smooth_def_voxels.txt"), quiet = TRUE), c(16, 16, 16))
  expected <- utils::read.csv(public_file("smooth_def_expected.csv"))
  expect_bars(midway_diagram(fibered_image, voxels, 2, aperm(voxels) / 10), expected)
})

test_that("GUDHI's diagram of a simplex tree", {
  rows <- lapply(strsplit(trimws(readLines(public_file("simplex_tree_98.txt"))), " +"), as.double)
  rows <- Filter(length, rows)
  simplices <- lapply(rows, function(row) row[-c(1, length(row))] + 1)
  values <- vapply(rows, utils::tail, double(1), 1)
  make <- function(...) fibered_filtration(simplices, ...)
  bars <- constant_diagram(make, values, max_dimension = 3)
  asserted <- utils::read.csv(public_file("simplex_tree_98_asserted.csv"))
  expect_bars(bars[bars$dimension == 0, ], asserted)
  expect_identical(sum(bars$dimension == 3 & bars$death == Inf), 6L)
})

test_that("Ripser's projective plane has a loop and a void over Z/2", {
  lower <- scan(public_file("projective_plane.lower_distance_matrix"), sep = ",", quiet = TRUE)
  square <- matrix(0, 13, 13)
  square[upper.tri(square)] <- stats::na.omit(lower)
  bars <- constant_diagram(fibered_rips, stats::as.dist(t(square)), max_dimension = 2)
  expect_bars(bars[bars$dimension > 0, ], cbind(1:2, 1, 2))
})

test_that("tracking tables work as they are, gaps and all", {
  fish <- utils::read.csv(public_file("idtracker_100.csv"))
  tracks <- function(table, ...) {
    fibered_rips(table, id = "id", coords = c("x", "y"), params = "time", ...)
  }
  expect_input_error(tracks(fish), "is missing at")
  expect_message(tracks(fish, missing = "drop"), "Dropped")
  goats <- utils::read.csv(public_file("goats_gps.csv"))
  expect_input_error(tracks(goats), "are both individual|is missing at")
  goats <- goats[!duplicated(goats[c("id", "time")]), ]
  for (case in list(list(fish, 300), list(goats, 1e-4))) {
    table <- case[[1]]
    bundle <- pd_bundle(tracks(table, missing = "absent", threshold = case[[2]]))
    present <- table(stats::na.omit(table)$time)
    time <- as.double(names(which.min(present[present > 5])))
    cloud <- stats::na.omit(table[table$time == time, c("x", "y")])
    expect_bars(
      bundle_diagrams(bundle, time), constant_diagram(fibered_rips, cloud, threshold = case[[2]])
    )
    merges <- stats::hclust(stats::dist(cloud), "single")$height
    deaths <- bundle_diagrams(bundle, time, 0)$death
    expect_equal(sort(deaths[deaths < Inf]), merges[merges > 0 & merges <= case[[2]]])
  }
})

test_that("transforms of real shapes agree with a plain reduction", {
  direction <- c(x = 2, y = -1, z = 2) / 3
  for (name in c("spot_low.obj", "torus.obj", "spot.obj")) {
    mesh <- read_obj(public_file(name))
    complex <- simplicial(with_faces(as_simplices(mesh$faces)))
    expect_bars(
      bundle_diagrams(pd_bundle(fibered_height(mesh$vertices, mesh$faces), 2), direction),
      plain_diagram(complex, over_cells(complex, mesh$vertices %*% direction))
    )
  }
  horse <- utils::read.csv(public_file("horse_outline.csv"))
  complex <- simplicial(with_faces(as_simplices(cbind(seq_along(horse$x), c(2:nrow(horse), 1)))))
  expect_bars(
    bundle_diagrams(pd_bundle(fibered_height(horse)), c(x = 3, y = -4)),
    plain_diagram(complex, over_cells(complex, 0.6 * horse$x - 0.8 * horse$y))
  )
})

test_that("a Moebius strip serves as a shape and as a base", {
  mesh <- read_obj(public_file("moebius.obj"))
  transform <- pd_bundle(fibered_height(mesh$vertices, mesh$faces), 2)
  bars <- bundle_diagrams(transform, c(x = 1, y = 2, z = 3))
  expect_identical(bars$dimension[bars$death == Inf], 0:1)
  colnames(mesh$vertices) <- c("x", "y", "z")
  base <- base_mesh(mesh$vertices, rbind(mesh$faces[, 1:3], mesh$faces[, c(1, 3, 4)]))
  filtration <- fibered_image(lapply(asplit(base$vertices, 1), function(v) c(v[1], 9, v[2])), base)
  points <- withr::with_seed(1, random_points(base, 50))
  bars <- bundle_diagrams(pd_bundle(filtration, method = "arrangement"), points)
  expect_equal(bars$birth[bars$death == Inf], pmin(points[, 1], points[, 2]))
})

test_that("collars that keep their own clocks give single linkage of the interpolated positions", {
  collars <- utils::read.csv(public_file("collars.csv"))
  herd <- function(...) {
    fibered_rips(collars, id = "ID", coords = c("X", "Y"), params = "datetime", ...)
  }
  expect_input_error(herd(), "as.POSIXct")
  collars$datetime <- as.POSIXct(collars$datetime, tz = "UTC")
  expect_input_error(herd(), "own clock")
  bundle <- pd_bundle(herd(missing = "interpolate"), 0)
  time <- as.data.frame(bundle$filtration$base)$datetime[700]
  positions <- t(vapply(split(collars, collars$ID), function(own) {
    c(stats::approx(own$datetime, own$X, time)$y, stats::approx(own$datetime, own$Y, time)$y)
  }, double(2)))
  expect_equal(
    sort(bundle_diagrams(bundle, time)$death),
    c(stats::hclust(stats::dist(positions), "single")$height, Inf)
  )
})

test_that("goats by longitude and latitude have the distances that sf measures", {
  skip_if_not_installed("sf")
  goats <- utils::read.csv(public_file("goats_gps.csv"))
  herd <- fibered_rips(
    goats, id = "id", coords = c("x", "y"), params = "time", missing = "interpolate",
    metric = "geodesic"
  )
  frame <- sf::st_as_sf(goats[goats$time == 600, ], coords = c("x", "y"), crs = 4326)
  expected <- constant_diagram(fibered_rips, stats::as.dist(sf::st_distance(frame)))
  expect_bars(bundle_diagrams(pd_bundle(herd), 600), expected, 1e-6)
})

test_that("each day of a ward's contacts has ripserr's diagram", {
  skip_if_not_installed("ripserr")
  ward <- transform(utils::read.csv(public_file("ward_contacts.csv")), length = 1 / contacts)
  bundle <- pd_bundle(fibered_network(ward, NULL, c("from", "to"), "length", "day", 1))
  for (edges in split(ward, ward$day)) {
    square <- replace(
      matrix(2, 75, 75), cbind(pmax(edges$from, edges$to), pmin(edges$from, edges$to)), edges$length
    )
    theirs <- as.matrix(as.data.frame(ripserr::vietoris_rips(stats::as.dist(square), max_dim = 1)))
    ours <- bundle_diagrams(bundle, edges$day[1], 1)
    expect_bars(ours, below_threshold(theirs[theirs[, 1] == 1, , drop = FALSE], 1), 1e-6)
  }
})

test_that("monthly rasters with a sea wrap round the year", {
  skip_if_not_installed("terra")
  rain <- terra::rast(public_file("bcsd_obs_1999.nc"), subds = "pr")
  bundle <- pd_bundle(fibered_image(rain, base_grid(month = axis_periodic(1:12, 12)), TRUE))
  new_year <- terra::as.matrix((rain[[12]] + rain[[1]]) / 2, wide = TRUE)
  expect_bars(bundle_diagrams(bundle, 0.5), constant_diagram(fibered_image, new_year, TRUE), 1e-4)
})

test_that("the types of molar differ, and their outlines are nearest to their own type", {
  withr::local_seed(1)
  teeth <- utils::read.csv(public_file("molar_outlines.csv"))
  outlines <- sample(split(teeth, teeth$tooth), 60)
  type <- vapply(outlines, function(tooth) tooth$type[1], "")
  bundles <- lapply(outlines, function(tooth) {
    points <- scale(tooth[c("x", "y")], scale = FALSE)
    pd_bundle(fibered_height(points / sqrt(mean(points^2))))
  })
  expect_lt(bundle_test(bundles, type, dimension = 0)$p.value, 0.05)
  apart <- as.matrix(bundle_dist(bundles, p = 1, points = 32)) + diag(Inf, 60)
  expect_gt(mean(type[apply(apart, 1, which.min)] == type), 2 / length(unique(type)))
})
