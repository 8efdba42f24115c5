/* Sparse columns over Z/2, and the standard reduction (Edelsbrunner, Letscher and Zomorodian,
 * 2002). A column is summed in a tree of bits, as in PHAT (Bauer and others, 2017). */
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

/* A column being summed: a bit per row, and a bit per word that may not be zero. */
typedef struct {
  uint64_t *word, *summary;
  int32_t top;    /* no word of the summary above this has a bit */
  int32_t *spare; /* room for all rows */
} accumulator;

static inline accumulator accumulator_create(arena *pool, int32_t rows) {
  const size_t words = (size_t)rows / 64 + 1;
  uint64_t *const word = arena_take(pool, words + words / 64 + 1, sizeof(uint64_t));
  word[0] = word[1] = 0;
  if (words > 1) {
    memset(word, 0, (words + words / 64 + 1) * sizeof(uint64_t));
  }
  return (accumulator){word, word + words, 0, arena_indices(pool, (size_t)rows)};
}

static inline void accumulator_add(accumulator *sum, span column) {
  uint64_t *const word = sum->word;
  uint64_t *const summary = sum->summary;
  int32_t top = sum->top;
  for (int32_t i = 0; i < column.count; i++) {
    const int32_t row = column.item[i];
    word[row >> 6] ^= bits_single(row);
    summary[row >> 12] |= bits_single(row >> 6);
    top = row >> 12 > top ? row >> 12 : top;
  }
  sum->top = top;
}

static inline void accumulator_flip(accumulator *sum, int32_t row) {
  accumulator_add(sum, (span){&row, 1, 0});
}

/* The last row, or NONE. */
static inline int32_t accumulator_pivot(accumulator *sum) {
  for (int32_t top = sum->top; top >= 0; top--) {
    for (uint64_t rest = sum->summary[top]; rest != 0; rest ^= bits_single(bits_highest(rest))) {
      const int32_t i = 64 * top + bits_highest(rest);
      if (sum->word[i] != 0) {
        sum->summary[top] = rest;
        sum->top = top;
        return 64 * i + bits_highest(sum->word[i]);
      }
    }
    sum->summary[top] = 0;
  }
  sum->top = 0;
  return NONE;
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
  for (int32_t top = 0; top <= sum->top; top++) {
    for (uint64_t words = sum->summary[top]; words != 0; words &= words - 1) {
      const int32_t i = 64 * top + bits_lowest(words);
      for (uint64_t rows = sum->word[i]; rows != 0; rows &= rows - 1) {
        sum->spare[count++] = 64 * i + bits_lowest(rows);
      }
      sum->word[i] = 0;
    }
    sum->summary[top] = 0;
  }
  sum->top = 0;
  int32_t *const item = arena_indices(pool, (size_t)count);
  for (int32_t i = 0; i < count; i++) {
    item[i] = sum->spare[count - 1 - i];
  }
  return (span){item, count, 0};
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

/* Reduces in the scratch arena. Returns false, and keeps no memory, if that would flip more entries
 * than the budget. */
bool matrix_reduce(worker *self, const matrix *boundary, double budget, reduction *result);

#endif
