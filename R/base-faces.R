# The faces of base simplices, as the core's search for features takes them.

# For each simplex and each of its vertices: the number of the opposite `face`, which is -1 if no
# other simplex has it, and the places of the `face_vertices` in the order of their coordinates. A
# face at the end of a period is the one at its start.
base_faces <- function(base) {
  width <- ncol(base$cells)
  others <- vapply(seq_len(width), function(i) seq_len(width)[-i], integer(width - 1))
  local <- matrix(others, width - 1, length(base$cells))
  vertices <- t(base$cells)[as.vector(local) + width * ((as.vector(col(local)) - 1) %/% width)]
  points <- base$vertices[vertices, , drop = FALSE]
  for (j in axes_of_kind(base, "periodic")) {
    axis <- axis_of(base$types[[j]])
    at_end <- colSums(matrix(points[, j] >= axis$end, width - 1)) == width - 1
    points[rep(at_end, each = width - 1), j] <- axis$start
  }
  ranks <- row_ranks(points)
  sorted <- order(col(local), ranks)
  face <- row_ranks(t(matrix(ranks[sorted], width - 1)))
  alone <- tabulate(face)[face] == 1 | base_dimension(base) == 0
  list(face = replace(face, alone, -1L), face_vertices = local[sorted] - 1L)
}
