#include "entries.h"

#include "runs.h"

#include <R_ext/Visibility.h>

#define DEFINE_ENTRY(name)                                                                         \
  static SEXP name##_entry(SEXP arguments) {                                                       \
    return call_run(arguments, run_##name);                                                        \
  }
#define ROUTINE(name) {#name, (DL_FUNC)(void (*)(void))name##_entry, 1},

FOR_EACH_ENTRY(DEFINE_ENTRY)

static const R_CallMethodDef ROUTINES[] = {
    FOR_EACH_ENTRY(ROUTINE){"runs", (DL_FUNC)(void (*)(void))runs_column, 2}, {NULL, NULL, 0}};

attribute_visible void R_init_pdbundle(DllInfo *library) {
  R_registerRoutines(library, NULL, ROUTINES, NULL, NULL);
  runs_register(library);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
