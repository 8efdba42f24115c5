# Building a bundle a group of base simplices at a time: for workers, for checkpoints, and for data
# that is computed as it is needed.

# Groups depend on the input alone, so a checkpoint serves any backend and any number of workers.
group_simplices <- function(filtration) {
  count <- nrow(filtration$base$cells)
  fiber_bytes <- 8 * max(lengths(filtration$fibers), 1)
  affordable <- floor(chunk_bytes() / (fiber_bytes * ncol(filtration$base$cells)))
  size <- max(1, min(ceiling(count / 64), affordable))
  unname(split(seq_len(count), (seq_len(count) - 1) %/% size))
}

# Returns a function that gives the filtration over each group in turn. It keeps a fiber that it
# has computed only until the last group that needs it.
group_reader <- function(filtration, groups) {
  cells <- filtration$base$cells
  vertices <- lapply(groups, function(group) unique(as.vector(cells[group, ])))
  last_use <- integer(length(filtration$fibers))
  last_use[unlist(vertices)] <- rep(seq_along(groups), lengths(vertices))
  function(i) {
    filtration <<- load_fibers(filtration, sort(vertices[[i]]))
    part <- restrict_filtration(filtration, groups[[i]])
    filtration$fibers[last_use == i] <<- list(NULL)
    part
  }
}

build_in_parts <- function(filtration, spec, execution) {
  groups <- group_simplices(filtration)
  next_input <- group_reader(filtration, groups)
  parts <- vector("list", length(groups))
  keys <- character(length(groups))
  report <- function(more = 0) {
    execution$progress(sum(lengths(groups)[lengths(parts) > 0]) + more)
  }
  finish <- function(i, part) {
    write_part(execution$checkpoint, keys[i], part)
    parts[[i]] <<- part
    report()
  }
  pool <- if (execution$backend == "future") future_pool(spec, execution$threads, finish)
  for (i in seq_along(groups)) {
    input <- next_input(i)
    if (!is.null(execution$checkpoint)) {
      keys[i] <- part_key(input, spec)
      parts[i] <- list(read_part(execution$checkpoint, keys[i]))
    }
    if (!is.null(parts[[i]])) {
      report()
    } else if (is.null(pool)) {
      finish(i, build_part(input, spec, execution$threads, report))
    } else {
      pool$send(i, input)
    }
  }
  if (!is.null(pool)) {
    pool$wait()
  }
  parts
}

# Keeps as many groups under way as there are workers, and hands each result to `finish()`.
future_pool <- function(spec, threads, finish) {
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
  send <- function(group, input) {
    collect(at_most = future::nbrOfWorkers() - 1)
    task <- list(input = input, spec = spec, threads = threads, limit = memory_limit())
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
    do.call(asNamespace("pdbundle")$build_task, .(list(task)))
  })
}

build_task <- function(task) {
  rlang::local_options(pdbundle.memory_limit = task$limit)
  build_part(task$input, task$spec, task$threads)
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
        i = "With {.arg checkpoint}, finished parts are kept, and a rerun builds only the rest.",
        kind = "worker", parent = cause
      )
    }
  })
}

build_part <- function(filtration, spec, threads = default_threads(), progress = NULL) {
  advice <- kind_of(filtration)$advice
  input <- list(filtration = filtration, tile_cells = test_hooks$tile_cells)
  call_core(C_build, c(input, spec), advice, threads, progress)
}
