/* Solving a Rips filtration. Edge collapse removes more edges on a smaller region, and removing one
 * costs far less than reducing its triangles. So while that pays, the region is cut and each side
 * is collapsed again, before any matrix is made. */
#ifndef PDBUNDLE_RIPS_SOLVER_H
#define PDBUNDLE_RIPS_SOLVER_H

#include "complex/rips.h"
#include "reduction/degrees.h"

/* The graph's edges are numbered as the problem's functions. */
void solve_rips(worker *self, const region_problem *here, const rips_graph *graph);

#endif
