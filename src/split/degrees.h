/* The first block of each degree, from the cells of a complex. */
#ifndef PDBUNDLE_DEGREES_H
#define PDBUNDLE_DEGREES_H

#include "split/cycles.h"
#include "split/solver.h"

/* A region of a base simplex, and a draft for each degree's answer there. */
typedef struct {
  const family *common;
  const region *area;
  ranking ranks; /* of all generators */
  int32_t depth, degrees;
  const homology *bases; /* NULL if they depend on the region */
  draft *drafts;
} site;

void solve_complex(worker *self, const site *here, const complex *cells);

/* One degree of an image, which needs no other, and so has a draft apart from the site's. */
void solve_image(worker *self, const site *here, const int32_t extent[3], int32_t degree,
                 draft *out);

#endif
