/* The split method: cut the base only where a diagram needs it.
 * vignette("method") gives the outline, and block.h the idea on which every step rests. */
#ifndef PDBUNDLE_SPLIT_H
#define PDBUNDLE_SPLIT_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Copies `count` trees, whose place is after `first` others. */
typedef void (*tree_sink)(void *host, const tree *trees, size_t first, size_t count);

/* Makes `degrees` trees for each base simplex, and advances the job by one per
 * base simplex. They go to the sink as they are finished, in any order, on the calling thread and
 * while others work. The filtration must have been checked. Unless it is 0, `tile_cells` replaces
 * the usual size of a smallest tile. */
void split_build(worker *self, const filtration *input, int32_t degrees, int32_t tile_cells,
                 tree_sink sink, void *host);

#endif
