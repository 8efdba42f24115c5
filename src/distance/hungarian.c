/* The Hungarian method, by shortest augmenting paths (Kuhn, 1955; Tomizawa, 1971).
 *
 * The diagonal is one node that takes any number of points, so the matrix is not doubled. The
 * points of one diagram get mates first, and then those of the other that are left. Potentials
 * start at zero and never exceed the total cost, so a very long bar costs the short ones no
 * precision. */
#include "distance/matching.h"

typedef struct {
  int32_t count;
  size_t stride; /* between its points in the matrix */
  double *to_diagonal, *potential;
  int32_t *mate;
} hungarian_side;

typedef struct {
  worker *self;
  const double *matrix;
  double *reach;  /* per column: the length of the shortest path so far */
  int32_t *via;   /* per column: the row before it on that path */
  int32_t *queue; /* the columns, with those whose paths are final at the end */
} path_search;

/* Relaxes the open columns from one row, and returns the place of the nearest in the queue. */
static int32_t relax_row(const path_search *with, const hungarian_side *rows,
                         const hungarian_side *columns, int32_t row, double length, int32_t open) {
  const double *const cost = with->matrix + (size_t)row * rows->stride;
  int32_t nearest = NONE;
  double least = INFINITY;
  for (int32_t k = 0; k < open; k++) {
    const int32_t j = with->queue[k];
    const double through = length + cost[(size_t)j * columns->stride] - columns->potential[j];
    if (through < with->reach[j]) {
      with->reach[j] = through;
      with->via[j] = row;
    }
    if (with->reach[j] < least || (with->reach[j] == least && columns->mate[j] < 0)) {
      least = with->reach[j];
      nearest = k;
    }
  }
  worker_spend(with->self, 10 + 2 * (int64_t)open);
  return nearest;
}

/* A path ends where a row goes to the diagonal, or at a column that has no row. */
static void match_row(const path_search *with, const hungarian_side *rows,
                      const hungarian_side *columns, int32_t root) {
  for (int32_t j = 0; j < columns->count; j++) {
    with->reach[j] = INFINITY;
    with->queue[j] = j;
  }
  int32_t open = columns->count;
  int32_t last_row = root;
  int32_t last_column = DIAGONAL;
  double shortest = INFINITY;
  double length = 0;
  for (int32_t row = root;;) {
    length -= rows->potential[row];
    if (length + rows->to_diagonal[row] < shortest) {
      shortest = length + rows->to_diagonal[row];
      last_row = row;
    }
    const int32_t k = relax_row(with, rows, columns, row, length, open);
    if (k == NONE || with->reach[with->queue[k]] >= shortest) {
      break;
    }
    const int32_t j = with->queue[k];
    length = with->reach[j];
    row = columns->mate[j];
    if (row < 0) {
      shortest = length;
      last_row = with->via[j];
      last_column = j;
      break;
    }
    with->queue[k] = with->queue[--open];
    with->queue[open] = j;
  }
  rows->potential[root] += shortest;
  for (int32_t k = open; k < columns->count; k++) {
    const int32_t j = with->queue[k];
    columns->potential[j] -= shortest - with->reach[j];
    rows->potential[columns->mate[j]] += shortest - with->reach[j];
  }
  while (last_column != NONE) {
    const int32_t given_up = rows->mate[last_row];
    rows->mate[last_row] = last_column;
    if (last_column != DIAGONAL) {
      columns->mate[last_column] = last_row;
    }
    last_row = given_up == NONE ? NONE : with->via[given_up];
    last_column = given_up;
  }
}

double hungarian_cost(worker *self, const kd_tree side[2], cost_function cost) {
  arena *const pool = &self->stack;
  const arena_mark mark = arena_save(pool);
  const size_t most = (size_t)(side[0].count > side[1].count ? side[0].count : side[1].count);
  double *const matrix =
      arena_take(pool, (size_t)side[0].count * (size_t)side[1].count, sizeof(double));
  hungarian_side own[2];
  for (int32_t s = 0; s < 2; s++) {
    const size_t count = (size_t)side[s].count;
    own[s] = (hungarian_side){.count = side[s].count, .stride = s == 0 ? (size_t)side[1].count : 1};
    own[s].to_diagonal = arena_take(pool, count, sizeof(double));
    own[s].potential = arena_zeros(pool, count, sizeof(double));
    own[s].mate = arena_nones(pool, count);
    for (int32_t i = 0; i < side[s].count; i++) {
      own[s].to_diagonal[i] = match_cost(cost, diagonal_distance(kd_point(&side[s], i)));
    }
  }
  for (int32_t i = 0; i < side[0].count; i++) {
    for (int32_t j = 0; j < side[1].count; j++) {
      matrix[(size_t)i * own[0].stride + (size_t)j] =
          match_cost(cost, point_distance(kd_point(&side[0], i), kd_point(&side[1], j)));
    }
    worker_spend(self, 10 * (int64_t)side[1].count);
  }
  path_search with = {.self = self, .matrix = matrix};
  with.reach = arena_take(pool, most, sizeof(double));
  with.via = arena_indices(pool, most);
  with.queue = arena_indices(pool, most);
  for (int32_t s = 0; s < 2; s++) {
    for (int32_t i = 0; i < own[s].count; i++) {
      if (own[s].mate[i] == NONE) {
        match_row(&with, &own[s], &own[1 - s], i);
      }
    }
  }
  double total = 0;
  for (int32_t s = 0; s < 2; s++) {
    for (int32_t i = 0; i < own[s].count; i++) {
      if (own[s].mate[i] == DIAGONAL) {
        total += own[s].to_diagonal[i];
      } else if (s == 0) {
        total += matrix[(size_t)i * own[0].stride + (size_t)own[0].mate[i]];
      }
    }
  }
  arena_restore(pool, mark);
  return total;
}
