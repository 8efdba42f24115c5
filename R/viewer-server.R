# What the viewer does. Its state is the `place` of the pointer on the map, the `pinned` place and
# point, and the selected `feature`.

viewer_server <- function(request, layout) {
  frame <- viewer_frame(request)
  # Features are found at the first click on a diagram.
  found <- NULL
  features <- function() {
    found <<- if (is.null(found)) find_features(request) else found
  }
  function(input, output, session) {
    state <- shiny::reactiveValues(place = NULL, pinned = NULL, feature = NULL)
    view <- viewer_view(request, layout, features, input, state)
    follow_pointer(layout, view, input, state, session)
    follow_clicks(request, frame, features, view, input, state)
    viewer_plots(request, frame, view, input, state, output)
    viewer_texts(request, view, state, output)
  }
}

slider_coordinates <- function(layout, input, numbers) {
  vapply(numbers, function(i) {
    value <- as.double(shiny::req(input[[slider_ids(layout)[i]]]))
    as_coordinates(value, layout$sliders[[i]]$type, wrap = FALSE)
  }, double(1))
}

# All that is derived from the state, as reactive values.
viewer_view <- function(request, layout, features, input, state) {
  fixed <- setdiff(seq_along(layout$sliders), if (layout$curve) 1L)
  map <- shiny::reactive({
    made <- layout$base_map(slider_coordinates(layout, input, fixed))
    shiny::validate(shiny::need(made, "The base has no area at these values."))
    made
  })
  place <- shiny::reactive({
    if (is.null(state$place) || is.null(map()$point(state$place))) map()$middle else state$place
  })
  point <- shiny::reactive(map()$point(place()))
  shown <- shiny::reactive(request_at(request, rbind(point(), state$pinned$point)))
  list(
    map = map, place = place, point = point, shown = shown,
    bars = shiny::reactive({
      all <- replace(shown(), "band", NULL)
      new_table(find_bars(all)[c("dimension", "birth", "death", "point")])
    }),
    chosen = shiny::reactive({
      bars <- find_bars(request_at(request, point()), TRUE)
      rows <- if (!is.null(state$feature)) {
        which(features_of_bars(features(), request_at(request, point()), bars) == state$feature)
      }
      new_table(lapply(bars[c("dimension", "birth", "death", "point")], `[`, as.integer(rows)))
    }),
    lives = shiny::reactive(if (!is.null(state$feature)) {
      found <- sample_features(request, features(), map()$points, state$feature)
      seq_len(nrow(map()$points)) %in% found$point
    })
  )
}

follow_pointer <- function(layout, view, input, state, session) {
  move <- function(place) {
    place <- list(x = place$x, y = if (is.null(place$y)) 0 else place$y)
    if (!is.null(view$map()$point(place))) state$place <- place
  }
  pin <- function() state$pinned <- list(place = view$place(), point = view$point())
  shiny::observeEvent(input$hover, move(input$hover))
  shiny::observeEvent(input$pin, if (!is.null(move(input$pin))) pin())
  shiny::observeEvent(input$box, {
    move(list(x = c(input$box$xmin, input$box$xmax), y = c(input$box$ymin, input$box$ymax)))
  })
  shiny::observeEvent(input$keep, pin())
  shiny::observeEvent(input$unpin, state$pinned <- NULL)
  if (!layout$curve) {
    return()
  }
  # The slider follows the pointer, and sends back what it was told, rounded and a little late.
  slider <- layout$sliders[[1]]
  told <- double()
  shiny::observeEvent(input$hover, if (!is.null(state$place)) {
    told <<- utils::tail(c(told, as_numbers(state$place$x, slider$type)), 20)
    shiny::updateSliderInput(session, "slider1", value = slider_value(slider, state$place$x))
  })
  shiny::observeEvent(input$slider1, {
    if (!any(abs(told - as.double(input$slider1)) <= 0.51 * slider_step(slider))) {
      x <- slider_coordinates(layout, input, 1L)
      move(list(x = min(max(x, min(slider$x)), max(slider$x))))
    }
    told <<- utils::tail(told, 3)
  })
}

follow_clicks <- function(request, frame, features, view, input, state) {
  shiny::observeEvent(input$pick, {
    here <- request_at(request, view$point())
    bars <- find_bars(here, TRUE)
    gaps <- pmax(abs(bars$birth - input$pick$x), abs(drawn_deaths(bars, frame) - input$pick$y))
    state$feature <- if (any(gaps <= 0.06 * diff(frame$limits))) {
      feature <- features_of_bars(features(), here, bars)[which.min(gaps)]
      if (!is.na(feature)) feature
    }
  })
  shiny::observeEvent(input$done, {
    base <- request$bundle$filtration$base
    shiny::stopApp(if (!is.null(state$pinned)) new_table(as_parameters(state$pinned$point, base)))
  })
}

viewer_plots <- function(request, frame, view, input, state, output) {
  statistic <- shiny::reactive(check_plotted(input$statistic))
  mapped <- shiny::reactive({
    replace(request, "dimension", check_dimension(as.double(input$degree), request$bundle))
  })
  values <- shiny::reactive(if (is.null(view$map()$values)) {
    statistic_at(mapped(), view$map()$points, statistic())$value
  } else {
    view$map()$values(mapped())
  })
  output$map <- shiny::renderPlot(res = 96, if (!is.null(view$map()$draw)) {
    view$map()$draw(mapped(), values(), view$place())
  } else {
    marks <- lapply(c(x = "x", y = "y"), function(z) c(view$place()[[z]], state$pinned$place[[z]]))
    draw_map(view$map(), values(), value_label(statistic(), request), view$lives(), marks)
  })
  output$diagram <- shiny::renderPlot(res = 96, {
    chosen <- match_rows(as.matrix(view$chosen()), as.matrix(view$bars()))
    least <- if (!is.null(request$band)) least_lengths(view$shown())[1]
    draw_diagram(view$bars(), frame, request, least, chosen)
  })
  output$data <- shiny::renderPlot(res = 96, draw_data(data_at(view$shown(), 1), view$chosen()))
}

viewer_texts <- function(request, view, state, output) {
  base <- request$bundle$filtration$base
  output$here <- shiny::renderText(paste("At", short_settings(view$point(), base)))
  output$pinned <- shiny::renderText({
    if (is.null(state$pinned)) {
      if (is.null(view$map()$draw)) "Click the map to pin a point." else "Drag a box on the map."
    } else {
      paste("Pinned, in grey:", short_settings(state$pinned$point, base))
    }
  })
  output$selected <- shiny::renderText({
    bars <- view$chosen()
    if (is.null(state$feature)) {
      "Click a point of the diagram to follow its feature."
    } else if (nrow(bars) == 0) {
      paste("Feature", state$feature, "does not live here.")
    } else {
      ends <- paste(signif(bars$birth, 4), "to", signif(bars$death, 4))
      paste0("Feature ", state$feature, ", of degree ", bars$dimension[1], ": ", toString(ends, 80))
    }
  })
  output$download <- shiny::downloadHandler("diagram.csv", function(file) {
    utils::write.csv(diagram_table(view$shown()), file, row.names = FALSE)
  })
}
