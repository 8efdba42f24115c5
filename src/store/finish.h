/* From a draft to the stored tree. Both functions make the draft's open node the root of a tree on
 * the job's heap, and empty the draft. */
#ifndef PDBUNDLE_FINISH_H
#define PDBUNDLE_FINISH_H

#include "complex/filtration.h"
#include "store/draft.h"

tree draft_finish(worker *self, draft *work, const generators *table);

/* After draft_rename(), for a filtration whose fibers hold the values of its generators. */
tree draft_finish_renamed(worker *self, draft *work, const filtration *input, int32_t simplex);

#endif
