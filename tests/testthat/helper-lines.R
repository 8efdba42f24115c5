# A random bifiltration: its `filtration`, its whole `complex`, and the `x` and `y` of each cell,
# with the signs that make both rise.
random_bifiltration <- function() {
  kind <- pick(c("points", "distances", "image", "vertices", "simplices"))
  cloud <- kind %in% c("points", "distances")
  decreasing <- c(!cloud && pick(c(TRUE, FALSE)), pick(c(TRUE, FALSE)))
  count <- pick(2:8)
  extent <- pick(list(5, c(3, 4), c(2, 1, 3), c(2, 3, 2)))
  complex <- switch(kind,
    image = cubical(extent), points = , distances = simplicial(all_simplices(count, 4)),
    simplicial(random_simplices())
  )
  values <- (random_values(max(unlist(complex$cells)), 2) - pick(c(0, 2))) * pick(c(1, 10))
  own <- apply(values, 2, over_cells, complex = complex)
  if (kind == "simplices") {
    values <- own <- own + complex$dimension * pick(0:1)
  }
  given <- lapply(1:2, function(j) values[, j] * if (decreasing[j]) -1 else 1)
  threshold <- if (cloud) pick(c(Inf, Inf, 2.5)) else Inf
  if (cloud) {
    points <- random_values(count, 2) + 1
    distances <- stats::dist(points)
    if (kind == "distances") distances[] <- random_values(length(distances), 1)
    given[[1]] <- if (kind == "points") points else distances
    own[, 1] <- vapply(complex$cells, function(s) max(as.matrix(distances)[s, s]), 0)
    own[own[, 1] > threshold, 1] <- NA
  } else if (kind == "image") {
    given <- lapply(given, array, extent)
  }
  simplices <- switch(kind, simplices = complex$cells, vertices = rev(complex$cells))
  if (kind == "vertices" && length(simplices) == nrow(values)) {
    simplices <- complex$cells[order(unlist(complex$cells))]
  }
  filtration <- suppressWarnings(fibered_lines(
    given[[1]], given[[2]], simplices, threshold, decreasing
  ))
  list(
    filtration = filtration, complex = complex, x = own[, 1], y = own[, 2],
    signs = 1 - 2 * decreasing
  )
}

lines_hold <- function() {
  case <- random_bifiltration()
  top <- pick(0:2)
  bundle <- pd_bundle(case$filtration, top)
  offsets <- range(case$filtration$base$vertices[, 2])
  at <- data.frame(
    tilt = c(-1, 1, 0, 0.5, stats::runif(2, -1, 1)),
    offset = offsets[1] + diff(offsets) * c(0:4 / 4, stats::runif(1))[sample(6)]
  )
  levels <- lapply(1:6, function(i) {
    pmax(
      min(1, 1 + at$tilt[i]) * case$x - at$offset[i], min(1, 1 - at$tilt[i]) * case$y + at$offset[i]
    )
  })
  bars <- bundle_diagrams(bundle, at)
  cycles <- bundle_cycles(bundle, at[6, ])
  last <- bars[bars$point == 6, ]
  # A line of the plane, which may be level or upright, or miss the data.
  start <- pick(list(c(1, 1), c(2, 0), c(-40, 3), stats::runif(2, -3, 9)))
  step <- pick(list(c(1, 0), c(0, 2), c(1, 1), stats::runif(2)))
  steps <- Map(function(x, j) {
    if (step[j] > 0) (x - start[j]) / step[j] else ifelse(x <= start[j], -Inf, NA)
  }, case[c("x", "y")], 1:2)
  found <- bundle_line(bundle, t(cbind(start, start + step) * case$signs)[sample(2), ])
  j <- which.max(step)
  along <- (case$signs[j] * as.matrix(found[c(1, 3) + j]) - start[j]) / step[j]
  all(
    vapply(
      1:6,
      function(i) same_bars(bars[bars$point == i, ], plain_diagram(case$complex, levels[[i]], top)),
      NA
    ),
    vapply(
      seq_len(nrow(last)),
      function(i) represents(cycles[cycles$bar == i, ], last[i, ], case$complex, levels[[6]], Inf),
      NA
    ),
    same_bars(
      cbind(found$dimension, along), plain_diagram(case$complex, pmax(steps$x, steps$y), top)
    )
  )
}
