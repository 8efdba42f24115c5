/* The split method: cut the base only where a diagram needs it.
 * vignette("method") gives the outline, and block.h the idea on which every step rests. */
#ifndef PDBUNDLE_SPLIT_H
#define PDBUNDLE_SPLIT_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Sets `degrees` trees for each base simplex in turn, on the job's heap, and advances the job by
 * one per base simplex. The filtration must have been checked. */
void split_build(worker *self, const filtration *input, int32_t degrees, tree *trees);

#endif
