# Checks of filtrations and bundles, which may come from a damaged file. See check_base().

check_filtration <- function(filtration, arg = "filtration", quick = FALSE) {
  filtration <- check_object(filtration, "pd_filtration", arg, "a {.code fibered_*()} function")
  require_sound(
    inherits(filtration[["base"]], "pd_base"),
    is_one_of(filtration[["kind"]], names(filtration_kinds)),
    rlang::is_bool(filtration[["superlevel"]]),
    rlang::is_bool(filtration[["by_simplex"]]),
    rlang::is_scalar_double(filtration[["threshold"]]) && !is.na(filtration$threshold),
    rlang::is_scalar_integer(filtration[["size"]]) && filtration$size > 0,
    is.list(filtration[["fibers"]])
  )
  check_base(filtration$base, quick = quick)
  if (!quick) {
    require_sound(
      length(filtration$fibers) == nrow(filtration$base$vertices),
      vapply(held_fibers(filtration), is.double, logical(1)),
      rlang::is_string(filtration[["reader"]]),
      !is_deferred(filtration) || is_sound_source(filtration$deferred),
      kind_of(filtration)$is_sound(filtration)
    )
  }
}

is_sound_source <- function(source) {
  is.list(source) && is.function(source[["data"]]) && rlang::is_string(source[["arg"]])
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
