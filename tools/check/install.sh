#!/usr/bin/env bash
# Installs from the tarball and from a git URL, each into an empty library, and then works with no
# suggested package in sight.
source "$(dirname "$0")/common.sh"

build_tarball --no-build-vignettes
git -C "$scratch/pdbundle" init -q
git -C "$scratch/pdbundle" add -A
git -C "$scratch/pdbundle" -c user.name=check -c user.email=check@example.org commit -qm "Check"

mkdir "$scratch"/{from-tarball,from-git,imports}
R CMD INSTALL -l "$scratch/from-tarball" "$tarball" >"$scratch/log" 2>&1 || { cat "$scratch/log" && exit 1; }
Rscript -e 'given <- commandArgs(TRUE)' \
  -e 'remotes::install_git(given[1], git = "external", dependencies = FALSE, lib = given[2], quiet = TRUE)' \
  "file://$scratch/pdbundle" "$scratch/from-git"

Rscript -e 'all <- installed.packages(); all <- all[!duplicated(all[, 1]), ]' \
  -e 'needed <- unlist(tools::package_dependencies("pdbundle", all, recursive = TRUE))' \
  -e 'stopifnot(file.symlink(find.package(needed), commandArgs(TRUE)))' "$scratch/imports"

checkout=$PWD
cd "$scratch"
for library in from-tarball from-git; do
  R_LIBS=$scratch/$library R_LIBS_SITE=$scratch/imports R_LIBS_USER=$scratch/imports \
    Rscript --no-environ "$checkout/tools/check/alone.R" "$checkout"
  echo "Installed $library, and ran the README's example."
done
