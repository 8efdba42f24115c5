/* Solving a Rips filtration. Fewer edges matter on a smaller region, and removing one costs far
 * less than reducing its triangles. So while that pays, the region is cut before any matrix is
 * made. */
#ifndef PDBUNDLE_RIPS_SOLVER_H
#define PDBUNDLE_RIPS_SOLVER_H

#include "complex/rips.h"
#include "reduction/degrees.h"

/* The graph's edges are numbered as the site's generators. */
void solve_rips(worker *self, const site *here, const rips_graph *graph);

#endif
