/* Bottleneck and Wasserstein distances between two persistence diagrams, with the maximum norm
 * between their points. A point is matched with one of the other diagram, or with the diagonal. */
#ifndef PDBUNDLE_DISTANCE_H
#define PDBUNDLE_DISTANCE_H

#include "support/job.h"

/* Births are finite, and no greater than their deaths, which may be INFINITY. */
typedef struct {
  int32_t count;
  const double *birth, *death;
} bar_list;

/* The Wasserstein distance of this power, or for INFINITY the bottleneck distance. It is the same,
 * bit for bit, with the diagrams exchanged. It is exact but for rounding, except that a Wasserstein
 * distance may be too great by the relative `tolerance` if the product of the numbers of finite
 * bars is above `exact_limit`. */
double diagram_distance(worker *self, bar_list a, bar_list b, double power, double tolerance,
                        double exact_limit);

#endif
