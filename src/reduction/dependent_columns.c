/* Removing the columns that are sums of columns which surely come before them. Such a column
 * reduces to zero at every point of the region, so it is never a death.
 *
 * They are found by a reduction that makes only the additions that hold on the whole region.
 * Several columns may then stop at one pivot, and a later column may use any of them. */
#include "reduction/block.h"

/* How many of a pivot's columns are tried, latest first. */
enum { TRIES = 16 };

/* Of a column that has stopped: its second row, and the column that stopped at its pivot before. */
typedef struct {
  int32_t second, previous;
} pivot_entry;

typedef struct {
  const block *problem;
  span *stopped;
  pivot_entry *entries_at_pivot;
  int32_t *latest; /* per row: the last column that stopped at it */
} partial_reduction;

static int32_t second_row(span column) {
  return column.count > 1 ? column.item[1] : NONE;
}

/* Prefers a column that also clears the next row, and otherwise takes the earliest. */
static int32_t find_addend(const partial_reduction *with, int32_t pivot, int32_t next, span cell) {
  const block *const problem = with->problem;
  int32_t others[TRIES];
  int32_t count = 0;
  int32_t k = with->latest[pivot];
  for (int32_t tries = 0; k != NONE && tries < TRIES;
       k = with->entries_at_pivot[k].previous, tries++) {
    if (with->entries_at_pivot[k].second != next) {
      others[count++] = k;
    } else if (cell_no_later(&problem->ranks, problem->columns[k], cell)) {
      return k;
    }
  }
  while (count-- > 0) {
    if (cell_no_later(&problem->ranks, problem->columns[others[count]], cell)) {
      return others[count];
    }
  }
  return NONE;
}

static span reduce_surely(worker *self, const partial_reduction *with, int32_t j,
                          accumulator *sum) {
  const span column = with->problem->boundary.columns[j];
  const span cell = with->problem->columns[j];
  int32_t k =
      column.count == 0 ? NONE : find_addend(with, column.item[0], second_row(column), cell);
  if (k == NONE) {
    return column;
  }
  accumulator_add(sum, column);
  while (k != NONE) {
    accumulator_add(sum, with->stopped[k]);
    worker_spend(self, 30 + 4 * (int64_t)with->stopped[k].count);
    const int32_t pivot = accumulator_pivot(sum);
    if (pivot == NONE) {
      return (span){0};
    }
    accumulator_flip(sum, pivot);
    k = find_addend(with, pivot, accumulator_pivot(sum), cell);
    accumulator_flip(sum, pivot);
  }
  return accumulator_take(&self->scratch, sum);
}

void block_drop_dependent_columns(worker *self, block *problem) {
  arena *const pool = &self->stack;
  const arena_mark mark = arena_save(pool);
  const size_t count = (size_t)problem->boundary.column_count;
  partial_reduction with = {.problem = problem};
  with.stopped = arena_take(pool, count, sizeof(span));
  with.latest = arena_nones(pool, (size_t)problem->boundary.row_count);
  with.entries_at_pivot = arena_take(pool, count, sizeof(pivot_entry));
  span *const entries = problem->boundary.columns;
  accumulator sum = accumulator_create(pool, problem->boundary.row_count);
  int32_t kept = 0;
  for (int32_t j = 0; j < problem->boundary.column_count; j++) {
    const span column = reduce_surely(self, &with, j, &sum);
    if (column.count > 0) {
      entries[kept] = column.count <= entries[j].count ? column : entries[j];
      with.stopped[kept] = column;
      problem->columns[kept] = problem->columns[j];
      with.entries_at_pivot[kept] = (pivot_entry){second_row(column), with.latest[column.item[0]]};
      with.latest[column.item[0]] = kept++;
    }
  }
  problem->boundary.column_count = kept;
  arena_restore(pool, mark);
}
