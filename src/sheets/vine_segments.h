/* A strand is the part of a piece that lies over one leg of a path. Stations are the points of the
 * path, in exact order, at which strands start or end. A vine is a chain of strands. */
#ifndef PDBUNDLE_VINE_SEGMENTS_H
#define PDBUNDLE_VINE_SEGMENTS_H

#include "geometry/path.h"
#include "sheets/clipped_tree.h"

typedef struct {
  const view_piece *piece;
  const leg *over;
  const corner *end[2];
  int32_t station[2];
  bool is_long;           /* whether it is anywhere longer than min_persistence */
  int32_t previous, next; /* in its vine, or NONE */
} strand;

/* Sets `previous` and `next`. A strand that ends off the diagonal goes on as the one that starts
 * at the same station with the same cells, or else as one that starts at the same diagram point:
 * on the same side of the threshold if it can, then with the same birth cell, then with the same
 * death cell, and else the first. */
void strands_link(worker *self, const bundle *whole, strand *all, int32_t count);

#endif
