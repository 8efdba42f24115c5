# Reading the columns of users' tables, and making the data frames that go back.

new_table <- function(columns) {
  attributes(columns) <- list(
    names = names(columns),
    class = "data.frame",
    row.names = .set_row_names(length(columns[[1]]))
  )
  columns
}

# A plain list of the columns of any data frame or matrix.
table_columns <- function(x) {
  if (is.data.frame(x)) {
    return(.subset(x, seq_along(x)))
  }
  load_class_package(x)
  stats::setNames(lapply(seq_len(ncol(x)), function(j) unname(x[, j])), colnames(x))
}

is_blank <- function(column) {
  missing <- is_missing(column)
  if (is.character(column) || is.factor(column)) {
    text <- if (is.factor(column)) as.character(column) else unclass(column)
    return(missing | grepl("^[ \t]*$", text, useBytes = TRUE))
  }
  if (is.null(dim(missing))) missing else rowSums(!missing) == 0
}

# Spreadsheets leave rows with nothing in them. This gives the numbers of the others.
filled_rows <- function(columns) {
  empty <- TRUE
  for (column in columns) {
    empty <- empty & is_blank(column)
    if (!any(empty)) {
      break
    }
  }
  which(!empty)
}

pick_columns <- function(columns, wanted, arg, what = quoted(arg)) {
  have <- names(columns)
  absent <- wanted[!wanted %in% have]
  if (length(absent) > 0) {
    fail(
      "{what} has no column {.val {absent[1]}}.",
      i = if (length(have) > 0) "Its columns are {.val {readable(have)}}." else "It has no names.",
      i = misread_advice(readable(as.character(have)), absent[1])
    )
  }
  repeated <- if (anyDuplicated(have)) intersect(wanted, have[duplicated(have)])
  if (length(repeated) > 0) {
    fail("{what} has more than one column {.val {repeated[1]}}.")
  }
  columns[wanted]
}

misread_advice <- function(have, name) {
  if (tolower(name) %in% tolower(have)) {
    "Upper and lower case must match."
  } else if (length(have) == 1 && grepl(name, have, fixed = TRUE) && grepl("[.;\t]", have)) {
    "One column holds them all: the file has another separator. Try {.fn read.csv2}, or {.arg sep}."
  } else if (any(grepl("^(X\\.U\\.FEFF\\.|X\\.\\.\\.|\u00ef\\.\\.|\ufeff)", have))) {
    "The file starts with a byte-order mark: read it with {.code fileEncoding = \"UTF-8-BOM\"}."
  } else if (any(grepl("^X(\\.[0-9]+)?$", have[-1]))) {
    "If the file has a title above its header, pass over it with {.code read.csv(skip = )}."
  }
}

row_place <- function(rows) {
  function(i) paste("row", rows[(i - 1) %% length(rows) + 1])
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
