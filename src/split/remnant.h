/* What the tiles of an image cannot settle alone: their knots with a shared row. Joined at those
 * rows they are one block, whose diagram is the rest of the image's. */
#ifndef PDBUNDLE_REMNANT_H
#define PDBUNDLE_REMNANT_H

#include "split/solver.h"

/* Of one tile in one degree, on the job's heap. A zeroed remnant is empty. */
typedef struct {
  buffer cells; /* the cell number of each generator */
  buffer lists; /* the lists of all rows and columns, each after its length */
  buffer seams; /* keyed: the shared rows, by a key that is the same in every tile */
  int32_t row_count, column_count;
} remnant;

/* `rows` is the layer that the names of shared rows point into. */
void remnant_add(worker *self, remnant *rest, const block *problem, const layer *rows,
                 const generators *table);

/* A block in the stack arena, but for its ranks. Its generator g has the cell number cell[g], and
 * one more element is NONE. */
typedef struct {
  block problem;
  const int32_t *cell;
  int32_t count;
} quilt;

/* Empties the remnants. */
quilt remnants_join(worker *self, remnant *parts, int32_t count);

#endif
