# Data for each base vertex, from a list or a function.

# Data per base vertex, with its first element at hand. A function is called once per vertex.
per_vertex <- function(data, base, arg, columns = FALSE) {
  check_base(base)
  count <- vertex_count(base)
  if (columns && is.matrix(data) && !is.list(data)) {
    data <- lapply(table_columns(data), stats::setNames, rownames(data))
  }
  if (!is.function(data) && (!is.list(data) || (is.data.frame(data) && !columns))) {
    fail(
      "{.arg {arg}} must be a function, or a list with an element for each base vertex, not
       {describe(data)}.",
      i = if (length(dim(data)) > 2) "{.fn asplit} makes a list of the slices of an array."
    )
  }
  if (!is.function(data) && length(data) != count) {
    fail(
      "{.arg {arg}} has data for {length(data)} base vert{?ex/ices}, but the base has {count}.",
      i = "{.code as.data.frame(base)} lists the vertices in order."
    )
  }
  if (!is.function(data) && !is.null(names(data))) {
    data <- .subset(data, order_by_names(names(data), base, arg))
  }
  source <- list(data = data, base = base, arg = arg)
  source["first"] <- list(value_at(source, 1L))
  source
}

value_at <- function(source, vertex) {
  if (vertex == 1L && "first" %in% names(source)) {
    return(source$first)
  }
  if (!is.function(source$data)) {
    return(source$data[[vertex]])
  }
  withCallingHandlers(
    do.call(source$data, as_parameters(source$base$vertices[vertex, , drop = FALSE], source$base)),
    error = function(cause) {
      fail("{place_of(source, vertex)} could not be computed.", parent = cause)
    }
  )
}

place_of <- function(source, vertex) {
  where <- if (is.null(source$between)) {
    vertex_label(source$base, vertex)
  } else {
    format_setting(source$base$vertices[vertex, ], source$base)
  }
  paste(quoted(source$arg), "at", where)
}
