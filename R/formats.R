# Bases, filtrations and bundles carry the version of their layout. A release that changes the
# layout raises this number, and migrates older objects in check_object().
format_version <- 1L

new_object <- function(fields, class) {
  structure(c(list(format = format_version), fields), class = class)
}

check_object <- function(x, class, arg, makers) {
  if (!inherits(x, class)) {
    fail(paste0("{.arg {arg}} must come from ", makers, ", not be {describe(x)}."))
  }
  if (!is.list(x) || !rlang::is_scalar_integer(x[["format"]]) || !isTRUE(x[["format"]] >= 1L)) {
    fail_damaged()
  }
  if (x[["format"]] > format_version) {
    fail(
      "{.arg {arg}} was saved by a newer pdbundle, in format {x$format}; this one reads formats up
       to {format_version}.",
      i = "Update pdbundle.",
      kind = "damaged"
    )
  }
}

is_matrix_of <- function(x, type) {
  typeof(x) == type && is.matrix(x) && prod(dim(x)) == length(x)
}

is_one_of <- function(x, choices) {
  rlang::is_string(x) && x %in% choices
}

# These look at what R reads. The core checks what it reads, as it reads it.
check_base <- function(base, arg = "base") {
  check_object(base, "pd_base", arg, "a {.code base_*()} function")
  sound <- c(
    is_one_of(base[["kind"]], c("grid", "mesh", "simplex", "sphere")),
    is_matrix_of(base[["vertices"]], "double"),
    is_matrix_of(base[["cells"]], "integer"),
    is.list(base[["types"]]) && identical(names(base$types), colnames(base$vertices)),
    length(base[["types"]]) > 0
  )
  if (!all(sound)) {
    fail_damaged()
  }
}

check_filtration <- function(filtration, arg = "filtration") {
  check_object(filtration, "pd_filtration", arg, "a {.code fibered_*()} function")
  sound <- c(
    inherits(filtration[["base"]], "pd_base"),
    is_one_of(filtration[["kind"]], c("simplicial", "image", "rips")),
    rlang::is_bool(filtration[["superlevel"]]),
    rlang::is_bool(filtration[["by_simplex"]]),
    rlang::is_scalar_double(filtration[["threshold"]]) && !is.na(filtration$threshold),
    rlang::is_scalar_integer(filtration[["size"]]) && isTRUE(filtration$size > 0),
    is.list(filtration[["fibers"]])
  )
  if (!all(sound)) {
    fail_damaged()
  }
  check_base(filtration$base)
}

check_bundle <- function(bundle, arg = "bundle") {
  check_object(bundle, "pd_bundle", arg, "{.fn pd_bundle}")
  sound <- c(
    inherits(bundle[["filtration"]], "pd_filtration"),
    is_one_of(bundle[["method"]], c("split", "arrangement")),
    is_matrix_of(bundle[["trees"]], "list") && length(bundle$trees) > 0
  )
  if (!all(sound)) {
    fail_damaged()
  }
  check_filtration(bundle$filtration)
}
