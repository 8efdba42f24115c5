# Values as they are shown in messages.

describe <- function(x) {
  if (is.atomic(x) && length(x) == 1 && !is.object(x) && !is.array(x)) {
    return(deparse(x))
  }
  class <- if (is.array(x) && !is.object(x)) paste(typeof(x), class(x)[1]) else class(x)[1]
  if (is.null(x)) "NULL" else paste0("<", class, "> of length ", length(x))
}

# UTF-8, with bytes from a file in some other encoding shown by their codes.
readable <- function(text) {
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

quoted <- function(name) {
  paste0("`", readable(name), "`")
}

format_bytes <- function(bytes) {
  units <- c("bytes", "kB", "MB", "GB", "TB", "PB")
  power <- max(0, min(floor(log10(bytes) / 3), length(units) - 1))
  paste(format(signif(bytes / 1000^power, 2)), units[power + 1])
}

format_count <- function(count) {
  format(count, big.mark = ",", scientific = any(count >= 1e15), trim = TRUE)
}

counted <- function(count, one, many = paste0(one, "s")) {
  paste(format_count(count), if (count == 1) one else many)
}

format_simplex <- function(vertices) {
  paste0("(", paste(vertices, collapse = ", "), ")")
}

axis_names <- function(count) {
  if (count <= 3) c("x", "y", "z")[seq_len(count)] else paste0("x", seq_len(count))
}

level_sets <- function(filtration) {
  if (filtration$superlevel) "superlevel sets" else "sublevel sets"
}
