/* A listed complex as a mosaic, whose smallest tiles are its patches. */
#ifndef PDBUNDLE_COMPLEX_PLAN_H
#define PDBUNDLE_COMPLEX_PLAN_H

#include "tiling/complex_tiling.h"
#include "tiling/tile_plan.h"

/* In the stack arena. */
const mosaic *listed_mosaic(worker *self, const filtration *input, int32_t degrees,
                            const patchwork *parts);

#endif
