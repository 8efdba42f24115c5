#include "cycles/ordered_complex.h"

#include "complex/cubical.h"
#include "complex/flag_filtration.h"
#include "support/sort.h"

static complex image_complex(worker *self, const filtration *input, int32_t dimension) {
  const pixel_grid grid = pixel_grid_of_image(input->extent);
  layer *const layers = arena_take(&self->stack, (size_t)dimension + 1, sizeof(layer));
  layers[0] = (layer){input->size, 0, 1, NULL, arena_sequence(&self->stack, input->size)};
  for (int32_t q = 1; q <= dimension; q++) {
    layers[q] = cubical_layer(self, &grid, q);
  }
  return (complex){dimension + 1, layers};
}

static complex complex_of(worker *self, const filtration *input, int32_t degree,
                          function_table *table) {
  switch (input->kind) {
  case FILTRATION_SIMPLICIAL:
    *table = filtration_functions(self, input, 0, NULL, input->size);
    return input->cells;
  case FILTRATION_IMAGE:
    *table = filtration_functions(self, input, 0, NULL, input->size);
    return image_complex(self, input, degree + 1);
  case FILTRATION_RIPS:
    if (!input->by_simplex) {
      return flag_complex(self, collapsed_rips_graph(self, input, 0, degree, table), degree + 1);
    }
    return rips_complex(self, input, 0, degree + 1, table);
  case FILTRATION_NETWORK:
    return flag_complex(self, collapsed_network(self, input, 0, degree, table), degree + 1);
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

/* A layer, with the place of each of its cells or NONE. */
typedef struct {
  const ordered_layer *ordered;
  const int32_t *place;
} placed_layer;

static double cell_value(const layer *cells, int32_t cell, const function_table *table,
                         placed_layer below) {
  double value = -INFINITY;
  for (int32_t i = 0; i < cells->function_count; i++) {
    const double own = function_values(table, layer_functions(cells, cell)[i])[0];
    value = own > value ? own : value;
  }
  for (int32_t i = 0; i < cells->face_count; i++) {
    const int32_t face = below.place[layer_faces(cells, cell)[i]];
    const double own = face == NONE ? INFINITY : below.ordered->value[face];
    value = own > value ? own : value;
  }
  return value;
}

static span boundary_of(worker *self, const layer *cells, int32_t cell, const int32_t *place,
                        int32_t *faces) {
  for (int32_t i = 0; i < cells->face_count; i++) {
    const int32_t face = place[layer_faces(cells, cell)[i]];
    int32_t k = i;
    for (; k > 0 && faces[k - 1] <= face; k--) {
      worker_require(self, faces[k - 1] != face);
      faces[k] = faces[k - 1];
    }
    faces[k] = face;
  }
  return (span){faces, cells->face_count, 0};
}

static placed_layer order_layer(worker *self, const layer *cells, const function_table *table,
                                double threshold, placed_layer below, ordered_layer *made) {
  arena *const pool = &self->stack;
  double *const values = arena_take(pool, (size_t)cells->count, sizeof(double));
  keyed *const order = arena_take(pool, (size_t)cells->count, sizeof(keyed));
  int32_t count = 0;
  for (int32_t cell = 0; cell < cells->count; cell++) {
    values[cell] = cell_value(cells, cell, table, below);
    if (values[cell] <= threshold && values[cell] < INFINITY) {
      order[count++] = (keyed){bits_of_value(values[cell]), cell};
    }
    worker_spend(self, 30);
  }
  sort_keyed(self, order, count);
  const size_t size = (size_t)count;
  *made = (ordered_layer){count, arena_take(pool, size, sizeof(double)), arena_indices(pool, size),
                          arena_take(pool, size, sizeof(span))};
  int32_t *const faces = arena_indices(pool, size * (size_t)cells->face_count);
  int32_t *const place = arena_nones(pool, (size_t)cells->count);
  for (int32_t i = 0; i < count; i++) {
    const int32_t cell = made->cell[i] = order[i].item;
    place[cell] = i;
    made->value[i] = values[cell];
    made->boundary[i] =
        boundary_of(self, cells, cell, below.place, faces + (size_t)i * (size_t)cells->face_count);
    worker_spend(self, 30);
  }
  return (placed_layer){made, place};
}

const ordered_layer *ordered_complex(worker *self, const filtration *input, int32_t degree) {
  function_table table;
  const complex cells = complex_of(self, input, degree, &table);
  ordered_layer *const layers =
      arena_zeros(&self->stack, (size_t)degree + 2, sizeof(ordered_layer));
  placed_layer below = {layers, arena_nones(&self->stack, 1)};
  for (int32_t q = 0; q <= degree + 1; q++) {
    const layer own = complex_layer(&cells, q);
    below = order_layer(self, &own, &table, input->threshold, below, &layers[q]);
  }
  /* A large graph has renumbered its points. */
  for (int32_t i = 0; (table.cell != NULL || table.wide_cell != NULL) && i < layers[0].count; i++) {
    layers[0].cell[i] = (int32_t)function_wide_cell(&table, layers[0].cell[i]);
  }
  return layers;
}

incidence incidence_create(worker *self, const ordered_layer *layers) {
  const int32_t ends = worker_narrow(self, 2 * (size_t)layers[1].count);
  int32_t *const first = arena_zeros(&self->stack, (size_t)layers[0].count + 2, sizeof(int32_t));
  int32_t *const edge = arena_indices(&self->stack, (size_t)ends);
  for (int32_t i = 0; i < ends; i++) {
    first[layers[1].boundary[i / 2].item[i % 2] + 2]++;
  }
  for (int32_t v = 0; v < layers[0].count; v++) {
    first[v + 2] += first[v + 1];
  }
  for (int32_t i = 0; i < ends; i++) {
    edge[first[layers[1].boundary[i / 2].item[i % 2] + 1]++] = i / 2;
  }
  return (incidence){first, edge};
}
