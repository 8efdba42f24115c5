/* The package's R objects as the core sees them. Vectors are read in place, once their types and
 * lengths are checked; the core checks the indices in them. Small tables go in the stack arena. */
#ifndef PDBUNDLE_OBJECTS_H
#define PDBUNDLE_OBJECTS_H

#include "call.h"
#include "complex/filtration.h"
#include "query/statistic.h"

base read_base(worker *self, SEXP object);
filtration read_filtration(worker *self, SEXP object);

/* From the argument `bundle`, with all its simplices checked. */
base read_bundle_base(const call *current);
/* From the arguments `bundle`, `dimension` and `min_persistence`. */
selection read_selection(const call *current);
/* From the argument `placed`, which is the result of the `locate` entry point. */
placed_points read_placed(const call *current, const bundle *whole);
/* From the arguments `statistic`, `level` and `rank`. */
/* The argument `cells`, counted from 0. */
const double *read_cell_numbers(const call *current, int32_t *count);
statistic read_statistic(const call *current);

/* Copies a tree into an element of a list, and returns the bytes that it takes there. It shares the
 * names of `model`, an earlier such element, unless that is NULL. */
double write_tree(const call *current, SEXP parent, R_xlen_t position, const tree *stored,
                  int32_t width, SEXP model);

/* These move a buffer from the job's heap into an element of a list: as a vector of the given type,
 * or as a list with a vector for each axis. */
void write_buffer(const call *current, SEXP parent, R_xlen_t position, SEXPTYPE type, buffer *from);
void write_coordinates(const call *current, SEXP parent, R_xlen_t position, int32_t axes,
                       buffer *from);

#endif
