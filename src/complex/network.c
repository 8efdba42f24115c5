#include "complex/network.h"

void network_check(worker *self, const filtration *input) {
  worker_narrow(self, (size_t)input->size + (size_t)input->edge_count + 1);
  bool sound = fabs(input->absent) <= VALUE_LIMIT;
  for (size_t i = 0; i < 2 * (size_t)input->edge_count; i += 2) {
    sound = sound && input->ends[i] >= 0 && input->ends[i] < input->ends[i + 1] &&
            input->ends[i + 1] < input->size;
  }
  for (const fiber *given = input->fibers; given < input->fibers + input->base.vertex_count;
       given++) {
    sound = sound && given->length % 2 == 0;
    for (size_t i = 0; sound && i < given->length; i += 2) {
      const double edge = given->data[i];
      sound = edge >= (i == 0 ? 0 : given->data[i - 2] + 1) && edge < input->edge_count &&
              edge == (int32_t)edge && given->data[i + 1] >= 0 && given->data[i + 1] <= VALUE_LIMIT;
    }
    worker_spend(self, 10 + 2 * (int64_t)given->length);
  }
  worker_require(self, sound);
}

double network_value(worker *self, const filtration *input, int64_t cell, int32_t vertex) {
  worker_require(self, cell >= 0 && cell - input->size < input->edge_count);
  if (cell < input->size) {
    return 0;
  }
  const fiber *const given = &input->fibers[vertex];
  const double edge = (double)(cell - input->size);
  size_t low = 0;
  size_t length = given->length / 2;
  for (; length > 1; length -= length / 2) {
    low += given->data[2 * (low + length / 2)] <= edge ? length / 2 : 0;
  }
  const bool listed = length == 1 && given->data[2 * low] == edge;
  return listed ? given->data[2 * low + 1] + 0.0 : input->absent;
}

/* Merges the lists of the base simplex's vertices. */
static function_table edges_on(worker *self, const filtration *input, int32_t simplex) {
  const int32_t width = input->base.width;
  const double *next[WIDTH_LIMIT] = {0};
  const double *end[WIDTH_LIMIT] = {0};
  size_t room = 1;
  for (int32_t i = 0; i < width; i++) {
    const fiber *const given = &input->fibers[base_vertex(&input->base, simplex, i)];
    next[i] = given->data;
    end[i] = given->data + given->length;
    room += given->length / 2;
  }
  int32_t *const number = arena_indices(&self->scratch, room);
  double *const values = arena_take(&self->scratch, room, (size_t)width * sizeof(double));
  function_table lengths = {.width = width, .values = values, .cell = number};
  for (;;) {
    double edge = INFINITY;
    for (int32_t i = 0; i < width; i++) {
      edge = next[i] < end[i] ? fmin(edge, *next[i]) : edge;
    }
    if (edge == INFINITY) {
      return lengths;
    }
    double *const own = values + (size_t)lengths.count * (size_t)width;
    bool within = false;
    for (int32_t i = 0; i < width; i++) {
      const bool listed = next[i] < end[i] && *next[i] == edge;
      own[i] = listed ? next[i][1] + 0.0 : input->absent;
      next[i] += listed ? 2 : 0;
      within = within || own[i] <= input->threshold;
    }
    number[lengths.count] = input->size + (int32_t)edge;
    lengths.count += within;
    worker_spend(self, 20);
  }
}

edge_list network_edges(worker *self, const filtration *input, int32_t simplex,
                        function_table *lengths) {
  *lengths = edges_on(self, input, simplex);
  int32_t *const ends = arena_indices(&self->scratch, 2 * (size_t)lengths->count);
  for (size_t e = 0; e < (size_t)lengths->count; e++) {
    memcpy(ends + 2 * e, input->ends + 2 * (size_t)(lengths->cell[e] - input->size),
           2 * sizeof(int32_t));
  }
  return (edge_list){input->size, lengths->count, ends, 0, NULL};
}

complex network_whole_complex(worker *self, const filtration *input, int32_t dimension,
                              function_table *table) {
  *table = (function_table){.count = input->size + input->edge_count + 1};
  const edge_list edges = {input->size, input->edge_count, input->ends, input->size, NULL};
  return flag_complex(self, edges, dimension);
}
