/* A listed complex in patches. Each cell belongs to the first patch that one of its vertices does.
 * A patch also borrows those faces of its cells that belong to later ones. */
#ifndef PDBUNDLE_PATCHES_H
#define PDBUNDLE_PATCHES_H

#include "split/cycles.h"

/* A patch's cells of one dimension, in its own numbering. */
typedef struct {
  layer cells;          /* its own, and then those that it borrows, which have no faces */
  int32_t own;          /* how many are its own */
  const int32_t *index; /* of each in the complex */
  homology essential;   /* the first patch has the cycles that never die, and borrows their cells */
} patch_layer;

typedef struct {
  const patch_layer *layers;
  int32_t generator_count;
  const int32_t *cell; /* the cell number of each generator, and then NONE */
} patch;

/* The patches that hold a cell lie from its first borrower up to its owner. */
typedef struct {
  int32_t first, owner;
} holders;

typedef struct {
  int32_t count; /* a power of two, as for complex_bisect() */
  const patch *patches;
  const holders *const *held; /* by dimension and cell */
} patchwork;

typedef struct {
  const homology *bases;
  const patchwork *parts; /* NULL if the complex is small, or would be mostly seams */
} survey;

/* Covers the cells that so many degrees need. Unless it is 0, `size` replaces the usual number of
 * cells in a patch, and seams are then no obstacle. The result lasts as long as the job. */
survey complex_survey(worker *self, const complex *cells, int32_t degrees, int32_t size);

#endif
