/* The pieces of one degree over the whole base, and the links between them. */
#ifndef PDBUNDLE_TOTAL_SPACE_H
#define PDBUNDLE_TOTAL_SPACE_H

#include "features/facets.h"
#include "geometry/measure.h"

typedef struct {
  const clipped_piece *piece;
  int32_t simplex;
  bool goes_on; /* whether it is sure to have a neighbour */
  double size;  /* a share of its base simplex */
  peak top;     /* of its persistence; for a class that never dies, of its negated birth */
  double centre[WIDTH_LIMIT];
} placed_piece;

typedef struct {
  arena pool;
  buffer pieces;       /* on the job's heap, by base simplex */
  clipped_node *roots; /* per base simplex */
} total_space;

static inline const placed_piece *total_space_piece(const total_space *space, int32_t i) {
  return (const placed_piece *)space->pieces.data + i;
}

/* For the first wanted degree. The owner of a facet is the index of its piece. */
void total_space_build(worker *self, selection wanted, const base_faces *faces, link_visitor visit,
                       void *context, total_space *space);

#endif
