/* A listed complex in tiles. Each cell belongs to the first tile that one of its vertices does.
 * A tile also borrows those faces of its cells that belong to later ones.
 *
 * A cycle that never dies may run through all tiles. Each has a column for its own part of it,
 * and each part shares with the next a *connector*: a row of infinite value. Only the sum of all
 * the parts is free of connectors, so they have the diagram of the one column. */
#ifndef PDBUNDLE_COMPLEX_TILE_H
#define PDBUNDLE_COMPLEX_TILE_H

#include "reduction/essential_classes.h"
#include "support/buffer.h"

/* Connector i has the index FIRST_CONNECTOR - i, where a cell has its index in the complex. */
enum { FIRST_CONNECTOR = -2 };

/* What belongs to a tile in one dimension, by those indices. */
typedef struct {
  span cells;
  buffer cycle_parts; /* of spans */
} owned_cells;

/* The same in the tile's own numbering. */
typedef struct {
  layer cells; /* its own, and then borrowed ones and connectors, which have no faces */
  int32_t own;
  const int32_t *index; /* of each */
  homology cycle_parts;
} tile_layer;

typedef struct {
  const tile_layer *layers;
  int32_t function_count;
  const int32_t *cell; /* the cell number of each function, and then NONE */
  arena pool;          /* holds all of it */
} complex_tile;

/* From the cells that it owns in each dimension up to `degrees`. */
complex_tile complex_tile_create(worker *self, const complex *cells, int32_t degrees,
                                 const owned_cells *given);

#endif
