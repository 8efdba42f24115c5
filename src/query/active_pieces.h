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
  bool capped; /* a bar that is alive at the threshold, which is finite, ends there */
} selection;

/* Points of one base simplex that walk its tree together. Nearby points meet the same cuts, and
 * fetching a cut costs far more than trying one more point on it. */
enum { GROUP_LIMIT = 32 };

typedef struct {
  const bundle *whole;
  double min_persistence;
  bool capped;
  int32_t count;
  const double *weight; /* a member after another */
} point_group;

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
