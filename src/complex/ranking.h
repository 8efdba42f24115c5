/* The order of functions at the corners of a region.
 *
 * A linear function is no greater than another on a convex region if it is so at the corners. So
 * the functions are sorted exactly, once per corner, and all later comparisons are of small
 * integers. Equal values have equal ranks. */
#ifndef PDBUNDLE_RANKING_H
#define PDBUNDLE_RANKING_H

#include "complex/complex.h"
#include "geometry/corner.h"

typedef struct {
  int32_t count;
  int32_t stride;      /* the number of corners, made even with a rank of zero */
  const int32_t *id;   /* the index of each in the table of functions; NULL if it is the same */
  const int32_t *rank; /* never negative */
} ranking;

static inline int32_t ranking_stride(int32_t corners) {
  return corners + (corners & 1);
}

static inline const int32_t *ranking_of(const ranking *ranks, int32_t function_id) {
  return ranks->rank + (size_t)function_id * (size_t)ranks->stride;
}

static inline int32_t ranking_id(const ranking *ranks, int32_t function_id) {
  return ranks->id == NULL ? function_id : ranks->id[function_id];
}

/* Two ranks to a word: a borrow leaves one half only if that half is itself negative. */
static inline uint64_t ranks_difference(const int32_t *a, const int32_t *b, int32_t i) {
  uint64_t early = 0;
  uint64_t late = 0;
  memcpy(&early, a + i, sizeof(early));
  memcpy(&late, b + i, sizeof(late));
  return late - early;
}

/* The first, a middle and the last word cover up to six corners, with no branch to mispredict. */
static inline bool ranks_no_later(const int32_t *a, const int32_t *b, int32_t stride) {
  uint64_t signs = ranks_difference(a, b, 0) | ranks_difference(a, b, stride > 2 ? 2 : 0) |
                   ranks_difference(a, b, stride - 2);
  for (int32_t i = 4; i < stride - 2; i += 2) {
    signs |= ranks_difference(a, b, i);
  }
  return (signs & UINT64_C(0x8000000080000000)) == 0;
}

static inline bool ranking_no_later(const ranking *ranks, int32_t a, int32_t b) {
  return ranks_no_later(ranking_of(ranks, a), ranking_of(ranks, b), ranks->stride);
}

/* Orders functions as the middle of the region would, and never against ranking_no_later(). */
static inline uint64_t ranking_sum(const ranking *ranks, int32_t function_id) {
  const int32_t *const rank = ranking_of(ranks, function_id);
  uint64_t sum = 0;
  for (int32_t i = 0; i < ranks->stride; i++) {
    sum += (uint32_t)rank[i];
  }
  return sum;
}

/* Ranks all functions at the vertices of the base simplex, in the stack arena. Unless `first_equal`
 * is NULL, another thread may meanwhile set it as functions_find_equal() does. */
ranking ranking_at_vertices(worker *self, const function_table *table, int32_t *first_equal);
ranking ranking_reversed(arena *pool, const ranking *ranks);

/* Sets the rank at one more corner of each function that `of` holds. */
void ranking_at_corner(worker *self, const function_table *table, const ranking *of,
                       const corner *point, int32_t *rank);

/* Sets for each function the first one with the same function. */
void functions_find_equal(worker *self, const function_table *table, int32_t *first_equal);

#endif
