/* Which neighbours of each pixel are surely no later than it, and which surely no earlier. That is
 * all that a watershed needs, so most pixels are never ranked. */
#ifndef PDBUNDLE_PIXEL_ORDER_H
#define PDBUNDLE_PIXEL_ORDER_H

#include "complex/cubical.h"

/* Direction x + 3y + 9z moves by x - 1, y - 1 and z - 1. Those after the centre lead to greater
 * indices. A set of directions has a bit for each. */
enum { CENTRE = 13, DIRECTIONS = 27 };

static inline int32_t direction_along(int32_t direction, int32_t axis) {
  return (axis == 0 ? direction : axis == 1 ? direction / 3 : direction / 9) % 3 - 1;
}

static inline int32_t direction_opposite(int32_t direction) {
  return DIRECTIONS - 1 - direction;
}

static inline int32_t direction_offset(const pixel_grid *grid, int32_t direction) {
  return direction_along(direction, 0) * grid->step[0] +
         direction_along(direction, 1) * grid->step[1] +
         direction_along(direction, 2) * grid->step[2];
}

/* Those along one axis of the grid, or also the diagonal ones. */
uint32_t grid_directions(const pixel_grid *grid, bool diagonal);

/* The pixels of a line along the first axis that have a neighbour in a direction. */
typedef struct {
  int32_t first, end;
} pixel_run;

pixel_run pixels_with_neighbour(const pixel_grid *grid, int32_t line, int32_t direction);

enum { NO_LATER, NO_EARLIER };

typedef struct {
  uint32_t (*neighbours)[2]; /* per pixel: those two sets of directions */
  /* Per pixel, and for a neighbour's distance beyond both ends: a finite mean of its values. */
  const double *level;
} pixel_order;

/* In the stack arena. */
pixel_order pixel_order_create(worker *self, const pixel_grid *grid, const function_table *pixels,
                               bool diagonal);

#endif
