/* Walking a tree: which of its pieces are bars at some nearby points. */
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
enum { PARTY_LIMIT = 32 };

typedef struct {
  const bundle *whole;
  double min_persistence;
  bool capped;
  int32_t count;
  const double *weight; /* a member after another */
} party;

/* The pieces that are a bar for any member, in the order of the tree. */
typedef struct {
  int32_t count;
  const int32_t *piece;
  const uint64_t *shown; /* for each member, a bit per piece */
} trail;

static inline size_t trail_words(const trail *walked) {
  return ((size_t)walked->count + 63) / 64;
}

static inline const uint64_t *trail_shown(const trail *walked, int32_t member) {
  return walked->shown + (size_t)member * trail_words(walked);
}

/* In the stack arena. A bar is longer than min_persistence, and born by the threshold. */
trail trail_walk(worker *self, const tree *stored, const party *walkers);

static inline int32_t trail_bar_count(const trail *walked, int32_t member) {
  const uint64_t *const shown = trail_shown(walked, member);
  int32_t count = 0;
  for (size_t w = 0; w < trail_words(walked); w++) {
    count += bits_count(shown[w]);
  }
  return count;
}

#endif
