test_that("bands cover and tests hold their level, in a few runs of the simulations", {
  skip_on_cran()
  withr::local_seed(1)
  shares <- Map(
    function(run, count) rowMeans(replicate(count, run())),
    simulations, c(20, 6, 2, 15)
  )
  expect_true(all(c(shares[[1]][1:2], shares[[2]][1:2], shares[[3]], shares[[4]][2]) > 0.65))
  expect_true(all(c(shares[[1]][3], shares[[2]][3], shares[[4]][-2]) < 0.25))
})
