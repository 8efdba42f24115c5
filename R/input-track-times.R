# Tracks whose individuals each keep their own clock.

# The parameter that is time: the first that holds dates or times, or else the first that is
# continuous.
time_parameter <- function(params, base) {
  names <- if (is.null(base)) names(params) else names(base$types)[continuous_axes(base)]
  timed <- vapply(
    params[intersect(names, names(params))], inherits, logical(1), c("Date", "POSIXt", "difftime")
  )
  c(names(timed)[timed], names(timed))[1]
}

# The intervals between each individual's successive times.
own_intervals <- function(time, track) {
  sorted <- order(track, time, method = "radix")
  steps <- diff(time[sorted])[diff(track[sorted]) == 0]
  steps[steps > 0]
}

# Individuals keep their own clocks if most lack a fix at the times within their span, and the times
# of all lie much closer together than those of one.
check_common_clock <- function(fixes, base, missing) {
  name <- time_parameter(fixes$params, base)
  if (is.na(name) || is_label(fixes$params[[name]])) {
    return()
  }
  time <- read_settings(fixes$params[name], fixes$rows, "data")$numbers[, 1]
  times <- sort(unique(time))
  if (length(time) >= length(times) * length(fixes$labels) * 0.7) {
    return()
  }
  present <- distinct_rows(cbind(match(time, times), fixes$individual))
  spanned <- sum(vapply(
    split(present[, 1], present[, 2]),
    function(x) diff(range(x)) + 1,
    double(1)
  ))
  interleaved <- nrow(present) == length(times) ||
    isTRUE(stats::median(own_intervals(time, fixes$individual)) > 2.5 * stats::median(diff(times)))
  if (nrow(present) <= 0.7 * spanned && interleaved) {
    message <- c(
      "Each individual keeps its own clock: at a value of {quoted(name)}, only
       {signif(nrow(present) / length(times), 2)} of {length(fixes$labels)} are recorded on
       average.",
      i = "Use {.code missing = \"interpolate\"}, which finds the positions of all at common times."
    )
    if (missing == "absent") warn(message, kind = "clocks") else fail(message)
  }
}

expect_track_memory <- function(fixes, vertices) {
  expect_memory(
    length(fixes$labels) * (8 * ncol(fixes$points) + 12) * vertices,
    "Check {.arg id} and {.arg params}, or use fewer individuals or settings."
  )
}

check_one_fix <- function(fixes, slot, place) {
  again <- anyDuplicated(slot)
  if (again > 0) {
    fail(
      "Rows {fixes$rows[match(slot[again], slot)]} and {fixes$rows[again]} of {.arg data} are both
       individual {.val {fixes$labels[fixes$individual[again]]}} at {place(again)}.",
      i = "Remove the repeat. If the rows are of different runs or groups, make the column that
           tells them apart an {.fn axis_discrete} of {.arg base}, so that they are not blended."
    )
  }
}

# Each individual's position at the times of the base, between its own fixes. A track is the fixes
# of one individual at one setting of any other parameters.
interpolate_tracks <- function(fixes, base, form) {
  name <- time_parameter(fixes$params, base)
  if (is.na(name) || !is.null(axis_of(base$types[[name]]))) {
    fail("{.code missing = \"interpolate\"} needs time as a plain axis of {.arg base}.")
  }
  params <- if (is.null(base)) {
    fixes$params
  } else {
    pick_columns(fixes$params, names(base$types), "params")
  }
  settings <- read_settings(params, fixes$rows, "data", base$types)
  axis <- match(name, names(params))
  time <- settings$numbers[, axis]
  others <- cbind(settings$numbers[, -axis, drop = FALSE], 0)
  track <- row_ranks(cbind(fixes$individual, others))
  check_one_fix(fixes, row_ranks(cbind(time, track)), function(i) {
    format_setting(settings$numbers[i, ], settings)
  })
  if (is.null(base)) {
    base <- shared_time_base(settings, axis, time[fixes$seen], track[fixes$seen])
  }
  vertices <- own_vertices(base)
  expect_track_memory(fixes, nrow(vertices))
  known <- cbind(vertices[, -axis, drop = FALSE], 0)
  setting <- match_settings(others, distinct_rows(known), params[-axis], fixes$rows, "data")
  at_setting <- split(seq_len(nrow(vertices)), row_ranks(known))
  max_gap <- read_duration(form$max_gap, settings$types[[axis]], "max_gap", infinite = TRUE)
  positions <- array(NA_real_, c(length(fixes$labels), ncol(fixes$points), nrow(vertices)))
  for (own in split(which(fixes$seen), track[fixes$seen])) {
    own <- own[order(time[own])]
    wanted <- at_setting[[setting[own[1]]]]
    found <- interpolate_fixes(
      time[own], fixes$points[own, , drop = FALSE], vertices[wanted, axis], max_gap
    )
    positions[fixes$individual[own[1]], , wanted] <- t(
      if (form$geodesic) onto_globe(found) else found
    )
  }
  fibers <- lapply(seq_len(nrow(vertices)), function(v) {
    matrix(positions[, , v], length(fixes$labels))
  })
  list(base = base, ids = fixes$labels, fibers = fibers)
}

# NA outside the span of the fixes, and within a gap that is too long.
interpolate_fixes <- function(time, points, wanted, max_gap) {
  before <- findInterval(wanted, time)
  before[before == 0] <- NA
  after <- before + (wanted > time[before])
  gap <- time[after] - time[before]
  share <- ifelse(gap > max_gap, NA, ifelse(gap == 0, 0, (wanted - time[before]) / gap))
  start <- points[before, , drop = FALSE]
  start + share * (points[pmin(after, length(time)), , drop = FALSE] - start)
}

shared_time_base <- function(settings, axis, time, track) {
  spans <- vapply(split(time, track), range, double(2))
  ends <- c(max(spans[1, ], -Inf), min(spans[2, ], Inf))
  if (length(time) == 0 || ends[1] >= ends[2]) {
    fail(
      "There is no span of {.val {names(settings$types)[axis]}} over which all individuals are
       followed.",
      i = "Give the times that you want as a {.fn base_grid}, and a {.arg threshold}, so that
           individuals can be absent."
    )
  }
  interval <- stats::median(own_intervals(time, track))
  steps <- floor(diff(ends) / interval + 1e-9)
  expect_memory(200 * steps, "Give the times that you want as a {.fn base_grid}.")
  ticks <- lapply(table_columns(settings$numbers), function(x) sort(unique(x)))
  ticks[[axis]] <- if (steps == 0) ends else pmin(ends[1] + interval * seq(0, steps), ends[2])
  base_of_settings(as.matrix(expand.grid(ticks)), settings$types)
}

# `fibers` have NA where an individual has no position.
check_all_followed <- function(fibers, labels, base) {
  vertex <- Position(anyNA, fibers)
  if (!is.na(vertex)) {
    fail(
      "Individual {.val {labels[is.na(fibers[[vertex]][, 1])][1]}} has no position at
       {vertex_label(base, vertex)}, which is outside its own span or in a gap over
       {.arg max_gap}.",
      i = "Give a finite {.arg threshold}, so that it can be absent there."
    )
  }
}
