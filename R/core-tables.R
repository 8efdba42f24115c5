# Plain data frames, and operations on the rows of matrices.

new_table <- function(columns) {
  attributes(columns) <- list(
    names = names(columns),
    class = "data.frame",
    row.names = .set_row_names(length(columns[[1]]))
  )
  columns
}

# The rows of some data frames with the same columns. Far quicker than rbind().
bind_tables <- function(tables) {
  if (length(tables) == 1) {
    return(tables[[1]])
  }
  columns <- lapply(seq_along(tables[[1]]), function(j) do.call(c, lapply(unname(tables), `[[`, j)))
  new_table(stats::setNames(columns, names(tables[[1]])))
}

# A plain list of the columns of any data frame or matrix.
table_columns <- function(x) {
  if (is.data.frame(x)) {
    return(.subset(x, seq_along(x)))
  }
  load_class_package(x)
  stats::setNames(lapply(seq_len(ncol(x)), function(j) unname(x[, j])), colnames(x))
}

# For each row of a matrix, its rank among the distinct rows. The last column counts most.
row_ranks <- function(x) {
  if (nrow(x) == 0) {
    return(integer())
  }
  sorted <- do.call(order, c(rev(unname(table_columns(x))), method = "radix"))
  changed <- rowSums(x[sorted[-1], , drop = FALSE] != x[sorted[-nrow(x)], , drop = FALSE]) > 0
  ranks <- integer(nrow(x))
  ranks[sorted] <- cumsum(c(TRUE, changed))
  ranks
}

match_rows <- function(x, table) {
  ranks <- row_ranks(rbind(table, x))
  match(ranks[nrow(table) + seq_len(nrow(x))], ranks[seq_len(nrow(table))])
}

distinct_rows <- function(x) {
  ranks <- row_ranks(x)
  x[match(seq_len(max(ranks, 0)), ranks), , drop = FALSE]
}

sort_within_rows <- function(x) {
  matrix(x[order(row(x), x, method = "radix")], nrow(x), ncol(x), byrow = TRUE)
}

# In lexicographic order, one in each row.
permutations <- function(count) {
  if (count == 1) {
    return(matrix(1L))
  }
  rest <- permutations(count - 1)
  do.call(rbind, lapply(seq_len(count), function(first) cbind(first, rest + (rest >= first))))
}

unit_rows <- function(x) {
  x <- x / do.call(pmax, table_columns(abs(x)))
  x / sqrt(rowSums(x^2))
}

joined <- function(parts, name) {
  unlist(lapply(parts, `[[`, name), use.names = FALSE)
}
