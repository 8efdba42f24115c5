/* The cubical complex of an image. Pixels are its vertices and its functions, and all faces come
 * from arithmetic on indices. A masked pixel is an infinite one, so the complex is always a box. */
#ifndef PDBUNDLE_CUBICAL_H
#define PDBUNDLE_CUBICAL_H

#include "complex/ranking.h"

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

/* A graph with the persistence of the image in degree 0, in the stack arena.
 *
 * Each pixel that has a surely earlier neighbour is first joined to it, at no persistence, so the
 * graph's vertices are basins, and its edges the pixel pairs between them. With `dual` and a
 * reversed ranking it has the persistence of the top degree, births and deaths exchanged: by
 * Alexander duality (Garin and others, 2020, "Duality in persistent homology of images"), pixels
 * that share any cube are then neighbours, and the outside is a basin older than all. That basin is
 * the face NONE. Tiles join a pixel that they share alike. */
typedef struct {
  layer basins, saddles;
} basin_graph;

basin_graph cubical_basins(worker *self, const pixel_grid *grid, const ranking *ranks, bool dual);

/* For each edge, whether it is one that so joins a pixel in degree 0, and is no birth in degree 1.
 */
const bool *cubical_drains(worker *self, const pixel_grid *grid, const ranking *ranks,
                           const layer *edges);

#endif
