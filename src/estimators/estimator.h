/* Functions estimated from a sample, on a grid of up to three axes. The first axis runs fastest. */
#ifndef PDBUNDLE_ESTIMATOR_H
#define PDBUNDLE_ESTIMATOR_H

#include "geometry/kd_tree.h"

typedef struct {
  int32_t axes;
  int32_t extent[3]; /* 1 past the last axis */
  const double *ticks[3];
} sample_grid;

static inline size_t sample_grid_size(const sample_grid *grid) {
  return (size_t)grid->extent[0] * (size_t)grid->extent[1] * (size_t)grid->extent[2];
}

typedef struct {
  int32_t count;
  const double *column[3];
} sample_points;

/* A factor of a kernel is taken as zero more than `reach` bandwidths from its centre. It is an
 * exponential at every `stride`th tick. At those between, which must then be evenly spaced, it
 * follows from its neighbour by two multiplications (Greengard and Lee, 2004). */
typedef struct {
  double reach;
  int32_t stride;
} kernel_rule;

/* Adds to `values` the sum of the points' Gaussian kernels, each times its weight. */
void kde_add(worker *self, const sample_grid *grid, const sample_points *sample,
             const double *weight, const double *bandwidth, kernel_rule rule, double *values);

/* Adds `factor` times the distance to measure: the root of the mean squared distance to the nearest
 * share `mass` of the points. Point i counts weight[i] times. Ticks must increase. */
void dtm_add(worker *self, const sample_grid *grid, const kd_tree *sample, const double *weight,
             double mass, double factor, double *values);

#endif
