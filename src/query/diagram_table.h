/* The diagrams of a batch as one table. A first pass finds each diagram's pieces, so that the host
 * can allocate its columns at their final length; a second writes each row once, in place. */
#ifndef PDBUNDLE_DIAGRAM_TABLE_H
#define PDBUNDLE_DIAGRAM_TABLE_H

#include "query/batch.h"

typedef struct {
  const batch *all;
  int64_t *first_row; /* per diagram, and once more: the number of rows */
  trail *trails;      /* per outing */
} listing;

typedef struct {
  int32_t *dimension, *point;
  double *birth, *death;
  int32_t *birth_cell, *death_cell; /* both NULL if not wanted */
  int32_t missing;                  /* the death cell of a class that never dies */
  int32_t axes;
  const double *at[AXIS_LIMIT]; /* per point, to be repeated in each of its rows */
  double *parameter[AXIS_LIMIT];
} listing_columns;

/* Fails early if rows of so many bytes would pass the job's limit. */
listing listing_count(worker *self, const batch *all, size_t row_bytes);
int64_t listing_rows(const listing *table);
/* Points and cells count from 1 in the columns. */
void listing_fill(worker *self, const listing *table, const listing_columns *out);

#endif
