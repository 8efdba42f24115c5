#include "reduction/essential_classes.h"

#include "support/buffer.h"

/* Columns that bound are known to reduce to zero, and are left empty. */
static matrix boundary_matrix(worker *self, const complex *cells, int32_t q,
                              const int32_t *killer) {
  const layer columns = complex_layer(cells, q);
  const int32_t rows = q == 0 ? 0 : complex_layer(cells, q - 1).count;
  span *const entries = arena_take(&self->scratch, (size_t)columns.count, sizeof(span));
  accumulator sum = accumulator_create(&self->scratch, rows);
  for (int32_t j = 0; j < columns.count; j++) {
    if (q > 0 && (killer == NULL || killer[j] == NONE)) {
      accumulator_add(&sum, (span){layer_faces(&columns, j), columns.face_count, 0});
    }
    entries[j] = accumulator_take(&self->scratch, &sum);
    worker_spend(self, 30);
  }
  return (matrix){rows, columns.count, entries};
}

/* Column j of U^-1, by back substitution. */
static span cycle_of(arena *pool, const reduction *found, int32_t j, accumulator *sum) {
  int32_t count = 0;
  accumulator_flip(sum, j);
  for (int32_t k = j; k != NONE; k = accumulator_pivot(sum)) {
    sum->spare[count++] = k;
    accumulator_flip(sum, k);
    accumulator_add(sum, found->added[k]);
    worker_spend(pool->owner, 10 + 4 * (int64_t)found->added[k].count);
  }
  return span_copy(pool, sum->spare, count);
}

const homology *complex_homology(arena *pool, const complex *cells, int32_t degrees) {
  worker *const self = pool->owner;
  homology *const bases = arena_zeros(pool, (size_t)degrees, sizeof(homology));
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *killer = NULL;
  for (int32_t q = degrees; q >= 0; q--) {
    const size_t rows = q == 0 ? 0 : (size_t)complex_layer(cells, q - 1).count;
    int32_t *const owner = arena_indices(&self->scratch, rows);
    const arena_mark passing = arena_save(&self->scratch);
    const matrix boundary = boundary_matrix(self, cells, q, killer);
    reduction found;
    matrix_reduce(self, &boundary, INFINITY, &found);
    accumulator sum = accumulator_create(&self->scratch, boundary.column_count);
    buffer cycles = {0};
    for (int32_t j = 0; killer != NULL && j < boundary.column_count; j++) {
      if (killer[j] == NONE && found.reduced[j].count == 0) {
        const span cycle = cycle_of(pool, &found, j, &sum);
        *(span *)buffer_add_in(pool, &cycles, 1, sizeof(span)) = cycle;
        bases[q] = (homology){cycles.count, cycles.data};
      }
    }
    killer = memcpy(owner, found.owner, rows * sizeof(int32_t));
    arena_restore(&self->scratch, passing);
  }
  arena_restore(&self->scratch, mark);
  return bases;
}

const homology *point_homology(worker *self, int32_t degrees) {
  static const int32_t FIRST_VERTEX = 0;
  static const span ONE_VERTEX = {&FIRST_VERTEX, 1, 0};
  homology *const bases = arena_zeros(&self->stack, (size_t)degrees, sizeof(homology));
  bases[0] = (homology){1, &ONE_VERTEX};
  return bases;
}
