#include "reduction/degrees.h"

static span without_cleared(arena *pool, span column, const int32_t *position) {
  int32_t *const item = arena_indices(pool, (size_t)column.count);
  for (int32_t i = 0; i < column.count; i++) {
    item[i] = position[column.item[i]];
  }
  return (span){item, column.count, 0};
}

block first_block(worker *self, const degree_input *given, const ranking *ranks) {
  arena *const pool = &self->stack;
  const int32_t finite = given->columns.count;
  const int32_t count = worker_narrow(self, (size_t)finite + (size_t)given->essential.count);
  span *const rows = arena_take(pool, (size_t)given->rows.count, sizeof(span));
  span *const columns = arena_take(pool, (size_t)count, sizeof(span));
  span *const entries = arena_take(pool, (size_t)count, sizeof(span));
  int32_t *const position = arena_nones(pool, (size_t)given->rows.count);
  int32_t kept = 0;
  for (int32_t r = 0; r < given->rows.count; r++) {
    if (given->cleared == NULL || !given->cleared[r]) {
      position[r] = kept;
      rows[kept++] = (span){layer_functions(&given->rows, r), given->rows.function_count, NONE};
    }
  }
  int32_t *const never = arena_indices(pool, 1);
  *never = ranks->count - 1;
  for (int32_t j = 0; j < count; j++) {
    if (j < finite) {
      columns[j] = (span){layer_functions(&given->columns, j), given->columns.function_count, j};
      entries[j] = (span){layer_faces(&given->columns, j), given->columns.face_count, 0};
    } else {
      columns[j] = (span){never, 1, NONE};
      entries[j] = given->essential.cycle[j - finite];
    }
    if (given->cleared != NULL) {
      entries[j] = without_cleared(pool, entries[j], position);
    }
    worker_spend(self, 10);
  }
  return (block){{kept, count, entries}, rows, columns, *ranks};
}

static void solve_degree(worker *self, const region_problem *here, const degree_input *given,
                         bool *paired, draft *out) {
  const arena_mark mark = arena_save(&self->stack);
  const block_context place = {here->common, here->area, here->depth, out};
  const block problem = first_block(self, given, &here->ranks);
  solve(self, &place, &problem, paired);
  arena_restore(&self->stack, mark);
}

/* Clearing (Chen and Kerber, 2011): a cell that is a death in one degree all over the region is no
 * birth in the next, so its row is left out there. */
void solve_complex(worker *self, const region_problem *here, const complex *cells) {
  const homology *const bases =
      here->bases != NULL ? here->bases : complex_homology(&self->stack, cells, here->degrees);
  const bool *cleared = NULL;
  for (int32_t q = 0; q < here->degrees; q++) {
    const degree_input given = {complex_layer(cells, q), complex_layer(cells, q + 1), bases[q],
                                cleared};
    bool *const paired = q + 1 == here->degrees
                             ? NULL
                             : arena_zeros(&self->stack, (size_t)given.columns.count, sizeof(bool));
    solve_degree(self, here, &given, paired, &here->drafts[q]);
    cleared = paired;
  }
}
