/* The values of Vietoris-Rips cells.
 *
 * Cell numbers run through the points, then the edges, then the triangles and so on, each in
 * colexicographic order. Points and edges are the functions, unless the filtration is
 * interpolated by simplex. */
#ifndef PDBUNDLE_RIPS_H
#define PDBUNDLE_RIPS_H

#include "complex/filtration.h"

double rips_value(worker *self, const filtration *input, int64_t cell, int32_t vertex);

/* Of a simplex whose points increase. */
int64_t rips_cell_number(worker *self, int32_t points, const int32_t *point, int32_t size);

/* The reverse, which returns the number of points. */
enum { RIPS_POINT_LIMIT = 64 };
int32_t rips_cell_points(worker *self, int32_t points, int64_t cell, int32_t *point);

static inline int64_t rips_edge_number(int32_t points, int32_t low, int32_t high) {
  return points + (int64_t)high * (high - 1) / 2 + low;
}

/* Whether every edge enters, so that no class but the one component lives for ever. */
bool rips_is_complete(const filtration *input);

/* The data at some base vertices. */
typedef struct {
  const filtration *input;
  int32_t width;
  const fiber *given[WIDTH_LIMIT];
} rips_fibers;

rips_fibers rips_fibers_on(const filtration *input, int32_t simplex);

double rips_any_length(const filtration *input, const fiber *given, size_t a, size_t b);

/* Of the edge between two distinct points. Plain coordinates go a short way. */
static inline double rips_length(const filtration *input, const fiber *given, size_t a, size_t b) {
  if (given->form == FIBER_COORDINATES && input->radius == 0) {
    double sum = 0;
    for (size_t i = 0; i < given->length; i += (size_t)input->size) {
      const double difference = given->data[i + a] - given->data[i + b];
      sum += difference * difference;
    }
    /* A sum of squares in this range has lost nothing to overflow or underflow. */
    if (sum >= 0x1p-900 && sum <= 0x1p1000) {
      return sqrt(sum);
    }
  }
  return rips_any_length(input, given, a < b ? a : b, a < b ? b : a);
}

/* Writes an edge's lengths, and tells whether one is within the threshold. */
static inline bool rips_measure(worker *self, const rips_fibers *from, int32_t a, int32_t b,
                                double *values) {
  bool within = false;
  for (int32_t i = 0; i < from->width; i++) {
    values[i] = rips_length(from->input, from->given[i], (size_t)a, (size_t)b);
    worker_require(self,
                   values[0] == INFINITY ? values[i] == INFINITY : fabs(values[i]) <= VALUE_LIMIT);
    within |= values[i] <= from->input->threshold;
  }
  return within && values[0] < INFINITY;
}

/* What one such measurement takes, for worker_spend(). */
static inline int64_t rips_measure_work(const rips_fibers *from) {
  const fiber *const first = from->given[0];
  const size_t axes =
      first->form == FIBER_COORDINATES ? first->length / (size_t)from->input->size : 8;
  return from->width * (4 + (int64_t)axes);
}

#endif
