/* The filtration at one point of the base, as cells in the order in which they enter. */
#ifndef PDBUNDLE_ORDERED_COMPLEX_H
#define PDBUNDLE_ORDERED_COMPLEX_H

#include "complex/filtration.h"
#include "reduction/column.h"

/* Only cells that enter by the threshold are here, and they are known by their places. */
typedef struct {
  int32_t count;
  double *value;
  int32_t *cell;  /* its index in the complex */
  span *boundary; /* the places of its faces, the latest first */
} ordered_layer;

/* The layers up to one dimension above the degree, in the stack arena, from the data at the first
 * base vertex. Edge collapse may have removed cells, which changes no class up to that degree. */
const ordered_layer *ordered_complex(worker *self, const filtration *input, int32_t degree);

/* For each vertex, its edges in the order in which they enter. */
typedef struct {
  const int32_t *first; /* per vertex, and once more */
  const int32_t *edge;
} incidence;

incidence incidence_create(worker *self, const ordered_layer *layers);

static inline int32_t other_end(const ordered_layer *edges, int32_t edge, int32_t vertex) {
  return edges->boundary[edge].item[edges->boundary[edge].item[0] == vertex];
}

#endif
