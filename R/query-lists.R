# Summaries take one bundle, or a list of bundles over one base.

is_bundle_list <- function(x) {
  is.list(x) && !is.object(x)
}

check_several <- function(bundles) {
  if (!is_bundle_list(bundles) || length(bundles) < 2) {
    fail("{.arg bundles} must be a list of two or more bundles, not {describe(bundles)}.")
  }
}

element_name <- function(bundles, i, arg) {
  name <- rlang::names2(bundles)[i]
  paste0(arg, "[[", if (nzchar(name)) encodeString(readable(name), quote = "\"") else i, "]]")
}

# A request for each bundle.
bundle_requests <- function(bundles, dimension, min_persistence, infinite, quick = FALSE,
                            arg = "bundle") {
  if (!is_bundle_list(bundles)) {
    return(list(bundle_request(bundles, dimension, min_persistence, quick, infinite)))
  }
  if (length(bundles) == 0) {
    fail("{.arg {arg}} is an empty list.")
  }
  lapply(seq_along(bundles), function(i) {
    name <- element_name(bundles, i, arg)
    check_bundle(bundles[[i]], name)
    check_alike(bundles[[i]], bundles[[1]], dimension, name, element_name(bundles, 1, arg))
    bundle_request(bundles[[i]], dimension, min_persistence, TRUE, infinite)
  })
}

check_alike <- function(bundle, first, dimension, name, first_name) {
  own <- bundle$filtration
  model <- first$filtration
  if (!is_same_base(own$base, model$base)) {
    fail(
      "{.code {name}} has another base than {.code {first_name}}.",
      i = "Its base is {base_extent(own$base)} ({base_size(own$base)}).",
      i = "That of the first is {base_extent(model$base)} ({base_size(model$base)})."
    )
  }
  if (own$superlevel != model$superlevel) {
    fail(
      "{.code {name}} is of {level_sets(own)}, but {.code {first_name}} is of {level_sets(model)}."
    )
  }
  if (!identical(own[["unit"]], model[["unit"]])) {
    fail(
      "{.code {name}} has its births and deaths in another unit than {.code {first_name}}.",
      i = "Build all from data in one unit."
    )
  }
  top <- nrow(bundle$trees) - 1
  lacks <- is.numeric(dimension) && isTRUE(any(dimension > top))
  if (if (is.null(dimension)) top != nrow(first$trees) - 1 else lacks) {
    fail(
      "{.code {name}} stops at degree {top}, and the list must have its degrees in common.",
      i = "Give a {.arg dimension} that all have, or build all with one {.arg max_dimension}."
    )
  }
}

# The table of one bundle, or those of a list one below another.
each_bundle <- function(bundles, requests, table_of) {
  if (!is_bundle_list(bundles)) {
    return(table_of(requests[[1]]))
  }
  check_free_names(requests[[1]]$bundle$filtration$base, "bundle")
  tables <- over_requests(requests, table_of)
  names <- rlang::names2(bundles)
  ids <- if (all(nzchar(names)) && !anyDuplicated(names)) factor(names, names) else seq_along(names)
  new_table(c(list(bundle = rep(ids, vapply(tables, nrow, integer(1)))), bind_tables(tables)))
}

over_requests <- function(requests, answer) {
  report <- interactive_reporter("Summarising", length(requests), "bundles")
  held <- 0
  lapply(seq_along(requests), function(i) {
    result <- answer(requests[[i]])
    held <<- held + 8 * sum(lengths(result))
    expect_memory(2 * held * length(requests) / i, "Ask for fewer points or levels at a time.")
    report(i)
    result
  })
}
