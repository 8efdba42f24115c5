/* Following a polyline through the simplices of a base. */
#ifndef PDBUNDLE_PATH_H
#define PDBUNDLE_PATH_H

#include "geometry/base.h"

/* The part of a path that lies in one simplex. */
typedef struct {
  int32_t simplex;
  double weight[2][WIDTH_LIMIT]; /* at its start and its end */
  double position[2];            /* 0 at the path's first point, 1 at its second, and so on */
  double size[2];                /* 1, or on a sphere the sum of the chord's absolute coordinates */
} path_segment;

/* Where `jumps` is not zero, the path comes to that point without a segment. That is how it passes
 * from the end of a periodic axis to its start.
 *
 * These divide a polyline, given a point after another, into path segments, in the stack arena.
 * They fail if it leaves the base. The second is for a sphere, and takes unit vectors. */
buffer path_trace(worker *self, const base *space, const double *points, const int32_t *jumps,
                  int32_t count);
buffer path_trace_sphere(worker *self, const base *space, const double *points, int32_t count);

#endif
