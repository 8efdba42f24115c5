/* The error bounds that corner.c and sign.c share.
 *
 * Each bound counts one rounding per operation. Fusing a multiplication with an addition only
 * removes a rounding, so the bounds hold whether or not the compiler fuses. */
#ifndef PDBUNDLE_ROUNDING_H
#define PDBUNDLE_ROUNDING_H

#include <math.h>

#include "geometry/corner.h"

/* The relative error of one operation. */
#define ROUNDING 0x1p-53
/* Covers forming a coefficient, a dot product of WIDTH_LIMIT terms, and the bound itself. */
#define DOT_ROUNDING (16 * ROUNDING)
/* Covers the products of a dot product that underflow. */
#define UNDERFLOW_ERROR 0x1p-1066

typedef struct {
  double value, error;
} estimate;

/* The plane's value at a vertex, which is within 2 * ROUNDING * *size of the true one. */
static inline double rounded_coefficient(const plane *cut, int32_t vertex, double *size) {
  const double difference = cut->plus[vertex] - cut->minus[vertex];
  const double offset = cut->offset == NULL ? 0 : cut->offset[vertex];
  *size = fabs(difference) + fabs(offset);
  return difference - offset;
}

static inline double rounding_bound(const corner *point, double weighted_size, double size) {
  return (point->slack + DOT_ROUNDING) * weighted_size + point->fuzz * size + UNDERFLOW_ERROR;
}

static inline estimate estimate_plane(const corner *point, const plane *cut) {
  double value = 0;
  double weighted = 0;
  double total = 0;
  for (int32_t i = 0; i < point->width; i++) {
    double size = 0;
    value += point->weight[i] * rounded_coefficient(cut, i, &size);
    weighted += point->weight[i] * size;
    total += size;
  }
  return (estimate){value, rounding_bound(point, weighted, total)};
}

static inline estimate estimate_function(const corner *point, const double *function) {
  double value = 0;
  double weighted = 0;
  double total = 0;
  for (int32_t i = 0; i < point->width; i++) {
    value += point->weight[i] * function[i];
    weighted += point->weight[i] * fabs(function[i]);
    total += fabs(function[i]);
  }
  return (estimate){value, rounding_bound(point, weighted, total)};
}

#endif
