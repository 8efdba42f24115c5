#include "complex/tiling.h"

const int32_t *tile_cells(arena *pool, const tile *box) {
  const int32_t *const extent = box->grid.extent;
  const int32_t *const step = box->image->step;
  int32_t *const cells = arena_indices(pool, (size_t)box->grid.pixels + 1);
  int32_t *cell = cells;
  for (int32_t line = 0; line < extent[1] * extent[2]; line++) {
    const int32_t first = box->origin[0] + (box->origin[1] + line % extent[1]) * step[1] +
                          (box->origin[2] + line / extent[1]) * step[2];
    for (int32_t i = 0; i < extent[0]; i++) {
      *cell++ = first + i;
    }
  }
  *cell = NONE;
  return cells;
}

static uint32_t seams_of_pixel(const tile *box, int32_t pixel) {
  const int32_t *const extent = box->image->extent;
  const int32_t line = pixel / extent[0];
  const int32_t at[3] = {pixel % extent[0] - box->origin[0], line % extent[1] - box->origin[1],
                         line / extent[1] - box->origin[2]};
  return lattice_faces(&box->grid, at) & box->grid.seams;
}

bool tile_shares(const tile *box, int32_t first, int32_t last) {
  const uint32_t seams = box->grid.seams == 0 ? 0 : seams_of_pixel(box, first);
  return seams != 0 && (seams & seams_of_pixel(box, last)) != 0;
}

/* Where a tile starts and the one before it ends. */
static int32_t seam_at(const tiling *tiles, int32_t axis, int32_t position) {
  return (int32_t)((int64_t)(tiles->whole->grid.extent[axis] - 1) * position / tiles->along[axis]);
}

static int32_t side_at(const tiling *tiles, int32_t axis, int32_t position) {
  return seam_at(tiles, axis, position + 1) - seam_at(tiles, axis, position) + 1;
}

tiling tiling_of(const tile *whole, int32_t most) {
  tiling tiles = {whole, {1, 1, 1}, 1};
  for (;;) {
    int32_t side[3];
    int32_t widest = 0;
    for (int32_t axis = 0; axis < 3; axis++) {
      side[axis] = side_at(&tiles, axis, tiles.along[axis] - 1); /* none is longer than the last */
      widest = side[axis] > side[widest] ? axis : widest;
    }
    if (side[0] * side[1] * side[2] <= most || side[widest] <= 2) {
      tiles.count = tiles.along[0] * tiles.along[1] * tiles.along[2];
      return tiles;
    }
    tiles.along[widest]++;
  }
}

tile tiling_tile(const tiling *tiles, int32_t index) {
  tile part = *tiles->whole;
  int32_t extent[3];
  uint32_t seams = part.grid.seams;
  for (int32_t axis = 0; axis < 3; index /= tiles->along[axis++]) {
    const int32_t position = index % tiles->along[axis];
    extent[axis] = side_at(tiles, axis, position);
    part.origin[axis] += seam_at(tiles, axis, position);
    seams |= (uint32_t)((position > 0) + 2 * (position + 1 < tiles->along[axis])) << 2 * axis;
  }
  part.grid = lattice_of_image(extent);
  part.grid.seams = seams;
  return part;
}
