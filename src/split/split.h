/* The split method: cut the base only where a diagram needs it.
 * vignette("method") gives the outline, and block.h the idea on which every step rests. */
#ifndef PDBUNDLE_SPLIT_H
#define PDBUNDLE_SPLIT_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Takes over `count` trees, which follow `first` others, and returns their bytes. */
typedef double (*tree_sink)(const void *host, tree *trees, size_t first, size_t count);

/* Makes `degrees` trees for each base simplex in turn, on the job's heap, and advances the job by
 * one per base simplex. They go to the sink a few megabytes at a time, on the calling thread and
 * while no other works. The filtration must have been checked. */
void split_build(worker *self, const filtration *input, int32_t degrees, tree_sink sink,
                 const void *host);

#endif
