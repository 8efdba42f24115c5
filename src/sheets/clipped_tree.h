/* A view is a tree as one query sees it on one region: only the cuts that cross the region and
 * lead to something asked for, and further cuts where a piece meets the threshold or falls to
 * min_persistence. So each of its pieces is in the diagram all over the inside of its node's
 * region. All geometry is read from views.
 *
 * On a sphere, persistence is compared with a piecewise linear stand-in for min_persistence, which
 * is at most 0.5% smaller. */
#ifndef PDBUNDLE_CLIPPED_TREE_H
#define PDBUNDLE_CLIPPED_TREE_H

#include "geometry/region.h"
#include "query/batch.h"

typedef struct view_piece {
  const double *birth, *death; /* death is NULL for a class that never dies */
  int32_t birth_cell, death_cell, degree;
  const struct view_piece *next;
} view_piece;

typedef struct {
  const view_piece *pieces;
  const struct view_cut *cuts;
} view_node;

typedef struct view_cut {
  plane cut;
  view_node side[2];
  double longest; /* the greatest finite persistence below it, at weights that sum to one */
  const struct view_cut *next;
} view_cut;

typedef void (*piece_visitor)(worker *self, void *context, const view_piece *piece,
                              const region *area);

typedef struct {
  worker *self;
  selection wanted;
  arena *pool;         /* of the views; neither of the worker's own */
  bool keep_regions;   /* whether the regions that the visitor sees last as long as the views */
  piece_visitor visit; /* may be NULL */
  void *context;
  const double *threshold; /* as a function; NULL if there is none */
  int32_t floor_count;
  const double *floors; /* the functions that a persistence must exceed */
  int64_t cut_count;    /* of all views so far */
} viewer;

/* Its tables go in the stack arena. */
viewer viewer_create(worker *self, selection wanted, arena *pool);

/* Adds to a node the view of one tree. Only for the host's thread. */
void view_add(viewer *lens, int32_t simplex, int32_t degree, const region *area, view_node *node);

/* What views hold on a smaller region: the pieces that cover it and the cuts that cross it, as
 * buffers of pointers in the stack arena. */
typedef struct {
  buffer pieces, cuts;
} front;

front front_of_node(worker *self, const view_node *node);
/* The front on one side of one of its cuts. Its pieces are only those that are new. */
front front_beyond(worker *self, const front *from, const view_cut *taken, int32_t side,
                   const region *area);
/* A cut of the front near the region's middle. */
const view_cut *front_central_cut(const front *from, const region *area);

static inline const view_piece *front_piece(const front *from, int32_t i) {
  return ((const view_piece *const *)from->pieces.data)[i];
}

static inline const view_cut *front_cut(const front *from, int32_t i) {
  return ((const view_cut *const *)from->cuts.data)[i];
}

/* Whether it is longer than the floor, by more than rounding, at some corner of the region. */
bool piece_is_longer(const view_piece *piece, const region *area, double floor);

/* Sets death - birth, or zero for a class that never dies. */
void piece_persistence(const view_piece *piece, int32_t width, double *function);

#endif
