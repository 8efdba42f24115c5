# Every error of the package is raised here, with the class "pdbundle_error" and one that names
# its kind: "input", "outside", "limit", "damaged", "package" or "worker".
fail <- function(..., kind = "input", parent = NULL, .envir = parent.frame()) {
  cli::cli_abort(
    c(...),
    class = c(paste0("pdbundle_error_", kind), "pdbundle_error"),
    call = user_call(),
    parent = parent,
    .envir = .envir
  )
}

# The outermost call of an exported function among the callers. A lazy argument has its own
# callers, so in a pipe this is the step that failed.
user_call <- function() {
  package <- topenv()
  exported <- mget(getNamespaceExports(package), envir = package, ifnotfound = list(NULL))
  parents <- sys.parents()
  found <- NULL
  frame <- sys.nframe()
  while (frame > 0) {
    name <- names(Filter(function(f) identical(f, sys.function(frame)), exported))
    if (length(name) > 0) {
      # do.call() puts whole functions and data in a call, which would fill the screen.
      found <- if (is.function(sys.call(frame)[[1]])) call(name[1]) else sys.call(frame)
    }
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  found
}

fail_damaged <- function() {
  fail(
    "This object is damaged: what it holds does not fit its format.",
    i = "Build it again, or restore it from a good copy.",
    kind = "damaged"
  )
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail(
      "{purpose} needs the package {.pkg {package}}.",
      i = "Install it with {.code install.packages(\"{package}\")}.",
      kind = "package"
    )
  }
}

format_bytes <- function(bytes) {
  units <- c("bytes", "kB", "MB", "GB", "TB", "PB")
  power <- max(0, min(floor(log10(bytes) / 3), length(units) - 1))
  paste(format(signif(bytes / 1000^power, 2)), units[power + 1])
}

format_count <- function(count) {
  format(count, big.mark = ",", scientific = any(count >= 1e15), trim = TRUE)
}

fail_over_limit <- function(bytes, advice) {
  fail(
    "This needs an estimated {format_bytes(bytes)} of memory or more, and the limit is
     {format_bytes(memory_limit())}.",
    i = advice,
    i = "Or raise the limit, in bytes, with {.code options(pdbundle.memory_limit = )}.",
    kind = "limit"
  )
}

expect_memory <- function(bytes, advice) {
  if (bytes > memory_limit()) {
    fail_over_limit(bytes, advice)
  }
}
