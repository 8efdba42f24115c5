/* The first block of each degree, from the cells of a complex. */
#ifndef PDBUNDLE_DEGREES_H
#define PDBUNDLE_DEGREES_H

#include "reduction/essential_classes.h"
#include "reduction/solver.h"

typedef struct {
  layer rows, columns;
  homology essential;
  const bool *left_out; /* rows that the degree below has cancelled; may be NULL */
} degree_input;

/* In the stack arena. No row is shared. */
block first_block(worker *self, const degree_input *given, const ranking *ranks);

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

#endif
