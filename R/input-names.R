# Matching by name: the elements of a list to the base vertices, and values to those of the first
# base vertex.

# The element of the data for each base vertex. Names that spell the vertices decide. Otherwise the
# data is taken in order, with a warning if its names suggest another.
order_by_names <- function(names, base, arg) {
  in_order <- seq_len(vertex_count(base))
  if (is.null(names) || anyNA(names) || !all(nzchar(names))) {
    return(in_order)
  }
  names <- readable(names)
  found <- match_vertex_labels(names, base)
  if (!is.null(found)) {
    return(found)
  }
  numbers <- numbers_in_names(names, names(base$types))
  base$vertices <- do.call(cbind, lapply(as_parameters(own_vertices(base), base), function(x) {
    if (is_label(x)) match(x, x) else as.double(x)
  }))
  # Names such as "image1" and "image2" may only count.
  counting <- identical(as.vector(numbers), as.double(in_order))
  found <- match_vertex_numbers(numbers, base)
  if (!is.null(found) && !counting) {
    return(found)
  }
  if (!is.null(found) && !identical(found, in_order) || names_disagree(numbers, base, counting)) {
    warn(
      "The names of {.arg {arg}} are not the values of the base's parameters, so its elements are
       taken in the order given: {.val {utils::head(names, 5)}}{if (length(names) > 5) ', ...'}.",
      i = "If that is the order of {.code as.data.frame(base)}, remove the names with {.fn unname}.
           If not, name each element by its parameter values, as {.fn split} does.",
      kind = "names"
    )
  }
  in_order
}

# The names that split() gives, with the parameters in any order; or those of weights.
match_vertex_labels <- function(names, base) {
  if (base$kind == "simplex" && setequal(names, names(base$types))) {
    return(match(names(base$types), names))
  }
  if (length(base$types) > base_dimension_limit) {
    return(NULL)
  }
  values <- lapply(unname(as_parameters(own_vertices(base), base)), as.character)
  orders <- permutations(length(values))
  for (separator in if (length(values) == 1) "" else c(".", "_", "-", " ", ",")) {
    spell <- function(axes, rows) {
      do.call(paste, c(lapply(values[axes], `[`, rows), sep = separator))
    }
    for (i in which(apply(orders, 1, spell, 1) %in% names)) {
      found <- match(spell(orders[i, ], TRUE), names)
      if (!anyNA(found) && !anyDuplicated(found)) {
        return(found)
      }
    }
  }
}

# The numbers that each name holds, in a row; NULL unless all hold equally many. Where the names
# hold those of the parameters too, the numbers are put in the parameters' order.
numbers_in_names <- function(names, parameters) {
  pattern <- "((?<![[:alnum:]])-)?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?"
  numbers <- regmatches(names, gregexpr(pattern, names, perl = TRUE))
  if (length(numbers[[1]]) == 0 || any(lengths(numbers) != length(numbers[[1]]))) {
    return(NULL)
  }
  numbers <- matrix(as.double(unlist(numbers)), length(names), byrow = TRUE)
  words <- regmatches(names[1], gregexpr("[[:alpha:]]+", names[1]))[[1]]
  words <- words[words %in% parameters]
  if (length(words) == ncol(numbers) && setequal(words, parameters)) {
    return(numbers[, match(parameters, words), drop = FALSE])
  }
  numbers[, apply(numbers, 2, function(x) any(x != x[1])), drop = FALSE]
}

match_vertex_numbers <- function(numbers, base) {
  if (identical(ncol(numbers), ncol(base$vertices))) {
    found <- match_rows(signif(base$vertices, 12), signif(numbers, 12))
    if (!anyNA(found) && !anyDuplicated(found)) found
  }
}

# Whether one number in each name runs against the base's order, or partly repeats its values.
names_disagree <- function(numbers, base, counting) {
  if (counting || !identical(ncol(numbers), 1L)) {
    return(FALSE)
  }
  if (ncol(base$vertices) > 1) {
    return(is.unsorted(numbers))
  }
  elsewhere <- numbers %in% base$vertices & numbers != base$vertices
  counts_on <- all(diff(numbers) == 1) && !is.unsorted(base$vertices)
  !identical(order(numbers), order(base$vertices)) || (any(elsewhere) && !counts_on)
}

# The names along each dimension of a vector or an array, or NULL if it has none.
value_names <- function(x) {
  names <- if (is.array(x)) unname(dimnames(x)) else if (is.atomic(x)) list(names(x))
  if (any(lengths(names) > 0)) names
}

# Reorders each dimension whose names are the wanted ones in another order.
align_names <- function(x, wanted) {
  given <- if (!is.null(wanted)) value_names(x)
  if (length(given) != length(wanted) || identical(given, wanted)) {
    return(x)
  }
  indices <- Map(function(given, wanted) {
    found <- match(wanted, given)
    same_set <- length(given) == length(wanted) && !anyNA(found) && !anyDuplicated(found)
    if (length(found) > 0 && same_set) found else TRUE
  }, given, wanted)
  do.call(`[`, c(list(x), indices, if (is.array(x)) list(drop = FALSE)))
}
