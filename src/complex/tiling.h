/* A large image as boxes that are worked on apart. Neighbouring tiles both hold the pixels of the
 * face between them, the *seam*, so every cube of the image lies wholly in some tile. */
#ifndef PDBUNDLE_TILING_H
#define PDBUNDLE_TILING_H

#include "complex/cubical.h"

typedef struct {
  const lattice *image;
  int32_t origin[3];
  lattice grid;
} tile;

static inline tile tile_of_image(const lattice *image) {
  return (tile){.image = image, .grid = *image};
}

/* The index in the image of each of its pixels, and then NONE. */
const int32_t *tile_cells(arena *pool, const tile *box);

/* Whether a cube lies on a seam. Its first and last pixels are given as indices in the image. */
bool tile_shares(const tile *box, int32_t first, int32_t last);

/* A tile as smaller ones. */
typedef struct {
  const tile *whole;
  int32_t along[3]; /* their number along each axis */
  int32_t count;
} tiling;

/* Tiles of nearly one size and near to cubes, with at most so many pixels if that can be. */
tiling tiling_of(const tile *whole, int32_t most);
tile tiling_tile(const tiling *tiles, int32_t index);

#endif
