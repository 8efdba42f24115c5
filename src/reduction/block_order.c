#include "reduction/block.h"

#include "support/sort.h"

enum { FEW_ENTRIES = 32 };

typedef struct {
  worker *self;
  const ranking *ranks;
  const uint64_t *sum; /* per function */
  int32_t shift, drop; /* how two sums share one key */
} cell_sorter;

/* Returns the cell itself if nothing changes. */
static span prune(const cell_sorter *with, span cell) {
  if (cell.count == 2) {
    const int32_t late = with->sum[cell.item[1]] > with->sum[cell.item[0]];
    if (ranking_no_later(with->ranks, cell.item[1 - late], cell.item[late])) {
      return (span){cell.item + late, 1, cell.name};
    }
    if (late == 0) {
      return cell;
    }
  }
  int32_t *const kept = arena_indices(&with->self->scratch, (size_t)cell.count);
  for (int32_t i = 0; i < cell.count; i++) {
    int32_t j = i;
    for (; j > 0 && with->sum[kept[j - 1]] < with->sum[cell.item[i]]; j--) {
      kept[j] = kept[j - 1];
    }
    kept[j] = cell.item[i];
  }
  span pruned = {kept, 1, cell.name};
  for (int32_t i = 1; i < cell.count; i++) {
    if (!function_no_later(with->ranks, ranking_of(with->ranks, kept[i]), pruned)) {
      kept[pruned.count++] = kept[i];
    }
  }
  return pruned;
}

/* Cells go by their latest function, then by their next. Returns the old index of each, in the
 * stack arena. */
static const int32_t *sort_cells(const cell_sorter *with, span **cells, int32_t count) {
  arena *const pool = &with->self->scratch;
  span *const sorted = arena_take(pool, (size_t)count, sizeof(span));
  arena *const passing = &with->self->stack;
  int32_t *const origin = arena_indices(passing, (size_t)count);
  const arena_mark mark = arena_save(passing);
  span *const pruned = arena_take(passing, (size_t)count, sizeof(span));
  keyed *const order = arena_take(passing, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    const span cell = pruned[i] = (*cells)[i].count == 1 ? (*cells)[i] : prune(with, (*cells)[i]);
    const uint64_t next = cell.count == 1 ? 0 : (with->sum[cell.item[1]] + 1) >> with->drop;
    order[i] = (keyed){with->sum[cell.item[0]] << with->shift | next, i};
    worker_spend(with->self, 30);
  }
  sort_keyed(with->self, order, count);
  for (int32_t i = 0; i < count; i++) {
    sorted[i] = pruned[origin[i] = order[i].item];
  }
  arena_restore(passing, mark);
  *cells = sorted;
  return origin;
}

/* Sorts by insertion, since a side of a cut has nearly the order of the whole. */
static span renumber_few(arena *pool, span column, const int32_t *position) {
  int32_t *const item = arena_indices(pool, (size_t)column.count);
  int32_t count = 0;
  for (int32_t i = 0; i < column.count; i++) {
    if (column.item[i] == NONE) {
      continue;
    }
    const int32_t row = position[column.item[i]];
    int32_t j = count++;
    for (; j > 0 && item[j - 1] < row; j--) {
      item[j] = item[j - 1];
    }
    item[j] = row;
    if (j > 0 && item[j - 1] == row) {
      count -= 2;
      memmove(item + j - 1, item + j + 1, (size_t)(count - j + 1) * sizeof(int32_t));
    }
  }
  return (span){item, count, 0};
}

static span renumber(arena *pool, span column, const int32_t *position, accumulator *sum) {
  if (column.count <= FEW_ENTRIES) {
    return renumber_few(pool, column, position);
  }
  for (int32_t i = 0; i < column.count; i++) {
    if (column.item[i] != NONE) {
      accumulator_flip(sum, position[column.item[i]]);
    }
  }
  return accumulator_take(pool, sum);
}

void block_order(worker *self, block *problem) {
  arena *const pool = &self->scratch;
  matrix *const boundary = &problem->boundary;
  const arena_mark mark = arena_save(&self->stack);
  uint64_t *const sum = arena_take(&self->stack, (size_t)problem->ranks.count, sizeof(uint64_t));
  uint64_t seen = 1;
  for (int32_t g = 0; g < problem->ranks.count; g++) {
    sum[g] = ranking_sum(&problem->ranks, g);
    seen |= sum[g] + 1;
  }
  const int32_t bits = bits_highest(seen) + 1;
  const int32_t shift = bits <= 32 ? bits : 64 - bits;
  const cell_sorter with = {self, &problem->ranks, sum, shift, bits - shift};

  const int32_t *const rows = sort_cells(&with, &problem->rows, boundary->row_count);
  const int32_t *const columns = sort_cells(&with, &problem->columns, boundary->column_count);
  int32_t *const position = arena_indices(&self->stack, (size_t)boundary->row_count);
  for (int32_t r = 0; r < boundary->row_count; r++) {
    position[rows[r]] = r;
  }
  accumulator rows_of = accumulator_create(&self->stack, boundary->row_count);
  span *const entries = arena_take(pool, (size_t)boundary->column_count, sizeof(span));
  for (int32_t j = 0; j < boundary->column_count; j++) {
    entries[j] = renumber(pool, boundary->columns[columns[j]], position, &rows_of);
    worker_spend(self, 20 + 4 * (int64_t)entries[j].count);
  }
  boundary->columns = entries;
  arena_restore(&self->stack, mark);
}
