# Set-up that the scripts share. What they install goes into .packages at the top of the checkout,
# so the user's own library is left as it is.

project <- normalizePath(file.path(dirname(sys.frame(1)$ofile), ".."))

use_library <- function(folder) {
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(folder, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
}

use_library(Sys.getenv("PDBUNDLE_LIBRARY", file.path(project, ".packages")))

# The configured mirror, or else the first on R's own list.
cran_mirror <- function() {
  repos <- getOption("repos")
  repos <- repos[repos != "@CRAN@"]
  if (length(repos) > 0) repos else utils::getCRANmirrors(local.only = TRUE)$URL[1]
}

install_from_cran <- function(packages) {
  cores <- max(1, parallel::detectCores(), na.rm = TRUE)
  if (length(packages) == 1 && !nzchar(Sys.getenv("MAKEFLAGS"))) {
    Sys.setenv(MAKEFLAGS = paste0("-j", cores))
  }
  utils::install.packages(packages, .libPaths()[1], cran_mirror(), Ncpus = cores, quiet = TRUE)
}

# Each is a name with the least version, if any, as in DESCRIPTION. No package is loaded, since a
# later one may need a newer version of it.
is_installed <- function(wanted) {
  least <- ifelse(grepl(">=", wanted), gsub(".*>= *|[) ]", "", wanted), "0.0")
  mapply(function(name, least) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= least
  }, package_name(wanted), least)
}

package_name <- function(wanted) {
  sub("[ (].*", "", wanted)
}

need_packages <- function(wanted, optional = FALSE) {
  absent <- package_name(wanted[!is_installed(wanted)])
  if (length(absent) > 0) {
    message("Installing ", toString(absent), " into ", .libPaths()[1])
    install_from_cran(absent)
  }
  absent <- wanted[!is_installed(wanted)]
  if (length(absent) > 0 && !optional) {
    stop("Could not install ", toString(absent), ".", call. = FALSE)
  }
  invisible(length(absent) == 0)
}

described <- function(field) {
  trimws(strsplit(read.dcf(file.path(project, "DESCRIPTION"), field), ",")[[1]])
}

# From a copy, so that no object file is left in the checkout or taken from it.
install_pdbundle <- function() {
  need_packages(described("Imports"))
  copy <- file.path(tempfile(), "pdbundle")
  dir.create(copy, recursive = TRUE)
  parts <- c("DESCRIPTION", "LICENSE", "NAMESPACE", "R", "inst", "man", "src")
  file.copy(file.path(project, parts), copy, recursive = TRUE)
  unlink(list.files(copy, "[.](o|so|dll)$", recursive = TRUE, full.names = TRUE))
  message("Installing pdbundle into ", .libPaths()[1])
  arguments <- c("CMD", "INSTALL", "-l", shQuote(c(.libPaths()[1], copy)))
  log <- suppressWarnings(system2(file.path(R.home("bin"), "R"), arguments, TRUE, TRUE))
  if (!is.null(attr(log, "status"))) {
    writeLines(log)
    stop("Could not install pdbundle.", call. = FALSE)
  }
}

# The random cases and the plain reduction of the tests.
load_test_helpers <- function() {
  helpers <- new.env(parent = asNamespace("pdbundle"))
  for (file in list.files(file.path(project, "tests", "testthat"), "^helper", full.names = TRUE)) {
    sys.source(file, helpers)
  }
  helpers
}
