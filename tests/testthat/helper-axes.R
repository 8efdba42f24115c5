# Grids of log, periodic, discrete and plain axes in any mix, and their interpolation worked out
# without the package. Each axis has its `ticks` in order, which a periodic one continues past its
# end.

axis_makers <- list(
  plain = function() list(axis = c(2, 0), ticks = c(0, 2), value = identity),
  log = function() {
    list(
      axis = axis_log(c(0.1, 1000, 10)), ticks = c(-1, 1, 3), order = c(1, 3, 2),
      value = function(x) 10^x
    )
  },
  periodic = function() {
    ticks <- pick(list(c(1, 2), c(1, 2, 4)))
    list(axis = axis_periodic(ticks, 4), ticks = c(ticks, 5), period = 4, value = identity)
  },
  discrete = function() {
    values <- pick(list(c(7L, 3L), c("b", "a", "c"), factor(c("u", "v")), 0.5))
    list(
      axis = axis_discrete(values), ticks = seq_along(values), discrete = TRUE,
      value = function(x) values[x]
    )
  }
)

random_axes <- function(kinds = sample(names(axis_makers), pick(1:3), TRUE)) {
  axes <- stats::setNames(
    lapply(axis_makers[kinds], function(make) make()), letters[seq_along(kinds)]
  )
  if ("plain" %in% kinds) {
    axes[kinds == "plain"] <- lapply(axes[kinds == "plain"], c, list(order = 2:1))
  }
  list(
    axes = axes,
    base = do.call(base_grid, lapply(axes, `[[`, "axis")),
    discrete = kinds == "discrete",
    values = function(points) {
      list2DF(Map(function(axis, j) axis$value(points[, j]), axes, seq_along(axes)))
    }
  )
}

# Points on the scale of the ticks. Those of a periodic axis may be some periods away.
axis_points <- function(grid, count, turns = 0) {
  do.call(cbind, lapply(grid$axes, function(axis) {
    if (isTRUE(axis$discrete)) {
      return(axis$ticks[sample.int(length(axis$ticks), count, TRUE)])
    }
    laps <- if (is.null(axis$period)) 0 else axis$period * sample(-turns:turns, count, TRUE)
    stats::runif(count, min(axis$ticks), max(axis$ticks)) + laps
  }))
}

# The weight of each base vertex at a point: the point's box is climbed along the axis of the
# greatest share first.
axis_weights <- function(grid, point) {
  axes <- grid$axes
  point <- unlist(Map(
    function(axis, x) if (is.null(axis$period)) x else (x - 1) %% axis$period + 1,
    axes, point
  ))
  corner <- unlist(Map(
    function(axis, x) findInterval(x, axis$ticks, !isTRUE(axis$discrete)),
    axes, point
  ))
  share <- unlist(Map(
    function(axis, x, i) (x - axis$ticks[i]) / diff(axis$ticks)[i],
    axes, point, corner
  ))
  sizes <- vapply(axes, function(axis) length(axis$ticks) - !is.null(axis$period), 0)
  climbs <- which(!grid$discrete)[order(-share[!grid$discrete])]
  weights <- double(prod(sizes))
  for (step in seq(0, length(climbs))) {
    place <- (corner + seq_along(axes) %in% climbs[seq_len(step)] - 1) %% sizes + 1
    place <- unlist(Map(
      function(axis, i) if (is.null(axis$order)) i else axis$order[i],
      axes, place
    ))
    vertex <- 1 + sum((place - 1) * cumprod(c(1, sizes))[seq_along(sizes)])
    weights[vertex] <- weights[vertex] - diff(c(1, share[climbs], 0))[step + 1]
  }
  weights
}

axes_case <- function(grid = random_axes(), kind = pick(names(case_makers))) {
  method <- if (sum(!grid$discrete) > 2) "split" else pick(c("split", "split", "arrangement"))
  case <- random_case(kind, grid$base, small = method == "arrangement")
  case$bundle <- pd_bundle(case$filtration, case$top, method)
  case$bars <- function(point) {
    bars <- case$truth(axis_weights(grid, point))
    bars[bars[, 1] <= case$top, , drop = FALSE]
  }
  c(case, list(grid = grid))
}

axis_vines_hold <- function(case) {
  path <- axis_points(case$grid, 3, turns = 1)
  path[, case$grid$discrete] <- rep(path[1, case$grid$discrete], each = 3)
  vines <- bundle_vines(case$bundle, case$grid$values(path))
  position <- stats::runif(1, 1, 3)
  point <- path[position, ] + position %% 1 * (path[position + 1, ] - path[position, ])
  ends <- vines[!duplicated(vines$vine, fromLast = TRUE) & vines$position < 3, ]
  loose <- abs(ends$death - ends$birth) > 1e-7 & abs(ends$birth - case$filtration$threshold) > 1e-7
  last <- vines[vines$position == 3, names(case$grid$axes), drop = FALSE]
  same_bars(vine_bars(vines, position), case$bars(point), 1e-7) &&
    !any(loose) &&
    isTRUE(all.equal(
      last, case$grid$values(path[rep(3, nrow(last)), , drop = FALSE]), check.attributes = FALSE
    ))
}

axis_slices_hold <- function(case) {
  point <- axis_points(case$grid, 1, turns = 1)
  at <- case$grid$values(point)
  slice <- do.call(
    bundle_slice, c(list(case$bundle), at[sample(ncol(at), pick(seq_len(ncol(at) - 1)))])
  )
  same_bars(bundle_diagrams(slice, at), case$bars(point), 1e-7)
}

axis_summaries_hold <- function(case) {
  at <- case$grid$values(axis_points(case$grid, 2000))
  total <- function(at) bundle_statistic(case$bundle, at, "total", 0, infinite = "cap")$value
  sampled <- total(at)
  peak <- bundle_maximum(case$bundle, "total", 0, "cap")
  exact <- bundle_mean(case$bundle, "total", 0, infinite = "cap")$value
  abs(exact - mean(sampled)) <= 5 * stats::sd(sampled) / sqrt(2000) + 1e-3 &&
    max(sampled) <= peak$value + 1e-9 && abs(total(peak) - peak$value) < 1e-9
}

axis_polygons_hold <- function(case) {
  at <- case$grid$values(axis_points(case$grid, 1, turns = 1))
  polygon <- bundle_locate(case$bundle, at)$polygon
  corners <- bundle_polygons(case$bundle)
  discrete <- names(at)[case$grid$discrete]
  sum(bundle_templates(case$bundle)$polygon == polygon) == nrow(bundle_diagrams(case$bundle, at)) &&
    nrow(merge(corners[corners$polygon == polygon, ], at[discrete])) ==
      sum(corners$polygon == polygon)
}

axes_hold <- function() {
  case <- axes_case()
  continuous <- sum(!case$grid$discrete)
  points <- axis_points(case$grid, 4, turns = 2)
  at <- case$grid$values(points)
  bars <- bundle_diagrams(case$bundle, at)
  all(
    vapply(1:4, function(i) same_bars(bars[bars$point == i, ], case$bars(points[i, ])), NA),
    identical(as.list(bars[names(at)]), as.list(at[bars$point, , drop = FALSE])),
    continuous == 0 || axis_vines_hold(case), ncol(at) == 1 || axis_slices_hold(case),
    continuous > 2 || axis_polygons_hold(case), axis_summaries_hold(case)
  )
}
