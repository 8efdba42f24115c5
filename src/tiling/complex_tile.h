/* A listed complex in patches. Each cell belongs to the first patch that one of its vertices does.
 * A patch also borrows those faces of its cells that belong to later ones.
 *
 * A cycle that never dies may run through all patches. Each has a column for its own stretch of it,
 * and each stretch shares with the next a *link*: a row of infinite value. Only the sum of all the
 * stretches is free of links, so they have the diagram of the one column. */
#ifndef PDBUNDLE_COMPLEX_TILE_H
#define PDBUNDLE_COMPLEX_TILE_H

#include "reduction/essential_classes.h"
#include "support/buffer.h"

/* Link i has the index FIRST_LINK - i, where a cell has its index in the complex. */
enum { FIRST_LINK = -2 };

/* What belongs to a patch in one dimension, by those indices. */
typedef struct {
  span cells;
  buffer stretches; /* of spans */
} allotment;

/* The same in the patch's own numbering. */
typedef struct {
  layer cells; /* its own, and then borrowed ones and links, which have no faces */
  int32_t own;
  const int32_t *index; /* of each */
  homology stretches;
} patch_layer;

typedef struct {
  const patch_layer *layers;
  int32_t generator_count;
  const int32_t *cell; /* the cell number of each generator, and then NONE */
} patch;

/* From an allotment for each dimension up to `degrees`. It lasts as long as the job. */
patch patch_create(worker *self, const complex *cells, int32_t degrees, const allotment *given);

#endif
