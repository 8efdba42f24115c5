# The Rips filtration: reading its data, and what its cells are.

read_cloud <- function(filtration, value, what) {
  form <- lapply(
    c(id = "id", coords = "coords", missing = "missing", unit = "unit"),
    function(name) {
      filtration[[name]]
    }
  )
  form$parameters <- names(filtration$base$types)
  form$geodesic <- !is.null(filtration[["radius"]])
  form["unit"] <- list(if (form$geodesic) unit_of(value) else form$unit)
  # The function that refines the bundle of a long table need not give its columns.
  for (role in if (length(filtration$fibers) > 0) c("id", "coords")) {
    names <- if (!inherits(value, "dist")) colnames(value)
    form[role] <- list(if (all(form[[role]] %in% names)) form[[role]])
  }
  cloud <- as_cloud(value, what, form)
  if (filtration$missing == "error" && is.null(form$id)) {
    rows <- match_individuals(cloud, filtration$size, filtration$labels, what)
  } else {
    rows <- find_individuals(cloud, filtration$labels)
    if (filtration$missing != "absent" && anyNA(rows)) {
      fail("{what} lacks individual {.val {filtration$labels[is.na(rows)][1]}}.")
    }
  }
  cloud_fiber(filtration, cloud, rows)
}

# The core takes coordinates, with NA for the absent; distances; or, for distances with absent
# individuals, the values of all points and then of all edges in colexicographic order.
cloud_fiber <- function(filtration, cloud, rows) {
  if (is.null(cloud$distances)) {
    if (is.null(rows)) {
      return(cloud$points)
    }
    if (all(is.na(rows))) {
      return(matrix(NA_real_, length(rows)))
    }
    return(cloud$points[rows, , drop = FALSE])
  }
  if (is.finite(filtration$threshold) && any(cloud$distances == Inf, na.rm = TRUE)) {
    cloud$distances[which(cloud$distances == Inf)] <- filtration$absent
  }
  if (is.null(rows)) {
    return(cloud$distances)
  }
  square <- matrix(0, cloud$size, cloud$size)
  square[lower.tri(square)] <- cloud$distances
  square <- (square + t(square))[rows, rows, drop = FALSE]
  if (!anyNA(rows)) {
    return(square[lower.tri(square)])
  }
  values <- c(ifelse(is.na(rows), NA, 0), square[upper.tri(square)])
  replace(values, is.na(values), filtration$absent)
}

# Rips cells are numbered by size, and then in colexicographic order.
rips_columns <- function(cell, filtration, most) {
  before <- cumsum(c(0, choose(filtration$size, seq_len(most))))
  size <- findInterval(cell - 1, before)
  rest <- cell - 1 - before[size]
  vertices <- matrix(NA_integer_, length(cell), most)
  for (i in rev(seq_len(most))) {
    rows <- which(size >= i)
    ways <- choose(seq_len(filtration$size) - 1, i)
    vertices[rows, i] <- findInterval(rest[rows], ways)
    rest[rows] <- rest[rows] - ways[vertices[rows, i]]
  }
  columns <- simplex_columns(vertices, filtration$labels)
  if (filtration$by_simplex) columns else list(from = columns$vertex_1, to = columns$vertex_2)
}

# The most points that a numbered cell has.
rips_cell_size <- function(bundle) {
  if (bundle$filtration$by_simplex) nrow(bundle$trees) + 1L else 2L
}

count_rips_cells <- function(bundle) {
  sum(choose(bundle$filtration$size, seq_len(rips_cell_size(bundle))))
}

# The core's view of some fibers that have no base.
with_fibers <- function(filtration, fibers) {
  filtration$fibers <- fibers
  filtration$base <- list(vertices = matrix(0, length(fibers)), cells = matrix(1L, 1, 2))
  filtration
}

rips_cell_values <- function(bundle, filtration) {
  if (!is.null(filtration[["listed"]])) {
    return(filtration$fibers)
  }
  advice <- "This compares all pairs of points, whatever the threshold. Use fewer points."
  count <- count_rips_cells(bundle)
  expect_memory(8 * count * length(filtration$fibers), advice)
  if (count > .Machine$integer.max) {
    fail_in_core("too_many", count, advice)
  }
  filtration <- with_fibers(filtration, filtration$fibers)
  call_core(C_cell_values, list(filtration = filtration, count = as.integer(count)), advice)
}

# An edge that is above the threshold in all fibers is so in each blend of them. A large cloud then
# keeps only the values of its points and of the other edges, whose numbers are `listed`.
list_edges_within <- function(filtration) {
  if (filtration$threshold == Inf || filtration$by_simplex || filtration$size <= 512) {
    return(filtration)
  }
  advice <- rips_kind$advice
  listed <- lapply(filtration$fibers, function(fiber) {
    call_core(C_edges_within, list(filtration = with_fibers(filtration, list(fiber))), advice)
  })
  listed <- sort(unique(unlist(listed)), method = "radix")
  filtration$fibers <- call_core(
    C_cell_values,
    list(
      filtration = with_fibers(filtration, filtration$fibers),
      cells = c(seq_len(filtration$size) - 1, listed)
    ),
    advice
  )
  filtration$listed <- listed
  filtration
}

# Each point's mean place at the base vertices where it is present. NULL for distances.
blended_coordinates <- function(here) {
  if (!all(vapply(here$fibers, is.matrix, logical(1)))) {
    return(NULL)
  }
  axes <- max(vapply(here$fibers, ncol, integer(1)))
  present <- Map(function(points, weight) weight * !is.na(points[, 1]), here$fibers, here$weights)
  parts <- Map(function(points, weight) {
    replace(cbind(points, matrix(0, nrow(points), axes - ncol(points))), weight == 0, 0) * weight
  }, here$fibers, present)
  total <- Reduce(`+`, present)
  points <- Reduce(`+`, parts) / replace(total, total == 0, NA)
  if (!is.null(here$filtration[["radius"]]) && axes == 3) {
    return(stats::setNames(table_columns(globe_degrees(points)), c("longitude", "latitude")))
  }
  names <- here$filtration[["coords"]]
  stats::setNames(table_columns(points), if (length(names) == axes) names else axis_names(axes))
}

rips_kind <- list(
  readers = list(cloud = read_cloud),
  describe = function(filtration) paste("Rips complexes of", counted(filtration$size, "point")),
  advice = "Use fewer points, a lower {.arg threshold} or {.arg max_dimension}, or a finer base.",
  is_sound = function(filtration) {
    is_one_of(filtration[["missing"]], c("error", "drop", "absent")) &&
      length(filtration[["labels"]]) %in%
        c(filtration$size, if (filtration$missing == "error") 0) &&
      all(lengths(held_fibers(filtration)) >= filtration$size - 1)
  },
  masked_cells = function(fiber) if (is.matrix(fiber)) integer() else which(fiber == Inf),
  fail_mask = function(filtration, cell, what) {
    fail(
      "{what} differs from the first cloud in having an infinite distance between
       {pair_place(filtration$size)(cell)}.",
      i = "Give a finite {.arg threshold}, above which such an edge can wait."
    )
  },
  for_degree = function(filtration, degree) filtration,
  count_cells = count_rips_cells,
  cell_columns = function(bundle, cell) {
    rips_columns(cell, bundle$filtration, rips_cell_size(bundle))
  },
  cell_values = rips_cell_values,
  vertex_columns = function(here, vertex) {
    ids <- if (length(here$filtration$labels) > 0) list(id = here$filtration$labels[vertex])
    c(list(vertex = vertex), ids, lapply(blended_coordinates(here), `[`, vertex))
  },
  picture = function(here) cloud_picture(here),
  level_name = function(filtration) "distance",
  for_blending = list_edges_within,
  as_fiber = function(filtration, values) values
)
