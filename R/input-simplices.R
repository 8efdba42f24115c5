# Simplicial complexes. A layer holds the simplices of one dimension, one in each column of:
# `vertices`, as users number them; `faces`, positions in the layer below; and `generators`,
# the positions in a fiber of the functions whose greatest is its value. The last two count from 0,
# for the core.

# Groups simplices by size. A group has the vertices as `given` and `sorted`, one simplex in each
# row, and the `number` of each in the input. `repeats` says what to do about a simplex that comes
# twice: "error", "drop" or "keep".
read_simplices <- function(simplices, arg = "simplices", repeats = "error") {
  if (is.matrix(simplices) || is.data.frame(simplices)) {
    rows <- numeric_matrix(simplices, quoted(arg))
    number <- filled_rows(table_columns(rows))
    sizes <- rep(ncol(rows), length(number))
    vertices <- as.vector(t(rows[number, , drop = FALSE]))
  } else if (is.list(simplices)) {
    number <- seq_along(simplices)
    sizes <- lengths(simplices)
    odd <- which(sizes == 0 | !vapply(simplices, is.numeric, logical(1)))[1]
    if (!is.na(odd)) {
      fail(
        "Simplex {odd} of {.arg {arg}} must be vertex numbers, not {describe(simplices[[odd]])}."
      )
    }
    classed <- vapply(simplices, is.object, logical(1))
    simplices[classed] <- lapply(simplices[classed], read_numbers, quoted(arg))
    vertices <- unlist(simplices, use.names = FALSE)
  } else {
    fail("{.arg {arg}} must be a list of vectors or a matrix, not {describe(simplices)}.")
  }
  if (length(vertices) == 0) {
    fail("{.arg {arg}} has no simplex.")
  }
  odd <- which(!is_whole(vertices, 1))[1]
  if (!is.na(odd)) {
    fail(
      "Simplex {rep(number, sizes)[odd]} of {.arg {arg}} has the vertex {vertices[odd]}.",
      i = "Vertices are whole numbers, counted from 1."
    )
  }
  lapply(sort(unique(sizes)), function(size) {
    given <- matrix(as.integer(vertices[rep(sizes == size, sizes)]), ncol = size, byrow = TRUE)
    new_group(given, number[sizes == size], arg, repeats)
  })
}

new_group <- function(given, number, arg, repeats) {
  sorted <- sort_within_rows(given)
  twice <- which(rowSums(sorted[, -1, drop = FALSE] == sorted[, -ncol(sorted), drop = FALSE]) > 0)
  if (length(twice) > 0) {
    fail("Simplex {number[twice[1]]} of {.arg {arg}} repeats a vertex: {given[twice[1], ]}.")
  }
  ranks <- row_ranks(sorted)
  again <- anyDuplicated(ranks)
  if (again > 0 && repeats == "error") {
    fail(
      "Simplex {number[again]} of {.arg {arg}}, with vertices {given[again, ]}, repeats simplex
       {number[match(ranks[again], ranks)]}."
    )
  }
  kept <- repeats == "keep" | !duplicated(ranks)
  list(
    given = given[kept, , drop = FALSE], sorted = sorted[kept, , drop = FALSE],
    number = number[kept]
  )
}

# A list whose element i is the group of size i, which may be empty.
by_size <- function(groups) {
  sizes <- vapply(groups, function(group) ncol(group$sorted), integer(1))
  lapply(seq_len(max(sizes)), function(size) {
    empty <- list(sorted = matrix(0L, 0, size), number = integer())
    if (size %in% sizes) groups[[match(size, sizes)]] else empty
  })
}

# The faces without the first vertex, then those without the second, and so on.
all_faces <- function(simplices) {
  do.call(rbind, lapply(seq_len(ncol(simplices)), function(i) simplices[, -i, drop = FALSE]))
}

new_layer <- function(simplices, faces, generators) {
  list(
    vertices = t(simplices),
    faces = matrix(faces - 1L, ncol = nrow(simplices), byrow = TRUE),
    generators = matrix(generators - 1L, ncol = nrow(simplices), byrow = TRUE)
  )
}

# The complex as given, each simplex its own function.
listed_complex <- function(groups) {
  groups <- by_size(groups)
  faces <- lapply(seq_along(groups), function(size) {
    if (size == 1) integer() else find_faces(groups[[size]], groups[[size - 1]])
  })
  Map(function(group, faces) new_layer(group$sorted, faces, group$number), groups, faces)
}

find_faces <- function(group, below) {
  wanted <- all_faces(group$sorted)
  faces <- match_rows(wanted, below$sorted)
  lost <- which(is.na(faces))[1]
  if (!is.na(lost)) {
    owner <- (lost - 1) %% nrow(group$sorted) + 1 # nolint: object_usage_linter.
    fail(
      "Simplex {group$number[owner]} of {.arg simplices}, {format_simplex(group$sorted[owner, ])},
       lacks its face {format_simplex(wanted[lost, ])}.",
      i = "Add every face, or let {.fn fibered_lower_star} add them."
    )
  }
  faces
}

# The complex with all faces added, and all vertices up to `count`. Its functions are its
# vertices, or with `by_simplex` its simplices, numbered layer by layer.
closed_complex <- function(groups, count, by_simplex = FALSE) {
  simplices <- lapply(by_size(groups), `[[`, "sorted")
  for (size in rev(seq_along(simplices)[-1])) {
    expect_memory(
      max(40 * size^2 * nrow(simplices[[size]]), 2^size * size * 12),
      "Use fewer or smaller simplices."
    )
    faces <- all_faces(simplices[[size]])
    simplices[[size - 1]] <- distinct_rows(rbind(simplices[[size - 1]], faces))
  }
  simplices[[1]] <- matrix(seq_len(count))
  before <- cumsum(c(0L, vapply(simplices, nrow, integer(1))))
  lapply(seq_along(simplices), function(size) {
    own <- simplices[[size]]
    faces <- if (size == 1) integer() else match_rows(all_faces(own), simplices[[size - 1]])
    new_layer(own, faces, if (by_simplex) before[size] + seq_len(nrow(own)) else own)
  })
}

highest_vertex <- function(groups) {
  max(vapply(groups, function(group) max(group$sorted), integer(1)))
}

count_simplices <- function(layers) {
  sum(vapply(layers, function(layer) ncol(layer$vertices), integer(1)))
}

simplex_columns <- function(vertices, labels = NULL) {
  size <- as.integer(rowSums(!is.na(vertices)))
  columns <- lapply(table_columns(vertices), function(x) if (is.null(labels)) x else labels[x])
  names(columns) <- paste0("vertex_", seq_along(columns))
  c(list(dimension = replace(size, size == 0L, NA) - 1L), columns)
}
