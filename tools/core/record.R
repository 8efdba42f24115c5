# Rscript tools/core/record.R <folder>
#
# Runs the property tests, and writes the calls that they make to the core, for replay.c and fuzz.c.

source("tools/packages.R")
folder <- normalizePath(commandArgs(trailingOnly = TRUE)[1])

# As read_object() in host.c takes it.
write_object <- function(x, file) {
  type <- c(logical = 10L, integer = 13L, double = 14L, character = 16L, list = 19L)[typeof(x)]
  writeBin(if (is.na(type)) c(0L, 0L) else c(unname(type), length(x)), file)
  if (is.na(type)) {
    return()
  }
  if (is.list(x)) {
    lapply(unclass(x), write_object, file)
  } else if (is.character(x)) {
    for (text in lapply(x, charToRaw)) {
      writeBin(c(9L, length(text) + 1L), file)
      writeBin(c(text, as.raw(0)), file)
    }
  } else {
    writeBin(as.vector(unclass(x)), file)
  }
  write_object(names(x), file)
  write_object(attr(x, "dim"), file)
}

write_calls <- function(calls, name) {
  file <- file(file.path(folder, name), "wb")
  on.exit(close(file))
  write_object(calls, file)
  message(name, ": ", length(calls), " calls")
}

calls <- list()
note <- function(routine, arguments, result) {
  if (!is.null(result) && !inherits(result, "failure")) {
    arguments$settings <- NULL
    size <- length(serialize(list(arguments, result), NULL))
    calls[[length(calls) + 1]] <<- list(routine = routine$name, arguments = arguments, size = size)
  }
}
invisible(suppressMessages(trace(
  "call_core",
  exit = bquote(.(note)(routine, arguments, returnValue())),
  where = asNamespace("pdbundle"), print = FALSE
)))
Sys.setenv(NOT_CRAN = "false")
files <- c(
  "split", "tiles", "arrangement", "bundle", "base", "batches", "polygons", "sheets", "vines",
  "statistics", "summaries", "slice", "swarm", "distance", "input-infinite", "threshold",
  "axes", "fibered-network", "fibered-estimate", "features", "cycles", "band", "lines",
  "large-clouds", "surfaces", "one-point"
)
testthat::test_dir(
  "tests/testthat",
  filter = paste0("^(", paste(files, collapse = "|"), ")$"),
  reporter = "silent", package = "pdbundle", load_package = "installed"
)

routine <- vapply(calls, `[[`, "", "routine")
size <- vapply(calls, `[[`, double(1), "size")
# Up to some number of the small calls of each routine, evenly spread.
sample_calls <- function(wanted, most, bytes = 10000) {
  each <- split(which(wanted & size < bytes), routine[wanted & size < bytes])
  calls[unlist(lapply(each, function(i) i[unique(round(seq(1, length(i), length.out = most)))]))]
}
write_calls(calls, "all")
write_calls(sample_calls(TRUE, 12, 6000), "small")
write_calls(sample_calls(routine == "build", 256, 5000), "builder")
others <- c(
  "build", "swarm", "distances", "hash", "estimate", "bootstrap", "cycles", "cubical_faces",
  "collapsed_faces", "edges_within"
)
write_calls(sample_calls(!routine %in% others, 40), "reader")
