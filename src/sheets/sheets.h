/* Pieces of the total space, and vines, as rows with a birth, a death and a place in the base. */
#ifndef PDBUNDLE_SHEETS_H
#define PDBUNDLE_SHEETS_H

#include "complex/filtration.h"
#include "sheets/clipped_tree.h"

/* Buffers on the job's heap. Values have the data's own sign, and groups count from 1. */
typedef struct {
  buffer group, degree; /* the piece or the vine */
  buffer birth, death;
  buffer coordinates; /* a row after another */
  buffer position;    /* of vines only: along the path, from 1 */
  buffer cells;       /* a pair of doubles each: of birth and death, from 0 */
  buffer pieces; /* a pair each: the base simplex, and the piece's number or NONE if it is short */
} bar_rows;

typedef struct {
  worker *self;
  selection wanted;
  const base *space;
  int32_t group;
  bar_rows rows;
} bar_writer;

void bar_writer_add(bar_writer *writer, const clipped_piece *piece, int32_t simplex,
                    const corner *where);

/* A row for each corner of each piece. */
bar_rows sheets_list(worker *self, selection wanted, const base *space);

/* For each cell, the first in the list that has the same values at all base vertices. */
void cells_find_equal(worker *self, const filtration *input, const double *cell, int32_t count,
                      double *first_equal);

/* A row for each knee of each vine that ever exceeds min_persistence. */
bar_rows vines_list(worker *self, selection wanted, const base *space, const buffer *path_segments);

#endif
