/* The facets of pieces, and which of them are glued together.
 *
 * A facet lies in a hyperplane of its base simplex, on which one weight follows from the others.
 * Those others, scaled to sum to one, make a simplex of one dimension less. Facets are described
 * there, so that two in one hyperplane compare directly, even from two base simplices.
 *
 * Gluing compares rounded values. It decides only which number a feature carries. */
#ifndef PDBUNDLE_FACETS_H
#define PDBUNDLE_FACETS_H

#include "sheets/clipped_tree.h"

/* For each base simplex and each of its vertices: the number of the opposite face, which is NONE if
 * no other simplex has it, and its vertices in an order on which all that have it agree. */
typedef struct {
  const int32_t *number, *vertices;
} base_faces;

typedef struct {
  int32_t owner; /* the maker's number for the piece */
  const clipped_piece *piece;
  int32_t flat; /* a face's number; or for a cut, -1 less the vertex whose weight follows */
  int32_t side; /* of a cut, 0 or 1; of a face, its place in base_faces */
  int32_t vertex[WIDTH_LIMIT]; /* those that stay, and then the one that follows */
  /* Three functions: minus the weight that follows, the birth, and the death. That is the
   * threshold, which may be infinite, for a class that never dies. */
  const double *functions;
  double size; /* the piece's largest value */
  int32_t bound_count;
  const double *bounds; /* the facet is where none of these functions is negative */
} facet;

/* The facets across which a piece may go on. Both lists are on the job's heap. */
typedef struct {
  const base_faces *faces;
  buffer on_cuts, on_faces;
  arena *cut_pool, *face_pool;
} facet_lists;

/* Returns whether one lies on a cut of the stored tree, where the piece is sure to go on. */
bool facets_add(const tree_clipper *clipper, facet_lists *lists, int32_t owner, int32_t simplex,
                const clipped_piece *piece, const region *area);

/* A point of the facet's simplex as weights of the base simplex. */
void facet_lift(const facet *own, const corner *point, double *weight);

/* Two facets that are glued along `shared`, which is NULL over a curve. The link is `certain` if
 * the rule that continues a vine leaves no choice there. */
typedef void (*link_visitor)(worker *self, void *context, const facet *a, const facet *b,
                             const region *shared, bool certain);

/* Where the rule leaves a choice, all that it could choose are linked. */
void facets_link(worker *self, const buffer *facets, int32_t width, link_visitor visit,
                 void *context);

#endif
