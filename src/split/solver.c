#include "split/solver.h"

/* Work on fewer columns than this is not worth offering to another thread. */
enum { WORTH_SHARING = 512 };

typedef struct {
  setting place;
  const knot *tangle;
  halves parts;
  int32_t *fresh_ranks; /* corner by corner */
  draft *drafts;        /* one per side, if the sides are shared out */
} division;

static void rank_fresh_corner(worker *self, void *context, int64_t index) {
  const division *const cut = context;
  const ranking *const ranks = &cut->tangle->problem.ranks;
  const family *const common = cut->place.common;
  int32_t *const rank = cut->fresh_ranks + index * ranks->count;
  ranking_at_corner(self, common->table, ranks, cut->parts.fresh[index], rank);
  for (int32_t g = 0; common->reversed && g < ranks->count; g++) {
    rank[g] = ranks->count - rank[g];
  }
}

/* A side has the same matrix and cells as the whole: only its ranks are its own. */
static void solve_side(worker *self, void *context, int64_t side) {
  const division *const cut = context;
  const ranking *const old = &cut->tangle->problem.ranks;
  const region *const area = &cut->parts.side[side];
  const int32_t old_corners = cut->place.area->count;
  const size_t count = (size_t)old->count;
  const size_t stride = (size_t)ranking_stride(area->count);
  const arena_mark mark = arena_save(&self->stack);
  int32_t *const rank = arena_indices(&self->stack, count * stride);
  for (size_t i = 0; i < stride; i++) {
    static const int32_t PADDING = 0;
    const int32_t origin = i < (size_t)area->count ? cut->parts.origin[side][i] : NONE;
    const int32_t *from = &PADDING;
    size_t step = 0;
    if (origin >= old_corners) {
      from = cut->fresh_ranks + (size_t)(origin - old_corners) * count;
      step = 1;
    } else if (origin != NONE) {
      from = old->rank + origin;
      step = (size_t)old->stride;
    }
    for (size_t g = 0; g < count; g++) {
      rank[g * stride + i] = from[g * step];
    }
  }
  block problem = cut->tangle->problem;
  problem.ranks = (ranking){old->count, (int32_t)stride, old->id, rank};
  const setting place = {cut->place.common, area, cut->place.depth + 1,
                         cut->drafts == NULL ? cut->place.out : &cut->drafts[side]};
  solve(self, &place, &problem, NULL);
  arena_restore(&self->stack, mark);
}

static halves cut_region(worker *self, const setting *place, const knot *tangle,
                         generator_pair ids) {
  const ranking *const ranks = &tangle->problem.ranks;
  const int32_t *const first = ranking_of(ranks, tangle->cut.first);
  const int32_t *const second = ranking_of(ranks, tangle->cut.second);
  int32_t *const sign = arena_indices(&self->stack, (size_t)place->area->count);
  for (int32_t i = 0; i < place->area->count; i++) {
    sign[i] =
        ((first[i] > second[i]) - (first[i] < second[i])) * (place->common->reversed ? -1 : 1);
  }
  plane *const between = arena_take(&self->stack, 1, sizeof(plane));
  *between = (plane){generator_values(place->common->table, ids.first),
                     generator_values(place->common->table, ids.second), NULL};
  return region_cut_by_signs(&self->stack, place->area, between, sign);
}

static void divide(worker *self, const setting *place, const knot *tangle) {
  if (place->depth >= DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const ranking *const ranks = &tangle->problem.ranks;
  const generator_pair ids = {ranking_id(ranks, tangle->cut.first),
                              ranking_id(ranks, tangle->cut.second)};
  division cut = {*place, tangle, cut_region(self, place, tangle, ids), NULL, NULL};
  cut.fresh_ranks =
      arena_indices(&self->stack, (size_t)cut.parts.fresh_count * (size_t)ranks->count);
  if (tangle->problem.boundary.column_count >= WORTH_SHARING && worker_has_company(self)) {
    cut.drafts = arena_zeros(&self->stack, 2, sizeof(draft));
    worker_for(self, cut.parts.fresh_count, rank_fresh_corner, &cut);
    worker_for(self, 2, solve_side, &cut);
  } else {
    for (int32_t i = 0; i < cut.parts.fresh_count; i++) {
      rank_fresh_corner(self, &cut, i);
    }
  }
  draft_height start[2];
  for (int32_t side = 0; side < 2; side++) {
    start[side] = draft_now(place->out);
    if (cut.drafts != NULL) {
      draft_absorb(self, place->out, &cut.drafts[side]);
    } else {
      solve_side(self, &cut, side);
    }
  }
  draft_join(self, place->out, ids, start, place->common->twin);
}

static void untangle(worker *self, const setting *place, const knot *from, const knot *to) {
  for (const knot *tangle = from; tangle < to; tangle++) {
    const arena_mark mark = arena_save(&self->stack);
    if (tangle->cut.first != NONE) {
      divide(self, place, tangle);
    } else if (place->depth < DEPTH_LIMIT) {
      const setting again = {place->common, place->area, place->depth + 1, place->out};
      solve(self, &again, &tangle->problem, NULL);
    } else {
      worker_fail(self, STATUS_TOO_DEEP, 0);
    }
    arena_restore(&self->stack, mark);
  }
}

/* Runs of knots, each with a draft of its own. Joined in order, they give the tree that one thread
 * would write. */
typedef struct {
  const setting *place;
  const knot *knots;
  const int32_t *bounds;
  draft *drafts;
} shares;

static void untangle_share(worker *self, void *context, int64_t index) {
  const shares *const all = context;
  setting place = *all->place;
  place.out = &all->drafts[index];
  untangle(self, &place, all->knots + all->bounds[index], all->knots + all->bounds[index + 1]);
}

static void untangle_together(worker *self, const setting *place, const buffer *knots) {
  int32_t *const bounds = arena_zeros(&self->stack, (size_t)knots->count + 1, sizeof(int32_t));
  shares all = {place, knots->data, bounds, NULL};
  int32_t count = 0;
  for (int32_t i = 0, load = 0; i < knots->count; i++) {
    load += all.knots[i].problem.boundary.column_count;
    if (load >= WORTH_SHARING || i + 1 == knots->count) {
      bounds[++count] = i + 1;
      load = 0;
    }
  }
  if (count <= 1) {
    untangle(self, place, all.knots, all.knots + knots->count);
    return;
  }
  all.drafts = arena_zeros(&self->stack, (size_t)count, sizeof(draft));
  worker_for(self, count, untangle_share, &all);
  for (int32_t i = 0; i < count; i++) {
    draft_absorb(self, place->out, &all.drafts[i]);
  }
}

void solve(worker *self, const setting *place, const block *problem, bool *cancelled) {
  const buffer knots = simplify(self, place, *problem, cancelled);
  if (problem->boundary.column_count >= WORTH_SHARING && worker_has_company(self)) {
    untangle_together(self, place, &knots);
  } else {
    untangle(self, place, knots.data, (const knot *)knots.data + knots.count);
  }
}
