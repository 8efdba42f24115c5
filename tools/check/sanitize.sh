#!/usr/bin/env bash
# The core under sanitizers, on the calls that the property tests make; then with each allocation
# failing in turn; then its exact signs against GMP, with fused multiply-add off and on.
source "$(dirname "$0")/common.sh"

record_calls
export UBSAN_OPTIONS=print_stacktrace=1 TSAN_OPTIONS=halt_on_error=1

for sanitizers in address,undefined thread; do
  flags=(clang -O1 -g -pthread "-fsanitize=$sanitizers" -fno-sanitize-recover=all)
  folder=$scratch/$sanitizers
  compile "$folder" "${flags[@]}" -- $(hosted_sources) tools/core/{replay,invariants}.c
  "${flags[@]}" "$folder"/*.o -Wl,--wrap=vineyard_transpose,--wrap=dcel_arrange -lm -o "$folder/replay"
  echo "Sanitizers: $sanitizers"
  sanitized "$folder/replay" "$calls/all" 4
  sanitized "$folder/replay" "$calls/small" 3 faults
done

for compiler in gcc clang; do
  for contraction in -ffp-contract=off "$(fusing_flags)"; do
    echo "Signs: $compiler $contraction"
    $compiler -O2 $contraction -pthread -Isrc tools/core/signs.c src/{support,geometry}/*.c \
      src/complex/ranking.c -lgmp -lm -o "$scratch/signs"
    "$scratch/signs" 10000
  done
done
