/* An image over one base simplex. Each tile is solved as far as it can be alone, and what some
 * tiles leave is then solved as one larger tile, up to the whole image. So work stays in the
 * processor's cache, and memory beyond the result follows the seams and not the pixels. */
#ifndef PDBUNDLE_IMAGE_H
#define PDBUNDLE_IMAGE_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Sets a tree for each degree. The smallest tiles have up to `tile_pixels`; 0 gives the usual size.
 */
void build_image(worker *self, const filtration *input, int32_t simplex, int32_t degrees,
                 int32_t tile_pixels, tree *trees);

#endif
