/* Summaries of the diagrams of a batch, made without keeping the diagrams. */
#ifndef PDBUNDLE_STATISTIC_H
#define PDBUNDLE_STATISTIC_H

#include "query/batch.h"

typedef enum {
  STATISTIC_COUNT,
  STATISTIC_TOTAL,
  STATISTIC_MAX,
  STATISTIC_ENTROPY,
  STATISTIC_EXCESS,
  STATISTIC_SILHOUETTE,
  STATISTIC_BETTI,
  STATISTIC_LANDSCAPE
} statistic_kind;

typedef struct {
  statistic_kind kind;
  int32_t level_count; /* values per diagram: 1 unless it is a curve */
  const double *level; /* of a curve: increasing, and on the scale of sublevel sets */
  int32_t rank;        /* of a landscape: 1 for the highest */
} statistic;

/* Sets level_count values for each diagram, in the order of the batch's indices. */
void statistic_compute(worker *self, const batch *all, const statistic *summary, double *values);

#endif
