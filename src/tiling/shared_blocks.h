/* The blocks that a tile cannot solve alone, because they have a row that another tile shares. The
 * shared blocks of neighbouring tiles are merged at those rows into one block of a larger tile. */
#ifndef PDBUNDLE_SHARED_BLOCKS_H
#define PDBUNDLE_SHARED_BLOCKS_H

#include "reduction/block.h"

/* What a row is called in every tile. */
typedef struct {
  int32_t first, second;
} row_key;

/* On the job's heap. It is empty if zeroed. */
typedef struct {
  buffer cells; /* the cell number of each function */
  buffer keys;  /* per row: its key if it is shared, and otherwise NONE twice */
  buffer lists; /* the lists of all rows and columns, each after its length */
  int32_t column_count;
} shared_blocks;

/* The names of shared rows are indices into `keys`. */
void shared_blocks_add(worker *self, shared_blocks *rest, const block *problem, const row_key *keys,
                       const function_table *table);

/* In the scratch arena, but for the cell numbers, which are in the stack arena. */
typedef struct {
  block problem;       /* with no ranks yet, and no shared row */
  const row_key *keys; /* as in the shared blocks */
  const int32_t *cell; /* the cell number of each function, and then NONE */
  int32_t count;       /* of functions */
} merged_block;

/* Empties the shared blocks. */
merged_block shared_blocks_merge(worker *self, shared_blocks *parts, int32_t count);

#endif
