/* The diagram that one tree gives at one point. */
#ifndef PDBUNDLE_DIAGRAM_H
#define PDBUNDLE_DIAGRAM_H

#include "store/tree.h"

/* A point of a base simplex, ready for evaluating. */
typedef struct {
  int32_t width;
  const double *weight;
  int32_t heaviest;
  double length; /* what values are divided by */
} probe;

probe probe_at(const bundle *whole, const double *weight);

/* Measured from the heaviest vertex, so that values at vertices, and constants, come out exactly.
 */
static inline double probe_value(const probe *point, const double *function, int32_t width) {
  const double origin = function[point->heaviest];
  double shift = 0;
#pragma GCC unroll 4
  for (int32_t i = 0; i < width; i++) {
    shift += point->weight[i] * (function[i] - origin);
  }
  return origin + shift;
}

/* Values are those of sublevel sets, and a class that never dies has death INFINITY. */
typedef struct {
  int32_t count;
  int32_t *piece;
  double *birth, *death;
  int32_t *queue; /* of cuts, during a walk */
} diagram;

/* Room for the diagram of any tree with up to so many pieces and cuts. */
diagram diagram_create(arena *pool, int32_t pieces, int32_t cuts);

/* Sets the points whose persistence is above min_persistence. */
void diagram_read(worker *self, const bundle *whole, const tree *stored, const probe *point,
                  double min_persistence, diagram *result);

/* Sets birth and death for pieces that are known. */
void diagram_evaluate(const bundle *whole, const tree *stored, const probe *point, diagram *result);

#endif
