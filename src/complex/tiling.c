#include "complex/tiling.h"

/* The pixel at which a tile starts and the one before it ends. */
static int32_t seam_at(const tiling *tiles, int32_t axis, int32_t position) {
  return (int32_t)((int64_t)(tiles->whole.extent[axis] - 1) * position / tiles->along[axis]);
}

static int32_t longest_side(const tiling *tiles, int32_t axis) {
  return tiles->whole.extent[axis] - seam_at(tiles, axis, tiles->along[axis] - 1);
}

tiling tiling_of(const lattice *whole, int32_t most) {
  tiling tiles = {*whole, {1, 1, 1}, 1};
  for (;;) {
    int32_t widest = 0;
    int32_t pixels = 1;
    for (int32_t axis = 0; axis < 3; axis++) {
      widest = longest_side(&tiles, axis) > longest_side(&tiles, widest) ? axis : widest;
      pixels *= longest_side(&tiles, axis);
    }
    const int32_t side = longest_side(&tiles, widest);
    if (pixels <= most || side <= 2) {
      tiles.count = tiles.along[0] * tiles.along[1] * tiles.along[2];
      return tiles;
    }
    /* The fewest tiles that are all shorter. */
    tiles.along[widest] = (whole->extent[widest] - 2) / (side - 2) + 1;
  }
}

tile tiling_tile(arena *pool, const tiling *tiles, int32_t index) {
  const int32_t *const step = tiles->whole.step;
  int32_t extent[3];
  int32_t origin = 0;
  uint32_t seams = 0;
  for (int32_t axis = 0; axis < 3; index /= tiles->along[axis++]) {
    const int32_t position = index % tiles->along[axis];
    extent[axis] = seam_at(tiles, axis, position + 1) - seam_at(tiles, axis, position) + 1;
    origin += seam_at(tiles, axis, position) * step[axis];
    seams |= (uint32_t)((position > 0) + 2 * (position + 1 < tiles->along[axis])) << 2 * axis;
  }
  tile part = {.grid = lattice_of_image(extent)};
  part.grid.seams = seams;
  int32_t *cell = arena_indices(pool, (size_t)part.grid.pixels + 1);
  part.cell = cell;
  for (int32_t line = 0; line < extent[1] * extent[2]; line++) {
    const int32_t first = origin + line % extent[1] * step[1] + line / extent[1] * step[2];
    for (int32_t i = 0; i < extent[0]; i++) {
      *cell++ = first + i;
    }
  }
  *cell = NONE;
  return part;
}
