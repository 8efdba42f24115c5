/* Classes that never die. Each gets a column of infinite value, so that every class is a pair. */
#ifndef PDBUNDLE_ESSENTIAL_CLASSES_H
#define PDBUNDLE_ESSENTIAL_CLASSES_H

#include "complex/complex.h"
#include "reduction/column.h"

typedef struct {
  int32_t count;
  const span *cycle;
} homology;

/* For each degree below `degrees`, a basis of the homology of the complex. The pool is not the
 * scratch arena. */
const homology *complex_homology(arena *pool, const complex *cells, int32_t degrees);

/* The same for a complex that is known to be contractible, in the stack arena. */
const homology *point_homology(worker *self, int32_t degrees);

#endif
