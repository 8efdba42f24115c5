#include "reduction/solver.h"

/* Work on fewer columns than this is not worth offering to another thread. */
enum { WORTH_SHARING = 128 };

typedef struct {
  const setting *place;
  const block *problem;
  const division *cut;
  draft *drafts; /* one per side, if the sides are shared out */
} sides;

/* A side has the same matrix and cells as the whole: only its ranks are its own. Its knots take
 * what they need of those, so the rest is not kept during the descent. */
static void solve_side(worker *self, const sides *both, int32_t side, draft *out) {
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  block problem = *both->problem;
  problem.ranks = division_ranks(&self->scratch, both->cut, side);
  const setting place = {both->place->common, &both->cut->parts.side[side], both->place->depth + 1,
                         out};
  const buffer knots = simplify(self, &place, problem, NULL);
  arena_restore(&self->scratch, scratch);
  solve_knots(self, &place, &knots);
  arena_restore(&self->stack, stack);
}

/* A task writes to a draft on its own stack, since neighbours in an array share cache lines. */
static void solve_side_apart(worker *self, void *context, int64_t side) {
  const sides *const both = context;
  draft own = {0};
  solve_side(self, both, (int32_t)side, &own);
  both->drafts[side] = own;
}

static void divide(worker *self, const setting *place, const knot *tangle) {
  if (place->depth >= DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const block *const problem = &tangle->problem;
  const bool together = problem->boundary.column_count >= WORTH_SHARING && worker_has_company(self);
  sides both = {place, problem, NULL, NULL};
  both.cut =
      division_create(self, place->common, place->area, &problem->ranks, tangle->cut, together);
  if (together) {
    both.drafts = arena_zeros(&self->stack, 2, sizeof(draft));
    worker_for(self, 2, solve_side_apart, &both);
  }
  draft_height start[2];
  for (int32_t side = 0; side < 2; side++) {
    start[side] = draft_now(place->out);
    if (together) {
      draft_absorb(self, place->out, &both.drafts[side]);
    } else {
      solve_side(self, &both, side, place->out);
    }
  }
  draft_join(self, place->out, both.cut->ids, start, place->common->twin);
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
  draft own = {0};
  place.out = &own;
  untangle(self, &place, all->knots + all->bounds[index], all->knots + all->bounds[index + 1]);
  all->drafts[index] = own;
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

void solve_knots(worker *self, const setting *place, const buffer *knots) {
  const knot *const first = knots->data;
  const bool company = worker_has_company(self);
  int32_t columns = 0;
  for (int32_t i = 0; company && i < knots->count && columns < WORTH_SHARING; i++) {
    columns += first[i].problem.boundary.column_count;
  }
  if (columns >= WORTH_SHARING) {
    untangle_together(self, place, knots);
  } else {
    untangle(self, place, first, first + knots->count);
  }
}

void solve(worker *self, const setting *place, const block *problem, bool *cancelled) {
  const buffer knots = simplify(self, place, *problem, cancelled);
  solve_knots(self, place, &knots);
}
