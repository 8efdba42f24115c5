/* Solving a flag complex. Edge collapse removes more edges on a smaller region, and removing one
 * costs far less than reducing its triangles. So while that pays, the region is cut and each side
 * is collapsed again, before any matrix is made. */
#ifndef PDBUNDLE_FLAG_SOLVER_H
#define PDBUNDLE_FLAG_SOLVER_H

#include "complex/flag.h"
#include "reduction/degrees.h"

/* On a whole base simplex. `tile_cells` is as for complex_prepare(). */
void solve_flag_complex(worker *self, const region_problem *here, edge_list edges,
                        int32_t tile_cells);

#endif
