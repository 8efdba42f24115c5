#include "complex/rips.h"

/* Scaling by a power of two is exact, so this rounds as the plain formula would with more range. */
static double scaled_distance(const fiber *given, size_t points, size_t a, size_t b) {
  double largest = 0;
  for (size_t i = 0; i < given->length; i += points) {
    largest = fmax(largest, fabs(given->data[i + a] - given->data[i + b]));
  }
  int exponent = 0;
  frexp(largest, &exponent);
  double sum = 0;
  for (size_t i = 0; i < given->length; i += points) {
    const double difference = ldexp(given->data[i + a] - given->data[i + b], -exponent);
    sum += difference * difference;
  }
  return ldexp(sqrt(sum), exponent);
}

static double length_from_coordinates(const filtration *input, const fiber *given, size_t a,
                                      size_t b) {
  const size_t points = (size_t)input->size;
  double sum = 0;
  for (size_t i = 0; i < given->length; i += points) {
    const double difference = given->data[i + a] - given->data[i + b];
    sum += difference * difference;
  }
  if (isnan(sum)) {
    return input->absent;
  }
  return input->radius > 0 ? 2 * input->radius * asin(fmin(sqrt(sum) / (2 * input->radius), 1))
                           : scaled_distance(given, points, a, b);
}

static double listed_length(const filtration *input, const fiber *given, double cell) {
  size_t low = 0;
  size_t length = given->length - (size_t)input->size;
  for (; length > 1; length -= length / 2) {
    low += input->listed[low + length / 2] <= cell ? length / 2 : 0;
  }
  return length == 1 && input->listed[low] == cell ? given->data[(size_t)input->size + low] + 0.0
                                                   : input->absent;
}

/* For a < b. */
double rips_any_length(const filtration *input, const fiber *given, size_t a, size_t b) {
  const size_t points = (size_t)input->size;
  switch (given->form) {
  case FIBER_VALUES:
    return given->data[points + b * (b - 1) / 2 + a] + 0.0;
  case FIBER_DISTANCES:
    return given->data[a * (2 * points - a - 1) / 2 + (b - a - 1)] + 0.0;
  case FIBER_COORDINATES:
    return length_from_coordinates(input, given, a, b);
  case FIBER_EDGES:
    break;
  }
  return listed_length(input, given, (double)rips_edge_number(input->size, (int32_t)a, (int32_t)b));
}

static double choose(int32_t from, int32_t count) {
  double ways = 1;
  for (int32_t i = 0; i < count; i++) {
    ways = ways * (from - i) / (i + 1);
  }
  return ways;
}

int64_t rips_cell_number(worker *self, int32_t points, const int32_t *point, int32_t size) {
  double number = 0;
  for (int32_t i = 0; i < size; i++) {
    number += choose(point[i], i + 1) + (i == 0 ? 0 : choose(points, i));
  }
  if (number >= (size > 2 ? INT32_MAX : CELL_LIMIT)) {
    worker_fail(self, STATUS_TOO_MANY, number);
  }
  return (int64_t)number;
}

int32_t rips_cell_points(worker *self, int32_t points, int64_t cell, int32_t *point) {
  worker_require(self, cell >= 0 && (double)cell < CELL_LIMIT);
  double rest = (double)cell;
  int32_t count = 1;
  for (; rest >= choose(points, count); count++) {
    rest -= choose(points, count);
    worker_require(self, count < points && count < RIPS_POINT_LIMIT);
  }
  if (count == 2) {
    point[1] = (int32_t)((1 + sqrt(1 + 8 * rest)) / 2);
    point[1] -= choose(point[1], 2) > rest;
    point[0] = (int32_t)(rest - choose(point[1], 2));
    return count;
  }
  for (int32_t i = count; i > 0; i--) {
    int32_t low = i - 1;
    for (int32_t high = points; high - low > 1;) {
      const int32_t middle = low + (high - low) / 2;
      *(choose(middle, i) <= rest ? &low : &high) = middle;
    }
    point[i - 1] = low;
    rest -= choose(low, i);
  }
  return count;
}

static double cell_value(worker *self, const filtration *input, const fiber *given, int64_t cell) {
  if ((given->form == FIBER_VALUES && (uint64_t)cell < given->length) ||
      (given->form == FIBER_EDGES && cell < input->size)) {
    return given->data[cell] + 0.0;
  }
  if (cell < input->size) {
    return given->form == FIBER_COORDINATES && isnan(given->data[cell]) ? input->absent : 0;
  }
  int32_t point[RIPS_POINT_LIMIT];
  const int32_t count = rips_cell_points(self, input->size, cell, point);
  double longest = 0;
  for (int32_t b = 1; b < count; b++) {
    for (int32_t a = 0; a < b; a++) {
      longest = fmax(longest, rips_length(input, given, (size_t)point[a], (size_t)point[b]));
    }
  }
  worker_spend(self, 100);
  return longest;
}

double rips_value(worker *self, const filtration *input, int64_t cell, int32_t vertex) {
  worker_require(self, cell >= 0);
  const double value = cell_value(self, input, &input->fibers[vertex], cell);
  worker_require(self, fabs(value) <= VALUE_LIMIT || (value == INFINITY && cell >= input->size));
  return value;
}

bool rips_is_complete(const filtration *input) {
  const fiber *const first = &input->fibers[0];
  bool complete = input->threshold == INFINITY;
  for (size_t i = 0; complete && first->form != FIBER_COORDINATES && i < first->length; i++) {
    complete = first->data[i] < INFINITY;
  }
  return complete;
}

rips_fibers rips_fibers_on(const filtration *input, int32_t simplex) {
  rips_fibers from = {input, input->base.width, {0}};
  for (int32_t i = 0; i < from.width; i++) {
    from.given[i] = &input->fibers[base_vertex(&input->base, simplex, i)];
  }
  return from;
}
