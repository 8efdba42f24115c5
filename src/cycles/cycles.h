/* Representatives of the bars of one diagram. The store keeps no changes of basis, so the complex
 * is reduced once more, and each bar takes the pair of that reduction that has its values. */
#ifndef PDBUNDLE_CYCLES_H
#define PDBUNDLE_CYCLES_H

#include "complex/filtration.h"
#include "query/diagram.h"

/* A row for each vertex of each cell, on the job's heap. All count from 1, and cells within their
 * bar. A square's vertices go around it. */
typedef struct {
  buffer bar, cell, vertex;
} cycle_rows;

/* For the data at the filtration's first base vertex. The bars have one degree. */
cycle_rows cycles_find(worker *self, const filtration *input, int32_t degree, const diagram *bars);

/* The places of the cells of a birth and a death, which is NONE for never. */
typedef struct {
  int32_t birth, death;
} cell_pair;

/* For each bar, the nearest of some pairs that no other bar has, or NONE. In the stack arena. */
int32_t *bars_match(worker *self, const diagram *bars, const diagram *pairs, double threshold);

#endif
