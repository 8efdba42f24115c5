/* Columns that repeat one value over each of some runs of rows. R sees plain vectors, which are
 * written out only when something asks for their memory (ALTREP). */
#ifndef PDBUNDLE_RUNS_H
#define PDBUNDLE_RUNS_H

#include "call.h"

#include <R_ext/Rdynload.h>

void runs_register(DllInfo *library);

/* From integers or doubles, and for each the number of rows up to the end of its run. */
SEXP runs_column(SEXP values, SEXP ends);

#endif
