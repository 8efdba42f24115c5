/* The Bentley-Ottmann sweep along one base edge, over which each function is a line segment. */
#ifndef PDBUNDLE_SWEEP_H
#define PDBUNDLE_SWEEP_H

#include "store/draft.h"

/* A swap point is a point inside the edge at which functions swap. Ties at an end of the edge, or
 * along all of it, are no swaps. */
typedef struct {
  int32_t count;
  const int32_t *first; /* per swap point and once more: its first pair */
  const function_pair *pairs;
} swap_points;

/* From the functions' values at the two ends. The result is in the pool, which is not scratch. */
swap_points sweep_edge(arena *pool, const double *start, const double *end, int32_t count);

/* How many pairs swap along the edge, without listing them. */
double sweep_size(worker *self, const double *start, const double *end, int32_t count);

/* The number of pairs i < j with key[i] > key[j]. It sorts the keys. */
double count_inversions(worker *self, uint64_t *key, int32_t count);

/* The indices below count, by their values in each array in turn and then by index. In scratch. */
int32_t *order_by_values(worker *self, const double *const *values, int32_t arrays, int32_t count);

#endif
