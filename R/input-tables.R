# Reading the columns of users' tables.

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
