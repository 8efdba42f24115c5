# Distances between diagrams by brute force. A diagram here is a matrix of births and deaths.

# Tries every assignment, through the best cost of each set of points of `b` that may be used up.
plain_distance <- function(a, b, p) {
  ends <- lapply(list(a, b), function(bars) sort(bars[is.infinite(bars[, 2]), 1]))
  if (length(ends[[1]]) != length(ends[[2]])) {
    return(Inf)
  }
  a <- a[is.finite(a[, 2]), , drop = FALSE]
  b <- b[is.finite(b[, 2]), , drop = FALSE]
  if (nrow(b) > nrow(a)) {
    return(plain_distance(
      rbind(b, cbind(ends[[2]], ends[[2]] + Inf)), rbind(a, cbind(ends[[1]], ends[[1]] + Inf)), p
    ))
  }
  add <- if (p == Inf) pmax else function(total, cost) total + cost^p
  sets <- seq_len(2^nrow(b)) - 1
  has <- function(j) sets %/% 2^(j - 1) %% 2 == 1
  best <- ifelse(sets == 0, 0, Inf)
  for (i in seq_len(nrow(a))) {
    before <- best
    best <- add(before, abs(a[i, 2] - a[i, 1]) / 2)
    for (j in seq_len(nrow(b))) {
      best[has(j)] <- pmin(best[has(j)], add(before[!has(j)], max(abs(a[i, ] - b[j, ]))))
    }
  }
  for (j in seq_len(nrow(b))) {
    best[!has(j)] <- add(best[!has(j)], abs(b[j, 2] - b[j, 1]) / 2)
  }
  total <- Reduce(add, abs(ends[[1]] - ends[[2]]), min(best))
  if (p == Inf) total else total^(1 / p)
}

# The core's distance between two such matrices.
core_distance <- function(a, b, p, ...) {
  lists <- lapply(list(a, b), function(x) list(birth = x[, 1], death = x[, 2], count = nrow(x)))
  asNamespace("pdbundle")$diagram_distances(lists, 1L, 2L, p, ...)
}

random_diagram <- function(count, ties = stats::runif(1) < 0.5) {
  values <- random_values(count, 2, ties)
  cbind(values[, 1], values[, 1] + values[, 2] + if (ties) 1 else 0)
}
