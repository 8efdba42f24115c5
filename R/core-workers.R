# Running parts of a long computation in the workers of the future package.

# Keeps as many parts under way as there are workers, and hands each result to `finish()`.
# A part is sent as the name of one of the package's functions, and its arguments.
future_pool <- function(finish) {
  need_package("future", "The future backend")
  running <- list()
  collect <- function(at_most) {
    repeat {
      done <- vapply(running, function(job) from_worker(future::resolved(job$future)), logical(1))
      for (job in running[done]) {
        finish(job$group, from_worker(future::value(job$future)))
      }
      running <<- running[!done]
      if (length(running) <= at_most) {
        break
      }
      Sys.sleep(0.005)
    }
  }
  send <- function(group, name, arguments) {
    collect(at_most = future::nbrOfWorkers() - 1)
    task <- list(name = name, arguments = arguments, limit = memory_limit())
    started <- from_worker(future::future(worker_call(task), substitute = FALSE, globals = FALSE))
    running <<- c(running, list(list(group = group, future = started)))
  }
  list(send = send, wait = function() collect(at_most = 0))
}

# The data is part of the call, and no global, since future's limit on globals is set with its plan.
# A group is no larger than a chunk, unless one base simplex is, and then it must go whole.
worker_call <- function(task) {
  bquote({
    if (!requireNamespace("pdbundle", quietly = TRUE)) {
      stop("pdbundle is not installed where this worker runs.", call. = FALSE)
    }
    do.call(asNamespace("pdbundle")$run_task, .(list(task)))
  })
}

run_task <- function(task) {
  rlang::local_options(pdbundle.memory_limit = task$limit)
  do.call(task$name, task$arguments)
}

from_worker <- function(result) {
  withCallingHandlers(result, error = function(cause) {
    if (!inherits(cause, "pdbundle_error")) {
      lost <- "no longer alive|no process exists|(reading from|writing to) connection|interrupted"
      fail(
        if (!inherits(cause, "FutureError")) {
          "A worker could not build its part."
        } else if (grepl(lost, conditionMessage(cause))) {
          "A worker died, or could not be reached."
        } else {
          "The future package could not have a part built."
        },
        i = "In a build with {.arg checkpoint}, finished parts are kept, and a rerun builds only
             the rest.",
        kind = "worker", parent = cause
      )
    }
  })
}
