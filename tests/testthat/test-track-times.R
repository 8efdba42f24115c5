gaps_of <- function(filtration, at = NULL) {
  bundle_statistic(pd_bundle(filtration, 0), at, "max", infinite = "drop")$value
}

tracks <- function(table, ...) {
  fibered_rips(table, id = "id", coords = "x", params = "t", ...)
}

test_that("individuals with their own clocks are named as the cause, and interpolating mends it", {
  collars <- data.frame(id = c("a", "b"), x = c(0, 3), t = c(0, 7, 3600, 3607))
  expect_input_error(tracks(collars), "own clock.*interpolate")
  expect_input_error(tracks(collars, missing = "drop"), "own clock")
  expect_pdbundle_warning(
    tracks(collars, missing = "absent", threshold = 9), "own clock.*interpolate", "clocks"
  )
  expect_identical(gaps_of(tracks(collars, missing = "interpolate")), c(3, 3))
})

test_that("positions are those of approx() between each individual's own fixes", {
  expect_property(60, function() {
    start <- pick(list(0, as.POSIXct("2024-01-01", tz = "UTC")))
    table <- data.frame(
      id = rep(1:4, each = 8), t = c(replicate(4, sort(sample(0:40, 8)))), x = stats::runif(32)
    )
    table$x[sample(32, 2)] <- NA
    times <- c(5, 10.5, 20, 31)
    max_gap <- pick(c(Inf, 6))
    filtration <- tracks(
      transform(table, t = start + t)[sample(32), ],
      base = base_grid(t = start + times), missing = "interpolate", threshold = 5, max_gap = max_gap
    )
    bars <- bundle_diagrams(pd_bundle(filtration, 0))
    all(vapply(1:4, function(i) {
      x <- vapply(split(stats::na.omit(table), stats::na.omit(table)$id), function(own) {
        gap <- min(own$t[own$t >= times[i]], Inf) - max(own$t[own$t <= times[i]], -Inf)
        if (gap <= max_gap) stats::approx(own$t, own$x, times[i])$y else NA_real_
      }, 0)
      deaths <- sort(diff(c(sort(x), Inf)))
      isTRUE(all.equal(sort(bars$death[bars$point == i]), unname(deaths)))
    }, NA))
  })
})

test_that("without a base, times are evenly spaced over the span that all share", {
  table <- data.frame(id = rep(1:2, each = 5), t = c(0:4 * 10, 3 + 0:4 * 10), run = 1)
  table$x <- table$t * table$id
  filtration <- tracks(table, missing = "interpolate")
  expect_identical(as.data.frame(filtration$base)$t, c(3, 13, 23, 33))
  expect_equal(gaps_of(filtration), c(3, 13, 23, 33))
  runs <- rbind(table, transform(table, run = 2, x = 2 * x))
  base <- base_grid(run = axis_discrete(1:2), t = c(5, 30))
  expect_equal(
    gaps_of(fibered_rips(runs, base, id = "id", coords = "x", missing = "interpolate")),
    c(5, 10, 30, 60)
  )
  expect_input_error(
    tracks(table, missing = "interpolate", max_gap = 5), "Individual 1 .*t = 3.*`threshold`"
  )
  expect_input_error(tracks(transform(table, t = t + 50 * id), missing = "interpolate"), "no span")
  expect_input_error(tracks(table[c(1:10, 2), ], missing = "interpolate"), "Rows 2 and 11")
  expect_input_error(tracks(table, max_gap = 5), "`max_gap` is for")
})

degree <- 6371010 * pi / 180
herd <- data.frame(
  id = 1:2, t = c(0, 0, 1, 1), lon = c(179.5, -179.5, 10, 10), lat = c(0, 0, 60, 62)
)

test_that("geodesic distances are metres along the Earth, and degrees taken as flat warn", {
  globe <- function(coords, ..., table = herd) {
    fibered_rips(table, id = "id", coords = coords, params = "t", ...)
  }
  expect_pdbundle_warning(globe(c("lon", "lat")), "\"lon\" and \"lat\".*geodesic", "geographic")
  expect_silent(globe(c("lon", "lat"), metric = "euclidean"))
  for (coords in list(c("lon", "lat"), c("lat", "lon"))) {
    expect_equal(gaps_of(globe(coords, metric = "geodesic")), c(1, 2) * degree)
    frames <- lapply(split(herd, herd$t), `[`, coords)
    expect_equal(
      gaps_of(fibered_rips(frames, base_grid(t = 0:1), metric = "geodesic")), c(1, 2) * degree
    )
  }
  crossing <- data.frame(id = 1:2, t = c(0, 0, 2, 2), lon = c(179, 180, -179, 180), lat = c(0, 1))
  halfway <- globe(
    c("lon", "lat"), table = crossing, base = base_grid(t = 1:2), metric = "geodesic",
    missing = "interpolate"
  )
  expect_equal(gaps_of(halfway, 1), degree)
  expect_input_error(
    globe(c("lon", "lat"), metric = "geodesic", table = transform(herd, lat = lat + 29)),
    "latitude 91 at row 4"
  )
})

test_that("an sf table needs no coordinates, and its reference system decides the metric", {
  skip_if_not_installed("sf")
  points <- sf::st_as_sf(herd[c(3, 4, 3, 4), -2], coords = c("lon", "lat"), crs = 4326)
  points$t <- c(0, 0, 1, 1)
  for (table in list(points, sf::st_transform(points, 32632))) {
    expected <- rep(as.double(sf::st_distance(table)[1, 2]), 2)
    expect_equal(gaps_of(fibered_rips(table, id = "id", params = "t")), expected)
    expect_equal(gaps_of(fibered_rips(split(table, table$t), base_grid(t = 0:1))), expected)
  }
  expect_input_error(
    fibered_rips(sf::st_buffer(table, 1), id = "id", params = "t"), "Row 1 .*POLYGON"
  )
})

test_that("unrelated samples get a warning, and its ways out give the loops that each has", {
  withr::local_seed(1)
  circle <- function(radius) radius * regular_polygon(60)[sample(60), ]
  radii <- c(1, 1.1, 1.2)
  expect_pdbundle_warning(
    fibered_rips(circle, base_grid(radius = radii)), "fibered_dtm.*axis_discrete", "unrelated"
  )
  apart <- expect_silent(fibered_rips(circle, base_grid(radius = axis_discrete(radii))))
  expect_equal(bundle_mean(pd_bundle(apart), "max", 1)$value, 1.1 * (sqrt(3) - 2 * sinpi(1 / 60)))
  smooth <- pd_bundle(fibered_dtm(circle, base_grid(radius = radii), 0.05))
  expect_equal(
    bundle_mean(smooth, "max", 1)$value, mean(bundle_statistic(smooth, NULL, "max", 1)$value),
    tolerance = 0.02
  )
  expect_silent(fibered_rips(
    function(radius) radius * regular_polygon(60),
    base_grid(radius = radii)
  ))
})
