#' Explore a bundle in a live viewer
#'
#' Opens a Shiny page, in RStudio's viewer pane if there is one. As the pointer moves over a map of
#' the base, the diagram there is drawn beside it. A click pins a point, whose diagram then stays in
#' grey for comparison. Over one parameter there is a slider too, and each parameter past those on
#' the map has one. The diagrams shown can be downloaded as a CSV file.
#'
#' The page is served on the loopback address only, so no other machine can reach it.
#'
#' @inheritParams bundle_diagrams
#' @inheritParams bundle_statistic
#' @param statistic What colours the map at first: `"total"`, `"count"`, `"max"` or `"entropy"`.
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
  layout <- viewer_layout(request$bundle$filtration$base)
  shiny::shinyApp(viewer_page(request, layout, statistic), viewer_server(request, layout))
}

viewer_page <- function(request, layout, statistic) {
  hover <- shiny::hoverOpts("hover", delay = 30, delayType = "throttle")
  statistics <- statistic_names(!statistic_kinds$curve)
  names(statistics) <- sub("\n", " ", statistic_label(statistics))
  choices <- list(
    shiny::selectInput("statistic", "Map of", statistics, statistic, selectize = FALSE),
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
      shiny::column(6, shiny::plotOutput("map", height = 360, hover = hover, click = "pin")),
      shiny::column(6, shiny::plotOutput("diagram", height = 360))
    ),
    shiny::p(shiny::textOutput("here", inline = TRUE)),
    shiny::p(shiny::textOutput("pinned", inline = TRUE), style = "color: #555"),
    shiny::fluidRow(lapply(c(choices, sliders), function(input) shiny::column(3, input))),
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

viewer_slider <- function(id, slider) {
  timed <- inherits(slider$type, c("Date", "POSIXt"))
  ends <- c(range(slider$x), mean(range(slider$x)))
  values <- if (timed) path_axis_values(slider, ends) else ends
  step <- if (inherits(slider$type, "Date")) 1 else (ends[2] - ends[1]) / 200
  shiny::sliderInput(id, slider$label, values[1], values[2], values[3], step, ticks = FALSE)
}

viewer_server <- function(request, layout) {
  base <- request$bundle$filtration$base
  frame <- viewer_frame(request)
  bars_at <- function(points) {
    at <- as_parameters(points, base)
    bundle_diagrams(request$bundle, at, request$dimension, request$min_persistence)
  }
  function(input, output, session) {
    state <- shiny::reactiveValues(place = NULL, pinned = NULL)
    sliders <- shiny::reactive(vapply(slider_ids(layout), function(id) as.double(input[[id]]), 0))
    base_map <- shiny::reactive(layout$base_map(sliders()))
    here <- shiny::reactive(shiny::req(base_map())$point(state$place))
    shown <- shiny::reactive(rbind(here(), state$pinned))
    follow <- function(place) {
      if (!is.null(base_map()) && base_map()$holds(place)) state$place <- place
    }
    shiny::observeEvent(input$hover, follow(input$hover))
    shiny::observeEvent(sliders(), if (layout$curve) state$place <- NULL)
    shiny::observeEvent(input$pin, if (!is.null(follow(input$pin))) state$pinned <- here())
    shiny::observeEvent(input$keep, state$pinned <- here())
    shiny::observeEvent(input$unpin, state$pinned <- NULL)
    shiny::observeEvent(input$done, {
      shiny::stopApp(if (!is.null(state$pinned)) new_table(as_parameters(state$pinned, base)))
    })
    output$map <- shiny::renderPlot(res = 96, {
      request$dimension <- check_dimension(as.double(input$degree), request$bundle)
      view <- if (layout$curve) layout$base_map(0) else base_map()
      shiny::validate(shiny::need(view, "The base has no area at these values."))
      view$draw(request, check_plotted(input$statistic))
    })
    output$diagram <- shiny::renderPlot(res = 96, draw_diagram(bars_at(shown()), frame, request))
    output$here <- shiny::renderText(paste("At", short_settings(here(), base)))
    output$pinned <- shiny::renderText({
      if (is.null(state$pinned)) {
        "Click the map to pin a point."
      } else {
        paste("Pinned, in grey:", short_settings(state$pinned, base))
      }
    })
    output$download <- shiny::downloadHandler("diagram.csv", function(file) {
      utils::write.csv(bars_at(shown()), file, row.names = FALSE)
    })
  }
}
