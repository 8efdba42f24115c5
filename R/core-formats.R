#' What a saved base, filtration or bundle holds
#'
#' Bases, filtrations and bundles are plain lists of vectors, so [saveRDS()], [identical()] and
#' sending them to a worker all work. What one release saves, every later release opens. The layout
#' below is not part of the interface: read these objects through the package's functions.
#'
#' Each has an integer `format`, now 1. An object of a newer format is refused with advice to
#' update. Every type, length and index is checked before it is used, so a damaged object gives an
#' error of class `pdbundle_error_damaged` and never a crash. There is no checksum beyond that of
#' a compressed file: a number that was changed into another plausible one goes unnoticed.
#'
#' # A base
#' | Element | Holds |
#' |---|---|
#' | `kind` | `"grid"`, `"mesh"`, `"simplex"` or `"sphere"` |
#' | `vertices` | Doubles, with a row for each vertex and a column for each parameter |
#' | `types` | For each parameter, an empty vector of its class |
#' | `cells` | A row for each base simplex: its vertices, counted from 1 |
#' | `tolerance` | For each parameter, how far rounding may put a point outside |
#' | `ticks` | Grids: the increasing values of each axis |
#' | `index` | Meshes: a binary tree of bounding `boxes`, and the simplex in each `leaf` |
#' | `bisections` | Refined meshes: how often each simplex has been halved |
#'
#' # A filtration
#' A *generator* is a value that is linear on each base simplex: that of a vertex, a pixel, a Rips
#' edge, or with `by_simplex` any simplex. Generators are what [bundle_cells()] numbers.
#'
#' | Element | Holds |
#' |---|---|
#' | `kind`, `base` | `"simplicial"`, `"image"` or `"rips"`; and the base |
#' | `reader` | The form in which further data is taken |
#' | `size` | The number of generators, or for Rips of points |
#' | `superlevel`, `threshold`, `by_simplex` | The arguments of the `fibered_*()` function |
#' | `fibers` | For each base vertex, the generators' values; or Rips coordinates or distances |
#' | `deferred` | The user's function, if `fibers` is still to be computed from it |
#' | `layers` | Simplicial: for each dimension, the `vertices`, `faces` and `generators` of cells |
#' | `mask`, `unit`, `value_names` | Any cells left out, unit, and names of the values |
#' | `extent` | Images: the size |
#' | `id`, `coords` | Rips: the columns that were named, if any |
#' | `labels`, `missing`, `absent` | Rips: the ids, the rule for gaps, and the value of the absent |
#'
#' # A bundle
#' A bundle holds its `filtration`, its `method`, and `trees`: a matrix with a row for each degree
#' and a column for each base simplex. The arrangement method adds the `lines` of each base simplex,
#' each as the values of two generators. [bundle_refine()] adds its `error`.
#'
#' A tree is five vectors, in which everything is counted from 0 and superlevel values are negated.
#'
#' | Element | Holds |
#' |---|---|
#' | `values` | For each generator, its values at the vertices of the base simplex |
#' | `cells` | For each generator, its cell number |
#' | `nodes` | For each node, and once more at the end: its first piece and its first cut |
#' | `pieces` | For each piece, the generators of its birth and its death; -1 if it never dies |
#' | `cuts` | For each cut, two generators |
#'
#' Node 0 is the root. Cut \eqn{i} leads to node \eqn{2i + 1} where its first generator is no
#' greater than its second, and otherwise to node \eqn{2i + 2}. The diagram at a point is the pieces
#' of all nodes that the point reaches, less those whose death is not above their birth there.
#'
#' @name pdbundle-format
NULL

# A release that changes the layout raises this number, and migrates older objects.
format_version <- 1L

new_object <- function(fields, class) {
  structure(c(list(format = format_version), fields), class = class)
}

# Returns the object without its class, since R reads a plain list far faster.
check_object <- function(x, class, arg, makers) {
  if (!inherits(x, class)) {
    fail(paste0("{.arg {arg}} must come from ", makers, ", not be {describe(x)}."))
  }
  x <- if (is.list(x)) unclass(x)
  require_sound(rlang::is_scalar_integer(x[["format"]]) && x$format >= 1L)
  if (x[["format"]] > format_version) {
    fail(
      "{.arg {arg}} was saved by a newer pdbundle, in format {x$format}; this one reads formats up
       to {format_version}.",
      i = "Update pdbundle.",
      kind = "damaged"
    )
  }
  x
}

is_matrix_of <- function(x, type) {
  typeof(x) == type && is.matrix(x) && prod(dim(x)) == length(x)
}

is_one_of <- function(x, choices) {
  is.character(x) && length(x) == 1 && match(x, choices, 0L) > 0L
}

require_sound <- function(...) {
  sound <- all(...)
  if (is.na(sound) || !sound) {
    fail_damaged()
  }
}

# These look at what R reads. The core checks what it reads, as it reads it. A `quick` check, for a
# query that leaves the rest to the core, takes the same time whatever the size of the object.
check_base <- function(base, arg = "base", quick = FALSE) {
  base <- check_object(base, "pd_base", arg, "a {.code base_*()} function")
  require_sound(
    is_one_of(base[["kind"]], c("grid", "mesh", "simplex", "sphere")),
    is_matrix_of(base[["vertices"]], "double") && length(base$vertices) > 0,
    is_matrix_of(base[["cells"]], "integer") && length(base$cells) > 0,
    is.list(base[["types"]]) && identical(names(base$types), colnames(base$vertices)),
    is.double(base[["tolerance"]]) && length(base$tolerance) == length(base[["types"]])
  )
  if (!quick) {
    require_sound(
      abs(range(base$vertices)) <= value_limit,
      is_whole(range(base$cells), 1, nrow(base$vertices)),
      base_dimension(base) %in% seq_len(min(ncol(base$vertices), base_dimension_limit)),
      is.finite(base$tolerance)
    )
  }
}

check_filtration <- function(filtration, arg = "filtration", quick = FALSE) {
  filtration <- check_object(filtration, "pd_filtration", arg, "a {.code fibered_*()} function")
  require_sound(
    inherits(filtration[["base"]], "pd_base"),
    is_one_of(filtration[["kind"]], c("simplicial", "image", "rips")),
    rlang::is_bool(filtration[["superlevel"]]),
    rlang::is_bool(filtration[["by_simplex"]]),
    rlang::is_scalar_double(filtration[["threshold"]]) && !is.na(filtration$threshold),
    rlang::is_scalar_integer(filtration[["size"]]) && filtration$size > 0,
    is.list(filtration[["fibers"]])
  )
  check_base(filtration$base, quick = quick)
  if (!quick) {
    held <- if (is_deferred(filtration)) filtration$fibers[1] else filtration$fibers
    require_sound(
      length(filtration$fibers) == nrow(filtration$base$vertices),
      vapply(held, is.double, logical(1)),
      lengths(held) == filtration$size | filtration$kind == "rips",
      lengths(held) >= filtration$size - 1,
      rlang::is_string(filtration[["reader"]]),
      !is_deferred(filtration) || is_sound_source(filtration$deferred),
      is_sound_complex(filtration)
    )
  }
}

is_sound_source <- function(source) {
  is.list(source) && is.function(source[["data"]]) && rlang::is_string(source[["arg"]])
}

is_sound_complex <- function(filtration) {
  is_sound_layer <- function(layer, size) {
    is.list(layer) && is_matrix_of(layer[["vertices"]], "integer") &&
      is_matrix_of(layer[["generators"]], "integer") &&
      identical(dim(layer$vertices), c(size, ncol(layer$generators))) &&
      all(is_whole(range(layer$generators, 0), 0, filtration$size - 1))
  }
  layers <- filtration[["layers"]]
  extent <- filtration[["extent"]]
  switch(filtration$kind,
    simplicial = is.list(layers) && length(layers) > 0 &&
      all(mapply(is_sound_layer, layers, seq_along(layers))),
    image = is.integer(extent) && length(extent) %in% 1:3 && prod(extent) == filtration$size,
    rips = is_one_of(filtration[["missing"]], c("error", "drop", "absent")) &&
      length(filtration[["labels"]]) %in% c(filtration$size, if (filtration$missing == "error") 0)
  )
}

check_bundle <- function(bundle, arg = "bundle", quick = FALSE) {
  bundle <- check_object(bundle, "pd_bundle", arg, "{.fn pd_bundle}")
  require_sound(
    inherits(bundle[["filtration"]], "pd_filtration"),
    is_one_of(bundle[["method"]], c("split", "arrangement")),
    is_matrix_of(bundle[["trees"]], "list") && length(bundle$trees) > 0
  )
  check_filtration(bundle$filtration, quick = quick)
  require_sound(ncol(bundle$trees) == nrow(plain_base(bundle)$cells))
}
