#include "complex/tiling.h"

/* Where part i of so many starts, on an axis of some length. */
static int32_t start_of(int32_t length, int32_t i, int32_t parts) {
  return (int32_t)((int64_t)length * i / parts);
}

/* Sets into how many parts to divide each axis so that no box holds more than `most`. A box of
 * pixels reaches one further than its length, and has that as its `overlap`. */
static void divide_axes(const int32_t length[3], int32_t overlap, int32_t most, int32_t parts[3]) {
  parts[0] = parts[1] = parts[2] = 1;
  for (;;) {
    int32_t side[3];
    int32_t widest = 0;
    for (int32_t axis = 0; axis < 3; axis++) {
      side[axis] = length[axis] - start_of(length[axis], parts[axis] - 1, parts[axis]);
      widest = side[axis] > side[widest] ? axis : widest;
    }
    if (side[widest] <= 1 ||
        (side[0] + overlap) * (side[1] + overlap) * (side[2] + overlap) <= most) {
      return;
    }
    parts[widest]++;
  }
}

tiling tiling_of(const int32_t extent[3], int32_t most) {
  tiling all = {.image = lattice_of_image(extent)};
  const int32_t *const own = all.image.extent;
  divide_axes((const int32_t[3]){own[0] - 1, own[1] - 1, own[2] - 1}, 1, most, all.along);
  return all;
}

/* Sets the pixels of a tile whose smallest tiles are known. */
static tile measured(tile box) {
  int32_t extent[3];
  uint32_t seams = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    const int32_t length = box.all->image.extent[axis] - 1;
    const int32_t along = box.all->along[axis];
    const int32_t end = box.first[axis] + box.count[axis];
    box.origin[axis] = start_of(length, box.first[axis], along);
    extent[axis] = start_of(length, end, along) - box.origin[axis] + 1;
    seams |= (uint32_t)((box.first[axis] > 0) + 2 * (end < along)) << 2 * axis;
  }
  box.grid = lattice_of_image(extent);
  box.grid.seams = seams;
  return box;
}

tile tile_of_image(const tiling *all) {
  return measured((tile){.all = all, .count = {all->along[0], all->along[1], all->along[2]}});
}

int32_t tile_divide(arena *pool, const tile *whole, int32_t most, const tile **parts) {
  int32_t along[3];
  divide_axes(whole->count, 0, most, along);
  const int32_t count = along[0] * along[1] * along[2];
  tile *const made = arena_take(pool, (size_t)count, sizeof(tile));
  for (int32_t i = 0; i < count; i++) {
    tile part = *whole;
    for (int32_t axis = 0, rest = i; axis < 3; rest /= along[axis++]) {
      const int32_t start = start_of(whole->count[axis], rest % along[axis], along[axis]);
      part.first[axis] += start;
      part.count[axis] = start_of(whole->count[axis], rest % along[axis] + 1, along[axis]) - start;
    }
    made[i] = measured(part);
  }
  *parts = made;
  return count;
}

const int32_t *tile_cells(arena *pool, const tile *box) {
  const int32_t *const extent = box->grid.extent;
  const int32_t *const step = box->all->image.step;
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
  const int32_t *const extent = box->all->image.extent;
  const int32_t line = pixel / extent[0];
  const int32_t at[3] = {pixel % extent[0] - box->origin[0], line % extent[1] - box->origin[1],
                         line / extent[1] - box->origin[2]};
  return lattice_faces(&box->grid, at) & box->grid.seams;
}

bool tile_shares(const tile *box, int32_t first, int32_t last) {
  const uint32_t seams = box->grid.seams == 0 ? 0 : seams_of_pixel(box, first);
  return seams != 0 && (seams & seams_of_pixel(box, last)) != 0;
}
