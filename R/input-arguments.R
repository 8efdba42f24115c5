# Checks of simple arguments. Each returns the value in the type that the core expects.

# The core needs the difference of any two values to be finite.
value_limit <- 1e307

check_flag <- function(x, arg) {
  if (!rlang::is_bool(x)) {
    fail("{.arg {arg}} must be TRUE or FALSE, not {describe(x)}.")
  }
  as.vector(x)
}

check_number <- function(x, arg, least = 0, infinite = FALSE, unit = NULL) {
  if (is.object(x) && is.numeric(x)) {
    x <- read_numbers(x, quoted(arg), unit)
  }
  sound <- is.numeric(x) && length(x) == 1 && !is.na(x) && x >= least
  if (!sound || (x > value_limit && !(infinite && x == Inf))) {
    fail("{.arg {arg}} must be one number, {least} or more, not {describe(x)}.")
  }
  as.double(x)
}

is_whole <- function(x, least, most = .Machine$integer.max) {
  !is.na(x) & x >= least & x <= most & x == trunc(x)
}

check_whole <- function(x, arg, least = 0, most = .Machine$integer.max) {
  if (is.object(x) && is.numeric(x)) {
    x <- read_numbers(x, quoted(arg))
  }
  if (!is.numeric(x) || length(x) != 1 || !is_whole(x, least, most)) {
    range <- if (most < .Machine$integer.max) "from {least} to {most}" else "{least} or more"
    fail(paste0("{.arg {arg}} must be one whole number, ", range, ", not {describe(x)}."))
  }
  as.integer(x)
}

check_choice <- function(x, choices, arg) {
  if (identical(x, choices)) {
    return(choices[1])
  }
  if (!rlang::is_string(x) || !x %in% choices) {
    fail("{.arg {arg}} must be {.or {.val {choices}}}, not {describe(x)}.")
  }
  as.vector(x)
}

check_no_dots <- function(...) {
  if (...length() > 0) {
    name <- rlang::names2(rlang::enexprs(...))[1]
    fail(if (nzchar(name)) "There is no argument {.arg {name}}." else "An argument needs its name.")
  }
}

# `what` and `place()` are plain text: they may hold a user's names.
check_values <- function(x, what, place = function(i) paste("position", i)) {
  if (length(x) > 0 && (anyNA(x) || max(x) > value_limit || min(x) < -value_limit)) {
    i <- which(is.na(x) | abs(x) > value_limit)[1] # nolint: object_usage_linter.
    fail(
      "{what} has the value {format(x[[i]])} at {place(i)}.",
      i = "Values must be finite, and no larger in size than {value_limit}."
    )
  }
}

is_one_of <- function(x, choices) {
  is.character(x) && length(x) == 1 && match(x, choices, 0L) > 0L
}
