test_that("a slice has the diagrams of the whole", {
  expect_property(150, function() {
    case <- random_bundle(c("square", "strip", "triangle", "ring", "torus", solids, "cube"))
    inside <- random_weights(case$base, 1, generic = TRUE) %*% case$base$vertices
    fixed <- sample(colnames(inside), pick(seq_len(ncol(case$base$cells) - 2)))
    # A triangle of the torus may lie in the slice's plane, and a curve holds only its sides.
    if (any(abs(case$base$vertices[, fixed[1]] - inside[, fixed[1]]) < 1e-12)) {
      return(TRUE)
    }
    slice <- do.call(bundle_slice, c(list(case$bundle), as.list(inside[1, ])[fixed]))
    points <- as.data.frame(rbind(
      random_points(slice$filtration$base, 4), inside[, setdiff(colnames(inside), fixed)]
    ))
    part <- bundle_diagrams(slice, points)
    points[fixed] <- as.list(inside[1, fixed])
    whole <- bundle_diagrams(case$bundle, points)
    all(vapply(1:5, function(i) {
      same_bars(part[part$point == i, ], whole[whole$point == i, ], 1e-7)
    }, logical(1)))
  })
})

test_that("slices of a grid tile it, also through its vertices and along its sides", {
  base <- base_grid(a = 0:2, b = c(0, 3), c = 0:2, d = 0:1)
  bundle <- pd_bundle(noise_filtration(3, base))
  for (value in c(0, 0.3, 1, 2)) {
    slice <- bundle_slice(bundle, c = value, d = value / 2)
    expect_equal(base_area(slice$filtration$base), 6)
    expect_equal(sum(polygon_areas(bundle_polygons(slice))), 6)
  }
  expect_identical(range(bundle_vines(bundle_slice(bundle, b = 1, c = 1, d = 0.2))$a), c(0, 2))
})

test_that("a slice keeps dates, and the meaning of cell numbers", {
  days <- as.Date("2024-01-01") + c(0, 10)
  cloud <- function(day, gap) cbind(c(first = 0, second = gap + as.numeric(day - days[1])))
  bundle <- pd_bundle(fibered_rips(cloud, base_grid(day = days, gap = 1:2)))
  bars <- bundle_diagrams(bundle_slice(bundle, gap = 1.5), days[1] + 4, cells = TRUE)
  expect_identical(bars$day, days[c(1, 1)] + 4)
  expect_equal(sort(bars$death), c(5.5, Inf))
  slice <- bundle_slice(bundle, day = days[1] + 5)
  edge <- stats::na.omit(bundle_diagrams(slice, 1, cells = TRUE)$death_cell)
  expect_identical(bundle_cells(slice, edge)[-1], data.frame(from = "first", to = "second"))
})

test_that("rounding makes no bars, in slices or at points, with or without min_persistence", {
  base <- base_grid(a = 0:1, b = 0:1)
  whole <- withr::with_seed(1, replicate(4, random_values(15, 15, TRUE), simplify = FALSE))
  for (unit in c(1, 1 / 255)) {
    bundle <- pd_bundle(fibered_image(lapply(whole, `*`, unit), base))
    slice <- bundle_slice(bundle, a = 1 / 3)
    at <- data.frame(a = 1 / 3, b = c(0:9 / 9, 0.77))
    for (least in c(0, 1) * unit) {
      counts <- function(least) {
        list(
          bundle_mean(slice, "count", min_persistence = least),
          bundle_statistic(slice, at, "count", min_persistence = least),
          bundle_statistic(bundle, at, "count", min_persistence = least),
          max(bundle_vines(bundle, at[c(1, 10), ], min_persistence = least)$vine)
        )
      }
      expect_equal(counts(least), counts(least + 1e-9 * unit), tolerance = 1e-7)
    }
  }
})

test_that("a bar that is truly there counts, however short", {
  bundle <- pd_bundle(fibered_image(list(c(0, 1, 1), c(0, 1 + 2^-52, 1)), base_grid(t = 0:1)), 0)
  expect_identical(bundle_statistic(bundle, 0:1, "count")$value, c(1, 2))
})

test_that("a bad slice is named", {
  bundle <- twisted_bundle()
  expect_input_error(bundle_slice(bundle, z = 1), "Name each parameter")
  expect_input_error(bundle_slice(bundle, x = 0, y = 0), "nothing to vary")
  expect_input_error(bundle_slice(bundle, x = 2), "misses the base", "outside")
  expect_input_error(bundle_slice(bundle, x = 0:1), "one value")
  expect_input_error(bundle_slice(pd_bundle(fibered_height(diag(2))), x = 0), "sphere")
})
