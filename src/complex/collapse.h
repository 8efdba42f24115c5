/* Edge collapse (Boissonnat and Pritam, 2020) on a whole region: taking edges out of a flag
 * complex, longest first, without changing a diagram anywhere on it. link_test.h says which edges
 * may go. */
#ifndef PDBUNDLE_COLLAPSE_H
#define PDBUNDLE_COLLAPSE_H

#include "complex/flag.h"
#include "complex/ranking.h"

/* The edges' functions at the corners of the region, and the highest degree that must not change.
 */
typedef struct {
  const ranking *ranks;
  int32_t corners, top;
  int32_t cluster_size; /* unless it is 0, so many points in turn lie near each other */
} collapse_terms;

/* The edges that stay, in their order, with their functions listed. The pool is not the scratch
 * arena. */
edge_list collapse_edges(arena *pool, edge_list edges, collapse_terms terms);

#endif
