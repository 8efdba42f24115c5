#include "tiling/image_tiling.h"

image_tiling image_tiling_create(const int32_t extent[3], int32_t most) {
  image_tiling all = {.image = pixel_grid_of_image(extent)};
  const int32_t *const own = all.image.extent;
  divide_axes((const int32_t[3]){own[0] - 1, own[1] - 1, own[2] - 1}, 1, most, all.whole.count);
  return all;
}

tile_pixels tile_pixels_of(const image_tiling *all, const tile *box) {
  tile_pixels view = {.image = &all->image};
  int32_t extent[3];
  uint32_t seams = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    const int32_t length = all->image.extent[axis] - 1;
    const int32_t along = all->whole.count[axis];
    const int32_t end = box->first[axis] + box->count[axis];
    view.origin[axis] = part_start(length, box->first[axis], along);
    extent[axis] = part_start(length, end, along) - view.origin[axis] + 1;
    seams |= (uint32_t)((box->first[axis] > 0) + 2 * (end < along)) << 2 * axis;
  }
  view.grid = pixel_grid_of_image(extent);
  view.grid.seams = seams;
  return view;
}

const int32_t *tile_pixel_indices(arena *pool, const tile_pixels *view) {
  const int32_t *const extent = view->grid.extent;
  const int32_t *const step = view->image->step;
  int32_t *const cells = arena_indices(pool, (size_t)view->grid.pixels + 1);
  int32_t *cell = cells;
  for (int32_t line = 0; line < extent[1] * extent[2]; line++) {
    const int32_t first = view->origin[0] + (view->origin[1] + line % extent[1]) * step[1] +
                          (view->origin[2] + line / extent[1]) * step[2];
    for (int32_t i = 0; i < extent[0]; i++) {
      *cell++ = first + i;
    }
  }
  *cell = NONE;
  return cells;
}

static uint32_t seams_of_pixel(const tile_pixels *view, int32_t pixel) {
  const int32_t *const extent = view->image->extent;
  const int32_t line = pixel / extent[0];
  const int32_t at[3] = {pixel % extent[0] - view->origin[0], line % extent[1] - view->origin[1],
                         line / extent[1] - view->origin[2]};
  return pixel_grid_faces(&view->grid, at) & view->grid.seams;
}

bool tile_shares_cube(const tile_pixels *view, int32_t first, int32_t last) {
  const uint32_t seams = view->grid.seams == 0 ? 0 : seams_of_pixel(view, first);
  return seams != 0 && (seams & seams_of_pixel(view, last)) != 0;
}
