#!/usr/bin/env bash
# On arm64, compilers fuse multiplications with additions. This tests queries so on any processor.
source "$(dirname "$0")/common.sh"

echo "CFLAGS = -O2 $(fusing_flags)" >"$scratch/Makevars"
R_MAKEVARS_USER=$scratch/Makevars PDBUNDLE_LIBRARY=$scratch/library \
  Rscript tools/test.R 'batches|diagrams|statistics'
