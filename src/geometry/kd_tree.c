#include "geometry/kd_tree.h"

#include <math.h>

#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  const kd_tree *tree;
  const double *const *column;
  keyed *order;
  double *boxes;
} kd_builder;

/* The node covers `span` leaves. Its points are halved along the widest side of their box. */
static void divide_node(const kd_builder *with, int32_t node, int32_t span) {
  const int32_t axes = with->tree->axes;
  const int32_t first = kd_leaf_start(with->tree, node * span);
  const int32_t end = kd_leaf_start(with->tree, (node + 1) * span);
  double *const lower = with->boxes + 2 * (size_t)node * (size_t)axes;
  double *const upper = lower + axes;
  int32_t widest = 0;
  for (int32_t a = 0; a < axes; a++) {
    double least = INFINITY;
    double greatest = -INFINITY;
    for (int32_t i = first; i < end; i++) {
      const double value = with->column[a][with->order[i].item];
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    lower[a] = least;
    upper[a] = greatest;
    widest = greatest - least > upper[widest] - lower[widest] ? a : widest;
  }
  worker_spend(with->self, 10 * (int64_t)(end - first));
  if (span > 1) {
    for (int32_t i = first; i < end; i++) {
      with->order[i].key = bits_of_value(with->column[widest][with->order[i].item]);
    }
    sort_keyed(with->self, with->order + first, end - first);
    divide_node(with, 2 * node, span / 2);
    divide_node(with, 2 * node + 1, span / 2);
  }
}

kd_tree kd_tree_create(worker *self, const double *const *column, int32_t axes, int32_t count) {
  kd_tree tree = {.count = count, .axes = axes, .leaves = 1};
  while ((int64_t)tree.leaves * KD_LEAF_POINTS < count) {
    tree.leaves *= 2;
  }
  const size_t point_bytes = (size_t)axes * sizeof(double);
  double *const boxes = arena_take(&self->stack, 4 * (size_t)tree.leaves, point_bytes);
  double *const point = arena_take(&self->stack, (size_t)count, point_bytes);
  int32_t *const item = arena_indices(&self->stack, (size_t)count);
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const order = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    order[i].item = i;
  }
  divide_node(&(kd_builder){self, &tree, column, order, boxes}, 1, tree.leaves);
  for (size_t i = 0; i < (size_t)count; i++) {
    item[i] = order[i].item;
    for (size_t a = 0; a < (size_t)axes; a++) {
      point[i * (size_t)axes + a] = column[a][item[i]];
    }
  }
  arena_restore(&self->scratch, mark);
  tree.item = item;
  tree.point = point;
  tree.boxes = boxes;
  return tree;
}
