# Clouds and networks that are large enough for the methods of large input, but whose diagrams
# follow from the plain reduction of a small cloud.

# Each cloud is put at so many places, far apart, with each point there so many times.
repeat_cloud <- function(cloud, places, times = 1) {
  place <- rep(seq_len(places) - 1, each = nrow(cloud) * times)
  cloud <- cloud[rep_len(seq_len(nrow(cloud)), length(place)), , drop = FALSE]
  cloud[, 1:2] <- cloud[, 1:2] + 16 * cbind(place %% 50, place %/% 50)
  cloud
}

# All the pairs within each place, whether they are within a threshold or not.
repeat_edges <- function(cloud, places, node) {
  pairs <- utils::combn(nrow(cloud), 2)
  first <- rep(nrow(cloud) * (seq_len(places) - 1), each = ncol(pairs))
  lengths <- as.vector(stats::dist(cloud))
  data.frame(from = node[first + pairs[1, ]], to = node[first + pairs[2, ]], length = lengths)
}

small_rips_truth <- function(clouds, top) {
  count <- nrow(clouds[[1]])
  entries <- simplicial(all_simplices(count, top + 2))
  entries$cells <- lapply(entries$cells, function(s) as.vector(outer(s, count * (s - 1), "+")))
  squares <- vapply(clouds, function(cloud) c(as.matrix(stats::dist(cloud))), double(count^2))
  star_truth(entries, squares, FALSE)
}

large_case <- function(base, form = pick(c("dense", "points", "distances", "network")),
                       size = if (form == "distances") 600 else pick(c(300, 600, 4200))) {
  count <- pick(5:8)
  top <- pick(c(1, 1, 2))
  threshold <- pick(c(if (form == "dense") Inf, 0.7, 2.3, 3.3)) + 1e-4 * pi
  ties <- pick(c(TRUE, FALSE))
  clouds <- replicate(count_vertices(base), random_values(count, 3, ties), simplify = FALSE)
  places <- if (form == "dense") 1 else ceiling(size / count)
  times <- if (form == "dense") ceiling(260 / count) else 1
  shuffle <- sample(count * places * times)
  large <- lapply(clouds, function(cloud) repeat_cloud(cloud, places, times)[shuffle, ])
  filtration <- if (form == "network") {
    edges <- do.call(rbind, lapply(clouds, repeat_edges, places, shuffle))
    vertex <- rep(seq_along(clouds), each = nrow(edges) / length(clouds))
    edges <- cbind(edges, lapply(as.data.frame(base), `[`, vertex))
    fibered_network(edges, base, c("from", "to"), "length", threshold = threshold)
  } else {
    data <- if (form == "distances") lapply(large, stats::dist) else large
    quietly(fibered_rips(data, base, threshold))
  }
  small <- small_rips_truth(clouds, top)
  list(filtration = filtration, top = top, truth = function(weights) {
    bars <- below_threshold(small(weights), threshold)
    bars[rep(seq_len(nrow(bars)), places), , drop = FALSE]
  })
}

large_graphs_hold <- function() {
  case <- large_case(random_base(c("line", "loop", "square", "triangle", "triangle")))
  count_wrong(case, pd_bundle(case$filtration, case$top), 3) == 0
}

shape_points <- function(shape, count) {
  u <- stats::runif(count, 0, 2 * pi)
  v <- stats::runif(count, 0, 2 * pi)
  normal <- matrix(stats::rnorm(3 * count), count)
  switch(shape,
    ring = cbind(cos(u), sin(u), 0) + 0.1 * normal,
    sphere = normal / sqrt(rowSums(normal^2)),
    torus = cbind((2 + cos(v)) * cos(u), (2 + cos(v)) * sin(u), sin(v)) / 2,
    solid = matrix(stats::runif(3 * count, -1, 1), count)
  )
}
