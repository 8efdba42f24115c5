#!/usr/bin/env bash
# R CMD check --as-cran, with the vignettes. Checks that need the network are off, and any note fails.
source "$(dirname "$0")/common.sh"

build_tarball
cd "$scratch"
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
R CMD check --as-cran --no-manual "$tarball" || true
grep -qx 'Status: OK' pdbundle.Rcheck/00check.log
