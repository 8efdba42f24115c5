test_that("the result does not depend on the number of threads or on R's random numbers", {
  cloud <- function(a, b) withr::with_seed(a + 2 * b, matrix(stats::runif(90), 45))
  rips <- quietly(fibered_rips(cloud, base_grid(a = 0:1, b = 0:1)))
  filtrations <- list(noise_filtration(40), rips)
  for (filtration in filtrations) {
    alone <- withr::with_seed(1, pd_bundle(filtration, threads = 1))
    expect_identical(withr::with_seed(2, pd_bundle(filtration, threads = 2)), alone)
    points <- withr::with_seed(1, random_points(filtration$base, 300))
    answers <- lapply(1:2, function(threads) {
      withr::with_options(list(pdbundle.threads = threads), bundle_diagrams(alone, points))
    })
    expect_identical(answers[[2]], answers[[1]])
  }
})

test_that("a forked child builds after its parent has used threads", {
  skip_on_os("windows")
  filtration <- noise_filtration(30)
  bundle <- pd_bundle(filtration, threads = 2)
  children <- parallel::mclapply(1:2, function(i) pd_bundle(filtration, threads = 2), mc.cores = 2)
  expect_identical(children, list(bundle, bundle))
})

test_that("a bundle prints and summarises itself", {
  bundle <- twisted_bundle()
  expect_output(print(bundle), "11 simplices\nBase: a grid over x -1 to 1.*Degrees 0 to 1")
  expect_output(print(bundle$filtration), "<pd_filtration> sublevel sets")
  lone <- summary(pd_bundle(dust(matrix(1:12, 4), base_grid(t = 1:3))))
  expect_identical(lone[1:3], data.frame(dimension = 0:1, pieces = c(8, 0), cuts = 0))
})

test_that("progress counts base simplices", {
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE)
  expect_message(pd_bundle(noise_filtration(5), progress = TRUE), "of 1 base simplices") |>
    suppressMessages()
  expect_silent(pd_bundle(noise_filtration(5), progress = FALSE))
})

test_that("bad arguments are named", {
  filtration <- twisted_bundle()$filtration
  expect_input_error(pd_bundle(filtration$base), "`filtration` must come from")
  expect_input_error(pd_bundle(filtration, 1.5), "`max_dimension` must be one whole number")
  expect_input_error(pd_bundle(filtration, method = "fast"), "\"split\" or \"arrangement\"")
  expect_input_error(pd_bundle(filtration, threads = 0), "`threads`")
  withr::local_options(pdbundle.memory_limit = "lots")
  expect_input_error(pd_bundle(filtration), "pdbundle.memory_limit")
})

test_that("a Rips complex past the memory limit is refused", {
  cloud <- withr::with_seed(1, matrix(stats::runif(1e5), ncol = 2))
  filtration <- fibered_rips(list(cloud, cloud), base_grid(t = 0:1))
  expect_input_error(pd_bundle(filtration), "estimated .* GB.*8 GB.*fewer points", "limit")
})
