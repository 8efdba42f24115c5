#include "cycles/cycles.h"

#include "cycles/shortest_loop.h"
#include "support/union_find.h"

typedef struct {
  worker *self;
  const ordered_layer *layers;
  int32_t degree;
  reduction own, above; /* of the boundaries of the degree's cells, and of the next */
  loop_finder loops;
  accumulator sum;
  int32_t *reached, *queue; /* per vertex, for clusters: the last bar that had it */
  cycle_rows rows;
} cycle_finder;

/* By the elder rule. Sets the edge that kills each vertex, and returns which edges kill one. */
static const bool *merge_components(worker *self, const ordered_layer *layers, int32_t *killer) {
  bool *const in_forest = arena_take(&self->stack, (size_t)layers[1].count, sizeof(bool));
  int32_t *const parent = union_find_create(&self->stack, layers[0].count);
  for (int32_t e = 0; e < layers[1].count; e++) {
    const int32_t a = union_find_root(parent, layers[1].boundary[e].item[0]);
    const int32_t b = union_find_root(parent, layers[1].boundary[e].item[1]);
    in_forest[e] = a != b;
    if (a != b) {
      killer[a > b ? a : b] = e;
      union_find_join(parent, a, b);
    }
    worker_spend(self, 20);
  }
  return in_forest;
}

static reduction reduce_layer(const cycle_finder *with, int32_t dimension) {
  const ordered_layer *const cells = &with->layers[dimension];
  reduction result;
  matrix_reduce(with->self, &(matrix){cells[-1].count, cells->count, cells->boundary}, INFINITY,
                &result);
  return result;
}

/* The degree's own boundaries are reduced only if a class that never dies is wanted. Cells that
 * are known to give birth are then cleared (Chen and Kerber, 2011). */
static void reduce(cycle_finder *with, bool endless) {
  worker *const self = with->self;
  const int32_t degree = with->degree;
  if (degree <= 1) {
    with->above.owner = arena_nones(&self->stack, (size_t)with->layers[0].count);
    with->loops.in_forest = merge_components(self, with->layers, with->above.owner);
    with->loops.near = incidence_create(self, with->layers);
  }
  if (degree > 0) {
    with->above = reduce_layer(with, degree + 1);
  }
  if (degree > 1 && endless) {
    const ordered_layer *const cells = &with->layers[degree];
    span *const columns =
        arena_copy(&self->stack, cells->boundary, (size_t)cells->count, sizeof(span));
    for (int32_t i = 0; i < cells->count; i++) {
      columns[i].count = with->above.owner[i] == NONE ? columns[i].count : 0;
    }
    matrix_reduce(self, &(matrix){cells[-1].count, cells->count, columns}, INFINITY, &with->own);
  }
}

static bool gives_birth(const cycle_finder *with, int32_t cell) {
  if (with->degree <= 1) {
    return with->degree == 0 || !with->loops.in_forest[cell];
  }
  return with->above.owner[cell] != NONE ||
         (with->own.reduced != NULL && with->own.reduced[cell].count == 0);
}

/* Pairs of no length are listed too, for a bar that is as short as rounding. */
static diagram list_pairs(const cycle_finder *with, int32_t *birth_cell) {
  const ordered_layer *const cells = &with->layers[with->degree];
  arena *const pool = &with->self->stack;
  diagram pairs = {0, arena_take(pool, (size_t)cells->count, sizeof(double)),
                   arena_take(pool, (size_t)cells->count, sizeof(double))};
  for (int32_t cell = 0; cell < cells->count; cell++) {
    if (gives_birth(with, cell)) {
      const int32_t killer = with->above.owner[cell];
      birth_cell[pairs.count] = cell;
      pairs.birth[pairs.count] = cells->value[cell];
      pairs.death[pairs.count++] = killer == NONE ? INFINITY : cells[1].value[killer];
    }
  }
  return pairs;
}

/* Adds the vertices of a cell to an increasing list. */
static void gather_vertices(const cycle_finder *with, int32_t dimension, int32_t cell,
                            buffer *list) {
  if (dimension > 0) {
    const span faces = with->layers[dimension].boundary[cell];
    /* Two faces of a simplex have all its vertices. */
    for (int32_t i = 0; i < (faces.count > dimension + 1 ? faces.count : 2); i++) {
      gather_vertices(with, dimension - 1, faces.item[i], list);
    }
    return;
  }
  const int32_t vertex = with->layers[0].cell[cell] + 1;
  worker_spend(with->self, 20);
  int32_t place = 0;
  while (place < list->count && ((const int32_t *)list->data)[place] < vertex) {
    place++;
  }
  if (place == list->count || ((const int32_t *)list->data)[place] != vertex) {
    buffer_add_index_in(&with->self->stack, list, vertex);
    int32_t *const item = list->data;
    memmove(item + place + 1, item + place, (size_t)(list->count - 1 - place) * sizeof(int32_t));
    item[place] = vertex;
  }
}

static void write_cycle(cycle_finder *with, int32_t bar, span cells) {
  buffer vertices = {0};
  for (int32_t i = 0; i < cells.count; i++) {
    vertices.count = 0;
    gather_vertices(with, with->degree, cells.item[i], &vertices);
    for (int32_t k = 0; k < vertices.count; k++) {
      const int32_t place = with->degree == 2 && vertices.count == 4 ? k ^ (k >> 1) : k;
      buffer_add_index(with->self, &with->rows.bar, bar + 1);
      buffer_add_index(with->self, &with->rows.cell, i + 1);
      buffer_add_index(with->self, &with->rows.vertex, ((const int32_t *)vertices.data)[place]);
    }
  }
}

/* The vertices that are joined to the birth before the death's value, the birth first. */
static span find_cluster(const cycle_finder *with, int32_t bar, cell_pair pair) {
  const ordered_layer *const edges = &with->layers[1];
  const incidence near = with->loops.near;
  const double end = pair.death == NONE ? INFINITY : edges->value[pair.death];
  int32_t count = 1;
  with->queue[0] = pair.birth;
  with->reached[pair.birth] = bar;
  for (int32_t next = 0; next < count; next++) {
    const int32_t from = with->queue[next];
    for (int32_t i = near.first[from]; i < near.first[from + 1] && edges->value[near.edge[i]] < end;
         i++) {
      const int32_t to = other_end(edges, near.edge[i], from);
      if (with->reached[to] != bar) {
        with->reached[to] = bar;
        with->queue[count++] = to;
      }
    }
  }
  return (span){with->queue, count, 0};
}

/* A column that reduces to zero, with all that was added to it, is a cycle. */
static span expand_column(cycle_finder *with, int32_t column) {
  buffer cells = {0};
  accumulator_flip(&with->sum, column);
  for (int32_t cell = column; cell != NONE; cell = accumulator_pivot(&with->sum)) {
    buffer_add_index_in(&with->self->stack, &cells, cell);
    accumulator_flip(&with->sum, cell);
    accumulator_add(&with->sum, with->own.added[cell]);
    worker_spend(with->self, 20 + with->own.added[cell].count);
  }
  return (span){cells.data, cells.count, 0};
}

static span find_cycle(cycle_finder *with, int32_t bar, cell_pair pair) {
  if (with->degree == 0) {
    return find_cluster(with, bar, pair);
  }
  if (with->degree == 1 && loop_find(&with->loops, pair.birth, pair.death, &with->sum)) {
    return accumulator_take(&with->self->stack, &with->sum);
  }
  if (pair.death != NONE) {
    return with->above.reduced[pair.death];
  }
  worker_require(with->self, with->own.added != NULL);
  return expand_column(with, pair.birth);
}

cycle_rows cycles_find(worker *self, const filtration *input, int32_t degree, const diagram *bars) {
  arena *const pool = &self->stack;
  cycle_finder with = {.self = self, .degree = degree};
  with.layers = ordered_complex(self, input, degree);
  with.loops = (loop_finder){.self = self, .layers = with.layers, .faces = &with.above};
  with.loops.by_value = input->kind == FILTRATION_RIPS || input->kind == FILTRATION_NETWORK;
  with.loops.extent = input->kind == FILTRATION_IMAGE ? input->extent : NULL;
  loop_finder_prepare(&with.loops);
  bool endless = input->threshold < INFINITY;
  for (int32_t i = 0; i < bars->count; i++) {
    endless = endless || bars->death[i] == INFINITY;
  }
  reduce(&with, endless);
  const size_t count = (size_t)with.layers[degree].count;
  with.sum = accumulator_create(pool, (int32_t)count);
  with.reached = arena_nones(pool, count);
  with.queue = arena_indices(pool, count);
  int32_t *const birth_cell = arena_indices(pool, count);
  const diagram pairs = list_pairs(&with, birth_cell);
  const int32_t *const match = bars_match(self, bars, &pairs, input->threshold);
  for (int32_t bar = 0; bar < bars->count; bar++) {
    if (match[bar] != NONE) {
      const arena_mark mark = arena_save(pool);
      const int32_t birth = birth_cell[match[bar]];
      write_cycle(&with, bar, find_cycle(&with, bar, (cell_pair){birth, with.above.owner[birth]}));
      arena_restore(pool, mark);
    }
  }
  return with.rows;
}
