# The server alone. tools/viewer tests the page in a browser.
skip_if_not_installed("shiny")

viewer_of <- function(bundle) {
  viewer_app(bundle_request(bundle, NULL, 0), "total")
}

test_that("the diagram follows the pointer, a click pins it, and both can be downloaded", {
  shiny::testServer(viewer_of(twisted_bundle()), {
    session$setInputs(statistic = "max", degree = "1", hover = list(x = 0.25, y = 0.5))
    expect_identical(output$here, "At x = 0.25, y = 0.5")
    session$setInputs(pin = list(x = -0.5, y = 0.125))
    session$setInputs(hover = list(x = 0.75, y = 0.5))
    session$setInputs(hover = list(x = 3, y = 0))
    expect_identical(output$here, "At x = 0.75, y = 0.5")
    expect_identical(output$pinned, "Pinned, in grey: x = -0.5, y = 0.125")
    expect_equal(
      utils::read.csv(output$download),
      bundle_diagrams(twisted_bundle(), data.frame(x = c(0.75, -0.5), y = c(0.5, 0.125)))
    )
    session$setInputs(unpin = 1)
    expect_match(output$pinned, "Click the map")
  })
})

test_that("a slider sets the one parameter, or the third", {
  shiny::testServer(viewer_of(pd_bundle(dust(rbind(1:2), base_grid(t = 0:1)))), {
    session$setInputs(slider1 = 0.2)
    session$setInputs(hover = list(x = 0.6, y = 0))
    expect_identical(output$here, "At t = 0.6")
    session$setInputs(slider1 = 0.3)
    expect_identical(output$here, "At t = 0.3")
  })
  shiny::testServer(viewer_of(pd_bundle(dust(rbind(1:8), base_makers$cube()))), {
    session$setInputs(slider1 = 0.4, hover = list(x = 0.1, y = 0.7))
    session$setInputs(slider1 = 0.9)
    expect_identical(output$here, "At a = 0.1, b = 0.7, c = 0.9")
  })
})

test_that("the map and the diagram are drawn for every kind of base", {
  withr::local_seed(1)
  group <- axis_discrete(c("p", "q"))
  others <- list(
    base_grid(g = group), base_grid(h = axis_log(c(0.1, 10)), g = group),
    base_grid(day = as.Date("2024-01-01") + 0:1, g = group, a = axis_periodic(0:2, 3))
  )
  for (base in c(lapply(base_makers, do.call, list()), others)) {
    shiny::testServer(viewer_of(pd_bundle(quietly(noise_filtration(3, base)))), {
      sliders <- if (is.null(base[["discrete"]])) c(0.3, 0.2) else c(2, 2)
      session$setInputs(
        statistic = "count", degree = "0", slider1 = sliders[1], slider2 = sliders[2]
      )
      expect_match(c(output$map$src, output$diagram$src, output$data$src), "^data:image/png")
    })
  }
})

test_that("a click on the diagram selects a feature, which the pointer then follows", {
  half <- twisted_bundle(base = base_grid(x = c(0.1, 1), y = c(-1, 1)))
  shiny::testServer(viewer_app(bundle_request(half, 1, made_up_band(half, rep(4, 4))), "total"), {
    session$setInputs(statistic = "max", degree = "1", hover = list(x = 0.5, y = 0.25))
    session$setInputs(pick = list(x = 2.25, y = 10.5))
    expect_match(output$selected, "^Feature \\d, of degree 1: 2.25 to 10.5$")
    session$setInputs(hover = list(x = 0.75, y = 0.5))
    expect_match(output$selected, "2.5 to 10.75$")
    expect_match(c(output$map$src, output$diagram$src, output$data$src), "^data:image/png")
    session$setInputs(hover = list(x = 0.25, y = 0.5))
    expect_match(output$selected, "does not live here")
  })
})

test_that("users' names stay text", {
  name <- "<script>alert(1)</script>"
  base <- do.call(base_grid, stats::setNames(list(0:1), name))
  request <- bundle_request(pd_bundle(dust(rbind(1:2), base)), NULL, 0)
  page <- as.character(viewer_page(request, viewer_layout(base), "total"))
  expect_match(page, "&lt;script&gt;alert", fixed = TRUE)
  expect_false(grepl(name, page, fixed = TRUE))
})
