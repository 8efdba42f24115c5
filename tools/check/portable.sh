#!/usr/bin/env bash
# The rules for C in CONTRIBUTING.md: no warning from any compiler or standard, a plain Makevars,
# and no symbol that CRAN refuses.
source "$(dirname "$0")/common.sh"

strict=(-O2 -Wall -Wextra -Wpedantic -Wstrict-prototypes -Wshadow -Wvla -Werror)
for compiler in gcc clang; do
  for standard in c99 c2x; do
    compile "$scratch/$compiler-$standard" $compiler -std=$standard -fPIC "${strict[@]}" -- src/*.c src/*/*.c
  done
done
compile "$scratch/tools" gcc -std=c99 "${strict[@]}" -- tools/core/*.c
compile "$scratch/mingw" x86_64-w64-mingw32-gcc -std=c99 "${strict[@]}" -- src/*/*.c
x86_64-w64-mingw32-gcc -shared -pthread "$scratch"/mingw/*.o -o "$scratch/core.dll"

refuse() {
  [ -z "$2" ] || { printf '%s\n%s\n' "$1" "$2" && exit 1; }
}

refuse "Makevars may set no compiler flag, and use nothing of GNU make:" \
  "$(grep -E '(^| )-(f|O|m|W|std)|wildcard|shell|[+:]=|ifn?(eq|def)' src/Makevars || true)"
refuse "OBJECTS in Makevars must list exactly the source files:" \
  "$(diff <(grep -oE '[a-z_/]+\.o' src/Makevars | sort) <(cd src && ls *.c */*.c | sed 's/c$/o/' | sort) || true)"
refuse "Only the files at the top of src may include R's headers:" \
  "$(grep -lE '#include [<"](R|call\.h|objects\.h)' src/*/*.[ch] || true)"
refuse "These types or pragmas differ between R's platforms:" \
  "$(grep -nE 'long double|__int128|pragma omp' src/*.[ch] src/*/*.[ch] || true)"

# Each folder may include only those of an earlier layer, and the two methods not each other.
before=
layers=(support "geometry models" "complex distance estimators" store "reduction arrangement query"
  "tiling sheets cycles" "split polygons summary features")
for layer in "${layers[@]}"; do
  for folder in $layer; do
    refuse "src/$folder includes a folder that it may not use:" \
      "$(grep -n '#include "' "src/$folder"/*.[ch] | grep -vE "\"($before$folder)/" || true)"
  done
  before="$before${layer// /|}|"
done

refuse "The split method may not include the arrangement:" \
  "$(grep -n 'include "arrangement/' src/{tiling,split}/*.[ch] || true)"

gcc -shared -pthread "$scratch"/gcc-c99/*.o -o "$scratch/pdbundle.so"
refuse "These symbols are not in tools/check/symbols.txt:" \
  "$(nm -u -j "$scratch/pdbundle.so" | sed 's/@.*//' | grep -vxE '(_ITM|__cxa|__gmon|pthread)_.*' |
    grep -vxFf <(grep -v '^#' tools/check/symbols.txt | tr -s ' ' '\n' | grep .) || true)"
echo "The C code is portable."
