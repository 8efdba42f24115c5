/* Solving blocks: simplify, take apart, cut the region, and go on with each side. */
#ifndef PDBUNDLE_SOLVER_H
#define PDBUNDLE_SOLVER_H

#include "reduction/block.h"
#include "reduction/region_split.h"

/* Where a block is solved, and where its answer goes. */
typedef struct {
  const family *common;
  const region *area;
  int32_t depth;
  draft *out;
} setting;

/* A block that stands alone, and two of its generators that cross on its region. They are NONE if
 * the block can be simplified further without a cut. */
typedef struct {
  block problem;
  generator_pair cut;
  bool shared; /* it has a shared row, and so does not stand alone after all */
} knot;

/* Writes the block's finished pieces, and returns what is left as knots in the stack arena.
 * `cancelled` is as for block_cancel(). */
buffer simplify(worker *self, const setting *place, block problem, bool *cancelled);

/* These write all pieces and cuts to the open node of the draft. No row may be shared. */
void solve_knots(worker *self, const setting *place, const buffer *knots);
void solve(worker *self, const setting *place, const block *problem, bool *cancelled);

#endif
