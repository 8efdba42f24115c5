/* The edges of a Rips complex that are within the threshold at one of some base vertices. */
#ifndef PDBUNDLE_RIPS_EDGES_H
#define PDBUNDLE_RIPS_EDGES_H

#include "complex/flag.h"
#include "complex/rips.h"

/* Their number, estimated from a sample of the pairs. */
double rips_estimate_edges(worker *self, const rips_fibers *from);

/* The pair that a sample takes at some place. It depends on nothing else. */
void rips_sampled_pair(int32_t points, int32_t place, int32_t end[2]);

/* With their lengths, in the scratch arena. Coordinates are searched through a k-d tree, so time
 * follows the edges. */
edge_list rips_edges(worker *self, const rips_fibers *from, function_table *lengths);
function_table rips_lengths(worker *self, const rips_fibers *from, edge_list edges);

#endif
