#!/usr/bin/env bash
# Style and static analysis of all R and C code. It needs pdbundle installed, as tools/test.R does.
source "$(dirname "$0")/common.sh"

files() { git ls-files --cached --others --exclude-standard "$@"; }

Rscript tools/check/lint.R $(files '*.R' '*.Rmd')
Rscript tools/check/reference.R
clang-format --dry-run --Werror $(files '*.c' '*.h')
files '*.c' | xargs -P "$(nproc)" -I {} clang-tidy --quiet {} -- -std=c99 -Isrc -isystem "$r_include" \
  2> >(grep -v 'warnings\? generated' >&2)
echo "lintr, clang-format and clang-tidy found nothing."
