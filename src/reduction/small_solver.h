/* Nearly all cuts are made in blocks of a few cells. Where each set of rows, columns or functions
 * fits one word, a block is solved by the method of independent_blocks.c with no lists at all. */
#ifndef PDBUNDLE_SMALL_SOLVER_H
#define PDBUNDLE_SMALL_SOLVER_H

#include "reduction/small_region.h"
#include "reduction/solver.h"

static inline bool block_is_small(const block_context *place, const block *problem) {
  return place->area->width <= 3 && problem->ranks.count <= SMALL_LIMIT &&
         problem->boundary.row_count <= SMALL_LIMIT &&
         problem->boundary.column_count <= SMALL_LIMIT;
}

/* Writes all its pieces and cuts to the open node of the draft. */
void solve_small_block(worker *self, const block_context *place, const independent_block *part);

#endif
