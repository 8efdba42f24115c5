/* A region cut in two where two generators are equal, with the ranks at its new corners. */
#ifndef PDBUNDLE_REGION_SPLIT_H
#define PDBUNDLE_REGION_SPLIT_H

#include "complex/ranking.h"
#include "geometry/region.h"
#include "store/draft.h"

/* What all blocks of one degree on one base simplex share. */
typedef struct {
  const generators *table;
  const int32_t *twin;
  bool reversed; /* ranks run against values, and rows are deaths: the dual of an image */
} family;

typedef struct {
  const family *common;
  const region *area;
  const ranking *ranks;
  generator_pair ids; /* of the cut's generators, in the table */
  halves parts;
  int32_t *fresh_ranks; /* corner by corner */
} division;

/* In the stack arena. The cut is two of the ranked generators, which cross on the region. With
 * `together`, other threads may help. */
const division *division_create(worker *self, const family *common, const region *area,
                                const ranking *ranks, generator_pair cut, bool together);

ranking division_ranks(arena *pool, const division *cut, int32_t side);

#endif
