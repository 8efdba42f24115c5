#' What a saved base, filtration or bundle holds
#'
#' Bases, filtrations and bundles are plain lists of vectors, so [saveRDS()], [identical()] and
#' sending them to a worker all work. What one release saves, every later release opens. The layout
#' below is not part of the interface: read these objects through the package's functions.
#'
#' Each has an integer `format`, now 2. Format 1 has the same layout, without the elements that are
#' marked "if any" below. An object of a newer format is refused with advice to update. Every type,
#' length and index is checked before it is used, so a damaged object gives an error of class
#' `pdbundle_error_damaged` and never a crash. There is no checksum beyond that of a compressed
#' file: a number that was changed into another plausible one goes unnoticed.
#'
#' # A base
#' | Element | Holds |
#' |---|---|
#' | `kind` | `"grid"`, `"mesh"`, `"simplex"` or `"sphere"` |
#' | `vertices` | Doubles, with a row for each vertex and a column for each parameter |
#' | `types` | For each parameter, an empty vector of its class, with any `axis` as an attribute |
#' | `cells` | A row for each base simplex: its vertices, counted from 1 |
#' | `tolerance` | For each parameter, how far rounding may put a point outside |
#' | `ticks` | Grids: the increasing values of each axis |
#' | `index` | Meshes: a binary tree of bounding `boxes`, and the simplex in each `leaf` |
#' | `bisections` | How often each simplex has been halved by refinement, if any has |
#' | `discrete` | The discrete axes, if any |
#' | `copies` | For the last vertices, which end a period, if any: the vertices that they repeat |
#'
#' A vertex holds the logarithm of its value on a log axis, and the place of its value on a discrete
#' one. If all axes are discrete, each simplex is a segment from a vertex to itself.
#'
#' # A filtration
#' A *function* is a value that is linear on each base simplex: that of a vertex, a pixel, a Rips
#' edge, or with `by_simplex` any simplex. Functions are what [bundle_cells()] numbers.
#'
#' | Element | Holds |
#' |---|---|
#' | `kind`, `base` | `"simplicial"`, `"image"`, `"rips"` or `"network"`; and the base |
#' | `reader` | The form in which further data is taken |
#' | `size` | The number of functions, or for Rips of points |
#' | `superlevel`, `threshold`, `by_simplex` | The arguments of the `fibered_*()` function |
#' | `fibers` | For each base vertex, the functions' values; or Rips coordinates or distances |
#' | `deferred` | The user's function, if `fibers` is still to be computed from it |
#' | `layers` | Simplicial: each dimension's cells, by `vertices`, `faces` and functions |
#' | `mask`, `unit`, `value_names` | The cells left out, the unit, and the values' names, if any |
#' | `coordinates`, `estimator` | Images: where pixels are, and their samples, if any |
#' | `ends` | Networks: the two nodes of each edge. A fiber has the numbers and lengths of edges |
#' | `radius` | Rips: that of the sphere on which the points lie, if any |
#' | `listed` | Rips: the edges whose values follow those of the points in a fiber, if any |
#' | `extent` | Images: the size |
#' | `id`, `coords` | Rips: the columns that were named, if any |
#' | `labels`, `missing`, `absent` | Rips: the ids, the rule for gaps, and the value of the absent |
#'
#' The functions of a layer's cells are stored under the name `generators`.
#'
#' # A bundle
#' A bundle holds its `filtration`, its `method`, and `trees`: a matrix with a row for each degree
#' and a column for each base simplex. The arrangement method adds the `lines` of each base simplex,
#' each as the values of two functions. [bundle_refine()] adds its `error`.
#'
#' A tree says which bars there are at each point of its base simplex. A *piece* is a bar whose
#' birth and death are one function each. A *cut* divides the simplex where two functions are equal.
#' The tree is five vectors, in which everything is counted from 0 and superlevel values are
#' negated.
#'
#' | Element | Holds |
#' |---|---|
#' | `values` | For each function, its values at the vertices of the base simplex |
#' | `cells` | For each function, its cell number: doubles for a cloud of 65,536 points or more |
#' | `nodes` | For each node, and once more at the end: its first piece and its first cut |
#' | `pieces` | For each piece, the functions of its birth and its death; -1 if it never dies |
#' | `cuts` | For each cut, two functions |
#'
#' Node 0 is the root. Cut \eqn{i} leads to node \eqn{2i + 1} where its first function is no
#' greater than its second, and otherwise to node \eqn{2i + 2}. The diagram at a point is the pieces
#' of all nodes that the point reaches, less those whose death is not above their birth there.
#'
#' A filtration from [fibered_lines()] has the `kind` `"lines"`. Its functions are its `grades`, the
#' distinct values of x and then of y, which its `scales` take back to the data's own. Its `layers`
#' give each cell one of each. For function-Rips, `edges` has the ends and the grade of each edge.
#'
#' # A band
#' A [band][bundle_band()] holds its `bundle`, its `level`, the number of `replicates`, the `factor`
#' by which it was widened, and `epsilon` at each base vertex.
#'
#' @name pdbundle-format
NULL

# A release that changes the layout raises this number, and migrates older objects. Format 2 only
# adds elements that may be missing, so an object of format 1 is one of format 2 as it stands.
format_version <- 2L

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

are_indices <- function(x, most) {
  is.null(x) || (is.integer(x) && length(x) > 0 && all(is_whole(x, 1, most)))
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
      (ncol(base$cells) - 1L) %in% seq_len(min(ncol(base$vertices), base_dimension_limit)),
      are_indices(base[["copies"]], nrow(base$vertices) - length(base[["copies"]])),
      are_indices(base[["discrete"]], ncol(base$vertices)) && !anyDuplicated(base[["discrete"]]),
      is.finite(base$tolerance)
    )
  }
}

# A base simplex has at most one vertex more than this, as in src/geometry/corner.h.
base_dimension_limit <- 6L

base_dimension <- function(base) {
  if (length(base[["discrete"]]) == ncol(base$vertices)) 0L else ncol(base$cells) - 1L
}

# Each `$` on an object with a class searches for a method, which a one-point query would feel.
plain_base <- function(bundle) {
  unclass(.subset2(.subset2(bundle, "filtration"), "base"))
}

is_deferred <- function(filtration) {
  !is.null(filtration[["deferred"]])
}

held_fibers <- function(filtration) {
  if (is_deferred(filtration)) filtration$fibers[1] else filtration$fibers
}
