/* The flag complex of a network whose edges are listed at each base vertex. Cell numbers run
 * through the nodes, and then through all edges that are listed anywhere. */
#ifndef PDBUNDLE_NETWORK_H
#define PDBUNDLE_NETWORK_H

#include "complex/filtration.h"
#include "complex/flag.h"

void network_check(worker *self, const filtration *input);
double network_value(worker *self, const filtration *input, int64_t cell, int32_t vertex);

/* The edges that are within the threshold at a vertex of the base simplex, in the scratch arena.
 * The table of their lengths has their cell numbers. */
edge_list network_edges(worker *self, const filtration *input, int32_t simplex,
                        function_table *lengths);

/* The complex of all edges. Its functions are the cell numbers, and the table has only their count.
 */
complex network_whole_complex(worker *self, const filtration *input, int32_t dimension,
                              function_table *table);

#endif
