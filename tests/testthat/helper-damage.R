# Saved objects, spoilt at random.

# One element, at any depth, is lost, cut short, changed in type or shape, or given a wild value.
spoil <- function(x) {
  if (is.list(x) && length(x) > 0 && stats::runif(1) < 0.9) {
    i <- sample.int(length(x), 1)
    x[i] <- list(spoil(x[[i]]))
    return(x)
  }
  if (!is.vector(unclass(x)) && !is.array(x) || length(x) == 0 || stats::runif(1) < 0.15) {
    return(pick(list(NULL, "text", 1.5, 2L, list(), NA)))
  }
  wild <- switch(typeof(x),
    integer = c(NA, -2:9, 1000L, .Machine$integer.max),
    double = c(NA, NaN, Inf, -Inf, 0, -1, 7, 1e308),
    logical = c(NA, TRUE, FALSE),
    character = c(NA, "", "grid", "mesh", "sphere", "simplex", "image", "rips", "cloud"),
    list(NULL)
  )
  switch(pick(c("value", "value", "value", "short", "shape")),
    value = replace(x, sample.int(length(x), 1), wild[sample.int(length(wild), 1)]),
    short = if (is.matrix(x)) x[, -1, drop = FALSE] else x[-length(x)],
    shape = if (is.matrix(x)) t(x) else rep(x, 2)
  )
}

damage_calls <- alist(
  utils::capture.output(print(bundle)),
  bundle_diagrams(bundle, at, cells = TRUE),
  bundle_diagrams(bundle),
  bundle_diagrams(bundle, at[1, , drop = FALSE]),
  bundle_cells(bundle, 1:2),
  bundle_statistic(bundle, at, "betti"),
  bundle_polygons(bundle),
  bundle_templates(bundle, merge = FALSE),
  bundle_locate(bundle, at),
  bundle_sheets(bundle),
  bundle_vines(bundle, utils::tail(at, 2)),
  bundle_mean(bundle, "max"),
  bundle_maximum(bundle, "total"),
  bundle_slice(bundle, !!!at[nrow(at), 1, drop = FALSE]),
  pd_bundle(bundle$filtration),
  pd_bundle(bundle$filtration, method = "arrangement")
)

# NULL, or the first error or warning that is not the package's own.
damage_fault <- function(saved) {
  bundle <- saved$bundle
  part <- pick(list(character(), "filtration", c("filtration", "base")))
  bundle <- if (length(part) == 0) spoil(bundle) else `[[<-`(bundle, part, spoil(bundle[[part]]))
  if (!inherits(bundle, "pd_bundle")) {
    return(NULL)
  }
  for (call in sample(damage_calls, 3)) {
    fault <- tryCatch(
      list(eval(call, list(bundle = bundle, at = saved$at))),
      pdbundle_error = function(cause) NULL, pdbundle_warning = function(cause) NULL,
      error = identity, warning = identity
    )
    if (inherits(fault, "condition")) {
      return(fault)
    }
  }
}
