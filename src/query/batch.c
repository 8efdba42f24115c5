#include "query/batch.h"

#include "support/sort.h"

/* A task visits about this many pieces and cuts, if its trees are walked whole. */
enum { TASK_SIZE = 1 << 18 };

/* Points that are close take the same turns, so they go by coarse weights within a simplex. */
static uint64_t place_key(int32_t simplex, const double *weight) {
  const uint64_t band = (uint64_t)(weight[0] * 15.5);
  const uint64_t along = (uint64_t)(weight[1] * 1023);
  return (uint64_t)simplex << 14 | band << 10 | (band & 1 ? 1023 - along : along);
}

batch batch_create(worker *self, selection wanted, placed_points at) {
  batch all = {.wanted = wanted, .at = at};
  const size_t width = (size_t)wanted.whole->base.width;
  all.order = arena_indices(&self->stack, (size_t)at.count);
  all.trees = arena_take(&self->stack, (size_t)at.count, sizeof(const tree *));
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)at.count, sizeof(keyed));
  for (int32_t p = 0; p < at.count; p++) {
    if (at.simplex[p] != NONE) {
      list[all.count++] = (keyed){place_key(at.simplex[p], at.weight + (size_t)p * width), p};
    }
  }
  sort_keyed(self, list, all.count);
  tree *trees = NULL;
  for (int32_t i = 0; i < all.count; i++) {
    const int32_t simplex = at.simplex[all.order[i] = list[i].item];
    if (i == 0 || simplex != at.simplex[all.order[i - 1]]) {
      trees = arena_take(&self->stack, (size_t)wanted.count, sizeof(tree));
      for (int32_t d = 0; d < wanted.count; d++) {
        const tree stored = trees[d] = bundle_tree(self, wanted.whole, simplex, wanted.degree[d]);
        all.most_pieces =
            stored.piece_count > all.most_pieces ? stored.piece_count : all.most_pieces;
        all.most_cuts = stored.cut_count > all.most_cuts ? stored.cut_count : all.most_cuts;
      }
    }
    all.trees[i] = trees;
  }
  arena_restore(&self->scratch, mark);
  all.share = (int32_t)(TASK_SIZE / (64 + (int64_t)all.most_pieces + all.most_cuts)) + 1;
  return all;
}

int32_t batch_task_count(const batch *all) {
  return all->count == 0 ? 0 : (all->count - 1) / all->share + 1;
}

typedef struct {
  const batch *all;
  batch_visitor visit;
  void *context;
} tour;

static void visit_share(worker *self, void *context, int64_t share) {
  const tour *const round = context;
  const batch *const all = round->all;
  const selection *const wanted = &all->wanted;
  diagram room = diagram_create(&self->stack, all->most_pieces, all->most_cuts);
  for (int64_t i = share * all->share; i < (share + 1) * all->share && i < all->count; i++) {
    batch_item item = {.point = all->order[i], .task = (int32_t)share, .room = &room};
    item.where = probe_at(wanted->whole,
                          all->at.weight + (size_t)item.point * (size_t)wanted->whole->base.width);
    for (int32_t d = 0; d < wanted->count; d++) {
      item.degree = wanted->degree[d];
      item.index = (size_t)item.point * (size_t)wanted->count + (size_t)d;
      item.stored = &all->trees[i][d];
      round->visit(self, round->context, &item);
    }
  }
}

void batch_visit(worker *self, const batch *all, batch_visitor visit, void *context) {
  tour round = {all, visit, context};
  worker_for(self, batch_task_count(all), visit_share, &round);
}
