segment <- base_grid(t = 0:1)
square <- stats::dist(cbind(c(0, 1, 1, 0), c(0, 0, 1, 1)))
open_square <- replace(square, square > 1, Inf)

test_that("an infinite distance is no edge", {
  expected <- rbind(cbind(0, 0, c(1, 1, 1, Inf)), c(1, 1, Inf))
  expect_bars(constant_diagram(fibered_rips, open_square, threshold = 5), expected)
  expect_bars(constant_diagram(fibered_rips, open_square), expected)
  expect_input_error(
    fibered_rips(list(open_square, square), segment), "points 1 and 3.*`threshold`"
  )
  bars <- bundle_diagrams(pd_bundle(fibered_rips(list(open_square, square), segment, 5)), NULL, 1)
  expect_identical(bars$death, c(Inf, sqrt(2)))
})

test_that("cells that are infinite everywhere never enter, by either method, in tiles and slices", {
  expect_property(150, function() {
    base <- random_base(c("line", "square", "triangle", "sphere"))
    method <- pick(c("split", "split", "arrangement"))
    kind <- pick(c("image", "star", "listed", "rips"))
    superlevel <- kind %in% c("image", "star") && pick(c(TRUE, FALSE))
    interpolate <- pick(1:2)
    complex <- switch(
      kind, image = cubical(c(3, 3)), rips = simplicial(all_simplices(5, 3)),
      simplicial(random_simplices(method == "arrangement"))
    )
    values <- random_values(
      if (kind == "rips") 10 else max(unlist(complex$cells)), nrow(base$vertices)
    )
    values[sample(nrow(values), pick(1:2)), ] <- if (superlevel) -Inf else Inf
    each <- lapply(seq_len(ncol(values)), function(v) values[, v])
    filtration <- quietly(switch(kind,
      image = fibered_image(lapply(each, matrix, 3), base, superlevel),
      star = fibered_lower_star(
        complex$cells, values, base, superlevel, c("vertices", "simplices")[interpolate]
      ),
      listed = fibered_filtration(complex$cells, lapply(each, over_cells, complex = complex), base),
      rips = fibered_rips(
        lapply(each, structure, Size = 5L, class = "dist"), base, Inf,
        c("edges", "simplices")[interpolate]
      )
    ))
    if (kind == "rips") {
      edge <- as.matrix(structure(1:10, Size = 5L, class = "dist")) + 1
      complex$cells <- lapply(complex$cells, function(s) as.vector(edge[s, s]))
      values <- rbind(0, values)
    }
    by_simplex <- kind == "listed" || (kind != "image" && interpolate == 2)
    truth <- star_truth(complex, replace(values, is.infinite(values), NA), superlevel, by_simplex)
    case <- list(filtration = filtration, top = 1, truth = truth)
    bundle <- in_tiles(pick(c(0, 4)), pd_bundle(filtration, 1, method))
    at <- c(a = 0.3, b = 0.8)
    count_wrong(case, bundle) == 0 &&
      (!identical(names(base$types), names(at)) ||
        same_bars(bundle_diagrams(bundle_slice(bundle, a = 0.3), 0.8), bundle_diagrams(bundle, at)))
  })
})

test_that("a cell that is infinite only somewhere, or on the wrong side, is named", {
  expect_input_error(fibered_image(list(c(0, Inf), 0:1), segment), "vertex 2.*pixel \\[2\\]")
  expect_input_error(fibered_image(list(c(0, -Inf), 0:1), segment), "-Inf at pixel \\[2\\]")
  expect_input_error(fibered_lower_star(list(1:2), list(0:1, c(0, Inf)), segment), "at vertex 2")
  expect_input_error(
    fibered_filtration(list(1, 2, 1:2), function(t) c(0, Inf, 1), segment), "before its faces"
  )
})
