/* The paper's induced indexing in the polygon where the walk stands, and the template there.
 *
 * Generators go by value and then by number. Cells go by value, then by dimension, then by number:
 * generators that are equal on the whole base simplex count as one value. */
#ifndef PDBUNDLE_INDEXING_H
#define PDBUNDLE_INDEXING_H

#include "arrangement/dcel.h"
#include "arrangement/templates.h"
#include "arrangement/vineyard.h"

typedef struct {
  vineyard pairing;
  template_store store;
  int32_t degrees;
  int32_t *sheets; /* per degree: the template */

  const generators *table;
  const int32_t *twin;
  int32_t *rank, *shift; /* per generator: its position, and how a crossing moves it */
  int32_t *home;         /* per generator: a cell that has no other */
  bool *moved;           /* per generator, during a crossing */
  int32_t *top;          /* per cell: its latest generator */
  generator_pair *piece; /* per cell: what the template holds for it */
} indexing;

/* In the stack arena. */
indexing indexing_create(worker *self, const complex *cells, int32_t generator_count,
                         int32_t degrees);

/* A base simplex, as the indexing needs it. `values` are the generators' at each of its vertices.
 */
typedef struct {
  const generators *table;
  const int32_t *twin;
  const double *values[3];
} territory;

/* Starts from scratch, in the polygon at the simplex's first vertex and first edge. */
void indexing_start(indexing *state, const territory *home);

void indexing_cross_line(indexing *state, const chart_line *line);

/* Enters a base simplex through the facet opposite one of its vertices. */
void indexing_cross_facet(indexing *state, const territory *next, int32_t opposite);

#endif
