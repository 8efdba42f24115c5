#include "reduction/column.h"

bool matrix_reduce(worker *self, const matrix *boundary, double budget, reduction *result) {
  arena *const pool = &self->scratch;
  const arena_mark mark = arena_save(pool);
  span *const reduced = arena_take(pool, (size_t)boundary->column_count, sizeof(span));
  span *const added = arena_take(pool, (size_t)boundary->column_count, sizeof(span));
  int32_t *const owner = arena_nones(pool, (size_t)boundary->row_count);
  int32_t *const history = arena_indices(pool, (size_t)boundary->row_count);
  accumulator sum = accumulator_create(pool, boundary->row_count);
  *result = (reduction){reduced, added, owner};
  for (int32_t j = 0; j < boundary->column_count; j++) {
    reduced[j] = boundary->columns[j];
    added[j] = (span){0};
    int32_t pivot = reduced[j].count == 0 ? NONE : reduced[j].item[0];
    if (pivot != NONE && owner[pivot] != NONE) {
      int32_t count = 0;
      int64_t flips = 0;
      accumulator_add(&sum, reduced[j]);
      for (; pivot != NONE && owner[pivot] != NONE; pivot = accumulator_pivot(&sum)) {
        history[count++] = owner[pivot];
        accumulator_add(&sum, reduced[owner[pivot]]);
        flips += reduced[owner[pivot]].count;
      }
      reduced[j] = accumulator_take(pool, &sum);
      added[j] = span_copy(pool, history, count);
      worker_spend(self, 4 * flips);
      budget -= (double)flips;
      if (budget < 0) {
        arena_restore(pool, mark);
        return false;
      }
    }
    if (pivot != NONE) {
      owner[pivot] = j;
    }
  }
  return true;
}
