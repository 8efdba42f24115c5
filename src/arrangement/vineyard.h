/* The decomposition D = RU of a boundary matrix, kept through transpositions of neighbouring cells
 * by the rules of Cohen-Steiner, Edelsbrunner and Morozov (2006).
 *
 * Rows and columns are named by cells, not by positions, so a transposition moves no entry. R is
 * stored by columns and U by rows, as increasing lists on the job's heap. U's diagonal is implied.
 */
#ifndef PDBUNDLE_VINEYARD_H
#define PDBUNDLE_VINEYARD_H

#include "complex/complex.h"
#include "support/buffer.h"

/* Cells are numbered layer after layer. */
typedef struct {
  worker *self;
  const complex *cells;
  int32_t count;
  int32_t *first;     /* per layer: its first cell */
  int32_t *dimension; /* per cell */
  int32_t *at, *position;
  buffer *r_column, *u_row;
  int32_t *low;   /* per column: its last row, or NONE */
  int32_t *owner; /* per row: the column whose last it is, or NONE */
  buffer spare;
  buffer changed; /* rows whose owner or sign may have changed; the caller empties it */
} vineyard;

/* Its arrays are in the stack arena. */
vineyard vineyard_create(worker *self, const complex *cells);

/* Reduces from scratch in the order that the caller has put in `at`. */
void vineyard_reduce(vineyard *state);

/* Exchanges the cells at positions i and i + 1. The first must not be a face of the second. */
void vineyard_transpose(vineyard *state, int32_t i);

#endif
