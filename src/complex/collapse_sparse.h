/* Edge collapse on adjacency lists, in time and memory that follow the edges. */
#ifndef PDBUNDLE_COLLAPSE_SPARSE_H
#define PDBUNDLE_COLLAPSE_SPARSE_H

#include "complex/collapse.h"

/* Sets which edges stay. It leaves memory in the scratch arena. */
void collapse_sparse(worker *self, edge_list edges, collapse_terms terms, bool *kept);

#endif
