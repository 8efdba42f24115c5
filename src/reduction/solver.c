#include "reduction/solver.h"

#include "reduction/small_solver.h"

/* Work on fewer columns than this is not worth offering to another thread. */
enum { WORTH_SHARING = 128 };

typedef struct {
  const block_context *place;
  const block *problem;
  const region_split *cut;
  draft *drafts; /* one per side, if the sides are shared out */
} cut_sides;

/* A side has the same matrix and cells as the whole: only its ranks are its own. Its independent
 * blocks take what they need of those, so the rest is not kept during the descent. */
static void solve_side(worker *self, const cut_sides *both, int32_t side, draft *out) {
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  block problem = *both->problem;
  problem.ranks = region_split_ranks(&self->scratch, both->cut, side);
  const block_context place = {both->place->common, &both->cut->parts.side[side],
                               both->place->depth + 1, out};
  const buffer blocks = simplify(self, &place, problem, NULL);
  arena_restore(&self->scratch, scratch);
  solve_blocks(self, &place, &blocks);
  arena_restore(&self->stack, stack);
}

/* A task writes to a draft on its own stack, since neighbours in an array share cache lines. */
static void solve_side_apart(worker *self, void *context, int64_t side) {
  const cut_sides *const both = context;
  draft own = {0};
  solve_side(self, both, (int32_t)side, &own);
  both->drafts[side] = own;
}

static void solve_by_cutting(worker *self, const block_context *place,
                             const independent_block *part) {
  if (place->depth >= DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const block *const problem = &part->problem;
  const bool together = problem->boundary.column_count >= WORTH_SHARING && worker_has_threads(self);
  cut_sides both = {place, problem, NULL, NULL};
  both.cut =
      region_split_create(self, place->common, place->area, &problem->ranks, part->cut, together);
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
  draft_join(self, place->out, both.cut->ids, start, place->common->first_equal);
}

static void solve_block_range(worker *self, const block_context *place,
                              const independent_block *from, const independent_block *to) {
  for (const independent_block *part = from; part < to; part++) {
    const arena_mark mark = arena_save(&self->stack);
    if (block_is_small(place, &part->problem)) {
      solve_small_block(self, place, part);
    } else if (part->cut.first != NONE) {
      solve_by_cutting(self, place, part);
    } else if (place->depth < DEPTH_LIMIT) {
      const block_context again = {place->common, place->area, place->depth + 1, place->out};
      solve(self, &again, &part->problem, NULL);
    } else {
      worker_fail(self, STATUS_TOO_DEEP, 0);
    }
    arena_restore(&self->stack, mark);
  }
}

/* Runs of independent blocks, each with a draft of its own. Joined in order, they give the tree
 * that one thread would write. */
typedef struct {
  const block_context *place;
  const independent_block *blocks;
  const int32_t *bounds;
  draft *drafts;
} block_runs;

static void solve_block_run(worker *self, void *context, int64_t index) {
  const block_runs *const all = context;
  block_context place = *all->place;
  draft own = {0};
  place.out = &own;
  solve_block_range(self, &place, all->blocks + all->bounds[index],
                    all->blocks + all->bounds[index + 1]);
  all->drafts[index] = own;
}

static void solve_blocks_in_parallel(worker *self, const block_context *place,
                                     const buffer *blocks) {
  int32_t *const bounds = arena_zeros(&self->stack, (size_t)blocks->count + 1, sizeof(int32_t));
  block_runs all = {place, blocks->data, bounds, NULL};
  int32_t count = 0;
  for (int32_t i = 0, load = 0; i < blocks->count; i++) {
    load += all.blocks[i].problem.boundary.column_count;
    if (load >= WORTH_SHARING || i + 1 == blocks->count) {
      bounds[++count] = i + 1;
      load = 0;
    }
  }
  if (count <= 1) {
    solve_block_range(self, place, all.blocks, all.blocks + blocks->count);
    return;
  }
  all.drafts = arena_zeros(&self->stack, (size_t)count, sizeof(draft));
  worker_for(self, count, solve_block_run, &all);
  for (int32_t i = 0; i < count; i++) {
    draft_absorb(self, place->out, &all.drafts[i]);
  }
}

void solve_blocks(worker *self, const block_context *place, const buffer *blocks) {
  const independent_block *const first = blocks->data;
  const bool threaded = worker_has_threads(self);
  int32_t columns = 0;
  for (int32_t i = 0; threaded && i < blocks->count && columns < WORTH_SHARING; i++) {
    columns += first[i].problem.boundary.column_count;
  }
  if (columns >= WORTH_SHARING) {
    solve_blocks_in_parallel(self, place, blocks);
  } else {
    solve_block_range(self, place, first, first + blocks->count);
  }
}

void solve(worker *self, const block_context *place, const block *problem, bool *paired) {
  const buffer blocks = simplify(self, place, *problem, paired);
  solve_blocks(self, place, &blocks);
}
