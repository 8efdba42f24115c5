/* Integrals and maxima of linear functions over regions, in closed form and in floating point.
 *
 * On a sphere the base simplex is an orthant, a function is divided by the length of the weights,
 * and size is spherical. Sizes are shares of the whole base simplex. */
#ifndef PDBUNDLE_MEASURE_H
#define PDBUNDLE_MEASURE_H

#include "geometry/region.h"

/* The integral of a function is its dot product with the moment. */
typedef struct {
  double size;
  double moment[WIDTH_LIMIT];
} measure;

typedef struct {
  double value;
  double weight[WIDTH_LIMIT];
} peak;

measure region_measure(worker *self, const region *area, bool spherical);
/* The size of the part on which the function is at most the level. */
double region_size_below(worker *self, const region *area, bool spherical, const double *function,
                         double level);
peak region_peak(const region *area, bool spherical, const double *function);

measure sphere_measure(const region *area);
double sphere_size_below(const region *area, const double *function, double level);
peak sphere_peak(const region *area, const double *function);
/* The least cosine between the region's centre and its corners. */
double sphere_spread(const region *area);

#endif
