/* The paper's induced indexing in the polygon where the walk stands, and the template there.
 *
 * Functions go by value and then by number. Cells go by value, then by dimension, then by number:
 * functions that are equal on the whole base simplex count as one value. */
#ifndef PDBUNDLE_INDEXING_H
#define PDBUNDLE_INDEXING_H

#include "arrangement/dcel.h"
#include "arrangement/templates.h"
#include "arrangement/vineyard.h"

typedef struct {
  vineyard pairing;
  template_store store;
  int32_t degrees;
  int32_t *templates; /* per degree: the template */

  const function_table *table;
  const int32_t *first_equal;
  int32_t *rank, *shift; /* per function: its position, and how a crossing moves it */
  int32_t *home;         /* per function: a cell that has no other */
  bool *moved;           /* per function, during a crossing */
  int32_t *top;          /* per cell: its latest function */
  function_pair *piece;  /* per cell: what the template holds for it */
} indexing;

/* In the stack arena. */
indexing indexing_create(worker *self, const complex *cells, int32_t function_count,
                         int32_t degrees);

/* A base simplex, as the indexing needs it. `values` are the functions' at each of its vertices.
 */
typedef struct {
  const function_table *table;
  const int32_t *first_equal;
  const double *values[3];
} simplex_values;

/* Starts from scratch, in the polygon at the simplex's first vertex and first edge. */
void indexing_start(indexing *state, const simplex_values *home);

void indexing_cross_line(indexing *state, const dcel_line *line);

/* Enters a base simplex through the facet opposite one of its vertices. */
void indexing_cross_facet(indexing *state, const simplex_values *next, int32_t opposite);

#endif
