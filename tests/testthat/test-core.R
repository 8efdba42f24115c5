# One call of each routine of the core.
core_calls <- function() {
  filtration <- fibered_filtration(twisted_simplices, twisted_values, base_grid(x = -1:1, y = -1:1))
  bundle <- pd_bundle(filtration)
  spiral <- function(a, b) regular_polygon(6) * (1 + a * 1:6 + b)
  rips <- fibered_rips(spiral, base_grid(a = 0:1, b = 0:1))
  cloud <- pd_bundle(rips)
  path <- data.frame(x = c(-0.5, 0.5), y = c(0.3, -0.2))
  start <- data.frame(x = 1:2, y = 0, vx = 1, vy = 1)
  bars <- list(birth = c(0, 1, 0.5), death = c(2, 4, 3), count = 2:1)
  ring <- ring_base()
  density <- pd_bundle(fibered_kde(1:3, base_grid(h = 1:2), "h", 15))
  edges <- data.frame(a = c(1, 1, 2, 1), b = c(2, 3, 3, 2), w = 1:4, t = c(0, 0, 0, 1))
  long_row <- fibered_rips(function(t) 1:520 + t, base_grid(t = 0:1), threshold = 1.5)
  list(
    function() pd_bundle(rips),
    function() pd_bundle(filtration, method = "arrangement"),
    function() bundle_diagrams(bundle, path, cells = TRUE),
    function() bundle_diagrams(bundle, path[1, ]),
    function() bundle_statistic(bundle, path, "betti", level = 2),
    function() bundle_polygons(bundle),
    function() bundle_templates(bundle),
    function() bundle_locate(bundle, path),
    function() bundle_sheets(bundle),
    function() bundle_vines(bundle, path),
    function() bundle_mean(bundle, "max"),
    function() bundle_maximum(cloud, "total"),
    function() bundle_slice(cloud, a = 0.5),
    function() list_edges_within(long_row),
    function() bundle_distance(bundle, bundle, points = 2),
    function() diagram_distances(list(bars), 1L, 2L, 2, exact_limit = 0),
    function() pd_bundle(fibered_network(edges, NULL, c("a", "b"), "w", "t", 9)),
    function() fibered_kde(1:3, base_grid(h = 1:2), "h", 15),
    function() fibered_dtm(1:3, base_grid(m = 1:2 / 2), "m", 9),
    function() withr::with_seed(1, bundle_band(density, 0.5, 3)$epsilon),
    function() bundle_features(bundle),
    function() bundle_singularities(bundle),
    function() bundle_cycles(cloud, c(a = 0.2, b = 0.1)),
    function() pd_bundle(fibered_lines(regular_polygon(5), 1:5)),
    function() fibered_lines(diag(2), diag(2)),
    function() base_mesh(ring$vertices, ring$cells),
    function() c(content_hash(start), bundle_vines(bundle, path)),
    function() simulate_swarm(start, 0.1)
  )
}

test_that("each allocation may fail, with a clean error, and all is well afterwards", {
  withr::defer(test_hooks$allocation <- NULL)
  withr::local_options(pdbundle.threads = 1)
  for (call in core_calls()) {
    expected <- call()
    test_hooks$allocation <- 0
    repeat {
      test_hooks$allocation <- test_hooks$allocation + 1
      outcome <- tryCatch(call(), pdbundle_error_limit = conditionMessage)
      if (!is.character(outcome)) {
        break
      }
      expect_match(outcome, "The system refused a request")
    }
    expect_gt(test_hooks$allocation, 1)
    expect_identical(outcome, expected)
    test_hooks$allocation <- NULL
  }
})

test_that("the entry points protect what they allocate", {
  skip_on_cran()
  # Only the core is tortured: R's own code would take minutes.
  seen <- list()
  spy <- function(routine, arguments) seen[[routine$name]] <<- list(routine, arguments)
  namespace <- asNamespace("pdbundle")
  suppressMessages(
    trace("call_core", exit = bquote(.(spy)(routine, arguments)), where = namespace, print = FALSE)
  )
  lapply(core_calls(), function(call) call())
  suppressMessages(untrace("call_core", where = namespace))
  expect_setequal(c(names(seen), "runs"), names(getDLLRegisteredRoutines("pdbundle")$.Call))
  for (call in seen) {
    call[[2]]$settings$progress <- function(done) list(done)
    expected <- .Call(call[[1]], call[[2]])
    gctorture(TRUE)
    tortured <- .Call(call[[1]], call[[2]])
    gctorture(FALSE)
    expect_identical(tortured, expected)
  }
  gctorture(TRUE)
  column <- .Call(C_runs, c(5, 7), 2:3) + 0
  gctorture(FALSE)
  expect_identical(column, c(5, 5, 7))
})

# Runs some work again and again until a signal from another process stops it.
interrupt_after <- function(seconds, work) {
  system(sprintf("(sleep %.3f; kill -INT %d)", seconds, Sys.getpid()), wait = FALSE)
  tryCatch(
    repeat work(),
    interrupt = function(condition) "interrupted"
  )
}

test_that("builds and queries can be interrupted at any moment, and then run again", {
  skip_on_cran()
  skip_on_os("windows")
  withr::local_seed(1)
  filtration <- noise_filtration(48)
  small <- noise_filtration(5)
  bundle <- pd_bundle(filtration)
  points <- random_points(filtration$base, 1000)
  works <- list(
    function() pd_bundle(filtration),
    function() pd_bundle(small, method = "arrangement"),
    function() bundle_statistic(bundle, points, "entropy"),
    function() bundle_diagrams(bundle, points),
    function() bundle_polygons(bundle, 1, min_persistence = 2),
    function() bundle_mean(bundle, "max")
  )
  for (work in works) {
    expected <- work()
    for (seconds in stats::runif(2, 0.05, 0.4)) {
      expect_identical(interrupt_after(seconds, work), "interrupted")
    }
    expect_identical(work(), expected)
  }
})

test_that("the core itself takes an interrupt, in the middle of a call that would last for hours", {
  skip_on_cran()
  skip_on_os("windows")
  line <- function(seed) cbind(0, withr::with_seed(seed, stats::rexp(5e5)))
  solid <- noise_filtration(200, base_simplex(letters[1:6]))
  works <- list(
    function() simulate_swarm(500, time = 1e7),
    function() pd_bundle(solid, progress = FALSE),
    function() core_distance(line(1), line(2), 1)
  )
  for (work in works) {
    # Without a function for progress, no R code runs that could take the signal instead.
    child <- parallel::mcparallel({
      quiet <- quote(progress <- FALSE)
      suppressMessages(trace("call_core", quiet, where = asNamespace("pdbundle"), print = FALSE))
      interrupt_after(1, work)
    })
    outcome <- parallel::mccollect(child, wait = FALSE, timeout = 60)
    if (is.null(outcome)) {
      tools::pskill(child$pid, tools::SIGKILL)
    }
    expect_identical(unname(outcome), list("interrupted"))
  }
})

test_that("a long call shows progress in an interactive session, and leaves no bar open", {
  withr::local_options(rlang_interactive = TRUE, cli.progress_show_after = 0, cli.dynamic = FALSE)
  timer <- function() {
    spinner <- lazy_spinner(environment())
    lapply(1:3, spinner)
    cli::cli_progress_num()
  }
  expect_identical(suppressMessages(timer()), 1L)
  expect_identical(cli::cli_progress_num(), 0L)
})

test_that("an error in R while the core runs comes through, and the core stops", {
  calls <- 0
  complain <- function(done) {
    calls <<- calls + 1
    stop("Enough.")
  }
  spec <- list(degrees = 2L, method = "split")
  expect_error(build_part(noise_filtration(60), spec, 2L, complain), "Enough")
  expect_identical(calls, 1)
})
