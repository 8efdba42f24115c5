# The viewer's map for a bifiltration is its plane. The user drags a box, whose diagonal is the
# line. A place has the `x` and the `y` of two corners of that box.

plane_layout <- function(request) {
  filtration <- request$bundle$filtration
  grid <- plane_grid(filtration, 80)
  ticks <- Map(plane_values, list(filtration), 1:2, grid)
  line_at <- function(place) {
    ends <- Map(function(x, scale) sort((x - scale[1]) / scale[2]), place, filtration$scales)
    list(start = c(ends$x[1], ends$y[1]), step = c(diff(ends$x), diff(ends$y)))
  }
  map <- list(
    middle = list(x = range(ticks[[1]]), y = range(ticks[[2]])),
    point = function(place) {
      if (length(place$x) == 2 && all(line_at(place)$step > 0)) {
        line_point(line_at(place), filtration$base)
      }
    },
    values = function(request) plane_betti(request, grid)[[1]],
    draw = function(request, betti, place) {
      draw_plane(
        ticks, betti, plane_labels(filtration), line_segments(request, line_at(place), grid, 8)
      )
    }
  )
  list(curve = FALSE, plane = TRUE, sliders = list(), base_map = function(values) map)
}

draw_plane <- function(ticks, betti, labels, segments) {
  open_panel(range(ticks[[1]]), range(ticks[[2]]), labels, top = 2)
  classes <- count_classes(as.vector(betti))
  colours <- count_colours(classes)
  sorted <- lapply(ticks, order)
  graphics::image(
    sort(ticks[[1]]), sort(ticks[[2]]),
    matrix(as.integer(classes), nrow(betti))[sorted[[1]], sorted[[2]]], col = colours,
    breaks = 0:length(colours) + 0.5, add = TRUE
  )
  graphics::segments(
    segments$x, segments$y, segments$xend, segments$yend,
    col = ifelse(segments$bar, "#D55E00", "grey60"), lwd = 1 + 2 * segments$bar
  )
  shown <- seq_len(min(nlevels(classes), 4))
  graphics::legend(
    "top", levels(classes)[shown], fill = colours[shown], horiz = TRUE, bty = "n", inset = -0.07,
    xpd = TRUE
  )
}
