# Input that is taken for coordinates, and probably is something else.

# `names` are those of the columns, if they have any.
check_are_coordinates <- function(points, names, what, parameters) {
  if (nrow(points) > 1 && nrow(points) == ncol(points)) {
    check_square_matrix(points, what)
  }
  if (ncol(points) > 1 && length(names) == ncol(points)) {
    check_column_roles(points, names, what, parameters)
  }
}

check_square_matrix <- function(points, what) {
  known <- is.finite(points)
  rounding <- 1e-7 * max(abs(points[known]), 0)
  symmetric <- all(known == t(known)) && all(abs(points - t(points))[known] <= rounding)
  hollow <- any(diag(known)) && all(abs(diag(points)) <= rounding, na.rm = TRUE)
  advice <- "For distances, use {.fn as.dist}. For coordinates, use {.fn dist}."
  if (symmetric && hollow && sum(diag(known)) > 1) {
    fail(
      "{what} is square and symmetric with a zero diagonal, so it could be coordinates or
       distances.",
      i = advice
    )
  }
  distance_like <- hollow && nrow(points) > 3 && all(points[known] >= -rounding)
  if (nrow(points) > 2 && sum(known) > 1 && (symmetric || distance_like)) {
    warn(
      "{what} is square and {if (symmetric) 'symmetric' else 'has a zero diagonal'}, but is taken
       as coordinates, with a point in each row.",
      i = advice,
      i = if (!hollow) "Turn similarities into distances first, as in {.code as.dist(1 - cor(x))}.",
      kind = "coordinates"
    )
  }
}

id_name_pattern <- paste0(
  "^(?i:id|ids|index|row|name|label|tag|track|individual|animal|subject|particle|agent|group|",
  "frame|step|time|timestamp)$|^(?i:id)[._]|[._](?i:id)$|[a-z](ID|Id)$"
)

# A column is suspect by its name, or if it alone holds whole numbers, all different.
check_column_roles <- function(points, names, what, parameters) {
  whole <- colSums(points != trunc(points), na.rm = TRUE) == 0
  counter <- whole & sum(whole) == 1 & nrow(points) > 2 & ncol(points) > 2
  counter[counter] <- !anyDuplicated(points[, counter])
  axis_name <- grepl("^([xyz]|[xV][0-9]+|)$", names, useBytes = TRUE)
  named <- grepl(id_name_pattern, names, perl = TRUE, useBytes = TRUE) | names %in% parameters
  suspect <- readable(names[(named | counter) & !axis_name])
  if (length(suspect) > 0) {
    warn(
      "All columns of {what} are taken as coordinates, including {.val {suspect}}.",
      i = "Leave out the columns that are no coordinates. {.fn fibered_rips} also takes the names
           of those that are, in {.arg coords}, and of a column of ids, in {.arg id}.",
      kind = "columns"
    )
  }
}
