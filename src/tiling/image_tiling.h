/* The tiles of an image. Neighbours both hold the pixels of the face between them, so every cube
 * lies wholly in some tile. These seams run straight through the image, so all tiles that hold a
 * pixel see it on the same ones. */
#ifndef PDBUNDLE_IMAGE_TILING_H
#define PDBUNDLE_IMAGE_TILING_H

#include "complex/cubical.h"
#include "tiling/tile.h"

typedef struct {
  pixel_grid image;
  tile whole;
} image_tiling;

/* The smallest tiles have at most so many pixels, if that can be. */
image_tiling image_tiling_create(const int32_t extent[3], int32_t most);

/* The pixels of a tile. */
typedef struct {
  const pixel_grid *image;
  int32_t origin[3];
  pixel_grid grid;
} tile_pixels;

tile_pixels tile_pixels_of(const image_tiling *all, const tile *box);

/* The index in the image of each pixel, and then NONE. */
const int32_t *tile_pixel_indices(arena *pool, const tile_pixels *view);

/* Whether a cube lies on a seam. Its first and last pixels are given as indices in the image. */
bool tile_shares_cube(const tile_pixels *view, int32_t first, int32_t last);

#endif
