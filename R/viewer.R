#' Explore a bundle in a live viewer
#'
#' Opens a Shiny page, in RStudio's viewer pane if there is one. As the pointer moves over a map of
#' the base, the diagram and the data there are drawn beside it. A click on the map pins a point,
#' whose diagram then stays in grey for comparison. A click on a point of the diagram selects its
#' [feature][bundle_features()]: its cycle is drawn on the data, the map fades where it does not
#' live, and the selection follows it as the pointer moves. Over one parameter there is a slider
#' too, and each parameter past those on the map has one. The diagrams shown can be downloaded as a
#' CSV file.
#'
#' For [fibered_lines()], the map is the Betti number over the plane. Drag a box on it, whose
#' diagonal is the line, and then drag the box or its sides.
#'
#' The page is served on the loopback address only, so no other machine can reach it.
#'
#' @inheritParams bundle_diagrams
#' @inheritParams bundle_statistic
#' @param statistic What colours the map at first: `"total"`, `"count"`, `"max"`, `"excess"` or
#'   `"entropy"`.
#' @param port The port to listen on. `NULL` takes a free one.
#' @param browse Whether to open the page.
#' @return Invisibly, when you press Done: a data frame with the pinned point, or `NULL`.
#' @family plots
#' @export
#' @examples
#' tilted <- function(east, north) volcano + east * row(volcano) + north * col(volcano)
#' base <- base_grid(east = c(-1, 1), north = c(-1, 1))
#' bundle <- pd_bundle(fibered_image(tilted, base, superlevel = TRUE))
#' if (interactive()) bundle_explore(bundle)
bundle_explore <- function(bundle, dimension = NULL, min_persistence = 0, statistic = "total",
                           port = NULL, browse = interactive(), infinite = c("drop", "cap")) {
  request <- bundle_request(bundle, dimension, min_persistence, infinite = infinite)
  statistic <- check_plotted(statistic)
  port <- if (!is.null(port)) check_whole(port, "port", least = 1, most = 65535)
  browse <- check_flag(browse, "browse")
  need_package("shiny", "The viewer")
  warn_of_cut_bars(request)
  invisible(shiny::runApp(
    viewer_app(request, statistic),
    port = port, host = "127.0.0.1", launch.browser = if (browse) shiny::paneViewer() else FALSE
  ))
}

viewer_app <- function(request, statistic) {
  filtration <- request$bundle$filtration
  layout <- if (has_plane(filtration)) plane_layout(request) else viewer_layout(filtration$base)
  shiny::shinyApp(viewer_page(request, layout, statistic), viewer_server(request, layout))
}

viewer_page <- function(request, layout, statistic) {
  hover <- shiny::hoverOpts("hover", delay = 30, delayType = "throttle")
  map <- if (isTRUE(layout$plane)) {
    box <- shiny::brushOpts("box", opacity = 0.1, delay = 60, delayType = "throttle")
    shiny::plotOutput("map", height = 340, brush = box)
  } else {
    shiny::plotOutput("map", height = 340, hover = hover, click = "pin")
  }
  statistics <- statistic_names(!statistic_kinds$curve)
  names(statistics) <- statistic_label(statistics)
  choices <- list(
    if (!isTRUE(layout$plane)) {
      shiny::selectInput("statistic", "Map of", statistics, statistic, selectize = FALSE)
    },
    shiny::selectInput(
      "degree", "In degree", request$dimension, max(request$dimension),
      selectize = FALSE
    )
  )
  sliders <- unname(Map(viewer_slider, slider_ids(layout), layout$sliders))
  shiny::fluidPage(
    title = "pdbundle",
    shiny::h4(kind_of(request$bundle$filtration)$describe(request$bundle$filtration)),
    shiny::fluidRow(
      shiny::column(4, map),
      shiny::column(4, shiny::plotOutput("diagram", height = 340, click = "pick")),
      shiny::column(4, shiny::plotOutput("data", height = 340))
    ),
    shiny::p(shiny::textOutput("here", inline = TRUE)),
    shiny::p(shiny::textOutput("pinned", inline = TRUE), style = "color: #555"),
    shiny::p(shiny::textOutput("selected", inline = TRUE), style = "color: #555"),
    shiny::fluidRow(lapply(Filter(length, c(choices, sliders)), shiny::column, width = 3)),
    shiny::actionButton("keep", "Pin this point"),
    shiny::actionButton("unpin", "Unpin"),
    shiny::downloadButton("download", "Download the diagram"),
    shiny::actionButton("done", "Done")
  )
}

# Users' names are labels only, never ids.
slider_ids <- function(layout) {
  sprintf("slider%d", seq_along(layout$sliders))
}

is_timed <- function(slider) {
  inherits(slider$type, c("Date", "POSIXt")) && is.null(slider$choices)
}

# A slider shows dates and times as such, and other values as plain numbers.
slider_value <- function(slider, x) {
  if (is_timed(slider)) path_axis_values(slider, x) else signif(as_numbers(x, slider$type), 12)
}

slider_step <- function(slider) {
  if (inherits(slider$type, "Date")) 1 else diff(as_numbers(range(slider$x), slider$type)) / 200
}

viewer_slider <- function(id, slider) {
  if (!is.null(slider$choices)) {
    return(shiny::selectInput(id, slider$label, slider$choices, selectize = FALSE))
  }
  values <- slider_value(slider, c(range(slider$x), mean(range(slider$x))))
  shiny::sliderInput(
    id, slider$label, values[1], values[2], values[3], slider_step(slider),
    ticks = FALSE
  )
}
