/* What all base simplices need to know of a listed complex: its homology, and its tiles. */
#ifndef PDBUNDLE_COMPLEX_TILING_H
#define PDBUNDLE_COMPLEX_TILING_H

#include "tiling/complex_tile.h"

/* The tiles that hold a cell or a connector lie from the first of these up to the last. */
typedef struct {
  int32_t first, last;
} tile_range;

typedef struct {
  int32_t count; /* a power of two, as for complex_partition() */
  complex_tile *tiles;
  tile_range **of_cells; /* by dimension */
  buffer of_connectors;
} complex_tiling;

static inline tile_range tiles_holding(const complex_tiling *parts, int32_t dimension,
                                       int32_t index) {
  return index >= 0 ? parts->of_cells[dimension][index]
                    : ((const tile_range *)parts->of_connectors.data)[FIRST_CONNECTOR - index];
}

typedef struct {
  const homology *bases;
  arena pool;            /* may hold the bases */
  complex_tiling *parts; /* NULL if the complex is small, or would be mostly seams */
} prepared_complex;

/* In the stack arena, for the cells that so many degrees need. Unless it is 0, `size` replaces the
 * usual number of cells in a tile, and seams are then no obstacle. */
prepared_complex complex_prepare(worker *self, const complex *cells, int32_t degrees, int32_t size);
/* Frees what is not in that arena, which otherwise lasts as long as the job. */
void prepared_complex_free(worker *self, prepared_complex *found);

#endif
