/* What simplify.h does, for a block whose sets of rows, columns and functions each fit one word. */
#ifndef PDBUNDLE_SMALL_SIMPLIFY_H
#define PDBUNDLE_SMALL_SIMPLIFY_H

#include "reduction/small_region.h"
#include "reduction/solver.h"

static inline bool is_single(bit_set set) {
  return (set & (set - 1)) == 0;
}

typedef struct {
  bit_set functions, rows;
} small_column;

/* Rows keep their bits and their functions all the way down, so a block is a list of columns. */
typedef struct {
  int32_t count;
  const small_column *columns;
  bit_set rows, functions; /* all that its columns and rows have */
  function_pair cut;
} small_block;

typedef struct {
  small_functions all;
  const block_context *place;
  int32_t id[SMALL_LIMIT];
  bit_set row_functions[SMALL_LIMIT];
} small_solver;

/* A cell on one region. Cell a is surely no later than b if a's functions are among b's earlier. */
typedef struct {
  bit_set functions; /* less those that another one covers */
  bit_set earlier;
  uint64_t key; /* orders cells as block_order() does; the low bits hold the cell's index */
} small_cell;

/* Two functions that cross, and a row of the group that they keep whole. */
typedef struct {
  uint8_t first, second, row;
} small_conflict;

/* One visit to a block. Columns are numbered in their order. */
typedef struct {
  bit_set no_later[SMALL_LIMIT];
  uint32_t rank_sum[SMALL_LIMIT];
  small_cell row[SMALL_LIMIT], column[SMALL_LIMIT];
  int32_t count;
  bit_set given[SMALL_LIMIT], reduced[SMALL_LIMIT], added[SMALL_LIMIT];
  bit_set row_bound[SMALL_LIMIT];
  bit_set support[SMALL_LIMIT]; /* per column: rows of its group */
  uint8_t owner[SMALL_LIMIT];   /* per pivot */
  int32_t pivot_count, conflict_count;
  uint64_t pivots[SMALL_LIMIT]; /* their keys, increasing */
  small_conflict conflicts[2 * SMALL_LIMIT];
} small_visit;

/* The blocks that a visit leaves, and their columns. */
typedef struct {
  small_block *blocks;
  small_column *next_column;
  int32_t count;
} small_blocks;

/* Writes the block's finished pieces, and returns what is left in the stack arena. */
small_blocks simplify_small(const small_solver *solver, small_visit *visit,
                            const small_block *problem, small_region area);

#endif
