moving_cloud <- function(a, b) {
  regular_polygon(12) * (1 + a * sin(1:12) / 9 + b * cos(2 * 1:12) / 7)
}
grid <- base_grid(a = 0:3, b = 0:2)
filtration <- fibered_rips(moving_cloud, grid)

local_workers <- function(frame = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  skip_if(is.null(utils::packageDescription("pdbundle")$Built), "Workers need an installed package")
  before <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(before), frame)
}

test_that("worker processes build the same bundle as one process", {
  local_workers()
  for (method in both_methods) {
    small <- if (method == "split") filtration else noise_filtration(3, grid)
    expect_identical(
      pd_bundle(small, method = method, backend = "future"), pd_bundle(small, method = method)
    )
  }
  withr::local_options(pdbundle.memory_limit = 1000)
  expect_input_error(pd_bundle(filtration, backend = "future"), "estimated", "limit")
})

test_that("future's limit on globals does not stop a build", {
  withr::local_options(future.globals.maxSize = 1e4)
  local_workers()
  large <- fibered_image(function(t) outer(1:60, 1:60) * t, base_grid(t = 1:3))
  expect_identical(pd_bundle(large, backend = "future"), pd_bundle(large))
})

test_that("a checkpoint leaves no connection, option or stray file behind", {
  folder <- withr::local_tempdir()
  line <- fibered_image(function(t) c(0, t, 1), base_grid(t = 0:64))
  state <- function() list(showConnections(all = TRUE)[, 1], options())
  before <- state()
  for (round in 1:3) {
    pd_bundle(line, checkpoint = file.path(folder, round))
  }
  lapply(list.files(file.path(folder, 1), full.names = TRUE), writeLines, text = "Not a part.")
  pd_bundle(line, checkpoint = file.path(folder, 1))
  expect_input_error(write_part(file.path(folder, "gone"), "key", 1), "could not be saved")
  expect_identical(state(), before)
  expect_length(list.files(folder, "^part-", recursive = TRUE), 3 * 64)
  expect_length(list.files(folder, recursive = TRUE), 3 * 64)
})

test_that("a hash depends on the contents alone, and never changes", {
  expect_identical(
    content_hash(list(a = 1:3, b = c(0.5, NA), c = "x")), "4d2c45bc296527488630e7f275e8249c"
  )
  expect_identical(content_hash(1:3), content_hash(c(1L, 2L, 3L)))
  others <- list(1:4, c(1, 2, 3, 4), matrix(1:4, 2), list(1:2, 3:4), list(1L, 2:4), c(2L, 1L, 3:4))
  expect_identical(anyDuplicated(vapply(others, content_hash, "")), 0L)
})

test_that("a worker gets only the data that it needs", {
  part <- restrict_filtration(filtration, 1:2)
  expect_identical(part$fibers, filtration$fibers[c(1, 2, 5, 6)])
})

test_that("the error says so if a worker dies, and a checkpoint keeps what was done", {
  local_workers()
  folder <- withr::local_tempdir()
  # Each worker is rigged to die at its third part.
  rig <- quote({
    count <- 0
    die <- function() if ((count <<- count + 1) == 3) tools::pskill(Sys.getpid(), tools::SIGKILL)
    trace("run_task", bquote(.(die)()), where = asNamespace("pdbundle"), print = FALSE)
    Sys.sleep(1)
  })
  rigged <- lapply(1:2, function(i) {
    future::future(bquote(local(suppressMessages(.(rig)))), substitute = FALSE, globals = FALSE)
  })
  future::value(rigged)
  expect_input_error(
    suppressWarnings(pd_bundle(filtration, backend = "future", checkpoint = folder)),
    "A worker died", "worker"
  )
  expect_gt(length(list.files(folder)), 0)
  expect_identical(pd_bundle(filtration, checkpoint = folder), pd_bundle(filtration))
})

test_that("a rerun builds only the parts that are missing, damaged or of other input", {
  folder <- withr::local_tempdir()
  whole <- pd_bundle(filtration)
  expect_identical(pd_bundle(filtration, checkpoint = folder), whole)
  files <- list.files(folder, full.names = TRUE)
  expect_length(files, 12)

  long_ago <- as.POSIXct("2001-01-01", tz = "UTC")
  rewritten <- function(...) {
    Sys.setFileTime(list.files(folder, full.names = TRUE), long_ago)
    expect_identical(pd_bundle(..., checkpoint = folder), pd_bundle(...))
    sum(file.mtime(list.files(folder, full.names = TRUE)) > long_ago + 1)
  }
  expect_identical(rewritten(filtration), 0L)
  unlink(files[1])
  writeBin(readBin(files[2], "raw", 100), files[2])
  file.copy(files[3], files[4], overwrite = TRUE)
  expect_identical(rewritten(filtration), 3L)
  # The first base vertex lies in two triangles.
  changed <- fibered_rips(function(a, b) moving_cloud(a, b) * (1 + (a + b == 0)), grid)
  expect_identical(rewritten(changed), 2L)
  expect_identical(rewritten(filtration, max_dimension = 0), 12L)
  expect_input_error(pd_bundle(filtration, checkpoint = files[1]), "must be a folder")
})

test_that("large data from a function is computed during the build, once, and not kept", {
  calls <- 0
  image <- function(t) {
    calls <<- calls + 1
    outer(sin(1:50 / 9 + t / 50), cos(1:50 / 7))
  }
  base <- base_grid(t = 1:100)
  whole <- pd_bundle(fibered_image(image, base))
  withr::local_options(pdbundle.memory_limit = 3e7)
  calls <- 0
  lazy <- fibered_image(image, base)
  expect_identical(calls, 1)
  bundle <- pd_bundle(lazy)
  expect_identical(calls, 100)
  expect_identical(bundle$trees, whole$trees)
  expect_identical(sum(lengths(bundle$filtration$fibers)), 2500L)
  expect_identical(bundle_vines(bundle), bundle_vines(whole))
})
