/* The flag complex of a network whose edges are listed at each base vertex. Cell numbers run
 * through the nodes, and then through all edges that are listed anywhere. */
#ifndef PDBUNDLE_NETWORK_H
#define PDBUNDLE_NETWORK_H

#include "complex/filtration.h"

void network_check(worker *self, const filtration *input);
double network_value(worker *self, const filtration *input, int32_t cell, int32_t vertex);

/* In the stack arena: what edge collapse leaves of the complex on one base simplex, with the cells
 * up to a dimension, and their functions. */
complex network_complex(worker *self, const filtration *input, int32_t simplex, int32_t dimension,
                        function_table *table);

/* The complex of all edges. Its functions are the cell numbers, and the table has only their count.
 */
complex network_whole_complex(worker *self, const filtration *input, int32_t dimension,
                              function_table *table);

#endif
