/* Points of a base simplex, and the exact sign of a plane at them.
 *
 * A base simplex has `width` vertices. A point is `width` barycentric weights, and a linear
 * function is its `width` values at the vertices. A corner remembers how it was made, which fixes
 * its weights exactly, and carries rounded weights with a bound on their error. Signs are taken
 * from the rounded weights where the bound allows, and otherwise from exact arithmetic. */
#ifndef PDBUNDLE_CORNER_H
#define PDBUNDLE_CORNER_H

#include <stdbool.h>

#include "geometry/exact.h"
#include "support/job.h"

/* The most vertices that a base simplex may have. */
enum { WIDTH_LIMIT = 7 };

/* Values stay within this size, so that their differences are finite. */
#define VALUE_LIMIT 1e307

/* The function plus - minus - offset, kept as its terms so that it is exact. It does not own
 * them, and offset may be NULL. */
typedef struct {
  const double *plus, *minus, *offset;
} plane;

typedef enum { CORNER_GIVEN, CORNER_BETWEEN, CORNER_MEETING } corner_kind;

/* Immutable but for its tag, so threads may share it. It does not own what it was made from. */
typedef struct corner {
  int16_t kind, width;
  int32_t tag;  /* free for the corner's maker */
  double slack; /* each weight is within slack * weight + fuzz of the true one */
  double fuzz;
  union {
    const plane **planes; /* a meeting of width - 1 planes */
    const struct crossing *crossing;
  } from;
  double weight[]; /* they sum to one */
} corner;

typedef struct crossing {
  const corner *start, *end; /* given corners */
  const plane *cut;
  double along; /* the share of the way from start to end, rounded */
} crossing;

/* The plane whose function is the weight of one vertex. */
const plane *plane_of_face(int32_t vertex);

/* The weights are taken as exact. They are not negative, and sum to one but for rounding. */
corner *corner_given(arena *pool, int32_t width, const double *weight);
corner *corner_of_vertex(arena *pool, int32_t width, int32_t vertex);

/* The next two use the scratch arena, which must not be the pool. */

/* Where a plane crosses the segment between two given corners at which it has opposite signs. */
corner *corner_between(arena *pool, const corner *start, const corner *end, const plane *cut);
/* The one point of the simplex that lies on all the planes; there may be more than it needs. */
corner *corner_meeting(arena *pool, int32_t width, const plane *const *planes, int32_t count);

/* Sets the weights up to a positive factor. */
void corner_exact(arena *pool, const corner *point, exact *weight);

/* The sign of the plane's function, or SIGN_UNKNOWN where it takes exact arithmetic. */
enum { SIGN_UNKNOWN = 2 };
int32_t corner_quick_sign(const corner *point, const plane *cut);
int32_t corner_sign(worker *self, const corner *point, const plane *cut);

/* The sign of a's weight of vertex i minus b's weight of vertex j. */
int32_t corner_compare(worker *self, const corner *a, int32_t i, const corner *b, int32_t j);

exact exact_value(arena *pool, const exact *weight, const double *function, int32_t width);
exact exact_plane_value(arena *pool, const exact *weight, const plane *cut, int32_t width);
exact exact_coefficient(arena *pool, const plane *cut, int32_t vertex);

/* Rounded; for results and for choices, never for decisions. */
static inline double corner_value(const corner *point, const double *function) {
  double value = 0;
  for (int32_t i = 0; i < point->width; i++) {
    value += point->weight[i] * function[i];
  }
  return value;
}

#endif
