/* What a tile of an image cannot settle alone: its knots with a shared row. Joined at those rows,
 * the remnants of some tiles are one block, which stands for all that they leave. */
#ifndef PDBUNDLE_REMNANT_H
#define PDBUNDLE_REMNANT_H

#include "split/block.h"

/* A cube of the image, by its first and last pixels. */
typedef struct {
  int32_t first, last;
} cube;

/* On the job's heap. A zeroed remnant is empty. */
typedef struct {
  buffer cells; /* the cell number of each generator */
  buffer cubes; /* per row: what it is if it is shared, and otherwise NONE twice */
  buffer lists; /* the lists of all rows and columns, each after its length */
  int32_t column_count;
} remnant;

/* The names of shared rows are indices into `cubes`. */
void remnant_add(worker *self, remnant *rest, const block *problem, const cube *cubes,
                 const generators *table);

/* In the stack arena. */
typedef struct {
  block problem;       /* with no ranks yet, and no shared row */
  const cube *cubes;   /* as in the remnants */
  const int32_t *cell; /* the cell number of each generator, and then NONE */
  int32_t count;       /* of generators */
} quilt;

/* Empties the remnants. */
quilt remnants_join(worker *self, remnant *parts, int32_t count);

#endif
