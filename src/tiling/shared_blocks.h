/* What a tile cannot settle alone: its knots with a shared row. Joined at those rows,
 * the remnants of some tiles are one block, which stands for all that they leave. */
#ifndef PDBUNDLE_SHARED_BLOCKS_H
#define PDBUNDLE_SHARED_BLOCKS_H

#include "reduction/block.h"

/* What a row is called in every tile. */
typedef struct {
  int32_t first, second;
} row_key;

/* On the job's heap. A zeroed remnant is empty. */
typedef struct {
  buffer cells; /* the cell number of each generator */
  buffer keys;  /* per row: its key if it is shared, and otherwise NONE twice */
  buffer lists; /* the lists of all rows and columns, each after its length */
  int32_t column_count;
} remnant;

/* The names of shared rows are indices into `keys`. */
void remnant_add(worker *self, remnant *rest, const block *problem, const row_key *keys,
                 const generators *table);

/* In the scratch arena, but for the cell numbers, which are in the stack arena. */
typedef struct {
  block problem;       /* with no ranks yet, and no shared row */
  const row_key *keys; /* as in the remnants */
  const int32_t *cell; /* the cell number of each generator, and then NONE */
  int32_t count;       /* of generators */
} quilt;

/* Empties the remnants. */
quilt remnants_join(worker *self, remnant *parts, int32_t count);

#endif
