#' Filtrations of a changing network
#'
#' Gives the diagrams of a weighted network, such as a contact network, from a table of its edges at
#' each time or other setting. All nodes are there from level 0. An edge enters at its length, and
#' any nodes that are all joined to each other are filled in: that is the network's *flag complex*.
#' So bars of degree 0 show how groups merge, and bars of degree 1 show rings of four or more nodes
#' that have no shortcut.
#'
#' A strong tie should have a *small* length. For counts of contacts, use `1 / contacts`.
#'
#' The nodes are all that occur anywhere in the table. An edge that is not listed at a base vertex
#' has twice the threshold as its length there, so it fades in or out on the way from a vertex that
#' lists it. Time and memory grow with the edges, and not with the pairs of nodes.
#'
#' @param edges A data frame with a row for each edge and parameter setting. Edges have no
#'   direction.
#' @param base A base, whose vertices must include the settings of all rows. By default it is made
#'   from the columns in `params`, as in [fibered_rips()].
#' @param ends The names of the two columns that hold the ids of an edge's nodes.
#' @param weight The name of the column of lengths. A length of `Inf` is the same as no row.
#' @param params The names of the columns of parameters. With a `base`, they are its own.
#' @param threshold The greatest length of interest. A class born above it is left out, and one that
#'   is alive at it has death `Inf`. It must be finite unless the same edges are listed everywhere.
#' @inherit fibered_filtration return
#' @family filtrations
#' @export
#' @examples
#' # A ring of four, which a shortcut fills in on the second day
#' contacts <- data.frame(
#'   from = c("a", "b", "c", "d", "a", "b", "c", "d", "a"),
#'   to = c("b", "c", "d", "a", "b", "c", "d", "a", "c"),
#'   day = rep(1:2, 4:5),
#'   length = 1 / c(8, 5, 9, 4, 7, 5, 9, 6, 2)
#' )
#' network <- fibered_network(
#'   contacts,
#'   ends = c("from", "to"), weight = "length", params = "day", threshold = 1
#' )
#' bundle_diagrams(pd_bundle(network), dimension = 1)
fibered_network <- function(edges, base = NULL, ends, weight, params = NULL, threshold = Inf) {
  if (!is.data.frame(edges)) {
    fail("{.arg edges} must be a data frame with an edge in each row, not {describe(edges)}.")
  }
  roles <- list(
    ends = if (!missing(ends)) ends, weight = if (!missing(weight)) weight,
    params = table_parameters(params, base)
  )
  columns <- pick_roles(edges, roles, "edges")
  rows <- table_rows(edges, "edges")
  unit <- unit_of(columns[[weight]])
  listed <- read_edges(columns, rows, c(roles, list(unit = unit)), "`edges`")
  placed <- place_settings(columns[roles$params], rows, base, "edges")
  labels <- sorted_ids(
    c(listed$from, listed$to), all(vapply(columns[ends], is.numeric, logical(1)))
  )
  nodes <- edge_nodes(listed, labels)
  edge <- row_ranks(nodes)
  check_edges_distinct(listed, edge, placed$vertex, rows, "`edges`")
  finite <- listed$length < Inf
  edge <- cumsum(tabulate(edge[finite], max(edge)) > 0)[edge[finite]]
  distinct <- which(finite)[match(seq_len(max(edge, 0L)), edge)]
  threshold <- check_threshold(threshold, placed$base, unit)
  filtration <- new_filtration(
    "network", "edges", placed$base, length(labels),
    threshold = threshold, labels = labels, absent = absent_value(threshold), unit = unit,
    ends = t(nodes[distinct, , drop = FALSE]), columns = roles[c("ends", "weight")]
  )
  vertices <- seq_len(vertex_count(placed$base))
  by_vertex <- function(x) unname(split(x, factor(placed$vertex[finite], vertices)))
  fibers <- Map(function(edge, lengths, vertex) {
    network_fiber(filtration, edge, lengths, paste("`edges` at", vertex_label(placed$base, vertex)))
  }, by_vertex(edge), by_vertex(listed$length[finite]), vertices)
  set_fibers(filtration, fibers)
}
