/* A fibered filtration as the host holds it, and its values on one base simplex.
 *
 * The core knows sublevel sets only: for superlevel sets it reads each value negated. Cells are
 * numbered from 0 here. A filtration does not own its arrays. */
#ifndef PDBUNDLE_FILTRATION_H
#define PDBUNDLE_FILTRATION_H

#include "complex/complex.h"
#include "geometry/base.h"

typedef enum {
  FILTRATION_SIMPLICIAL,
  FILTRATION_IMAGE,
  FILTRATION_RIPS,
  FILTRATION_NETWORK
} filtration_kind;

/* The data at one base vertex: a value per function, where NaN masks a cell. Rips data may also be
 * the distances in the order of R's dist(), or coordinates, where NaN marks an absent point. A Rips
 * edge is masked by an infinite length. All base vertices mask the same cells. A network has the
 * number and then the length of each edge that is listed there, in the order of the numbers. Rips
 * data in that form has the values of the points, and then of the filtration's listed edges. */
typedef enum { FIBER_VALUES, FIBER_DISTANCES, FIBER_COORDINATES, FIBER_EDGES } fiber_form;

typedef struct {
  const double *data;
  size_t length;
  fiber_form form;
} fiber;

typedef struct {
  filtration_kind kind;
  base_simplices base;
  const fiber *fibers; /* one per base vertex */
  double sign;         /* -1 for superlevel sets */
  int32_t size;        /* functions of a complex, pixels of an image, points, or nodes */
  complex cells;       /* simplicial only */
  int32_t extent[3];   /* image only */
  double threshold;    /* of Rips complexes and networks, as is the next */
  double absent;       /* the value of an absent point or edge */
  bool by_simplex;     /* Rips: each simplex is interpolated alone, and so is its own function */
  double radius;       /* Rips: unless it is 0, points are on a sphere, and distances along it */
  const double
      *listed;         /* Rips: NULL, or the increasing cell numbers of the only edges that enter */
  int32_t edge_count;  /* of those, or of all that a network lists anywhere */
  const int32_t *ends; /* two nodes each, the lower first */
} filtration;

/* Fails unless every index is in range and every fiber has its right length. */
void filtration_check(worker *self, const filtration *input);

/* The value of the function with that cell number. Fails if there is none, or if it is too
 * large; a masked cell is infinite. */
double filtration_value(worker *self, const filtration *input, int64_t cell, int32_t vertex);

/* For a simplicial or image filtration on one base simplex: sets the values of the functions with
 * these cell numbers, one function after another. NONE is infinite, and NULL is 0, 1, 2 and so on.
 */
void filtration_read(worker *self, const filtration *input, int32_t simplex, const int32_t *cell,
                     int32_t count, double *values);

/* The same as a table in the stack arena, which keeps the list of cell numbers. */
function_table filtration_functions(worker *self, const filtration *input, int32_t simplex,
                                    const int32_t *cell, int32_t count);

#endif
