#include "store/tree.h"

#include <math.h>

static bool are_within(const int32_t *index, int32_t pairs, int32_t limit, int32_t least_second) {
  bool sound = true;
  for (size_t i = 0; i < 2 * (size_t)pairs; i += 2) {
    sound &= (index[i] >= 0) & (index[i] < limit);
    sound &= (index[i + 1] >= least_second) & (index[i + 1] < limit);
  }
  return sound;
}

static bool are_nodes_sound(const tree *stored) {
  const int32_t count = tree_node_count(stored);
  bool sound = tree_first_piece(stored, 0) == 0 && tree_first_cut(stored, 0) == 0 &&
               tree_first_piece(stored, count) == stored->piece_count &&
               tree_first_cut(stored, count) == stored->cut_count;
  for (int32_t node = 0; node < count; node++) {
    sound &= tree_first_piece(stored, node) <= tree_first_piece(stored, node + 1);
    sound &= tree_first_cut(stored, node) <= tree_first_cut(stored, node + 1);
    sound &= 2 * (int64_t)tree_first_cut(stored, node) + 1 > node;
  }
  return sound;
}

void tree_check(worker *self, const tree *stored, int32_t width) {
  bool sound = stored->cut_count < CUT_LIMIT;
  const size_t values = (size_t)stored->generator_count * (size_t)width;
  for (size_t i = 0; i < values; i++) {
    sound &= fabs(stored->values[i]) <= VALUE_LIMIT;
  }
  for (int32_t g = 0; g < stored->generator_count; g++) {
    sound &= (stored->cells[g] >= 0) & (stored->cells[g] < INT32_MAX);
  }
  worker_require(
      self, sound && are_nodes_sound(stored) &&
                are_within(stored->cuts, stored->cut_count, stored->generator_count, 0) &&
                are_within(stored->pieces, stored->piece_count, stored->generator_count, NONE));
  worker_spend(self, 100 + (int64_t)values + 4 * (int64_t)stored->cut_count);
}

void tree_free(worker *self, tree *stored) {
  /* All arrays follow the values in one allocation. */
  heap_free(self, (void *)stored->values);
  *stored = (tree){0};
}

tree bundle_tree(worker *self, const bundle *whole, int32_t simplex, int32_t degree) {
  tree stored = {0};
  worker_require(self, simplex >= 0 && simplex < whole->base.count && degree >= 0 &&
                           degree < whole->degrees &&
                           whole->fetch(whole->host, simplex, degree, &stored));
  tree_check(self, &stored, whole->base.width);
  return stored;
}
