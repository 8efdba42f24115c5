# The textbook computation of one diagram. It shares nothing with the package.

# A complex here is a list of `cells`, each a vector of vertices, with `dimension` and `faces`.
simplicial <- function(simplices) {
  keys <- vapply(simplices, function(s) paste(sort(s), collapse = " "), "")
  faces <- lapply(simplices, function(s) {
    if (length(s) == 1) {
      return(integer())
    }
    match(vapply(seq_along(s), function(i) paste(sort(s[-i]), collapse = " "), ""), keys)
  })
  list(cells = simplices, dimension = lengths(simplices) - 1L, faces = faces)
}

with_faces <- function(simplices) {
  subsets <- function(s) {
    unlist(lapply(seq_along(s), function(size) {
      utils::combn(length(s), size, function(i) as.integer(sort(s[i])), simplify = FALSE)
    }), recursive = FALSE)
  }
  unique(unlist(lapply(simplices, subsets), recursive = FALSE))
}

all_simplices <- function(points, size) {
  unlist(lapply(seq_len(min(size, points)), function(k) {
    utils::combn(points, k, simplify = FALSE)
  }), recursive = FALSE)
}

# Cubes have doubled coordinates, which are odd along the axes that they span.
cubical <- function(extent) {
  doubled <- as.matrix(expand.grid(lapply(extent, function(n) 0:(2 * n - 2))))
  step <- cumprod(c(1, 2 * extent - 1))[seq_along(extent)]
  pixel_step <- cumprod(c(1, extent))[seq_along(extent)]
  cubes <- seq_len(nrow(doubled))
  list(
    cells = lapply(cubes, function(i) {
      pixels <- 1
      for (axis in seq_along(extent)) {
        along <- unique(c(floor(doubled[i, axis] / 2), ceiling(doubled[i, axis] / 2)))
        pixels <- as.vector(outer(pixels, along * pixel_step[axis], "+"))
      }
      pixels
    }),
    dimension = as.integer(rowSums(doubled %% 2)),
    faces = lapply(cubes, function(i) i + as.vector(outer(c(-1, 1), step[doubled[i, ] %% 2 == 1])))
  )
}

# Ties break by dimension and then by number. Cells of value NA are left out.
plain_pairs <- function(complex, values) {
  sorted <- order(values, complex$dimension, na.last = NA)
  position <- match(seq_along(values), sorted)
  owner <- integer(length(sorted))
  reduced <- vector("list", length(sorted))
  for (j in seq_along(sorted)) {
    column <- position[complex$faces[[sorted[j]]]]
    while (length(column) > 0 && owner[max(column)] > 0) {
      other <- reduced[[owner[max(column)]]]
      column <- c(column[!column %in% other], other[!other %in% column])
    }
    if (length(column) > 0) {
      owner[max(column)] <- j
      reduced[[j]] <- column
    }
  }
  born <- which(lengths(reduced) == 0)
  cbind(birth = sorted[born], death = sorted[replace(owner, owner == 0, NA)[born]])
}

plain_diagram <- function(complex, values, top = Inf) {
  pairs <- plain_pairs(complex, values)
  bars <- cbind(complex$dimension[pairs[, 1]], values[pairs[, 1]], values[pairs[, 2]])
  bars[is.na(bars)] <- Inf
  bars[bars[, 1] <= top & bars[, 3] > bars[, 2], , drop = FALSE]
}

# Rows of dimension, birth and death in a fixed order, without bars that rounding may have made.
tidy_bars <- function(bars, noise = 1e-9) {
  if (is.data.frame(bars)) {
    bars <- cbind(bars[[1]], bars[[2]], bars[[3]])
  }
  bars <- unname(bars[abs(bars[, 3] - bars[, 2]) > noise, , drop = FALSE])
  bars[order(bars[, 1], round(bars[, 2] + pi, 7), round(bars[, 3] + pi, 7)), , drop = FALSE]
}

same_bars <- function(a, b, tolerance = 1e-9) {
  a <- tidy_bars(a, tolerance)
  b <- tidy_bars(b, tolerance)
  nrow(a) == nrow(b) && all(a == b | abs(a - b) <= tolerance)
}

expect_bars <- function(actual, expected, tolerance = 1e-9) {
  testthat::expect_equal(
    tidy_bars(actual, tolerance), tidy_bars(expected, tolerance),
    tolerance = tolerance
  )
}
