#include "features/features.h"

#include "support/union_find.h"

static void join_pieces(worker *self, void *context, const facet *a, const facet *b,
                        const region *shared, bool certain) {
  (void)shared;
  (void)certain;
  buffer *const parents = context;
  while (parents->count <= a->owner || parents->count <= b->owner) {
    buffer_add_index(self, parents, parents->count);
  }
  union_find_join(parents->data, a->owner, b->owner);
}

static bool is_higher(const placed_piece *a, const placed_piece *b) {
  if ((a->piece->death == NULL) != (b->piece->death == NULL)) {
    return a->piece->death == NULL;
  }
  return a->top.value > b->top.value;
}

void features_find(worker *self, selection wanted, const base_faces *faces, feature_set *found) {
  buffer parents = {0};
  const total_space *const space = &found->space;
  total_space_build(self, wanted, faces, join_pieces, &parents, &found->space);
  const int32_t count = space->pieces.count;
  while (parents.count < count) {
    buffer_add_index(self, &parents, parents.count);
  }
  /* A speck's facets are too short to be matched. */
  bool *const real = arena_zeros(&self->stack, (size_t)count, sizeof(bool));
  for (int32_t i = 0; i < count; i++) {
    const placed_piece *const own = total_space_piece(space, i);
    real[union_find_root(parents.data, i)] |= !own->goes_on || own->size > 1e-10;
  }
  found->count = 0;
  found->list = arena_take(&self->stack, (size_t)count, sizeof(feature));
  found->of_piece = arena_nones(&self->stack, (size_t)count);
  for (int32_t i = 0; i < count; i++) {
    const int32_t root = union_find_root(parents.data, i);
    if (root == i && real[i]) {
      found->of_piece[i] = found->count;
      found->list[found->count++] = (feature){i, 0, 0};
    } else if (real[root]) {
      found->of_piece[i] = found->of_piece[root];
      int32_t *const best = &found->list[found->of_piece[i]].best;
      *best = is_higher(total_space_piece(space, i), total_space_piece(space, *best)) ? i : *best;
    }
    worker_spend(self, 30);
  }
  buffer_free(self, &parents);
}
