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

# Rips filtrations interpolate the distance between each two individuals. If the distances at the
# two ends of base edges are uncorrelated, the rows are probably not the same individuals.
warn_of_unrelated_clouds <- function(filtration) {
  cells <- filtration$base$cells
  if (filtration$size < 10 || is_deferred(filtration) || base_dimension(filtration$base) == 0) {
    return()
  }
  rows <- unique(round(seq(1, nrow(cells), length.out = 8)))
  edges <- cbind(as.vector(cells[rows, -ncol(cells)]), as.vector(cells[rows, -1]))
  chosen <- unique(round(seq(1, filtration$size, length.out = 50)))
  correlation <- apply(edges, 1, function(edge) {
    both <- vapply(
      filtration$fibers[edge], some_distances, double(choose(length(chosen), 2)), chosen,
      filtration$size
    )
    both <- both[is.finite(rowSums(both)), , drop = FALSE]
    if (nrow(both) >= 45) suppressWarnings(stats::cor(both / max(both))[1, 2]) else NA
  })
  unrelated <- which(correlation < 0.25)
  if (length(unrelated) >= nrow(edges) / 4) {
    warn(
      "The clouds at {vertex_label(filtration$base, edges[unrelated[1], 1])} and
       {vertex_label(filtration$base, edges[unrelated[1], 2])} look unrelated, so their rows may not
       correspond. Diagrams between base vertices, and means, then describe no real data.",
      i = "For independent samples use {.fn fibered_dtm} or {.fn fibered_kde}, which need no
           correspondence, or make the axis an {.fn axis_discrete}. For individuals that move far,
           use a finer base.",
      kind = "unrelated"
    )
  }
}

# Those between some of the points of a Rips fiber, in the order of dist().
some_distances <- function(fiber, chosen, size) {
  if (is.matrix(fiber)) {
    return(as.vector(stats::dist(fiber[chosen, , drop = FALSE])))
  }
  pairs <- utils::combn(chosen, 2) - 1
  if (length(fiber) != choose(size, 2)) {
    return(rep(NA_real_, ncol(pairs)))
  }
  fiber[pairs[1, ] * (2 * size - pairs[1, ] - 1) / 2 + pairs[2, ] - pairs[1, ]]
}
