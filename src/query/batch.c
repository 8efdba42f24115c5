#include "query/batch.h"

#include "support/sort.h"

/* A task visits about this many pieces and cuts, if its trees are walked whole. */
enum { TASK_SIZE = 1 << 18 };
enum { SAMPLE_SIZE = 32 };

/* Seven bits of a weight, with a zero before each. */
static uint64_t spread_bits(double weight) {
  uint64_t bits = (uint64_t)(weight * 127.5);
  bits = (bits | bits << 4) & 0x0f0f;
  bits = (bits | bits << 2) & 0x3333;
  return (bits | bits << 1) & 0x5555;
}

/* Within a simplex, points go in Z-order, so that those of a party are close. */
static uint64_t place_key(int32_t simplex, const double *weight) {
  return (uint64_t)simplex << 14 | spread_bits(weight[0]) << 1 | spread_bits(weight[1]);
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
  const int64_t walk_size = 64 + (int64_t)all.most_pieces + all.most_cuts;
  all.share = PARTY_LIMIT * (int32_t)(TASK_SIZE / walk_size / PARTY_LIMIT + 1);
  return all;
}

int32_t batch_task_count(const batch *all) {
  return all->count == 0 ? 0 : (all->count - 1) / all->share + 1;
}

typedef struct {
  const batch *all;
  bool reading;
  batch_visitor visit;
  void *context;
} tour;

/* The points from `first` on, up to `end`, that lie in one base simplex and fit in a party. */
static void gather_party(const batch *all, int32_t first, int32_t end, party *walkers) {
  const bundle *const whole = all->wanted.whole;
  walkers->count = 0;
  for (int32_t i = first; i < end && i - first < PARTY_LIMIT && all->trees[i] == all->trees[first];
       i++) {
    const size_t point = (size_t)all->order[i];
    walkers->member[walkers->count++] =
        probe_at(whole, all->at.weight + point * (size_t)whole->base.width);
  }
}

static void visit_range(worker *self, const tour *round, int32_t first, int32_t end) {
  const batch *const all = round->all;
  const selection *const wanted = &all->wanted;
  const arena_mark mark = arena_save(&self->stack);
  trail walked = trail_create(&self->stack, all->most_pieces, all->most_cuts);
  diagram bars = diagram_create(&self->stack, all->most_pieces);
  batch_item item = {.task = first / all->share, .bars = &bars};
  party walkers;
  for (; first < end; first += walkers.count) {
    gather_party(all, first, end, &walkers);
    for (int32_t d = 0; d < wanted->count; d++) {
      item.degree = wanted->degree[d];
      item.stored = &all->trees[first][d];
      if (round->reading) {
        trail_walk(self, item.stored, &walkers, &walked);
      }
      for (int32_t m = 0; m < walkers.count; m++) {
        item.point = all->order[first + m];
        item.index = (size_t)item.point * (size_t)wanted->count + (size_t)d;
        item.where = &walkers.member[m];
        if (round->reading) {
          diagram_pick(&walked, m, &bars);
          diagram_evaluate(wanted->whole, item.stored, item.where, &bars);
          diagram_filter(wanted->whole, wanted->min_persistence, &bars);
        }
        round->visit(self, round->context, &item);
      }
    }
  }
  arena_restore(&self->stack, mark);
}

static void visit_share(worker *self, void *context, int64_t share) {
  const tour *const round = context;
  const int32_t first = (int32_t)(share * round->all->share);
  const int32_t rest = round->all->count - first;
  visit_range(self, round, first, first + (rest < round->all->share ? rest : round->all->share));
}

void batch_visit(worker *self, const batch *all, bool reading, batch_visitor visit, void *context) {
  tour round = {all, reading, visit, context};
  worker_for(self, batch_task_count(all), visit_share, &round);
}

static void count_bars(worker *self, void *context, const batch_item *item) {
  (void)self;
  *(double *)context += item->bars->count;
}

double batch_estimate_bars(worker *self, const batch *all) {
  double bars = 0;
  const tour round = {all, true, count_bars, &bars};
  for (int64_t sample = 0; all->count > 0 && sample < SAMPLE_SIZE; sample++) {
    const int32_t i = (int32_t)((2 * sample + 1) * all->count / (2 * (int64_t)SAMPLE_SIZE));
    visit_range(self, &round, i, i + 1);
  }
  return bars / SAMPLE_SIZE * all->count;
}
