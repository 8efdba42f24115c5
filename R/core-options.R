# The package's options: the memory limit and the number of threads.

memory_limit <- function() {
  limit <- getOption("pdbundle.memory_limit")
  if (is.null(limit)) {
    return(8e9)
  }
  check_number(limit, "options(pdbundle.memory_limit)", least = 1, infinite = TRUE)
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

# The bytes of data from a function that are held at one time.
chunk_bytes <- function() {
  min(memory_limit() / 32, 2^28)
}

default_threads <- function() {
  check_threads(getOption("pdbundle.threads", 2L), "options(pdbundle.threads)")
}

check_threads <- function(threads, arg) {
  min(check_whole(threads, arg, least = 1), 256L)
}
