/* A cube is a set of axes and its first pixel. A layer holds its sets of axes one after another. */
#include "complex/cubical.h"

#include "support/bits.h"

pixel_grid pixel_grid_of_image(const int32_t extent[3]) {
  pixel_grid grid = {.pixels = 1, .extent = {1, 1, 1}};
  for (int32_t i = 0; i < 3; i++) {
    if (extent[i] > 1) {
      grid.step[grid.axes] = grid.pixels;
      grid.extent[grid.axes++] = extent[i];
      grid.pixels *= extent[i];
    }
  }
  return grid;
}

static int32_t room_along(const pixel_grid *grid, uint32_t axes, int32_t axis) {
  return grid->extent[axis] - (int32_t)(axes >> axis & 1);
}

static int32_t count_cubes(const pixel_grid *grid, uint32_t axes) {
  return room_along(grid, axes, 0) * room_along(grid, axes, 1) * room_along(grid, axes, 2);
}

/* Sets where the cubes of each set of axes start in their layer, and returns the layer's size. */
static size_t lay_out(const pixel_grid *grid, int32_t dimension, size_t start[8]) {
  size_t total = 0;
  for (uint32_t axes = 0; axes < 8; axes++) {
    start[axes] = total;
    total += bits_count(axes) == dimension ? (size_t)count_cubes(grid, axes) : 0;
  }
  return total;
}

static int32_t *add_faces(const pixel_grid *grid, const size_t start[8], uint32_t axes,
                          int32_t at[3], int32_t *face) {
  for (uint32_t rest = axes; rest != 0; rest &= rest - 1) {
    const int32_t axis = bits_lowest(rest);
    const uint32_t others = axes ^ 1U << axis;
    for (int32_t far = 0; far < 2; far++) {
      at[axis] += far;
      *face++ = (int32_t)start[others] + at[0] +
                room_along(grid, others, 0) * (at[1] + room_along(grid, others, 1) * at[2]);
      at[axis] -= far;
    }
  }
  return face;
}

static int32_t *add_pixels(const pixel_grid *grid, uint32_t axes, const int32_t at[3],
                           int32_t *pixel) {
  for (uint32_t far = 0; far < 8; far++) {
    if ((far & ~axes) == 0) {
      *pixel = 0;
      for (int32_t axis = 0; axis < 3; axis++) {
        *pixel += (at[axis] + (int32_t)(far >> axis & 1)) * grid->step[axis];
      }
      pixel++;
    }
  }
  return pixel;
}

layer cubical_layer(worker *self, const pixel_grid *grid, int32_t dimension) {
  if (dimension > grid->axes) {
    return (layer){0};
  }
  size_t start[8];
  const size_t count = lay_out(grid, dimension, start);
  worker_narrow(self, lay_out(grid, dimension - 1, start));
  layer cells = {worker_narrow(self, count), 2 * dimension, 1 << dimension, NULL, NULL};
  int32_t *face = arena_indices(&self->stack, count * (size_t)cells.face_count);
  int32_t *pixel = arena_indices(&self->stack, count * (size_t)cells.function_count);
  cells.faces = face;
  cells.functions = pixel;
  for (uint32_t axes = 0; axes < 8; axes++) {
    const int32_t cubes = bits_count(axes) == dimension ? count_cubes(grid, axes) : 0;
    const int32_t across = room_along(grid, axes, 0);
    const int32_t down = room_along(grid, axes, 1);
    for (int32_t i = 0; i < cubes; i++) {
      int32_t at[3] = {i % across, i / across % down, i / across / down};
      face = add_faces(grid, start, axes, at, face);
      pixel = add_pixels(grid, axes, at, pixel);
      worker_spend(self, 40);
    }
  }
  return cells;
}
