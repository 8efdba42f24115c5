/* What all base simplices need to know of a listed complex: its homology, and its patches. */
#ifndef PDBUNDLE_COMPLEX_TILING_H
#define PDBUNDLE_COMPLEX_TILING_H

#include "tiling/complex_tile.h"

/* The patches that hold a cell or a link lie from the first of these up to the last. */
typedef struct {
  int32_t first, last;
} holders;

typedef struct {
  int32_t count; /* a power of two, as for complex_bisect() */
  patch *patches;
  holders **of_cells; /* by dimension */
  buffer of_links;
} patchwork;

static inline holders patchwork_holders(const patchwork *parts, int32_t dimension, int32_t index) {
  return index >= 0 ? parts->of_cells[dimension][index]
                    : ((const holders *)parts->of_links.data)[FIRST_LINK - index];
}

typedef struct {
  const homology *bases;
  const patchwork *parts; /* NULL if the complex is small, or would be mostly seams */
} survey;

/* In the stack arena, for the cells that so many degrees need. Unless it is 0, `size` replaces the
 * usual number of cells in a patch, and seams are then no obstacle. */
survey complex_survey(worker *self, const complex *cells, int32_t degrees, int32_t size);

#endif
