/* An image as a mosaic. */
#ifndef PDBUNDLE_IMAGE_PLAN_H
#define PDBUNDLE_IMAGE_PLAN_H

#include "tiling/tile_plan.h"

/* In the stack arena. The smallest tiles have up to so many pixels; 0 gives the usual number. */
const mosaic *image_mosaic(worker *self, const filtration *input, int32_t degrees, int32_t pixels);

#endif
