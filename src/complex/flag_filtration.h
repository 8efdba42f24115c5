/* A Rips filtration or a network on one base simplex: its graph, and the functions of its cells.
 * All results are in the stack arena. */
#ifndef PDBUNDLE_FLAG_FILTRATION_H
#define PDBUNDLE_FLAG_FILTRATION_H

#include "complex/filtration.h"
#include "complex/flag.h"

/* What edge collapse leaves for the diagrams up to degree `top`. The table has the points, and then
 * the edges. */
edge_list collapsed_rips_graph(worker *self, const filtration *input, int32_t simplex, int32_t top,
                               function_table *table);
edge_list collapsed_network(worker *self, const filtration *input, int32_t simplex, int32_t top,
                            function_table *table);

/* The whole complex up to a dimension. */
complex rips_complex(worker *self, const filtration *input, int32_t simplex, int32_t dimension,
                     function_table *table);

#endif
