# The filtration of a network. Its `ends` are the nodes of each edge that is listed anywhere,
# counted from 0. A fiber has a column for each edge that is listed at its vertex: its number and
# its length.

# The ids at the ends of the edges in some rows of a table, and their lengths.
read_edges <- function(columns, rows, form, what) {
  label <- function(name) paste("Column", quoted(name), "of", what)
  ids <- lapply(form$ends, function(name) read_ids(columns[[name]], rows, label(name)))
  if (is.numeric(ids[[1]]) != is.numeric(ids[[2]])) {
    ids <- lapply(ids, function(x) {
      if (is.numeric(x)) format(x, scientific = FALSE, trim = TRUE) else x
    })
  }
  check_id_spaces(c(ids[[1]], ids[[2]]), c(rows, rows), what)
  loop <- which(ids[[1]] == ids[[2]])[1]
  if (!is.na(loop)) {
    fail(
      "Row {rows[loop]} of {what} joins {.val {ids[[1]][loop]}} to itself.",
      i = "Remove that row."
    )
  }
  lengths <- as.double(read_numbers(columns[[form$weight]], label(form$weight), form$unit))[rows]
  check_values(replace(lengths, which(lengths == Inf), 0), label(form$weight), row_place(rows))
  negative <- which(lengths < 0)[1]
  if (!is.na(negative)) {
    fail(
      "{label(form$weight)} has the negative length {lengths[negative]} in row {rows[negative]}."
    )
  }
  list(from = ids[[1]], to = ids[[2]], length = lengths)
}

edge_nodes <- function(edges, labels) {
  from <- match(edges$from, labels)
  to <- match(edges$to, labels)
  cbind(pmin(from, to), pmax(from, to)) - 1L
}

# `edge` and `vertex` number the edge and the base vertex of each row.
check_edges_distinct <- function(edges, edge, vertex, rows, what) {
  slot <- edge + as.double(max(edge, 0L)) * vertex
  again <- anyDuplicated(slot)
  if (again > 0) {
    fail(
      "Rows {rows[match(slot[again], slot)]} and {rows[again]} of {what} repeat the edge between
       {.val {edges$from[again]}} and {.val {edges$to[again]}}, at one setting of the parameters.",
      i = "An edge has no direction, and one length. Combine such rows, as with {.fn aggregate}, or
           add the column that tells them apart to {.arg params}."
    )
  }
}

network_fiber <- function(filtration, edge, lengths, what) {
  edge <- edge[lengths < Inf]
  if (filtration$threshold == Inf && length(edge) < ncol(filtration$ends)) {
    fail(
      "{what} lacks edges that are listed elsewhere.",
      i = "Give a finite {.arg threshold}, above which they can wait."
    )
  }
  rbind(as.double(sort(edge)) - 1, lengths[lengths < Inf][order(edge)])
}

read_network <- function(filtration, value, what) {
  if (!is.data.frame(value)) {
    fail("{what} must be a data frame of edges, not {describe(value)}.")
  }
  form <- c(filtration$columns, list(unit = filtration[["unit"]]))
  columns <- pick_columns(table_columns(value), c(form$ends, form$weight), what = what)
  rows <- filled_rows(columns)
  edges <- read_edges(columns, rows, form, what)
  nodes <- edge_nodes(edges, filtration$labels)
  edge <- match_rows(replace(nodes, is.na(nodes), -1L), t(filtration$ends))
  stray <- which(is.na(edge) & edges$length < Inf)[1]
  if (!is.na(stray)) {
    fail("Row {rows[stray]} of {what} has an edge that the network has at no base vertex.")
  }
  kept <- !is.na(edge)
  check_edges_distinct(lapply(edges, `[`, kept), edge[kept], 1L, rows[kept], what)
  network_fiber(filtration, edge[kept], edges$length[kept], what)
}

network_kind <- list(
  readers = list(edges = read_network),
  describe = function(filtration) {
    paste(
      "flag complexes of", counted(filtration$size, "node"), "and",
      counted(ncol(filtration$ends), "edge")
    )
  },
  advice = "Use a lower {.arg threshold} or {.arg max_dimension}.",
  is_sound = function(filtration) {
    is_sound_fiber <- function(fiber) {
      is.matrix(fiber) &&
        nrow(fiber) == 2 &&
        all(is_whole(fiber[1, ], 0, ncol(filtration$ends) - 1))
    }
    is_matrix_of(filtration[["ends"]], "integer") && nrow(filtration$ends) == 2 &&
      all(is_whole(filtration$ends, 0, filtration$size - 1)) &&
      rlang::is_scalar_double(filtration[["absent"]]) &&
      length(filtration[["labels"]]) == filtration$size &&
      all(vapply(filtration$fibers, is_sound_fiber, logical(1)))
  },
  masked_cells = function(fiber) integer(),
  fail_mask = function(filtration, cell, what) fail_damaged(),
  for_degree = function(filtration, degree) filtration,
  count_cells = function(bundle) bundle$filtration$size + ncol(bundle$filtration$ends),
  cell_columns = function(bundle, cell) {
    filtration <- bundle$filtration
    nodes <- cbind(rbind(seq_len(filtration$size), NA), filtration$ends + 1L)[, cell, drop = FALSE]
    list(from = filtration$labels[nodes[1, ]], to = filtration$labels[nodes[2, ]])
  },
  cell_values = function(bundle, filtration) {
    unlisted <- rep(c(0, filtration$absent), c(filtration$size, ncol(filtration$ends)))
    expect_memory(8 * length(unlisted) * length(filtration$fibers), "Use a smaller network.")
    lapply(filtration$fibers, function(fiber) {
      replace(unlisted, filtration$size + 1 + fiber[1, ], fiber[2, ])
    })
  },
  vertex_columns = function(here, vertex) {
    list(vertex = vertex, id = here$filtration$labels[vertex])
  },
  picture = function(here) network_picture(here),
  level_name = function(filtration) "edge length",
  for_blending = identity,
  as_fiber = function(filtration, values) {
    lengths <- values[-seq_len(filtration$size)]
    listed <- which(lengths != filtration$absent)
    rbind(listed - 1, lengths[listed])
  }
)
