/* The DCELs of all base simplices, and how they are glued. All of it is in the stack arena, but
 * for the DCELs' edges. */
#ifndef PDBUNDLE_SIMPLEX_ARRANGEMENT_H
#define PDBUNDLE_SIMPLEX_ARRANGEMENT_H

#include "arrangement/indexing.h"
#include "complex/filtration.h"

/* Facet f is the one of simplex f / width that is opposite its vertex f % width. */
typedef struct {
  int32_t next;  /* a ring of the facets that are one face of the base */
  bool reversed; /* whether its own direction runs from the higher base vertex to the lower */
  const swap_points *swaps;
} facet;

typedef struct {
  dcel map;
  simplex_values functions;
  int32_t *templates; /* per polygon and degree: its template; NULL until the walk arrives */
} simplex_arrangement;

typedef struct {
  int32_t count, width, degrees;
  simplex_arrangement *simplices;
  facet *facets;
} arrangements;

/* Sets the templates of every polygon. */
void arrangements_walk(worker *self, arrangements *all, indexing *state);

/* The tree of one degree on one base simplex. */
tree simplex_arrangement_tree(worker *self, const simplex_arrangement *own, template_store *store,
                              int32_t degree, int32_t degrees);

#endif
