#!/usr/bin/env bash
# tools/check/fuzz.sh [seconds] [seed]
#
# Fuzzes the reader of stored bundles and the builder's input, side by side. An input that fails is
# left in the current folder.
source "$(dirname "$0")/common.sh"

record_calls
flags=(clang -O1 -g -pthread -fsanitize=address,undefined -fno-sanitize-recover=all)
compile "$scratch/objects" "${flags[@]}" -fsanitize=fuzzer-no-link -- $(hosted_sources) tools/core/fuzz.c
"${flags[@]}" -fsanitize=fuzzer "$scratch"/objects/*.o -lm -o "$scratch/fuzz"

declare -A running
for target in reader builder; do
  CALLS=$calls/$target sanitized "$scratch/fuzz" "-max_total_time=${1:-30}" "-seed=${2:-1}" \
    -max_len=96 -len_control=20 -timeout=20 -rss_limit_mb=4096 "-artifact_prefix=$target-" \
    >"$scratch/$target.log" 2>&1 &
  running[$target]=$!
done
failed=0
for target in reader builder; do
  if wait "${running[$target]}"; then
    echo "Fuzzed the $target: $(tail -n 1 "$scratch/$target.log")"
  else
    grep -v '^#[0-9]' "$scratch/$target.log" | tail -n 60
    failed=1
  fi
done
exit $failed
