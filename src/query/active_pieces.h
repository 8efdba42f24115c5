/* Descending a tree with a group of nearby points, to find the active pieces: those that are a bar
 * at one of the points. */
#ifndef PDBUNDLE_ACTIVE_PIECES_H
#define PDBUNDLE_ACTIVE_PIECES_H

#include "query/evaluation.h"
#include "support/bits.h"

/* Which part of a bundle a query asks for. */
typedef struct {
  const bundle *whole;
  int32_t count;
  const int32_t *degree;
  double min_persistence;
  const double *band; /* NULL, or per base vertex a length that is added to min_persistence */
  bool capped;        /* a bar that is alive at the threshold, which is finite, ends there */
} selection;

/* The band as a function on one base simplex. It is zero if there is none. */
static inline const double *selection_band(arena *pool, const selection *wanted, int32_t simplex) {
  static const double ZERO[WIDTH_LIMIT] = {0};
  const base_simplices *const simplices = &wanted->whole->base;
  if (wanted->band == NULL) {
    return ZERO;
  }
  double *const function = arena_take(pool, (size_t)simplices->width, sizeof(double));
  for (int32_t i = 0; i < simplices->width; i++) {
    const int32_t vertex = base_vertex(simplices, simplex, i);
    worker_require(pool->owner, vertex >= 0 && vertex < simplices->vertex_count);
    function[i] = wanted->band[vertex];
  }
  return function;
}

/* Points of one base simplex that walk its tree together. Nearby points meet the same cuts, and
 * fetching a cut costs far more than trying one more point on it. */
enum { GROUP_LIMIT = 32 };

typedef struct {
  const bundle *whole;
  double min_persistence;
  const double *band; /* from selection_band() */
  bool capped;
  int32_t count;
  const double *weight; /* a member after another */
} point_group;

/* The length that a bar must exceed at a point. */
static inline double least_length_at(const point_group *group, const evaluation_point *point) {
  return group->min_persistence +
         evaluate_function(point, group->band, group->whole->base.width) / point->length;
}

/* Relative to the sizes of a bar's functions, this is more than its length can lose through
 * rounding in its ends or in the sum of its point's weights, and than bar_is_longer() takes off. */
#define BAR_ROUNDING (2 * CANCELLATION_SHARE)

/* By the numbers that a diagram would hold. The death is NULL for never. */
bool piece_is_bar(const point_group *group, const double *weight, const double *birth,
                  const double *death, int32_t width);

/* The pieces that are a bar for any member, in the order of the tree. */
typedef struct {
  int32_t count;
  const int32_t *piece;
  const uint64_t *shown; /* for each member, a bit per piece */
} active_pieces;

static inline size_t active_words(const active_pieces *active) {
  return ((size_t)active->count + 63) / 64;
}

static inline const uint64_t *active_shown(const active_pieces *active, int32_t member) {
  return active->shown + (size_t)member * active_words(active);
}

/* In the stack arena. A bar is longer than min_persistence, and born by the threshold. */
active_pieces active_pieces_find(worker *self, const tree *stored, const point_group *group);

static inline int32_t active_bar_count(const active_pieces *active, int32_t member) {
  const uint64_t *const shown = active_shown(active, member);
  int32_t count = 0;
  for (size_t w = 0; w < active_words(active); w++) {
    count += bits_count(shown[w]);
  }
  return count;
}

#endif
