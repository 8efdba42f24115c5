/* The values of Rips cells, and the graph of the edges that matter on a base simplex. */
#include "complex/rips.h"

/* Sums of squares in this range have lost nothing to overflow or underflow. */
#define LEAST_SQUARE 0x1p-900
#define GREATEST_SQUARE 0x1p1000

enum { DIMENSION_LIMIT = 64 };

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

/* For a < b. */
static inline double edge_value(const filtration *input, const fiber *given, size_t a, size_t b) {
  const size_t points = (size_t)input->size;
  if (given->form == FIBER_VALUES) {
    return given->data[points + b * (b - 1) / 2 + a] + 0.0;
  }
  if (given->form == FIBER_DISTANCES) {
    return given->data[a * (2 * points - a - 1) / 2 + (b - a - 1)] + 0.0;
  }
  double sum = 0;
  for (size_t i = 0; i < given->length; i += points) {
    const double difference = given->data[i + a] - given->data[i + b];
    sum += difference * difference;
  }
  if (input->radius > 0 && !isnan(sum)) {
    return 2 * input->radius * asin(fmin(sqrt(sum) / (2 * input->radius), 1));
  }
  if (sum >= LEAST_SQUARE && sum <= GREATEST_SQUARE) {
    return sqrt(sum);
  }
  return isnan(sum) ? input->absent : scaled_distance(given, points, a, b);
}

static double choose(int32_t from, int32_t count) {
  double ways = 1;
  for (int32_t i = 0; i < count; i++) {
    ways = ways * (from - i) / (i + 1);
  }
  return ways;
}

/* Returns the number of points of a cell, and sets them in increasing order. */
static int32_t decode(worker *self, int32_t points, int32_t cell, int32_t *point) {
  double rest = cell;
  int32_t count = 1;
  for (; rest >= choose(points, count); count++) {
    rest -= choose(points, count);
    worker_require(self, count < points && count < DIMENSION_LIMIT);
  }
  if (count == 2) {
    point[1] = (int32_t)((1 + sqrt(1 + 8 * rest)) / 2);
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

static double cell_value(worker *self, const filtration *input, const fiber *given, int32_t cell) {
  if (given->form == FIBER_VALUES && (size_t)cell < given->length) {
    return given->data[cell] + 0.0;
  }
  if (cell < input->size) {
    return given->form == FIBER_COORDINATES && isnan(given->data[cell]) ? input->absent : 0;
  }
  int32_t point[DIMENSION_LIMIT];
  const int32_t count = decode(self, input->size, cell, point);
  double longest = 0;
  for (int32_t b = 1; b < count; b++) {
    for (int32_t a = 0; a < b; a++) {
      longest = fmax(longest, edge_value(input, given, (size_t)point[a], (size_t)point[b]));
    }
  }
  worker_spend(self, 100);
  return longest;
}

double rips_value(worker *self, const filtration *input, int32_t cell, int32_t vertex) {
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

/* Writes the edge's values, and tells whether one is within the threshold. */
static inline bool measure(worker *self, const filtration *input, const fiber *const *given,
                           const size_t ends[2], double *values) {
  bool within = false;
  for (int32_t i = 0; i < input->base.width; i++) {
    values[i] = edge_value(input, given[i], ends[0], ends[1]);
    worker_require(self,
                   values[0] == INFINITY ? values[i] == INFINITY : fabs(values[i]) <= VALUE_LIMIT);
    within = within || values[i] <= input->threshold;
  }
  return within && values[0] < INFINITY;
}

static size_t count_edges(worker *self, const filtration *input, const fiber *const *given) {
  const size_t points = (size_t)input->size;
  if (input->threshold == INFINITY || points <= 64) {
    return points * (points - 1) / 2;
  }
  size_t count = 0;
  for (size_t b = 1; b < points; b++) {
    for (size_t a = 0; a < b; a++) {
      double values[WIDTH_LIMIT];
      count += measure(self, input, given, (const size_t[2]){a, b}, values);
    }
    worker_spend(self, (int64_t)(b * (8 + input->fibers->length / points)));
  }
  return count;
}

rips_graph rips_graph_on(worker *self, const filtration *input, int32_t simplex,
                         function_table *lengths) {
  arena *const pool = &self->scratch;
  const int32_t width = input->base.width;
  const size_t points = (size_t)input->size;
  const fiber *given[WIDTH_LIMIT] = {0};
  for (int32_t i = 0; i < width; i++) {
    given[i] = &input->fibers[base_vertex(&input->base, simplex, i)];
  }
  /* An edge takes its values and ends, two copies of its ranks, and its place in two sorts. */
  const double square = 4.25 * (double)points * (double)points;
  worker_expect(self, square * (input->threshold == INFINITY ? 6 + 2 * width : 1));
  const size_t room = count_edges(self, input, given);
  worker_expect(self, square + (double)room * (40 + 16 * width));
  worker_narrow(self, points + points * (points - 1) / 2);

  rips_graph graph = {.points = input->size, .words = (input->size + 63) / 64};
  graph.adjacent = arena_zeros(pool, points * (size_t)graph.words, sizeof(uint64_t));
  graph.edge = arena_indices(pool, points * points);
  graph.ends = arena_indices(pool, 2 * room);
  double *const values = arena_take(pool, (room + 1) * (size_t)width, sizeof(double));
  for (int32_t b = 1; b < graph.points; b++) {
    for (int32_t a = 0; a < b; a++) {
      const size_t e = (size_t)graph.edges;
      if (measure(self, input, given, (const size_t[2]){(size_t)a, (size_t)b},
                  values + e * (size_t)width)) {
        graph.ends[2 * e] = a;
        graph.ends[2 * e + 1] = b;
        rips_edges_at(&graph, a)[b] = rips_edges_at(&graph, b)[a] = graph.edges++;
        rips_neighbours(&graph, a)[b / 64] |= bits_single(b);
        rips_neighbours(&graph, b)[a / 64] |= bits_single(a);
      }
    }
    worker_spend(self, b * (int64_t)(8 + input->fibers->length / points));
  }
  *lengths = (function_table){.count = graph.edges, .width = width, .values = values};
  return graph;
}
