/* Checks of the arrangement method from inside its builds. The linker's --wrap puts them between
 * vineyard_transpose() and dcel_arrange() and their callers. */
#ifndef PDBUNDLE_INVARIANTS_H
#define PDBUNDLE_INVARIANTS_H

#include <stdint.h>

typedef struct {
  int64_t transpositions, dcels;
} invariant_counts;

invariant_counts invariants_checked(void);

#endif
