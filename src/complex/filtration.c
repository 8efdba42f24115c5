#include "complex/filtration.h"

#include "complex/network.h"
#include "complex/rips.h"

static void check_indices(worker *self, const int32_t *indices, size_t count, int32_t limit) {
  bool sound = true;
  for (size_t i = 0; i < count; i++) {
    sound = sound && indices[i] >= 0 && indices[i] < limit;
  }
  worker_require(self, sound);
}

static void check_complex(worker *self, const filtration *input) {
  for (int32_t q = 0; q < input->cells.count; q++) {
    const layer *const cells = &input->cells.layers[q];
    const size_t count = (size_t)cells->count;
    const bool simplices_or_cubes =
        cells->face_count == 2 * q || (q > 0 && cells->face_count == q + 1);
    worker_require(self, cells->function_count > 0 && simplices_or_cubes);
    check_indices(self, cells->faces, count * (size_t)cells->face_count,
                  q == 0 ? 0 : cells[-1].count);
    check_indices(self, cells->functions, count * (size_t)cells->function_count, input->size);
  }
}

static bool fits_values(const filtration *input, const fiber *given) {
  return given->form == FIBER_VALUES && given->length == (size_t)input->size;
}

static bool fits_rips(const filtration *input, const fiber *given) {
  const size_t size = (size_t)input->size;
  if (given->form == FIBER_COORDINATES) {
    return given->length >= size && given->length % size == 0;
  }
  if (given->form == FIBER_EDGES) {
    return given->length == size + (size_t)input->edge_count && input->threshold < INFINITY;
  }
  const size_t edges = size * (size - 1) / 2;
  return given->form == FIBER_DISTANCES ? given->length == edges : given->length >= size + edges;
}

static void check_fibers(worker *self, const filtration *input,
                         bool (*fits)(const filtration *, const fiber *)) {
  for (int32_t v = 0; v < input->base.vertex_count; v++) {
    worker_require(self, fits(input, &input->fibers[v]));
  }
}

void filtration_check(worker *self, const filtration *input) {
  worker_require(self, input->size > 0 && input->size < INT32_MAX && fabs(input->sign) == 1);
  worker_require(self, input->threshold >= 0);
  base_check_simplices(self, &input->base);
  const int32_t *const extent = input->extent;
  switch (input->kind) {
  case FILTRATION_SIMPLICIAL:
    check_fibers(self, input, fits_values);
    check_complex(self, input);
    break;
  case FILTRATION_IMAGE:
    check_fibers(self, input, fits_values);
    worker_require(self, extent[0] > 0 && extent[1] > 0 &&
                             (double)extent[0] * extent[1] * extent[2] == input->size);
    break;
  case FILTRATION_RIPS:
    check_fibers(self, input, fits_rips);
    break;
  case FILTRATION_NETWORK:
    network_check(self, input);
    break;
  }
}

static double given_value(worker *self, const filtration *input, double value) {
  if (!(fabs(value) <= VALUE_LIMIT)) {
    worker_require(self, isnan(value));
    return INFINITY;
  }
  return input->sign * value + 0.0;
}

double filtration_value(worker *self, const filtration *input, int64_t cell, int32_t vertex) {
  switch (input->kind) {
  case FILTRATION_SIMPLICIAL:
  case FILTRATION_IMAGE:
    worker_require(self, cell >= 0 && cell < input->size);
    return given_value(self, input, input->fibers[vertex].data[cell]);
  case FILTRATION_RIPS:
    return rips_value(self, input, cell, vertex);
  case FILTRATION_NETWORK:
    return network_value(self, input, cell, vertex);
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

typedef struct {
  const filtration *input;
  const int32_t *cell;
  const double *data[WIDTH_LIMIT];
  double *values;
} value_interleaver;

static void interleave(worker *self, void *context, size_t first, size_t end) {
  const value_interleaver *const with = context;
  const int32_t width = with->input->base.width;
  const double sign = with->input->sign;
  for (size_t g = first; g < end; g++) {
    double *const values = with->values + g * (size_t)width;
    const int32_t cell = with->cell == NULL ? (int32_t)g : with->cell[g];
    double size = cell == NONE ? INFINITY : 0;
    for (int32_t i = 0; cell != NONE && i < width; i++) {
      values[i] = sign * with->data[i][cell] + 0.0;
      size += fabs(values[i]);
    }
    for (int32_t i = 0; !(size <= VALUE_LIMIT) && i < width; i++) {
      values[i] = cell == NONE ? INFINITY : given_value(self, with->input, with->data[i][cell]);
      worker_require(self, (values[i] == INFINITY) == (values[0] == INFINITY));
    }
  }
  worker_spend(self, 8 * (int64_t)(end - first));
}

void filtration_read(worker *self, const filtration *input, int32_t simplex, const int32_t *cell,
                     int32_t count, double *values) {
  value_interleaver with = {.input = input, .cell = cell};
  with.values = values;
  for (int32_t i = 0; i < input->base.width; i++) {
    with.data[i] = input->fibers[base_vertex(&input->base, simplex, i)].data;
  }
  worker_for_ranges(self, (size_t)count, interleave, &with);
}

function_table filtration_functions(worker *self, const filtration *input, int32_t simplex,
                                    const int32_t *cell, int32_t count) {
  function_table table;
  double *const values = function_table_allocate(&self->stack, &table, count, input->base.width);
  filtration_read(self, input, simplex, cell, count, values);
  table.cell = cell;
  return table;
}
