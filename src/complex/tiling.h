/* A large image as boxes that are worked on apart. Neighbouring tiles both hold the pixels of the
 * face between them, the *seam*, so every cube of the image lies wholly in some tile. Seams run
 * straight through the image, so all tiles that hold a pixel see it on the same ones. */
#ifndef PDBUNDLE_TILING_H
#define PDBUNDLE_TILING_H

#include "complex/cubical.h"

typedef struct {
  lattice image;
  int32_t along[3]; /* the number of smallest tiles along each axis */
} tiling;

/* Tiles of nearly one size and near to cubes, with at most so many pixels if that can be. */
tiling tiling_of(const int32_t extent[3], int32_t most);

/* A box of smallest tiles. */
typedef struct {
  const tiling *all;
  int32_t first[3], count[3]; /* in smallest tiles */
  int32_t origin[3];          /* in pixels */
  lattice grid;
} tile;

tile tile_of_image(const tiling *all);

static inline int32_t tile_size(const tile *box) {
  return box->count[0] * box->count[1] * box->count[2];
}

/* Divides a tile into those of at most a size, in the pool. Returns their number. */
int32_t tile_divide(arena *pool, const tile *whole, int32_t most, const tile **parts);

/* The index in the image of each of its pixels, and then NONE. */
const int32_t *tile_cells(arena *pool, const tile *box);

/* Whether a cube lies on a seam. Its first and last pixels are given as indices in the image. */
bool tile_shares(const tile *box, int32_t first, int32_t last);

#endif
