/* The shortest loop that enters with one edge and is a boundary once one cell has entered.
 *
 * Each edge gets an annotation (Busaryev and others, 2012), here a 64-bit hash that is linear in
 * its homology class at that time. Dijkstra's search then runs over pairs of a vertex and the sum
 * of the annotations on the way there. */
#ifndef PDBUNDLE_SHORTEST_LOOP_H
#define PDBUNDLE_SHORTEST_LOOP_H

#include "cycles/ordered_complex.h"
#include "support/buffer.h"

typedef struct {
  worker *self;
  const ordered_layer *layers;
  incidence near;
  const reduction *faces; /* of the cells of dimension two */
  const bool *in_forest;  /* per edge: whether it merged two components */
  bool by_value;          /* whether an edge is as long as its value, or else all are alike */
  const int32_t *extent;  /* of an image, or NULL */
  int32_t search;         /* counts the searches, and so marks what the present one has set */
  int32_t *edge_search, *vertex_search;
  uint64_t *annotation;
  int32_t *latest_state; /* per vertex */
  int32_t goal[3];       /* in an image: the pixel at which the present search ends */
  buffer states, queue, pending;
} loop_finder;

/* Allocates the tables, in the stack arena. The fields before `search` must be set. */
void loop_finder_prepare(loop_finder *with);

/* Adds the loop's edges to the sum. `death` is NONE for a class that never dies. Returns false if
 * the loop would pass one vertex in too many classes, which cannot happen to such a class. */
bool loop_find(loop_finder *with, int32_t birth, int32_t death, accumulator *sum);

#endif
