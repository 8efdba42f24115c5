# Every error of the package is raised here, with the class "pdbundle_error" and one that names
# its kind: "input", "outside", "limit", "damaged", "package" or "worker".
fail <- function(..., kind = "input", parent = NULL, .envir = parent.frame()) {
  cli::cli_abort(
    c(...),
    class = c(paste0("pdbundle_error_", kind), "pdbundle_error"),
    call = user_call(),
    parent = parent,
    .envir = .envir
  )
}

warn <- function(..., kind, .envir = parent.frame()) {
  frame <- user_frame()
  state <- if (frame > 0) sys.frame(frame) else new.env()
  if (!kind %in% state$.warned) {
    state$.warned <- c(state$.warned, kind)
    classes <- c(paste0("pdbundle_warning_", kind), "pdbundle_warning")
    cli::cli_warn(c(...), class = classes, .envir = .envir)
  }
}

exported_functions <- function() {
  mget(getNamespaceExports(topenv()), envir = topenv(), ifnotfound = list(NULL))
}

exported_name <- function(frame, exported = exported_functions()) {
  called <- sys.function(frame)
  names(Filter(function(f) identical(f, called), exported))[1]
}

# The outermost frame of an exported function among the callers, or 0. A lazy argument has its own
# callers, so in a pipe this is the step that failed.
user_frame <- function() {
  exported <- exported_functions()
  parents <- sys.parents()
  found <- 0
  frame <- sys.nframe()
  while (frame > 0) {
    found <- if (is.na(exported_name(frame, exported))) found else frame
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  found
}

user_call <- function() {
  frame <- user_frame()
  if (frame > 0) {
    # do.call() puts whole functions and data in a call, which would fill the screen.
    if (is.function(sys.call(frame)[[1]])) call(exported_name(frame)) else sys.call(frame)
  }
}

fail_damaged <- function() {
  fail(
    "This object is damaged: what it holds does not fit its format.",
    i = "Build it again, or restore it from a good copy.",
    kind = "damaged"
  )
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail(
      "{purpose} needs the package {.pkg {package}}.",
      i = "Install it with {.code install.packages(\"{package}\")}.",
      kind = "package"
    )
  }
}

# A class that came from a saved file has no methods until its package is loaded.
load_class_package <- function(x) {
  if (inherits(x, "integer64")) {
    need_package("bit64", "Reading 64-bit integers")
  } else if (inherits(attr(x, "units"), "symbolic_units")) {
    need_package("units", "Reading numbers with units")
  }
}
