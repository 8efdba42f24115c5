/* The diagrams of a batch as one table. A first pass finds each diagram's pieces, so that the host
 * can allocate its columns at their final length; a second writes each row once, in place. */
#ifndef PDBUNDLE_DIAGRAM_TABLE_H
#define PDBUNDLE_DIAGRAM_TABLE_H

#include "query/batch.h"

typedef struct {
  const batch *all;
  int64_t *first_row;    /* per diagram, and once more: the number of rows */
  active_pieces *active; /* per group query */
} diagram_table;

typedef struct {
  double *birth, *death;
  double *birth_cell, *death_cell; /* both NULL if not wanted */
  int32_t *piece;                  /* with the cells: its number, as in a clipped tree */
  double missing;                  /* the death cell of a class that never dies */
} diagram_table_columns;

/* Fails early if rows of so many bytes would pass the job's limit. */
diagram_table diagram_table_count(worker *self, const batch *all, size_t row_bytes);
int64_t diagram_table_rows(const diagram_table *table);
/* Cells count from 1 in the columns. */
void diagram_table_fill(worker *self, const diagram_table *table, const diagram_table_columns *out);

#endif
