# The ids of individuals, and what to do about those that are not always present.

# Numbers or strings. 64-bit integers become strings, which keep all their digits.
read_ids <- function(column, rows, what) {
  if (!is.atomic(column) || NCOL(column) > 1) {
    fail("{what} must be a vector of ids, not {describe(column)}.")
  }
  blank <- which(is_blank(column)[rows])
  if (length(blank) > 0) {
    fail("{what} is empty in row {rows[blank[1]]}.")
  }
  if (inherits(column, "haven_labelled")) {
    column <- as.vector(unclass(column))
  }
  if (is.numeric(column) && !inherits(column, "integer64")) {
    return(as.vector(read_numbers(column, what, unit_of(column)))[rows])
  }
  check_id_spaces(readable(as.character(column))[rows], rows, what)
}

check_id_spaces <- function(ids, rows, what) {
  first <- which(!duplicated(ids))
  trimmed <- if (is.character(ids)) trimws(ids[first])
  alike <- first[trimmed %in% trimmed[anyDuplicated(trimmed)]]
  if (length(alike) > 0) {
    fail(
      "{what} has ids that differ only in spaces: {.val {ids[alike]}}, in rows {rows[alike]}.",
      i = "Remove the spaces with {.fn trimws}, or {.code read.csv(strip.white = TRUE)}."
    )
  }
  ids
}

# The distinct ids in the order in which individuals are numbered.
sorted_ids <- function(ids, numbers = FALSE) {
  ids <- unique(ids)
  ids[order(if (numbers) as.double(ids) else ids, ids, method = "radix")]
}

# Which individuals stay, given a matrix of who is present (in rows) at each base vertex.
settle_missing <- function(present, labels, base, missing) {
  complete <- rowSums(present) == ncol(present)
  if (all(complete)) {
    return(seq_along(complete))
  }
  typo <- describe_mistyped_id(present, labels, base)
  if (missing == "error" || (missing == "drop" && !any(complete))) {
    gap <- arrayInd(which(!present)[1], dim(present)) # nolint: object_usage_linter.
    fail(
      "Individual {.val {labels[gap[1]]}} is missing at {vertex_label(base, gap[2])}.",
      i = if (!is.null(typo)) "{typo}",
      i = "Of {length(complete)} individual{?s}, {sum(complete)} {?is/are} present everywhere.",
      i = if (any(complete)) "{.code missing = \"drop\"} keeps only those.",
      i = "{.code missing = \"absent\"}, with a {.arg threshold}, lets individuals come and go.",
      i = "Or remove the parameter settings that have gaps."
    )
  }
  if (!is.null(typo)) {
    warn(
      "{typo}",
      i = "They count as two individuals. If they are one, give them one id.",
      kind = "id"
    )
  }
  if (missing == "absent") {
    return(seq_along(complete))
  }
  cli::cli_inform(
    "Dropped {sum(!complete)} of {length(complete)} individuals that {?is/are} missing somewhere:
     {.val {labels[!complete]}}.",
    class = "pdbundle_message_dropped"
  )
  which(complete)
}

# A sentence on the first two ids that look like one, or NULL. They are never present together.
describe_mistyped_id <- function(present, labels, base) {
  count <- rowSums(present)
  text <- if (is.numeric(labels)) format(labels, scientific = FALSE, trim = TRUE) else labels
  gappy <- which(count > 0 & count < ncol(present))
  pairs <- rbind(ids_spelled_alike(text, gappy), ids_one_slip_apart(text, gappy, present))
  for (i in seq_len(NROW(pairs))) {
    pair <- pairs[i, order(count[pairs[i, ]])]
    if (!any(present[pair[1], ] & present[pair[2], ])) {
      return(paste0(
        "The id \"", text[pair[1]], "\" at ", vertex_label(base, which(present[pair[1], ])[1]),
        " may be \"", text[pair[2]], "\" mistyped: the two are never present together."
      ))
    }
  }
}

# Pairs that differ only in case, punctuation or leading zeros.
ids_spelled_alike <- function(text, among) {
  spaced <- gsub("(?<=[0-9])[[:punct:][:space:]]+(?=[0-9])", "\r", text[among], perl = TRUE)
  plain <- gsub("[[:punct:] \t]|(?<![0-9])0+(?=[0-9])", "", tolower(spaced), perl = TRUE)
  again <- which(duplicated(plain))
  cbind(among[match(plain[again], plain)], among[again])
}

# Pairs of a rare id and a usual one that differ by one character, or by two that are exchanged.
# Serial numbers and initials are that close by design, so there the rare one must fill all the
# other's gaps, away from the first and the last base vertex.
ids_one_slip_apart <- function(text, among, present) {
  count <- rowSums(present)
  rare <- utils::head(among[count[among] <= max(1, max(count) / 10)], 1e6 / max(length(among), 1))
  if (length(rare) == 0) {
    return(NULL)
  }
  edits <- utils::adist(text[rare], text[among], ignore.case = TRUE)
  near <- which(edits <= 2 & outer(count[rare], count[among], "<"), arr.ind = TRUE)
  a <- rare[near[, 1]]
  b <- among[near[, 2]]
  sorted <- function(id) {
    vapply(strsplit(tolower(text[id]), ""), function(x) paste(sort(x), collapse = ""), "")
  }
  letters <- gsub("[0-9]", "", text)
  serial <- letters[a] == letters[b] | pmax(nchar(letters[a]), nchar(letters[b])) < 3
  fills <- count[a] + count[b] == ncol(present) & present[b, 1] & present[b, ncol(present)]
  slip <- edits[near] == 1 | sorted(a) == sorted(b)
  cbind(a, b)[slip & count[a] <= pmax(1, count[b] / 10) & (!serial | fills), , drop = FALSE]
}
