# Every call of the C core goes through here. `advice` says what to reduce if the job proves too
# large. `progress` is a function of the units done, NULL for a spinner, or FALSE for nothing.
call_core <- function(routine, arguments, advice = NULL, threads = default_threads(),
                      progress = NULL) {
  arguments$settings <- list(
    threads = threads, memory_limit = memory_limit(),
    progress = if (is.null(progress)) {
      lazy_spinner(environment())
    } else if (is.function(progress)) {
      progress
    },
    failing_allocation = test_hooks$allocation
  )
  # Each routine is registered, but R CMD check cannot follow one that comes as an argument.
  result <- do.call(.Call, list(quote(routine), quote(arguments)))
  if (inherits(result, "failure")) {
    fail_in_core(result$status, result$detail, advice)
  }
  result
}

# Tests set these, to make the core's nth allocation fail and to cut small input into tiles.
test_hooks <- list2env(list(allocation = NULL, tile_cells = 0L), parent = emptyenv())

fail_in_core <- function(status, detail, advice) {
  switch(status,
    over_limit = fail_over_limit(detail, advice),
    hopeless = fail_over_limit(
      detail,
      "The arrangement has too many polygons. The default, {.code method = \"split\"}, gives the
       same diagrams and cuts only where they need it."
    ),
    no_memory = fail(
      "The system refused a request for {format_bytes(detail)} of memory.",
      i = advice,
      kind = "limit"
    ),
    too_many = fail(
      "This needs to count to {format_count(detail)}, and R's integers stop at
       {format_count(.Machine$integer.max)}.",
      i = advice,
      kind = "limit"
    ),
    too_deep = fail(
      "The cuts of one base simplex nest too deeply.",
      i = "Use a finer base.",
      kind = "limit"
    ),
    path_outside = fail(
      "The path leaves the base between its rows {floor(detail) + 1} and {floor(detail) + 2}.",
      i = "Add rows that keep it inside. On a sphere, two rows in turn cannot be opposite.",
      kind = "outside"
    ),
    fail_damaged()
  )
}
