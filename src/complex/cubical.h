/* The cubical complex of an image. Pixels are its vertices and its functions, and all faces come
 * from arithmetic on indices. A masked pixel is an infinite one, so the complex is always a box. */
#ifndef PDBUNDLE_CUBICAL_H
#define PDBUNDLE_CUBICAL_H

#include "complex/complex.h"

/* The axes of an image that are longer than one pixel. The others have extent one here. */
typedef struct {
  int32_t axes, pixels;
  int32_t extent[3], step[3];
  uint32_t seams; /* the faces of the box that another tile shares */
} pixel_grid;

/* The faces of the box on which a pixel lies: two bits per axis, for its near and far ends. */
static inline uint32_t pixel_grid_faces(const pixel_grid *grid, const int32_t at[3]) {
  uint32_t faces = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    faces |= (uint32_t)((at[axis] == 0) + 2 * (at[axis] == grid->extent[axis] - 1)) << 2 * axis;
  }
  return faces & ((1U << 2 * grid->axes) - 1);
}

pixel_grid pixel_grid_of_image(const int32_t extent[3]);

/* The cells of one dimension, in the stack arena. */
layer cubical_layer(worker *self, const pixel_grid *grid, int32_t dimension);

#endif
