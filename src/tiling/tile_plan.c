#include "tiling/tile_plan.h"

#include "reduction/solver.h"
#include "store/finish.h"

/* A tile is made of about this many smaller ones. */
enum { GROWTH = 8 };

/* Of some tiles, degree by degree and then tile by tile. The drafts are renamed. */
typedef struct answers {
  int32_t count;
  draft *drafts;
  remnant *remnants;
} answers;

static answers no_answers(arena *pool, const mosaic *plan, int32_t count) {
  const size_t slots = (size_t)plan->degrees * (size_t)count;
  return (answers){count, arena_zeros(pool, slots, sizeof(draft)),
                   arena_zeros(pool, slots, sizeof(remnant))};
}

static int64_t slot_of(const stage *work, int64_t degree) {
  return degree * work->out->count + work->index;
}

sample stage_sample(worker *self, const stage *work, const int32_t *cell, int32_t count) {
  sample made;
  made.table = filtration_generators(self, work->plan->input, work->simplex, cell, count);
  int32_t *const twin = arena_indices(&self->stack, (size_t)made.table.count);
  made.twin = twin;
  made.ranks = ranking_at_vertices(self, &made.table, twin);
  return made;
}

ranking stage_ranks(worker *self, const stage *work, const sample *values, int32_t degree) {
  return degree == work->plan->dual ? ranking_reversed(&self->stack, &values->ranks)
                                    : values->ranks;
}

void stage_settle(worker *self, const stage *work, tile_block given) {
  const generators *const table = &given.values->table;
  work->plan->name_shared(work, given.degree, given.keys, &given.problem);
  draft own = {0};
  remnant rest = {0};
  const family common = {table, given.values->twin, given.degree == work->plan->dual};
  const region area = region_of_simplex(&self->stack, table->width);
  const setting place = {&common, &area, 0, &own};
  buffer knots = simplify(self, &place, given.problem, given.cancelled);
  knot *const list = knots.data;
  int32_t kept = 0;
  for (int32_t i = 0; i < knots.count; i++) {
    if (list[i].shared) {
      remnant_add(self, &rest, &list[i].problem, given.keys, table);
    } else {
      list[kept++] = list[i];
    }
  }
  knots.count = kept;
  arena_restore(&self->scratch, given.spent);
  solve_knots(self, &place, &knots);
  draft_rename(&own, table);
  work->out->remnants[slot_of(work, given.degree)] = rest;
  work->out->drafts[slot_of(work, given.degree)] = own;
}

/* A larger tile, and its parts. */
typedef struct {
  const stage *work;
  const tile *parts;
  answers inside;
} assembly;

static void solve_remnants(worker *self, void *context, int64_t degree) {
  const assembly *const all = context;
  const stage *const work = all->work;
  const int32_t count = all->inside.count;
  const arena_mark before = arena_save(&self->scratch);
  quilt whole = remnants_join(self, all->inside.remnants + degree * count, count);
  const sample values = stage_sample(self, work, whole.cell, whole.count);
  whole.problem.ranks = stage_ranks(self, work, &values, (int32_t)degree);
  stage_settle(self, work,
               (tile_block){(int32_t)degree, &values, whole.problem, whole.keys, NULL, before});
  for (int32_t t = 0; t < count; t++) {
    draft_absorb(self, &work->out->drafts[slot_of(work, degree)],
                 &all->inside.drafts[degree * count + t]);
  }
}

static void solve_tile(worker *self, const stage *work);

static void solve_part(worker *self, void *context, int64_t index) {
  const assembly *const all = context;
  const stage *const work = all->work;
  solve_tile(self,
             &(stage){work->plan, work->simplex, all->parts[index], &all->inside, (int32_t)index});
}

static void solve_tile(worker *self, const stage *work) {
  const int32_t size = tile_size(&work->box);
  if (size == 1) {
    work->plan->solve_smallest(self, work);
    return;
  }
  int32_t most = 1;
  while (most <= (size - 1) / GROWTH) {
    most *= GROWTH;
  }
  assembly all = {.work = work};
  const int32_t count = tile_divide(&self->stack, &work->box, most, &all.parts);
  all.inside = no_answers(&self->stack, work->plan, count);
  worker_for(self, count, solve_part, &all);
  worker_for(self, work->plan->degrees, solve_remnants, &all);
}

typedef struct {
  const stage *work;
  tree *trees;
} ending;

static void finish_degree(worker *self, void *context, int64_t degree) {
  const ending *const last = context;
  const stage *const work = last->work;
  last->trees[degree] =
      draft_finish_renamed(self, &work->out->drafts[degree], work->plan->input, work->simplex);
}

void mosaic_build(worker *self, const mosaic *plan, int32_t simplex, tree *trees) {
  const arena_mark mark = arena_save(&self->stack);
  const answers whole = no_answers(&self->stack, plan, 1);
  const stage work = {plan, simplex, plan->whole, &whole, 0};
  solve_tile(self, &work);
  worker_for(self, plan->degrees, finish_degree, &(ending){&work, trees});
  arena_restore(&self->stack, mark);
}
