/* The value of a linear function at one point of a base simplex. */
#ifndef PDBUNDLE_EVALUATION_H
#define PDBUNDLE_EVALUATION_H

#include <math.h>

#include "store/tree.h"

/* The vertices other than the heaviest, counted from 1. */
static inline int32_t other_vertex(int32_t heaviest, int32_t i) {
  return i - (i <= heaviest);
}

/* Values are measured from the heaviest vertex, so that those at vertices, and constants, come out
 * exactly. */
typedef struct {
  int32_t heaviest;
  double weight[WIDTH_LIMIT]; /* of the other vertices */
  double length;              /* what values are divided by */
} evaluation_point;

static inline evaluation_point evaluation_point_at(const bundle *whole, const double *weight,
                                                   int32_t width) {
  evaluation_point point = {.heaviest = heaviest_vertex(weight, width)};
  for (int32_t i = 1; i < width; i++) {
    point.weight[i] = weight[other_vertex(point.heaviest, i)];
  }
  point.length = whole->spherical ? base_weight_length(weight, width) : 1;
  return point;
}

/* Sets a function's terms, `step` apart: its value at the heaviest vertex, and its rise to each
 * other. */
static inline void function_terms(int32_t heaviest, const double *function, int32_t width,
                                  double *term, size_t step) {
  const double origin = term[0] = function[heaviest];
#pragma GCC unroll 4
  for (int32_t i = 1; i < width; i++) {
    term[(size_t)i * step] = function[other_vertex(heaviest, i)] - origin;
  }
}

/* Not yet divided by the length. A bar must have the same ends where it is admitted and where it is
 * written, so a compiler that could fuse operations is left no choice of how. */
static inline double sum_terms(const evaluation_point *point, int32_t width, const double *term,
                               size_t step) {
#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
  double value = term[0];
#pragma GCC unroll 4
  for (int32_t i = 1; i < width; i++) {
    value = fma(point->weight[i], term[(size_t)i * step], value);
  }
  return value;
#else
  double shift = point->weight[1] * term[step];
#pragma GCC unroll 4
  for (int32_t i = 2; i < width; i++) {
    shift += point->weight[i] * term[(size_t)i * step];
  }
  return term[0] + shift;
#endif
}

#define CANCELLATION_SHARE 0x1p-42

/* Whether a bar is longer than the least length by more than rounding can explain. A point such as
 * 1/3 has no exact weights, so a length that is left over where its terms cancel does not count.
 * With a least length of zero, a bar counts however short it is if no term is negative, as at a
 * base vertex. */
static inline bool bar_is_longer(const double *weight, const double *birth, const double *death,
                                 int32_t width, double least_length) {
  double excess = 0;
  double cancelled = 0;
  double size = 0;
  for (int32_t i = 0; i < width; i++) {
    const double term = weight[i] * (death[i] - birth[i] - least_length);
    excess += term;
    cancelled -= term < 0 ? term : 0;
    size += weight[i] * (fabs(birth[i]) + fabs(death[i]));
  }
  const double of_values = 0x1p-51 * size;
  const double at_most = 0x1p-30 * (cancelled + least_length);
  return excess > CANCELLATION_SHARE * cancelled + (of_values < at_most ? of_values : at_most);
}

static inline double evaluate_function(const evaluation_point *point, const double *function,
                                       int32_t width) {
  double term[WIDTH_LIMIT] = {0};
  function_terms(point->heaviest, function, width, term, 1);
  return sum_terms(point, width, term, 1);
}

#endif
