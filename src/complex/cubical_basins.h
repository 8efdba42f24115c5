/* The watershed of an image: each pixel drains to a surely earlier neighbour, the pixels that drain
 * to one minimum are a basin, and a saddle is a pair of neighbours in two basins. */
#ifndef PDBUNDLE_CUBICAL_BASINS_H
#define PDBUNDLE_CUBICAL_BASINS_H

#include "complex/pixel_order.h"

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
  int32_t function_count;
  int32_t *pixel; /* of each function, with room for one more */
} basin_graph;

basin_graph cubical_basins(worker *self, const pixel_grid *grid, const function_table *pixels,
                           const pixel_order *order, bool dual);

/* For each edge, whether it is one that so joins a pixel in degree 0, and is no birth in degree 1.
 */
const bool *cubical_drains(worker *self, const pixel_grid *grid, const pixel_order *order,
                           const layer *edges);

#endif
