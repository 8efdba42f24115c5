# Longitudes and latitudes, and sf tables. Such points are stored in space, on a sphere of the
# Earth's mean radius in metres. That is the sphere on which sf measures distances by default.
earth_radius <- 6371010

name_is <- function(names, pattern) {
  grepl(paste0("(^|[._ -])(", pattern, ")([._ -]|$)"), names, ignore.case = TRUE, useBytes = TRUE)
}

is_longitude <- function(names) {
  name_is(names, "lon|long|lng|longitude|decimallongitude")
}

is_latitude <- function(names) {
  name_is(names, "lat|latitude|decimallatitude")
}

warn_of_degrees <- function(names) {
  if (any(is_longitude(names)) && any(is_latitude(names))) {
    warn(
      "{.val {readable(names[is_longitude(names) | is_latitude(names)])}} look like longitude and
       latitude, but distances are taken as if a degree of each had the same length.",
      i = "Use {.code metric = \"geodesic\"} for metres along the Earth's surface, or
           {.code metric = \"euclidean\"} if the coordinates are projected.",
      kind = "geographic"
    )
  }
}

# Longitude comes first, unless the names say otherwise.
longitude_first <- function(names) {
  length(names) != 2 || !(is_latitude(names[1]) || is_longitude(names[2]))
}

globe_points <- function(degrees, what, rows) {
  if (ncol(degrees) != 2) {
    fail(
      "{what} has {ncol(degrees)} coordinate{?s}, but geodesic distances need longitude and
       latitude."
    )
  }
  odd <- which(abs(degrees) > rep(c(360, 90), each = nrow(degrees)))[1]
  if (!is.na(odd)) {
    fail(
      "{what} has the {c('longitude', 'latitude')[col(degrees)[odd]]} {degrees[odd]} at
       {row_place(rows)(odd)}.",
      i = "Give the longitude and then the latitude, in degrees. A latitude is from -90 to 90.",
      i = "For projected coordinates, use {.code metric = \"euclidean\"}."
    )
  }
  turns <- degrees / 180
  across <- cospi(turns[, 2])
  points <- earth_radius *
    cbind(across * cospi(turns[, 1]), across * sinpi(turns[, 1]), sinpi(turns[, 2]))
  replace(points, rowSums(is.na(points)) > 0, NA)
}

onto_globe <- function(points) {
  points * (earth_radius / sqrt(rowSums(points^2)))
}

globe_degrees <- function(points) {
  across <- sqrt(points[, 1]^2 + points[, 2]^2)
  cbind(atan2(points[, 2], points[, 1]), atan2(points[, 3], across)) * (180 / pi)
}

is_sf <- function(x) {
  inherits(x, c("sf", "sfc"))
}

sf_is_geographic <- function(x) {
  need_package("sf", "Reading an sf table")
  isTRUE(sf::st_is_longlat(x))
}

sf_unit <- function(x) {
  if (!sf_is_geographic(x)) unit_of(sf::st_crs(x)$ud_unit)
}

# A data frame in which the points are columns of coordinates, which the attribute `coords` names.
sf_table <- function(x, geodesic, what) {
  need_package("sf", "Reading an sf table")
  geometry <- sf::st_geometry(x)
  odd <- which(sf::st_geometry_type(geometry) != "POINT")[1]
  if (!is.na(odd)) {
    fail("Row {odd} of {what} is a {sf::st_geometry_type(geometry)[odd]}, and must be a point.")
  }
  if (geodesic && isFALSE(sf::st_is_longlat(geometry))) {
    geometry <- sf::st_transform(geometry, 4326)
  }
  points <- sf::st_coordinates(sf::st_cast(geometry, "POINT"))
  points <- table_columns(points[,
    intersect(c("X", "Y", if (!geodesic) "Z"), colnames(points)), drop = FALSE
  ])
  unit <- if (!geodesic) sf_unit(geometry)
  if (!is.null(unit)) {
    points <- lapply(points, units::as_units, unit)
  }
  others <- if (inherits(x, "sf")) table_columns(sf::st_drop_geometry(x))
  names(points) <- utils::tail(make.unique(c(names(others), names(points))), length(points))
  structure(new_table(c(others, points)), coords = names(points))
}
