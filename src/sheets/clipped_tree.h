/* A stored tree, clipped to one region and to what one query asks for. It keeps only the cuts that
 * cross the region and lead to something asked for. It gains cuts where a piece meets the threshold
 * or falls to min_persistence. So each of its pieces is in the diagram all over the inside of its
 * node's region. Sheets, vines, polygons, means and maxima are all read from clipped trees.
 *
 * On a sphere, persistence is compared with a piecewise linear stand-in for min_persistence, which
 * is at most 0.5% smaller. */
#ifndef PDBUNDLE_CLIPPED_TREE_H
#define PDBUNDLE_CLIPPED_TREE_H

#include "geometry/region.h"
#include "query/batch.h"

typedef struct clipped_piece {
  const double *birth, *death; /* death is NULL for a class that never dies */
  const double *offset;        /* NULL, or what piece_persistence() takes off */
  int64_t birth_cell, death_cell;
  int32_t degree;
  int32_t number; /* twice its index in the stored tree, and one more where it has no death cell */
  const struct clipped_piece *next;
} clipped_piece;

typedef struct {
  const clipped_piece *pieces;
  const struct clipped_cut *cuts;
} clipped_node;

typedef struct clipped_cut {
  plane cut;
  clipped_node side[2];
  double longest; /* the greatest finite persistence below it, at weights that sum to one */
  const struct clipped_cut *next;
} clipped_cut;

/* Called once for each piece that is placed, on the host's thread, with the region on which it is a
 * bar. The piece lasts as long as the clipped tree, and the region only with `keep_regions`. */
typedef void (*piece_visitor)(worker *self, void *context, const clipped_piece *piece,
                              const region *area);

typedef struct {
  worker *self;
  selection wanted;
  arena *pool;       /* of the clipped trees; neither of the worker's own */
  bool keep_regions; /* whether the regions that the visitor sees last as long as the clipped trees
                      */
  bool excess;       /* whether persistence counts from the least length, which must be linear */
  piece_visitor visit; /* may be NULL */
  void *context;
  const double *threshold; /* as a function; NULL if there is none */
  int32_t least_length_count;
  const double *least_lengths; /* the functions that a persistence must exceed */
  const double *band;          /* on the present base simplex */
  int64_t cut_count;           /* of all clipped trees so far */
} tree_clipper;

/* Its tables go in the stack arena. */
tree_clipper tree_clipper_create(worker *self, selection wanted, arena *pool);

/* Adds to a node the clipped tree of one tree. Only for the host's thread. */
void clip_tree(tree_clipper *clipper, int32_t simplex, int32_t degree, const region *area,
               clipped_node *node);

/* What clipped trees hold on a smaller region: the pieces that cover it and the cuts that cross it,
 * as buffers of pointers in the stack arena. */
typedef struct {
  buffer pieces, cuts;
} frontier;

frontier frontier_of_node(worker *self, const clipped_node *node);
/* The frontier on one side of one of its cuts. Its pieces are only those that are new. */
frontier frontier_beyond(worker *self, const frontier *from, const clipped_cut *taken, int32_t side,
                         const region *area);
/* A cut of the frontier near the region's middle. */
const clipped_cut *frontier_central_cut(const frontier *from, const region *area);

static inline const clipped_piece *frontier_piece(const frontier *from, int32_t i) {
  return ((const clipped_piece *const *)from->pieces.data)[i];
}

static inline const clipped_cut *frontier_cut(const frontier *from, int32_t i) {
  return ((const clipped_cut *const *)from->cuts.data)[i];
}

/* Whether it is longer than a length plus the band, by more than rounding, at some corner of the
 * region. */
bool piece_is_longer(const clipped_piece *piece, const region *area, double least_length,
                     const double *band);

/* Sets death - birth - offset, or zero for a class that never dies. */
void piece_persistence(const clipped_piece *piece, int32_t width, double *function);

#endif
