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
  pool <- if (execution$backend == "future") future_pool(finish)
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
      pool$send(i, "build_part", list(input, spec, execution$threads))
    }
  }
  if (!is.null(pool)) {
    pool$wait()
  }
  parts
}

build_part <- function(filtration, spec, threads = default_threads(), progress = NULL) {
  advice <- kind_of(filtration)$advice
  input <- list(filtration = filtration, tile_cells = test_hooks$tile_cells)
  call_core(C_build, c(input, spec), advice, threads, progress)
}
