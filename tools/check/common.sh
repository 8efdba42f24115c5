# What the checks share. Each runs from the top of the checkout, in a scratch folder of its own.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export R_LIBS="$PWD/.packages${R_LIBS:+:$R_LIBS}"
r_include=$(Rscript -e 'cat(R.home("include"))')

# compile <folder> <compiler and flags...> -- <sources...>
compile() {
  local folder=$1 command=()
  shift
  while [ "$1" != -- ]; do command+=("$1") && shift; done
  shift
  mkdir -p "$folder"
  for source in "$@"; do printf '%s\0-o\0%s\0' "$source" "$folder/${source//\//_}.o"; done |
    xargs -0 -n 3 -P "$(nproc)" "${command[@]}" -Isrc -isystem "$r_include" -c
}

fusing_flags() {
  echo -ffp-contract=fast "$([ "$(uname -m)" != x86_64 ] || echo -mfma)"
}

# The package with a stand-in for R.
hosted_sources() {
  ls src/*/*.c src/entry_*.c src/field.c src/objects.c tools/core/host*.c
}

# Sets `calls` to a folder of the calls that the tests make to the core. Checks that name the same
# PDBUNDLE_CALLS share one recording.
record_calls() {
  calls=${PDBUNDLE_CALLS:-$scratch}
  [ -f "$calls/reader" ] || Rscript tools/core/record.R "$calls"
}

# On some kernels, sanitizers start only if addresses are not randomised.
sanitized() {
  if setarch "$(uname -m)" -R true 2>/dev/null; then setarch "$(uname -m)" -R "$@"; else "$@"; fi
}

# The file of the package as CRAN would get it.
build_tarball() {
  mkdir "$scratch/pdbundle"
  git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$scratch/pdbundle"
  (cd "$scratch" && R CMD build "$@" pdbundle >build.log 2>&1) || { cat "$scratch/build.log" && return 1; }
  tarball=$(ls "$scratch"/pdbundle_*.tar.gz)
}
