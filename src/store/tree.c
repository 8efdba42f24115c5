#include "store/tree.h"

#include "complex/complex.h"
#include "support/bits.h"

/* Each test below leaves its verdict in a sign bit, which needs no comparison and no branch. */

static bool are_values_sound(const double *value, size_t count) {
  uint64_t faults = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) {
    faults |= bits_as_stored(VALUE_LIMIT) - (bits_as_stored(value[i]) & INT64_MAX);
  }
  return faults >> 63 == 0;
}

static bool are_cells_sound(const tree *stored) {
  const int32_t *const cell = stored->cells;
  const size_t count = (size_t)stored->function_count;
  uint32_t faults = 0;
  for (size_t i = 0; stored->wide_cells != NULL && i < count; i++) {
    faults |= (uint32_t) !(stored->wide_cells[i] >= 0 && stored->wide_cells[i] < CELL_LIMIT) << 31;
  }
  for (size_t i = 0; stored->wide_cells == NULL && i < count; i++) {
    faults |= (uint32_t)cell[i] | ((uint32_t)cell[i] + 1);
  }
  return faults >> 31 == 0;
}

/* The first of each pair is a function, and the second is one or, if `open`, NONE. */
static bool are_pairs_sound(const int32_t *index, int32_t pairs, int32_t functions, bool open) {
  const uint32_t last = (uint32_t)functions - 1;
  uint32_t faults = 0;
  for (size_t i = 0; i < 2 * (size_t)pairs; i += 2) {
    faults |= (uint32_t)index[i] | (last - (uint32_t)index[i]);
    faults |= ((uint32_t)index[i + 1] + open) | (last - (uint32_t)index[i + 1]);
  }
  return faults >> 31 == 0;
}

static bool are_nodes_sound(const tree *stored) {
  const int32_t count = tree_node_count(stored);
  const int32_t *const start = stored->nodes;
  uint32_t faults = 0;
  for (size_t i = 0; i < 2 * (size_t)count; i++) {
    faults |= (uint32_t)start[i + 2] | ((uint32_t)start[i + 2] - (uint32_t)start[i]);
  }
  /* The cuts of the nodes that cut i leads to are later than i. */
  for (int32_t i = 0; i < stored->cut_count; i++) {
    faults |= (uint32_t)tree_first_cut(stored, 2 * i + 1) - (uint32_t)i - 1;
  }
  return faults >> 31 == 0 && start[0] == 0 && start[1] == 0 &&
         tree_first_piece(stored, count) == stored->piece_count &&
         tree_first_cut(stored, count) == stored->cut_count;
}

void tree_check(worker *self, const tree *stored, int32_t width) {
  const int32_t count = stored->function_count;
  const size_t values = (size_t)count * (size_t)width;
  worker_require(self, stored->cut_count < CUT_LIMIT && are_values_sound(stored->values, values) &&
                           are_cells_sound(stored) && are_nodes_sound(stored) &&
                           are_pairs_sound(stored->cuts, stored->cut_count, count, false) &&
                           are_pairs_sound(stored->pieces, stored->piece_count, count, true));
  worker_spend(self, 100 + (int64_t)values + 4 * (int64_t)stored->cut_count);
}

void tree_free(worker *self, tree *stored) {
  /* The cells follow the values in one allocation, and all other arrays the nodes. */
  heap_free(self, (void *)stored->values);
  heap_free(self, (void *)stored->nodes);
  *stored = (tree){0};
}

tree bundle_unchecked_tree(worker *self, const bundle *whole, int32_t simplex, int32_t degree) {
  tree stored = {0};
  worker_require(self, simplex >= 0 && simplex < whole->base.count && degree >= 0 &&
                           degree < whole->degrees &&
                           whole->fetch(whole->host, simplex, degree, &stored));
  return stored;
}

tree bundle_tree(worker *self, const bundle *whole, int32_t simplex, int32_t degree) {
  const tree stored = bundle_unchecked_tree(self, whole, simplex, degree);
  tree_check(self, &stored, whole->base.width);
  return stored;
}
