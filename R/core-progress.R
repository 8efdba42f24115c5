# Progress bars. cli shows one only once its work has taken a while.

# Returns a function that takes the units done. The bar closes when the caller returns.
progress_reporter <- function(doing, total = NA, units = "", caller = parent.frame()) {
  force(caller)
  count <- if (is.na(total)) "{cli::pb_current}" else "{cli::pb_current} of {cli::pb_total}"
  format <- paste0(
    "{cli::pb_spin} ", doing, if (nzchar(units)) paste(":", count, units),
    if (!is.na(total)) " {cli::pb_bar}", " {cli::pb_elapsed}"
  )
  bar <- cli::cli_progress_bar(
    format = format, total = total, auto_terminate = FALSE, current = FALSE, .envir = caller
  )
  function(done) cli::cli_progress_update(id = bar, set = done, .envir = caller)
}

no_progress <- function(done) NULL

# The same, in an interactive session only.
interactive_reporter <- function(..., caller = parent.frame()) {
  if (rlang::is_interactive()) progress_reporter(..., caller = caller) else no_progress
}

# For any call of the core. Most are over before they report twice, and never make a bar.
lazy_spinner <- function(caller) {
  force(caller)
  reports <- 0
  report <- NULL
  function(done) {
    reports <<- reports + 1
    if (reports == 2) {
      report <<- interactive_reporter("Working", caller = caller)
    }
    if (reports >= 2) report(reports)
  }
}
