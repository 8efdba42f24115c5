/* A region cut in two where two functions are equal, with the ranks at its new corners. */
#ifndef PDBUNDLE_REGION_SPLIT_H
#define PDBUNDLE_REGION_SPLIT_H

#include "complex/ranking.h"
#include "geometry/region.h"
#include "store/draft.h"

/* What all blocks of one degree on one base simplex share. */
typedef struct {
  const function_table *table;
  const int32_t *first_equal;
  bool reversed; /* ranks run against values, and rows are deaths: the dual of an image */
} function_context;

typedef struct {
  const function_context *common;
  const region *area;
  const ranking *ranks;
  function_pair ids; /* of the cut's functions, in the table */
  halves parts;
  int32_t *fresh_ranks; /* corner by corner */
} region_split;

/* In the stack arena. The cut is two of the ranked functions, which cross on the region. With
 * `together`, other threads may help. */
const region_split *region_split_create(worker *self, const function_context *common,
                                        const region *area, const ranking *ranks, function_pair cut,
                                        bool together);

ranking region_split_ranks(arena *pool, const region_split *cut, int32_t side);

#endif
