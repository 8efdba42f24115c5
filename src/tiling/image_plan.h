/* An image as a tile plan. */
#ifndef PDBUNDLE_IMAGE_PLAN_H
#define PDBUNDLE_IMAGE_PLAN_H

#include "tiling/tile_plan.h"

/* In the stack arena. The smallest tiles have up to so many pixels; 0 gives the usual number. */
const tile_plan *image_tile_plan(worker *self, const filtration *input, int32_t degrees,
                                 int32_t pixels);

#endif
