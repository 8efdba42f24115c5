/* Dividing a complex into compact parts, from its edges alone. */
#ifndef PDBUNDLE_GRAPH_PARTITION_H
#define PDBUNDLE_GRAPH_PARTITION_H

#include "complex/complex.h"
#include "support/job.h"

/* Sets the part of each vertex. The parts are of nearly one size, and their number is a power of
 * two. They come from halving, so each aligned run of two, four, eight and so on is compact too. */
void complex_partition(worker *self, const complex *cells, int32_t parts, int32_t *part);

#endif
