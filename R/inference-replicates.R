# Bootstrap replicates of a filtration. Both functions return the greatest change of a value, with a
# row for each base vertex and a column for each replicate.

bootstrap_changes <- function(filtration, replicates) {
  estimator <- filtration[["estimator"]]
  if (is.null(estimator)) {
    fail(
      "{.arg resample} is needed, since this bundle does not hold the sample that it came from.",
      i = "Give a function that returns new data, or build the bundle with {.fn fibered_kde} or
           {.fn fibered_dtm}."
    )
  }
  arguments <- estimator_arguments(estimator, estimator$terms)
  arguments$images <- lapply(filtration$fibers[seq_len(vertex_count(filtration$base))], as.double)
  sizes <- vapply(estimator$samples, NROW, integer(1))
  images <- length(arguments$images)
  report <- interactive_reporter("Resampling", replicates, "replicates")
  numbers <- seq_len(replicates)
  chunks <- unname(split(numbers, (numbers - 1) %/% ceiling(2e6 / sum(sizes))))
  matrix(nrow = images, unlist(lapply(chunks, function(chunk) {
    arguments$counts <- matrix(nrow = sum(sizes), unlist(lapply(chunk, function(replicate) {
      lapply(sizes, function(size) tabulate(sample.int(size, size, TRUE), size))
    })))
    call_core(C_bootstrap, arguments, progress = function(done) {
      report(chunk[1] - 1 + done %/% images)
    })
  })))
}

resampled_changes <- function(bundle, replicates, resample) {
  if (!is.function(resample)) {
    fail("{.arg resample} must be a function of no arguments, not {describe(resample)}.")
  }
  vertices <- seq_len(vertex_count(bundle$filtration$base))
  values <- cell_values(bundle, bundle$filtration, vertices)
  report <- interactive_reporter("Resampling", replicates, "replicates")
  matrix(nrow = length(vertices), vapply(seq_len(replicates), function(replicate) {
    data <- withCallingHandlers(resample(), error = function(cause) {
      fail("{.arg resample} failed in replicate {replicate}.", parent = cause)
    })
    fresh <- cell_values(bundle, read_replicate(bundle$filtration, data), vertices)
    report(replicate)
    mapply(function(a, b) max(abs(a - b), 0, na.rm = TRUE), values, fresh)
  }, double(length(vertices))))
}

# The filtration with new data, in any form that its constructor takes.
read_replicate <- function(filtration, data) {
  if (inherits(data, "pd_filtration")) {
    return(check_replicate(filtration, data))
  }
  base <- filtration$base
  fibers <- if (!is.null(filtration[["estimator"]])) {
    replicate_images(filtration$estimator, data)
  } else if (filtration$reader == "none") {
    fail("A slice takes no further data.", i = "Find the band of the whole bundle.")
  } else {
    source <- per_vertex(replicate_list(filtration, data), base, "resample()", columns = TRUE)
    read_fibers(filtration, source, seq_len(vertex_count(base)))
  }
  filtration$deferred <- NULL
  replace(filtration, "fibers", list(fibers[original_vertices(base)]))
}

check_replicate <- function(filtration, other) {
  check_filtration(other, "resample()")
  parts <- c(
    "kind", "size", "superlevel", "threshold", "by_simplex", "extent", "coordinates", "labels",
    "ends", "layers", "mask", "unit"
  )
  same <- vapply(parts, function(part) identical(filtration[[part]], other[[part]]), logical(1))
  if (!all(same) || !is_same_base(filtration$base, other$base)) {
    fail(
      "The filtration from {.arg resample} differs from the bundle's in its
       {.field {c(parts[!same], 'base')[1]}}.",
      i = "Only its values may differ. For a density or a distance to measure, return the new sample
           itself."
    )
  }
  other
}

replicate_images <- function(estimator, data) {
  coords <- if (is.data.frame(data) && all(estimator$names %in% names(data))) estimator$names
  fresh <- read_samples(data, estimator$base, coords, NULL, estimator$smoothing)
  if (
    !identical(fresh$sample, estimator$sample) || length(fresh$names) != length(estimator$names)
  ) {
    fail(
      "{.arg resample} must return {counted(length(estimator$samples), 'sample')} with
       {counted(length(estimator$names), 'coordinate')}, in the form of the bundle's data."
    )
  }
  columns <- if (setequal(fresh$names, estimator$names)) match(estimator$names, fresh$names)
  estimator$samples <- lapply(fresh$samples, function(points) {
    points <- points[, if (is.null(columns)) TRUE else columns, drop = FALSE]
    points * convert_unit(1, fresh$unit, estimator$unit, "`resample()`")
  })
  estimate_images(estimator, estimator$terms, FALSE)
}

# Long tables, arrays, rasters and shapes become data for each base vertex.
replicate_list <- function(filtration, data) {
  base <- filtration$base
  if (is_shape(filtration) && NCOL(data) == ncol(base$vertices) && !is.null(dim(data))) {
    points <- numeric_matrix(data, "`resample()`", filtration[["unit"]])
    return(cbind(points, 0 - points))
  }
  if (is.data.frame(data) && all(names(base$types) %in% names(data))) {
    rows <- table_rows(data)
    columns <- table_columns(data)[names(base$types)]
    numbers <- read_settings(columns, rows, "resample()", base$types)$numbers
    vertex <- match_settings(numbers, own_vertices(base), columns, rows, "resample()")
    return(lapply(seq_len(vertex_count(base)), function(v) data[rows[vertex == v], , drop = FALSE]))
  }
  if (filtration$reader == "image") list_layers(data, base) else data
}
