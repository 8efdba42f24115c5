/* The charts of all base simplices, and how they are glued. All of it is in the stack arena, but
 * for the charts' edges. */
#ifndef PDBUNDLE_SIMPLEX_ARRANGEMENT_H
#define PDBUNDLE_SIMPLEX_ARRANGEMENT_H

#include "arrangement/indexing.h"
#include "complex/filtration.h"

/* Facet f is the one of simplex f / width that is opposite its vertex f % width. */
typedef struct {
  int32_t next;  /* a ring of the facets that are one face of the base */
  bool reversed; /* whether its own direction runs from the higher base vertex to the lower */
  const stations *swaps;
} facet;

typedef struct {
  chart map;
  territory ground;
  int32_t *sheets; /* per polygon and degree: its template; NULL until the walk arrives */
} page;

typedef struct {
  int32_t count, width, degrees;
  page *pages;
  facet *facets;
} atlas;

/* Sets the templates of every polygon. */
void atlas_walk(worker *self, atlas *book, indexing *state);

/* The tree of one degree on one page. */
tree page_tree(worker *self, const page *sheet, template_store *store, int32_t degree,
               int32_t degrees);

#endif
