/* An image over one base simplex. Each tile is solved as far as it can be alone, and what the tiles
 * leave is then solved together. So most work stays in the processor's cache, and memory beyond the
 * result follows the size of a tile and of the seams, not that of the image. */
#ifndef PDBUNDLE_IMAGE_H
#define PDBUNDLE_IMAGE_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Sets a tree for each degree. A tile has at most `tile_pixels`, or the usual size if that is 0. */
void build_image(worker *self, const filtration *input, int32_t simplex, int32_t degrees,
                 int32_t tile_pixels, tree *trees);

#endif
