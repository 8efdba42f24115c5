/* Means and maxima of a statistic over a whole base, from the pieces and not from samples. */
#ifndef PDBUNDLE_SUMMARY_H
#define PDBUNDLE_SUMMARY_H

#include "geometry/measure.h"
#include "query/statistic.h"
#include "sheets/clipped_tree.h"

/* Sets level_count values for each wanted degree. `share` weighs the base simplices. The statistic
 * is a count, a total, an excess, a maximum or a Betti curve. */
void summary_mean(worker *self, selection wanted, const statistic *summary, const double *share,
                  double *values);

typedef struct {
  int32_t simplex; /* NONE if no point beats the value that the search began with */
  peak top;
  double inside[WIDTH_LIMIT]; /* a point of the region whose closure has the peak */
} maximum;

/* Raises `best` to the greatest total, excess or longest persistence in the first wanted degree. */
void summary_maximum(worker *self, selection wanted, statistic_kind kind, maximum *best);

#endif
