# Other programs' diagrams. A peer takes the input of one diagram, and returns its `seconds` and its
# `bars`, or NULL if it has no way to compute that kind.

timed_peer <- function(compute, bars) {
  found <- NULL
  list(seconds = seconds_each(function() found <<- compute()), bars = bars(found))
}

ripserr_peer <- function(input, kind) {
  bars <- function(found) as.matrix(as.data.frame(found))
  switch(kind,
    rips = timed_peer(function() ripserr::vietoris_rips(input, max_dim = 1), bars),
    voids = timed_peer(function() ripserr::vietoris_rips(input, max_dim = 2), bars),
    image = timed_peer(function() ripserr::cubical(input), bars)
  )
}

# TDA has no cubical complex, and its Rips complex of hundreds of points takes seconds.
tda_peer <- function(input, kind) {
  bars <- function(found) unclass(found$diagram)[, ]
  if (kind == "rips" && attr(input, "Size") <= 100) {
    square <- as.matrix(input)
    timed_peer(function() TDA::ripsDiag(square, 1, Inf, "arbitrary"), bars)
  } else if (kind == "mesh") {
    faces <- input$faces
    edges <- unique(t(apply(rbind(faces[, 1:2], faces[, 2:3], faces[, c(1, 3)]), 1, sort)))
    rows <- function(x) lapply(seq_len(nrow(x)), function(i) x[i, ])
    simplices <- c(as.list(seq_along(input$heights)), rows(edges), rows(faces))
    filtration <- TDA::funFiltration(input$heights, simplices)
    # TDA warns of a diagram with no finite bar.
    suppressWarnings(timed_peer(function() TDA::filtrationDiag(filtration, 2), bars))
  }
}

# NULL if that Python has no GUDHI.
gudhi_version <- function(python) {
  script <- shQuote("import gudhi; print(gudhi.__version__)")
  said <- if (file.exists(python)) suppressWarnings(system2(python, c("-c", script), TRUE, FALSE))
  if (length(said) == 1) numeric_version(sub("[^0-9.].*", "", said))
}

python_with_gudhi <- function() {
  chosen <- Sys.getenv("PDBUNDLE_PYTHON")
  if (nzchar(chosen) && is.null(gudhi_version(chosen))) {
    stop("PDBUNDLE_PYTHON must be the path of a Python that has GUDHI.", call. = FALSE)
  }
  Find(
    function(python) !is.null(gudhi_version(python)),
    c(chosen, Sys.which("python3"), "/usr/bin/python3")
  )
}

describe_peers <- function(names, python) {
  packages <- intersect(
    c("ripserr", "TDA", "phutil"), c(names, if (is_installed("phutil")) "phutil")
  )
  versions <- paste(packages, vapply(packages, function(name) format(packageVersion(name)), ""))
  cat(
    "Peers:",
    toString(c(versions, if (!is.null(python)) paste("GUDHI", gudhi_version(python)))), "\n"
  )
  if (is.null(python) || gudhi_version(python) < "3.11") {
    cat(
      "This GUDHI is older than users have, and far slower on images, so the ratios below flatter",
      "pdbundle.\nSet PDBUNDLE_PYTHON to a Python with GUDHI 3.11 or later and scikit-learn.\n"
    )
  } else if (system2(python, c("-c", shQuote("import sklearn")), FALSE, FALSE) != 0) {
    stop("GUDHI's quickest functions need scikit-learn.", call. = FALSE)
  }
}

# peers.py does the timing, so that no start of a process is counted.
outside_peer <- function(name, python) {
  function(input, kind) {
    old <- name == "gudhi" && kind %in% c("voids", "graph") && gudhi_version(python) < "3.11"
    if (old || (name == "ripser" && kind != "rips")) {
      return(NULL)
    }
    tables <- if (kind == "mesh") list(input$heights, input$faces - 1) else list(as.matrix(input))
    files <- vapply(tables, function(table) {
      file <- tempfile()
      writeBin(as.double(c(dim(table), t(table))), file)
      file
    }, "")
    lines <- system2(python, c("tools/benchmark/peers.py", name, kind, files), stdout = TRUE)
    bars <- matrix(scan(text = lines[-1], quiet = TRUE), ncol = 3, byrow = TRUE)
    list(seconds = as.double(lines[1]), bars = bars)
  }
}

install_peers <- function() {
  lacking <- !nzchar(Sys.which("ripser")) || is.null(python_with_gudhi())
  if (lacking && nzchar(Sys.which("apt-get")) && Sys.info()[["user"]] == "root") {
    system("apt-get update -qq")
    system("apt-get install -y -qq ripser python3-gudhi libgmp-dev libmpfr-dev")
  }
  python <- python_with_gudhi()
  peers <- list(
    ripserr = if (need_packages("ripserr", optional = TRUE)) ripserr_peer,
    TDA = if (need_packages("TDA", optional = TRUE)) tda_peer,
    GUDHI = if (!is.null(python)) outside_peer("gudhi", python),
    Ripser = if (!is.null(python) && nzchar(Sys.which("ripser"))) outside_peer("ripser", python)
  )
  for (name in names(Filter(is.null, peers))) {
    message("Skipping the peer ", name, ", which could not be installed.")
  }
  peers <- Filter(Negate(is.null), peers)
  describe_peers(names(peers), python)
  peers
}

# Peers differ in precision, and in which classes that never die they report. Those that they do
# must be ours. Finite bars are compared by Betti numbers at many levels, each allowing for ends
# that move by single precision.
bars_agree <- function(ours, theirs) {
  values <- c(ours[, 2], ours[is.finite(ours[, 3]), 3])
  slack <- 1e-5 * max(abs(values))
  finite <- function(bars) bars[bars[, 1] >= 0 & bars[, 3] <= max(values) + slack, , drop = FALSE]
  covers <- function(bars, degree, levels, margin) {
    bars <- bars[bars[, 1] == degree & bars[, 3] - bars[, 2] > 2 * margin, , drop = FALSE]
    findInterval(levels, sort(bars[, 2] + margin)) - findInterval(levels, sort(bars[, 3] - margin))
  }
  lasting <- vapply(which(theirs[, 3] == Inf), function(i) {
    any(ours[, 1] == theirs[i, 1] & abs(ours[, 2] - theirs[i, 2]) <= slack & ours[, 3] == Inf)
  }, logical(1))
  ours <- finite(ours)
  theirs <- finite(theirs)
  levels <- c(rowMeans(ours[, 2:3]), rowMeans(theirs[, 2:3]))
  all(lasting, vapply(0:2, function(degree) {
    all(covers(ours, degree, levels, slack) <= covers(theirs, degree, levels, 0)) &&
      all(covers(theirs, degree, levels, slack) <= covers(ours, degree, levels, 0))
  }, logical(1)))
}
