/* A listed complex as a tile plan, whose smallest tiles are its tiles. */
#ifndef PDBUNDLE_COMPLEX_PLAN_H
#define PDBUNDLE_COMPLEX_PLAN_H

#include "reduction/degrees.h"
#include "tiling/complex_tiling.h"
#include "tiling/tile_plan.h"

/* In the stack arena. */
const tile_plan *complex_tile_plan(worker *self, const filtration *input, int32_t degrees,
                                   const complex_tiling *parts);

/* As solve_complex(), on a whole base simplex, for a complex that serves no other. */
void solve_complex_in_tiles(worker *self, const region_problem *here, const complex *cells,
                            int32_t tile_cells);

#endif
