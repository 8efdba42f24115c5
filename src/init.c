#include "entries.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#define DEFINE_ENTRY(name)                                                                         \
  static SEXP name##_entry(SEXP arguments) {                                                       \
    return call_run(arguments, run_##name);                                                        \
  }
#define ROUTINE(name)                                                                              \
  { #name, (DL_FUNC)(void (*)(void))name##_entry, 1 }

DEFINE_ENTRY(build)
DEFINE_ENTRY(cell_values)
DEFINE_ENTRY(locate)
DEFINE_ENTRY(diagrams)
DEFINE_ENTRY(statistic)
DEFINE_ENTRY(polygons)
DEFINE_ENTRY(templates)
DEFINE_ENTRY(find_polygons)
DEFINE_ENTRY(sheets)
DEFINE_ENTRY(twins)
DEFINE_ENTRY(vines)
DEFINE_ENTRY(mean)
DEFINE_ENTRY(maximum)
DEFINE_ENTRY(swarm)

static const R_CallMethodDef ROUTINES[] = {
    ROUTINE(build),     ROUTINE(cell_values), ROUTINE(locate),    ROUTINE(diagrams),
    ROUTINE(statistic), ROUTINE(polygons),    ROUTINE(templates), ROUTINE(find_polygons),
    ROUTINE(sheets),    ROUTINE(twins),       ROUTINE(vines),     ROUTINE(mean),
    ROUTINE(maximum),   ROUTINE(swarm),       {NULL, NULL, 0}};

attribute_visible void R_init_pdbundle(DllInfo *library) {
  R_registerRoutines(library, NULL, ROUTINES, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
