/* The diagrams that one tree gives at given points. */
#ifndef PDBUNDLE_DIAGRAM_H
#define PDBUNDLE_DIAGRAM_H

#include "store/tree.h"

/* A point of a base simplex, ready for evaluating. */
typedef struct {
  int32_t width;
  const double *weight;
  int32_t vertex[WIDTH_LIMIT]; /* the heaviest, and then the others in order */
  double length;               /* what values are divided by */
} probe;

probe probe_at(const bundle *whole, const double *weight);

/* Measured from the heaviest vertex, so that values at vertices, and constants, come out exactly.
 */
static inline double probe_value(const probe *point, const double *function, int32_t width) {
  const int32_t *const vertex = point->vertex;
  const double origin = function[vertex[0]];
  double shift = point->weight[vertex[1]] * (function[vertex[1]] - origin);
  for (int32_t i = 2; i < width; i++) {
    shift += point->weight[vertex[i]] * (function[vertex[i]] - origin);
  }
  return origin + shift;
}

/* Points of one base simplex that walk its tree together. Nearby points meet the same cuts, and
 * fetching a cut costs far more than trying one more point on it. */
enum { PARTY_LIMIT = 32 };

typedef struct {
  int32_t count;
  probe member[PARTY_LIMIT];
} party;

/* A piece or a cut, and a bit for each member that reaches it. */
typedef struct {
  int32_t index;
  uint32_t members;
} arrival;

/* What a party reaches in a tree. */
typedef struct {
  int32_t piece_count;
  arrival *pieces, *cuts;
} trail;

/* Values are those of sublevel sets, and a class that never dies has death INFINITY. */
typedef struct {
  int32_t count;
  int32_t *piece;
  double *birth, *death;
} diagram;

/* Room for any tree with up to so many pieces and cuts. */
trail trail_create(arena *pool, int32_t pieces, int32_t cuts);
diagram diagram_create(arena *pool, int32_t pieces);

void trail_walk(worker *self, const tree *stored, const party *walkers, trail *result);

/* Sets the pieces that one member reaches, in the order of the tree. */
void diagram_pick(const trail *walked, int32_t member, diagram *result);

/* Keeps the bars that are longer than min_persistence, and born by the threshold. */
void diagram_filter(const bundle *whole, double min_persistence, diagram *result);

/* Sets birth and death for pieces that are known. */
void diagram_evaluate(const bundle *whole, const tree *stored, const probe *point, diagram *result);

#endif
