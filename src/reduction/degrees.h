/* The first block of each degree, from the cells of a complex. */
#ifndef PDBUNDLE_DEGREES_H
#define PDBUNDLE_DEGREES_H

#include "reduction/essential_classes.h"
#include "reduction/solver.h"

typedef struct {
  layer rows, columns;
  homology essential;
  const bool *cleared; /* rows that the degree below has paired as deaths; may be NULL */
} degree_input;

/* In the stack arena. No row is shared. */
block first_block(worker *self, const degree_input *given, const ranking *ranks);

/* A region of a base simplex, and a draft for each degree's answer there. */
typedef struct {
  const function_context *common;
  const region *area;
  ranking ranks; /* of all functions */
  int32_t depth, degrees;
  const homology *bases; /* NULL if they depend on the region */
  draft *drafts;
} region_problem;

void solve_complex(worker *self, const region_problem *here, const complex *cells);

#endif
