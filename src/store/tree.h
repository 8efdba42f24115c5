/* The stored form of one homology degree over one base simplex. help("pdbundle-format") describes
 * it for users; this is the same layout as C sees it.
 *
 * A node holds pieces and cuts. Node 0 is the root, and cut i leads to node 2i + 1 where its first
 * function is no greater than its second, and otherwise to node 2i + 2. The diagram at a point is
 * the set of pieces in the nodes that the point reaches, less those whose death is not above their
 * birth there. A tree does not own its arrays, unless it was finished on the heap. */
#ifndef PDBUNDLE_TREE_H
#define PDBUNDLE_TREE_H

#include "geometry/base.h"

typedef struct {
  int32_t function_count, piece_count, cut_count;
  const double *values;     /* per function: its values at the vertices of the base simplex */
  const int32_t *cells;     /* per function: its cell number */
  const double *wide_cells; /* in place of those, where they may pass the 32-bit integers */
  const int32_t *nodes;     /* per node and once more: its first piece and its first cut */
  const int32_t *pieces;    /* the functions of birth and of death, which is NONE for never */
  const int32_t *cuts;      /* two functions each */
} tree;

static inline const double *tree_function(const tree *stored, int32_t function_id, int32_t width) {
  return stored->values + (size_t)function_id * (size_t)width;
}

static inline int64_t tree_cell(const tree *stored, int32_t function_id) {
  return stored->wide_cells == NULL ? stored->cells[function_id]
                                    : (int64_t)stored->wide_cells[function_id];
}

static inline int32_t tree_node_count(const tree *stored) {
  return 2 * stored->cut_count + 1;
}

static inline int32_t tree_first_piece(const tree *stored, int32_t node) {
  return stored->nodes[2 * (size_t)node];
}

static inline int32_t tree_first_cut(const tree *stored, int32_t node) {
  return stored->nodes[2 * (size_t)node + 1];
}

/* A tree has fewer cuts than this, so that its nodes can be counted twice over. */
enum { CUT_LIMIT = INT32_MAX / 4 - 1 };

/* Fails unless all values are within VALUE_LIMIT, all indices are in range, and each cut leads to
 * later nodes. A walk of a checked tree therefore needs no tests, and ends. */
void tree_check(worker *self, const tree *stored, int32_t width);
void tree_free(worker *self, tree *stored);

/* A whole bundle, as the host lends it. */
typedef struct {
  base_simplices base;
  int32_t degrees;
  double sign;      /* -1 if the stored values are those of superlevel sets, negated */
  double threshold; /* no class is born above it, and none dies */
  bool spherical;   /* a value is divided by the length of its point's weights */
  /* Gives the arrays of a tree, or false if they do not fit together. Only for the host's thread.
   */
  bool (*fetch)(const void *host, int32_t simplex, int32_t degree, tree *stored);
  const void *host;
} bundle;

/* The second also checks it. */
tree bundle_unchecked_tree(worker *self, const bundle *whole, int32_t simplex, int32_t degree);
tree bundle_tree(worker *self, const bundle *whole, int32_t simplex, int32_t degree);

#endif
