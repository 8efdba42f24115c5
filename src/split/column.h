/* Sparse columns over Z/2, and the one reduction that the split method uses. */
#ifndef PDBUNDLE_COLUMN_H
#define PDBUNDLE_COLUMN_H

#include "support/bits.h"
#include "support/job.h"

/* A list of indices that it does not own. The rows of a column decrease, so its pivot is first. */
typedef struct {
  const int32_t *item;
  int32_t count;
  int32_t name; /* free for the list's maker */
} span;

/* A column being summed: a bit per row, and a bit per word that is not zero. */
typedef struct {
  uint64_t *word, *summary;
  int32_t top;    /* no word of the summary above this has a bit */
  int32_t *spare; /* room for all rows */
} accumulator;

static inline accumulator accumulator_create(arena *pool, int32_t rows) {
  const size_t words = (size_t)rows / 64 + 1;
  uint64_t *const word = arena_zeros(pool, words + words / 64 + 1, sizeof(uint64_t));
  return (accumulator){word, word + words, 0, arena_indices(pool, (size_t)rows)};
}

static inline void accumulator_flip(accumulator *sum, int32_t row) {
  const int32_t i = row >> 6;
  const uint64_t word = sum->word[i] ^= bits_single(row);
  sum->summary[i >> 6] = (sum->summary[i >> 6] & ~bits_single(i)) | (uint64_t)(word != 0)
                                                                        << (i & 63);
  sum->top = i >> 6 > sum->top ? i >> 6 : sum->top;
}

static inline void accumulator_add(accumulator *sum, span column) {
  for (int32_t i = 0; i < column.count; i++) {
    accumulator_flip(sum, column.item[i]);
  }
}

/* The last row, or NONE. */
static inline int32_t accumulator_pivot(accumulator *sum) {
  while (sum->summary[sum->top] == 0) {
    if (sum->top == 0) {
      return NONE;
    }
    sum->top--;
  }
  const int32_t i = 64 * sum->top + bits_highest(sum->summary[sum->top]);
  return 64 * i + bits_highest(sum->word[i]);
}

static inline span span_copy(arena *pool, const int32_t *item, int32_t count) {
  int32_t *const copy = arena_indices(pool, (size_t)count);
  for (int32_t i = 0; i < count; i++) {
    copy[i] = item[i];
  }
  return (span){copy, count, 0};
}

/* Empties the sum into a column. */
static inline span accumulator_take(arena *pool, accumulator *sum) {
  int32_t count = 0;
  for (int32_t row = accumulator_pivot(sum); row != NONE; row = accumulator_pivot(sum)) {
    sum->spare[count++] = row;
    accumulator_flip(sum, row);
  }
  return span_copy(pool, sum->spare, count);
}

/* D = R U. Column j of D is column j of R plus the earlier columns of R in added[j]. */
typedef struct {
  span *reduced, *added;
  int32_t *owner; /* per row: the column of R that has it as pivot, or NONE */
} reduction;

typedef struct {
  int32_t row_count, column_count;
  span *columns;
} matrix;

/* Reduces in the scratch arena. Returns false if that would flip more entries than the budget. */
bool matrix_reduce(worker *self, const matrix *boundary, int64_t budget, reduction *result);

#endif
