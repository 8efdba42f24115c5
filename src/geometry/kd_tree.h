/* A k-d tree (Bentley, 1975) over points in any dimension. It is a complete binary tree
 * in heap order from 1, and the points are reordered so that each leaf holds a run of them. */
#ifndef PDBUNDLE_KD_TREE_H
#define PDBUNDLE_KD_TREE_H

#include "support/job.h"

/* No leaf has more. */
enum { KD_LEAF_POINTS = 12 };

typedef struct {
  int32_t count, axes, leaves;
  const int32_t *item; /* per position: the point's index in the input */
  const double *point; /* per position: its coordinates */
  const double *boxes; /* per node: the lower ends of all axes, then the upper */
} kd_tree;

/* From a column of finite coordinates for each axis. The tree lives in the stack arena. */
kd_tree kd_tree_create(worker *self, const double *const *column, int32_t axes, int32_t count);

static inline const double *kd_point(const kd_tree *tree, int32_t position) {
  return tree->point + (size_t)position * (size_t)tree->axes;
}

static inline const double *kd_box(const kd_tree *tree, int32_t node) {
  return tree->boxes + 2 * (size_t)node * (size_t)tree->axes;
}

/* The first position of the leaf with this node number. The next number gives its end. */
static inline int32_t kd_leaf_start(const kd_tree *tree, int32_t node) {
  return (int32_t)((int64_t)tree->count * (node - tree->leaves) / tree->leaves);
}

static inline int32_t kd_leaf_of(const kd_tree *tree, int32_t position) {
  return tree->leaves + (int32_t)((((int64_t)position + 1) * tree->leaves - 1) / tree->count);
}

#endif
