segment <- base_grid(t = 0:1)
twice <- function(cloud, ...) fibered_rips(list(cloud, cloud), segment, ...)
gaps <- function(filtration) {
  bundle_statistic(pd_bundle(filtration, 0), NULL, "max", infinite = "drop")$value
}

test_that("distances are not taken for coordinates, though their diagonal is only nearly zero", {
  returns <- withr::with_seed(1, matrix(stats::rnorm(300), 50))
  distances <- 1 - crossprod(scale(returns)) / 49
  expect_gt(max(abs(diag(distances))), 0)
  for (form in list(distances, as.data.frame(distances), replace(distances, c(2, 7), Inf))) {
    expect_input_error(twice(form), "zero diagonal.*as.dist")
  }
  expect_pdbundle_warning(twice(stats::cor(returns)), "symmetric.*as.dist\\(1 - cor", "coordinates")
  expect_pdbundle_warning(twice(distances * lower.tri(distances)), "zero diagonal", "coordinates")
  expect_equal(
    gaps(twice(stats::as.dist(1 - stats::cor(returns))))[1],
    max(stats::hclust(stats::as.dist(distances), "single")$height)
  )
  expect_silent(twice(returns[1:6, ]))
})

test_that("a column of ids is not silently a coordinate, and can be named", {
  tracks <- data.frame(id = c(10, 200, 200, 10), t = c(0, 0, 1, 1), x = c(0, 1.5, 3.5, 1))
  frames <- split(tracks, tracks$t)
  expect_pdbundle_warning(fibered_rips(frames, segment), "including \"id\" and \"t\"", "columns")
  expect_identical(gaps(fibered_rips(frames, segment, id = "id", coords = "x")), c(1.5, 2.5))
  expect_identical(gaps(fibered_rips(frames, segment, coords = "x")), c(1.5, 2.5))
  named <- pd_bundle(fibered_rips(lapply(frames, `[`, -2), segment, id = "id"))
  expect_identical(bundle_cells(named, 3)[-1], data.frame(from = 10, to = 200))
  frames[[2]]$id[1] <- 7
  expect_input_error(
    fibered_rips(frames, segment, id = "id", coords = "x"), "Individual 7 is missing"
  )
  expect_input_error(
    fibered_rips(frames, segment, coords = "z"), "vertex 1 \\(t = 0\\) has no column \"z\""
  )
  goats <- data.frame(goat = 1:4, east = 1:4 / 7, north = sqrt(1:4))
  expect_pdbundle_warning(twice(goats), "including \"goat\"", "columns")
  expect_silent(twice(stats::setNames(goats, c("x", "y", "z"))))
})

test_that("elements are matched to base vertices by their names", {
  births <- function(images, base) bundle_diagrams(pd_bundle(fibered_image(images, base), 0))$birth
  line <- base_grid(t = c(1, 2, 10))
  for (pattern in c("%s", "t=%s", "frame_%s.png", "%s.0")) {
    images <- stats::setNames(list(1, 10, 2), sprintf(pattern, c(1, 10, 2)))
    expect_identical(expect_silent(births(images, line)), c(1, 2, 10))
  }
  table <- expand.grid(a = c(0.5, 2), day = as.Date("2024-01-01") + 1:0)
  grid <- do.call(base_grid, lapply(table, unique))
  expect_identical(births(split(1:4, table), grid), c(1, 2, 3, 4))
  expect_identical(births(split(1:4, table[2:1]), grid), c(1, 2, 3, 4))
  expect_identical(births(list(b = 3, r = 1, g = 2), base_simplex(c("r", "g", "b"))), c(1, 2, 3))
  expect_identical(
    births(list(b1_a0 = 3, b0_a0 = 1, b1_a1 = 4, b0_a1 = 2), base_grid(a = 0:1, b = 0:1)),
    c(1, 2, 3, 4)
  )
  expect_identical(expect_silent(births(list(one = 1, two = 2, V3 = 3), line)), c(1, 2, 3))
  expect_identical(expect_silent(births(list(V1 = 1, V2 = 2, V3 = 3), line)), c(1, 2, 3))
  expect_pdbundle_warning(births(list(f1 = 1, f11 = 11, f2 = 2), line), "order given", "names")
})

test_that("values are matched to the first by their names", {
  values <- list(c(p = 0, q = 5, r = 1), c(q = 5, r = 1, p = 0))
  expect_identical(gaps(fibered_lower_star(list(1:2, 2:3), values, segment)), c(4, 4))
  expect_identical(gaps(fibered_image(lapply(values, rbind), segment)), c(4, 4))
})

test_that("a dist of nothing but NA does not say who is present", {
  lone <- c(a = 0, b = NA, c = NA)
  all <- stats::dist(c(a = 0, b = 1, c = 3))
  absent <- function(first) fibered_rips(list(first, all), segment, 5, missing = "absent")
  expect_input_error(absent(stats::dist(lone)), "vertex 1.*cannot be told")
  for (first in list(lone, stats::dist(lone[1]))) {
    expect_bars(bundle_diagrams(pd_bundle(absent(first)), 0), rbind(c(0, 0, Inf)))
  }
})

test_that("an id that is probably mistyped is shown beside the usual one", {
  herd <- function(ids, typo = ids[1], missing = "absent", gone = 0) {
    table <- data.frame(id = ids, t = rep(1:5, each = 3), x = c(0, 1, 3))
    table$id[7] <- typo
    table <- table[!seq_len(15) %in% gone, ]
    fibered_rips(table, id = "id", coords = "x", params = "t", threshold = 5, missing = missing)
  }
  names <- c("Ada", "Bo", "Cleo")
  for (typo in c("ADA", "Adda", "Aad", "Ada.")) {
    expect_pdbundle_warning(
      herd(names, typo), paste0("\"", typo, "\" at base vertex 3.*\"Ada\""), "id"
    )
  }
  expect_pdbundle_warning(herd(c(12, 40, 41), 112), "\"112\".*\"12\"", "id")
  expect_pdbundle_warning(suppressMessages(herd(names, "ada", "drop")), "\"ada\"", "id")
  expect_input_error(herd(names, "ada", "error"), "\"ada\".*may be \"Ada\"")
  expect_silent(herd(names, "Dan"))
  expect_silent(herd(c("goat1", "goat2", "goat3"), "goat4", gone = c(10, 13)))
})
