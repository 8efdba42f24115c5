#include "complex/pixel_order.h"

#include "geometry/corner.h"
#include "support/bits.h"
#include "support/specialised.h"

uint32_t grid_directions(const pixel_grid *grid, bool diagonal) {
  uint32_t directions = 0;
  for (int32_t d = 0; d < DIRECTIONS; d++) {
    uint32_t axes = 0;
    for (int32_t axis = 0; axis < 3; axis++) {
      axes |= (uint32_t)(direction_along(d, axis) != 0) << axis;
    }
    directions |=
        (uint32_t)(axes != 0 && axes >> grid->axes == 0 && (diagonal || bits_count(axes) == 1))
        << d;
  }
  return directions;
}

pixel_run pixels_with_neighbour(const pixel_grid *grid, int32_t line, int32_t direction) {
  const int32_t *const extent = grid->extent;
  const int32_t first = line * extent[0];
  if ((uint32_t)(line % extent[1] + direction_along(direction, 1)) >= (uint32_t)extent[1] ||
      (uint32_t)(line / extent[1] + direction_along(direction, 2)) >= (uint32_t)extent[2]) {
    return (pixel_run){first, first};
  }
  const int32_t along = direction_along(direction, 0);
  return (pixel_run){first + (along < 0), first + extent[0] - (along > 0)};
}

SPECIALISED void compare_run(const double *values, int32_t width, pixel_run run, int32_t offset,
                             int32_t direction, uint32_t (*neighbours)[2]) {
  const uint32_t forward = 1U << direction;
  const uint32_t back = 1U << direction_opposite(direction);
  for (size_t p = (size_t)run.first; p < (size_t)run.end; p++) {
    const size_t q = p + (size_t)offset;
    uint32_t no_later = 1;
    uint32_t no_earlier = 1;
#pragma GCC unroll 3
    for (size_t i = 0; i < (size_t)width; i++) {
      no_later &= values[q * (size_t)width + i] <= values[p * (size_t)width + i];
      no_earlier &= values[p * (size_t)width + i] <= values[q * (size_t)width + i];
    }
    neighbours[p][NO_LATER] |= no_later * forward;
    neighbours[p][NO_EARLIER] |= no_earlier * forward;
    neighbours[q][NO_LATER] |= no_earlier * back;
    neighbours[q][NO_EARLIER] |= no_later * back;
  }
}

static const double *mean_levels(worker *self, const pixel_grid *grid,
                                 const function_table *pixels) {
  size_t margin = 0;
  for (int32_t axis = 0; axis < grid->axes; axis++) {
    margin += (size_t)grid->step[axis];
  }
  double *const level =
      (double *)arena_zeros(&self->stack, (size_t)grid->pixels + 2 * margin, sizeof(double)) +
      margin;
  for (int32_t p = 0; p < grid->pixels; p++) {
    double sum = 0;
    for (int32_t i = 0; i < pixels->width; i++) {
      sum += function_values(pixels, p)[i];
    }
    level[p] = sum < WIDTH_LIMIT * VALUE_LIMIT ? sum / 8 : VALUE_LIMIT;
  }
  return level;
}

pixel_order pixel_order_create(worker *self, const pixel_grid *grid, const function_table *pixels,
                               bool diagonal) {
  const pixel_order order = {arena_zeros(&self->stack, (size_t)grid->pixels, 2 * sizeof(uint32_t)),
                             mean_levels(self, grid, pixels)};
  const uint32_t forward = grid_directions(grid, diagonal) >> CENTRE << CENTRE;
  for (int32_t line = 0; line < grid->extent[1] * grid->extent[2]; line++) {
    for (uint32_t rest = forward; rest != 0; rest &= rest - 1) {
      const int32_t d = bits_lowest(rest);
      const pixel_run run = pixels_with_neighbour(grid, line, d);
      if (pixels->width == 3) {
        compare_run(pixels->values, 3, run, direction_offset(grid, d), d, order.neighbours);
      } else {
        compare_run(pixels->values, pixels->width, run, direction_offset(grid, d), d,
                    order.neighbours);
      }
      worker_spend(self, 20 + 4 * (int64_t)grid->extent[0]);
    }
  }
  return order;
}
