/* A large image as boxes that are worked on apart. Neighbouring tiles both hold the pixels of the
 * face between them, the *seam*, so every cube of the image lies wholly in some tile. */
#ifndef PDBUNDLE_TILING_H
#define PDBUNDLE_TILING_H

#include "complex/cubical.h"

typedef struct {
  lattice whole;
  int32_t along[3]; /* the number of tiles along each axis */
  int32_t count;
} tiling;

/* Tiles of nearly one size and near to cubes, with at most so many pixels if that can be. */
tiling tiling_of(const lattice *whole, int32_t most);

typedef struct {
  lattice grid;
  const int32_t *cell; /* per pixel: its index in the image. One more element is NONE */
} tile;

tile tiling_tile(arena *pool, const tiling *tiles, int32_t index);

#endif
