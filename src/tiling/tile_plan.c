#include "tiling/tile_plan.h"

#include "reduction/solver.h"
#include "store/finish.h"

/* A tile is made of about this many smaller ones. */
enum { GROWTH = 8 };

/* Of some tiles, degree by degree and then tile by tile. The drafts are renamed. */
typedef struct tile_results {
  int32_t count;
  draft *drafts;
  shared_blocks *shared;
} tile_results;

static tile_results no_results(arena *pool, const tile_plan *plan, int32_t count) {
  const size_t slots = (size_t)plan->degrees * (size_t)count;
  return (tile_results){count, arena_zeros(pool, slots, sizeof(draft)),
                        arena_zeros(pool, slots, sizeof(shared_blocks))};
}

static int64_t slot_of(const tile_task *work, int64_t degree) {
  return degree * work->out->count + work->index;
}

ranked_functions tile_task_functions(worker *self, const tile_task *work, const int32_t *cell,
                                     int32_t count) {
  ranked_functions made;
  made.table = filtration_functions(self, work->plan->input, work->simplex, cell, count);
  int32_t *const first_equal = arena_indices(&self->stack, (size_t)made.table.count);
  made.first_equal = first_equal;
  made.ranks = ranking_at_vertices(self, &made.table, first_equal);
  return made;
}

ranking tile_task_ranks(worker *self, const tile_task *work, const ranked_functions *values,
                        int32_t degree) {
  return degree == work->plan->dual ? ranking_reversed(&self->stack, &values->ranks)
                                    : values->ranks;
}

void tile_task_solve(worker *self, const tile_task *work, tile_block given) {
  const function_table *const table = &given.values->table;
  work->plan->name_shared(work, given.degree, given.keys, &given.problem);
  draft own = {0};
  shared_blocks rest = {0};
  const function_context common = {table, given.values->first_equal,
                                   given.degree == work->plan->dual};
  const region area = region_of_simplex(&self->stack, table->width);
  const block_context place = {&common, &area, 0, &own};
  buffer blocks = simplify(self, &place, given.problem, given.paired);
  independent_block *const list = blocks.data;
  int32_t kept = 0;
  for (int32_t i = 0; i < blocks.count; i++) {
    if (list[i].shared) {
      shared_blocks_add(self, &rest, &list[i].problem, given.keys, table);
    } else {
      list[kept++] = list[i];
    }
  }
  blocks.count = kept;
  arena_restore(&self->scratch, given.spent);
  solve_blocks(self, &place, &blocks);
  draft_rename(&own, table);
  work->out->shared[slot_of(work, given.degree)] = rest;
  work->out->drafts[slot_of(work, given.degree)] = own;
}

/* A larger tile, and its parts. */
typedef struct {
  const tile_task *work;
  const tile *parts;
  tile_results inside;
} tile_with_parts;

static void solve_shared_blocks(worker *self, void *context, int64_t degree) {
  const tile_with_parts *const all = context;
  const tile_task *const work = all->work;
  const int32_t count = all->inside.count;
  const arena_mark before = arena_save(&self->scratch);
  merged_block whole = shared_blocks_merge(self, all->inside.shared + degree * count, count);
  const ranked_functions values = tile_task_functions(self, work, whole.cell, whole.count);
  whole.problem.ranks = tile_task_ranks(self, work, &values, (int32_t)degree);
  tile_task_solve(self, work,
                  (tile_block){(int32_t)degree, &values, whole.problem, whole.keys, NULL, before});
  for (int32_t t = 0; t < count; t++) {
    draft_absorb(self, &work->out->drafts[slot_of(work, degree)],
                 &all->inside.drafts[degree * count + t]);
  }
}

static void solve_tile(worker *self, const tile_task *work);

static void solve_part(worker *self, void *context, int64_t index) {
  const tile_with_parts *const all = context;
  const tile_task *const work = all->work;
  solve_tile(self, &(tile_task){work->plan, work->simplex, all->parts[index], &all->inside,
                                (int32_t)index});
}

static void solve_tile(worker *self, const tile_task *work) {
  const int32_t size = tile_size(&work->box);
  if (size == 1) {
    work->plan->solve_smallest(self, work);
    return;
  }
  int32_t most = 1;
  while (most <= (size - 1) / GROWTH) {
    most *= GROWTH;
  }
  tile_with_parts all = {.work = work};
  const int32_t count = tile_divide(&self->stack, &work->box, most, &all.parts);
  all.inside = no_results(&self->stack, work->plan, count);
  worker_for(self, count, solve_part, &all);
  worker_for(self, work->plan->degrees, solve_shared_blocks, &all);
}

void tile_plan_solve(worker *self, const tile_plan *plan, int32_t simplex, draft *drafts) {
  const tile_results whole = no_results(&self->stack, plan, 1);
  solve_tile(self, &(tile_task){plan, simplex, plan->whole, &whole, 0});
  for (int32_t q = 0; q < plan->degrees; q++) {
    draft_absorb(self, &drafts[q], &whole.drafts[q]);
  }
}

typedef struct {
  const tile_task *work;
  tree *trees;
} tree_finisher;

static void finish_degree(worker *self, void *context, int64_t degree) {
  const tree_finisher *const last = context;
  const tile_task *const work = last->work;
  last->trees[degree] =
      draft_finish_renamed(self, &work->out->drafts[degree], work->plan->input, work->simplex);
}

void tile_plan_build(worker *self, const tile_plan *plan, int32_t simplex, tree *trees) {
  const arena_mark mark = arena_save(&self->stack);
  const tile_results whole = no_results(&self->stack, plan, 1);
  const tile_task work = {plan, simplex, plan->whole, &whole, 0};
  solve_tile(self, &work);
  worker_for(self, plan->degrees, finish_degree, &(tree_finisher){&work, trees});
  arena_restore(&self->stack, mark);
}
