/* Solving blocks: simplify, take apart, cut the region, and go on with each side. */
#ifndef PDBUNDLE_SOLVER_H
#define PDBUNDLE_SOLVER_H

#include "reduction/block.h"
#include "reduction/region_split.h"

/* Where a block is solved, and where its answer goes. */
typedef struct {
  const function_context *common;
  const region *area;
  int32_t depth;
  draft *out;
} block_context;

/* A block that stands alone, and two of its functions that cross on its region. They are NONE if
 * the block can be simplified further without a cut. */
typedef struct {
  block problem;
  function_pair cut;
  bool shared; /* it has a shared row, and so does not stand alone after all */
} independent_block;

/* Writes the block's finished pieces, and returns what is left as independent blocks in the stack
 * arena. `paired` is as for block_remove_apparent_pairs(). */
buffer simplify(worker *self, const block_context *place, block problem, bool *paired);

/* These write all pieces and cuts to the open node of the draft. No row may be shared. */
void solve_blocks(worker *self, const block_context *place, const buffer *blocks);
void solve(worker *self, const block_context *place, const block *problem, bool *paired);

#endif
