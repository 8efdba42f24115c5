# A path between base vertices and other points that stays in the base.
random_path <- function(base) {
  if (base$kind == "mesh") {
    base$cells <- base$cells[sample.int(nrow(base$cells), 1), , drop = FALSE]
  }
  random_weights(base, 3) %*% base$vertices
}

test_that("vines agree with the diagrams along their path", {
  expect_property(400, function() {
    case <- random_bundle(setdiff(names(base_makers), c("circle", "sphere")))
    path <- random_path(case$base)
    vines <- bundle_vines(case$bundle, path)
    all(vapply(stats::runif(5, 1, 3), function(position) {
      share <- position %% 1
      point <- (1 - share) * path[floor(position), , drop = FALSE] + share * path[position + 1, ]
      same_bars(vine_bars(vines, position), bundle_diagrams(case$bundle, point), 1e-7)
    }, logical(1)))
  })
})

test_that("a vine ends only at the diagonal or at an end of its path", {
  expect_property(400, function() {
    case <- random_bundle(names(base_makers), pick(c("explicit", "star", "image")))
    path <- random_path(case$base)
    if (case$base$kind == "sphere") {
      path <- path + stats::rnorm(length(path), sd = 0.01)
    }
    vines <- bundle_vines(case$bundle, path)
    first <- !duplicated(vines$vine)
    last <- !duplicated(vines$vine, fromLast = TRUE)
    loose <- (first & vines$position > 1) | (last & vines$position < 3)
    all(abs(vines$death - vines$birth)[loose] < 1e-7) && all(diff(vines$position)[!first[-1]] >= 0)
  })
})

test_that("on a sphere, every knee is a point of the diagram in its direction", {
  expect_property(60, function() {
    case <- random_bundle(c("circle", "sphere"))
    path <- matrix(stats::rnorm(3 * ncol(case$base$vertices)), 3)
    colnames(path) <- colnames(case$base$vertices)
    knees <- bundle_vines(case$bundle, path)
    knees <- knees[abs(knees$death - knees$birth) > 1e-7, ]
    bars <- bundle_diagrams(case$bundle, knees)
    near <- function(a, b) a == b | abs(a - b) < 1e-7
    hit <- near(bars$birth, knees$birth[bars$point]) & near(bars$death, knees$death[bars$point])
    setequal(bars$point[hit], seq_len(nrow(knees)))
  })
})

test_that("a vine keeps its number where the pairing switches, with the knee in its exact place", {
  # Two dips trade places at t = 1/3.
  values <- cbind(c(0, 3, 1), c(2, 3, 0))
  for (method in both_methods) {
    filtration <- fibered_lower_star(rbind(1:2, 2:3), values, base_grid(t = 0:1))
    vines <- bundle_vines(pd_bundle(filtration, method = method))
    expect_equal(
      vines[order(vines$death, vines$position), c("birth", "death", "position", "t")],
      data.frame(
        birth = c(1, 2 / 3, 2, 0, 2 / 3, 0), death = rep(c(3, Inf), each = 3),
        position = c(1, 4 / 3, 2), t = c(0, 1 / 3, 1)
      ),
      ignore_attr = TRUE
    )
    expect_identical(tabulate(vines$vine), c(3L, 3L))
  }
})

test_that("vines that cross go on with their own cells", {
  for (ticks in list(0:1, c(0, 0.5, 1))) {
    vines <- bundle_vines(pd_bundle(dust(rbind(ticks, 1 - ticks), base_grid(t = ticks))))
    for (vine in split(vines, vines$vine)) {
      expect_equal(abs(diff(range(vine$birth))), 1)
    }
  }
})

test_that("a vine is kept whole if it is ever longer than min_persistence", {
  values <- rbind(0, c(1, 1, 1), c(1.1, 3, 1.1))
  bundle <- pd_bundle(fibered_filtration(list(1, 2, 1:2), values, base_grid(t = 1:3)))
  finite <- function(vines) vines$death[is.finite(vines$death)]
  expect_identical(finite(bundle_vines(bundle, min_persistence = 1.9)), c(1.1, 3, 1.1))
  expect_identical(finite(bundle_vines(bundle, min_persistence = 2)), double())
})

test_that("a death that passes the threshold gives two rows at one position", {
  bundle <- pd_bundle(fibered_rips(function(t) c(0, t), base_grid(t = c(1, 3)), threshold = 2))
  vines <- bundle_vines(bundle)
  vine <- vines[vines$vine == vines$vine[is.finite(vines$death)][1], ]
  expect_identical(vine$death, c(1, 2, Inf, Inf))
  expect_identical(vine$t, c(1, 2, 2, 3))
})

test_that("one turn around the origin exchanges the two loops, and another loop does not", {
  around <- data.frame(x = c(0.5, -0.5, -0.5, 0.5), y = c(0.25, 0.25, -0.5, -0.5))
  for (method in both_methods) {
    bundle <- twisted_bundle(method)
    turn <- bundle_monodromy(bundle, around, dimension = 1)
    expect_identical(sort(turn$birth), c(1.75, 2.25))
    expect_identical(turn$end_birth, rev(turn$birth))
    expect_identical(turn$end_death, rev(turn$death))
    twice <- bundle_monodromy(bundle, rbind(around, around), dimension = 1)
    expect_identical(twice$end_birth, twice$birth)
    aside <- bundle_monodromy(bundle, transform(around, x = x / 2 + 0.6), dimension = 1)
    expect_identical(aside$end_birth, aside$birth)
  }
})

test_that("a point that meets the diagonal on a loop has no end", {
  bundle <- pd_bundle(fibered_filtration(list(1, 2, 1:2), rbind(0, 1, 2:1), base_grid(t = 0:1)))
  turn <- bundle_monodromy(bundle, c(0, 1))
  expect_identical(turn$end_death[order(turn$death)], c(NA, Inf))
})

test_that("a death that ties with the threshold is finite there", {
  gap <- function(t) stats::dist(c(0, 2 + t))
  bundle <- pd_bundle(fibered_rips(gap, base_grid(t = -1:1), threshold = 2))
  for (loop in list(c(0, 1, -1), c(0, -1, 1), c(0, 1), c(0, -1))) {
    turn <- bundle_monodromy(bundle, loop)
    expect_identical(sort(turn$death), c(2, Inf))
    expect_identical(turn$end_death, turn$death)
  }
  touching <- pd_bundle(fibered_rips(function(t) gap(abs(t)), base_grid(t = -1:1), threshold = 2))
  expect_identical(subset(bundle_vines(touching), is.finite(death))$t, 0)
})

test_that("a class that is born and dies right at the threshold is on the diagonal there", {
  # The second individual has the value 4 * x, and its edge 4 * x + 3 * y.
  clouds <- list(c(0, 0), c(0, NA), c(0, 3))
  base <- base_mesh(data.frame(x = c(0, 1, 0), y = c(0, 0, 1)), rbind(1:3))
  bundle <- pd_bundle(fibered_rips(clouds, base, threshold = 2, missing = "absent"))
  loop <- data.frame(x = c(0.5, 0.25), y = c(0, 0.5))
  expect_identical(bundle_diagrams(bundle, loop[1, ])$birth, 0)
  expect_identical(bundle_monodromy(bundle, loop)$birth, 0)
  vines <- subset(bundle_vines(bundle, loop[c(1, 2, 1), ]), birth > 0)
  expect_identical(vines$position, c(1, 1, 2, 3, 3))
  expect_identical(vines$birth, c(2, 2, 1, 2, 2))
  expect_identical(vines$death, c(2, Inf, Inf, Inf, 2))
})

test_that("the offset and the spacing of an axis do not change the vines", {
  images <- noise_filtration(5, base_grid(i = 0:12, r = 0:2))$fibers
  vines <- function(ticks, rows) {
    bundle <- pd_bundle(fibered_image(images, base_grid(i = ticks, r = 0:2)))
    bundle_vines(bundle, data.frame(i = ticks[1] + rows[[1]], r = rows[[2]]))
  }
  start <- as.POSIXct("2024-05-01", tz = "UTC")
  expect_property(20, function() {
    rows <- list(sample(720, 2), stats::runif(2, 0, 2))
    isTRUE(all.equal(vines(start + 60 * 0:12, rows)[1:5], vines(60 * 0:12, rows)[1:5]))
  })
  for (ticks in list(10^(-12:0), 10^(-6:6 * 20))) {
    for (ends in list(c(1, 13), c(13, 1), c(2, 4))) {
      bundle <- pd_bundle(fibered_image(images, base_grid(i = ticks, r = 0:2)))
      found <- bundle_vines(bundle, data.frame(i = ticks[ends], r = 0.7))
      expect_equal(found[1:4], vines(0:12, list(ends - 1, 0.7))[1:4])
    }
    slice <- bundle_slice(bundle, i = ticks[2] + (ticks[3] - ticks[2]) / 4)
    even <- bundle_slice(pd_bundle(fibered_image(images, base_grid(i = 0:12, r = 0:2))), i = 1.25)
    expect_equal(bundle_vines(slice), bundle_vines(even))
    along <- bundle_vines(bundle_slice(bundle, r = 0.7))
    expect_equal(sort(along$birth), sort(vines(0:12, list(c(0, 12), 0.7))$birth))
  }
})

test_that("any base that is one curve is its own default path", {
  mix <- function(u, v) u^2 + v
  fine <- bundle_refine(pd_bundle(fibered_image(mix, base_simplex(c("u", "v")))), mix, 0.02)
  expect_identical(bundle_vines(fine)$u, 0:4 / 4)
  slice <- bundle_slice(pd_bundle(dust(rbind(1:3), base_simplex(c("r", "g", "b")))), b = 0.5)
  expect_equal(bundle_vines(slice)[c("birth", "r")], data.frame(birth = c(2.5, 2), r = c(0, 0.5)))
  expect_identical(
    bundle_vines(pd_bundle(dust(rbind(1:3), random_base("loop"))))$birth[c(1, 4)], c(1, 1)
  )
  fork <- base_mesh(cbind(a = c(0, 1, 0, -1), b = c(0, 0, 1, 0)), cbind(1, 2:4))
  expect_input_error(bundle_vines(pd_bundle(dust(rbind(1:4), fork))), "`path` is needed")
})

test_that("a path must stay in the base", {
  bundle <- pd_bundle(dust(rbind(1:6), ring_base()))
  expect_input_error(bundle_vines(bundle), "`path` is needed")
  expect_input_error(bundle_vines(bundle, c(a = -3, b = -1.5)), "two or more")
  across <- data.frame(a = c(-3, -2, 2), b = c(-1.5, 0, 0))
  expect_input_error(bundle_vines(bundle, across), "between its rows 2 and 3", "outside")
  circle <- pd_bundle(fibered_height(regular_polygon(5)))
  expect_input_error(bundle_vines(circle, data.frame(x = c(1, -2), y = 0)), "opposite")
})

test_that("a path may cross many simplices of a mesh, and run along their edges", {
  bundle <- pd_bundle(dust(rbind(1:6), ring_base()))
  rim <- as.data.frame(ring_base())[c(1, 2, 5, 4, 1), ]
  expect_identical(bundle_vines(bundle, rim)$birth, c(1, 2, 5, 4, 1))
  across <- bundle_vines(bundle, data.frame(a = c(-2.5, 2.5), b = -1))
  expect_equal(across$birth, bundle_diagrams(bundle, across)$birth)
  expect_gt(nrow(across), 3)
})
