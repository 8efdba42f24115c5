# Rscript tools/check/reference.R
#
# Checks that _pkgdown.yml lists each help page and vignette once.

site <- yaml::read_yaml("_pkgdown.yml")
listed <- function(groups) sort(unlist(lapply(groups, `[[`, "contents")))
names_in <- function(folder, pattern) sort(sub(pattern, "", list.files(folder, pattern)))
stopifnot(
  identical(listed(site$reference), setdiff(names_in("man", "[.]Rd$"), "reexports")),
  identical(listed(site$articles), names_in("vignettes", "[.]Rmd$"))
)
