/* A large complex is worked on in parts, which overlap only in *seams*. The smallest parts are
 * numbered along up to three axes, and a tile is a box of them. */
#ifndef PDBUNDLE_TILE_H
#define PDBUNDLE_TILE_H

#include "support/job.h"

typedef struct {
  int32_t first[3], count[3];
} tile;

static inline int32_t tile_size(const tile *box) {
  return box->count[0] * box->count[1] * box->count[2];
}

/* Where part i of so many starts, on an axis of some length. */
static inline int32_t part_start(int32_t length, int32_t i, int32_t parts) {
  return (int32_t)((int64_t)length * i / parts);
}

/* Sets into how many parts to divide each axis, for boxes near to cubes that hold at most so much,
 * if that can be. A box reaches further than its length by the overlap. */
void divide_axes(const int32_t length[3], int32_t overlap, int32_t most, int32_t parts[3]);

/* Divides a tile into those of at most a size, in the pool. Returns their number. */
int32_t tile_divide(arena *pool, const tile *whole, int32_t most, const tile **parts);

#endif
