/* From a draft to the stored tree, whose root is the draft's open node. The draft is left empty. */
#ifndef PDBUNDLE_FINISH_H
#define PDBUNDLE_FINISH_H

#include "complex/filtration.h"
#include "store/draft.h"

/* Without a pool the tree is on the job's heap. A pool suits many small trees in a row: the tree
 * goes there, and the draft keeps its room for the next, until draft_free(). */
tree draft_finish(worker *self, draft *work, const function_table *table, arena *pool);

/* On the heap, after draft_rename(), for a filtration whose fibers hold the values of its
 * functions. */
tree draft_finish_renamed(worker *self, draft *work, const filtration *input, int32_t simplex);

#endif
