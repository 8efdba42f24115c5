/* A vine segment is the part of a piece that lies over one segment of a path. Events are the points
 * of the path, in order, at which vine segments start or end. A vine is a chain of such segments.
 */
#ifndef PDBUNDLE_VINE_SEGMENTS_H
#define PDBUNDLE_VINE_SEGMENTS_H

#include "geometry/path.h"
#include "sheets/clipped_tree.h"

typedef struct {
  const clipped_piece *piece;
  const path_segment *over;
  const corner *end[2];
  int32_t event[2];
  bool is_long;           /* whether it is anywhere longer than min_persistence */
  int32_t previous, next; /* in its vine, or NONE */
} vine_segment;

/* Sets `previous` and `next`. A segment that ends off the diagonal goes on as the one that starts
 * at the same event with the same cells, or else as one that starts at the same diagram point:
 * on the same side of the threshold if it can, then with the same birth cell, then with the same
 * death cell, and else the first. */
void vine_segments_link(worker *self, const bundle *whole, vine_segment *all, int32_t count);

#endif
