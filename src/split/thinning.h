/* Solving a Rips filtration. Fewer edges matter on a smaller region, and removing one costs far
 * less than reducing its triangles. So while that pays, the region is cut before any matrix is
 * made. */
#ifndef PDBUNDLE_THINNING_H
#define PDBUNDLE_THINNING_H

#include "complex/rips.h"
#include "split/degrees.h"

/* The graph's edges are numbered as the site's generators. */
void solve_rips(worker *self, const site *here, const rips_graph *graph);

#endif
