/* The first block of each degree on each base simplex. */
#include "split/split.h"

#include "complex/cubical.h"
#include "complex/rips.h"
#include "split/cycles.h"
#include "split/solver.h"

/* Base simplices may be quick to build, so where there are many, a task takes several. */
enum { TASKS_PER_THREAD = 32, LONGEST_RUN = 16 };

typedef struct {
  const filtration *input;
  int32_t degrees;
  const homology *bases; /* NULL if the complex differs between base simplices */
  int32_t run;           /* base simplices per task */
  tree_sink sink;
  void *host;
} project;

/* The trees of one task, on their way to the host. */
typedef struct {
  parcel link;
  size_t first, count;
  tree trees[];
} harvest;

/* One base simplex. */
typedef struct {
  const project *plan;
  generators table;
  const int32_t *twin;
  ranking ranks;
  region area;
  tree *trees;
} site;

typedef struct {
  layer rows, columns;
  homology essential;
  const bool *left_out; /* rows that the degree below has cancelled; may be NULL */
  bool *cancelled;      /* set for the degree above; may be NULL */
  bool reversed;
} degree_input;

static span without_left_out(arena *pool, span column, const int32_t *position) {
  int32_t *const item = arena_indices(pool, (size_t)column.count);
  for (int32_t i = 0; i < column.count; i++) {
    item[i] = position[column.item[i]];
  }
  return (span){item, column.count, 0};
}

static block first_block(worker *self, const degree_input *given, const ranking *ranks) {
  arena *const pool = &self->stack;
  const int32_t finite = given->columns.count;
  const int32_t count = worker_narrow(self, (size_t)finite + (size_t)given->essential.count);
  span *const rows = arena_take(pool, (size_t)given->rows.count, sizeof(span));
  span *const columns = arena_take(pool, (size_t)count, sizeof(span));
  span *const entries = arena_take(pool, (size_t)count, sizeof(span));
  int32_t *const position = arena_nones(pool, (size_t)given->rows.count);
  int32_t kept = 0;
  for (int32_t r = 0; r < given->rows.count; r++) {
    if (given->left_out == NULL || !given->left_out[r]) {
      position[r] = kept;
      rows[kept++] = (span){layer_generators(&given->rows, r), given->rows.generator_count, r};
    }
  }
  int32_t *const never = arena_indices(pool, 1);
  *never = ranks->count - 1;
  for (int32_t j = 0; j < count; j++) {
    if (j < finite) {
      columns[j] = (span){layer_generators(&given->columns, j), given->columns.generator_count, j};
      entries[j] = (span){layer_faces(&given->columns, j), given->columns.face_count, 0};
    } else {
      columns[j] = (span){never, 1, NONE};
      entries[j] = given->essential.cycle[j - finite];
    }
    if (given->left_out != NULL) {
      entries[j] = without_left_out(pool, entries[j], position);
    }
    worker_spend(self, 10);
  }
  return (block){{kept, count, entries}, rows, columns, *ranks};
}

static tree solve_degree(worker *self, const site *here, const ranking *ranks,
                         const degree_input *given) {
  const arena_mark mark = arena_save(&self->stack);
  const family common = {&here->table, here->twin, given->reversed};
  draft work = {0};
  const setting place = {&common, &here->area, 0, &work};
  const block problem = first_block(self, given, ranks);
  solve(self, &place, &problem, given->cancelled);
  arena_restore(&self->stack, mark);
  return draft_finish(self, &work, &here->table);
}

/* A column that is cancelled in one degree is no birth in the next, anywhere on the simplex. */
static void solve_complex(worker *self, const site *here, const complex *cells) {
  const int32_t degrees = here->plan->degrees;
  const homology *const bases =
      here->plan->bases != NULL ? here->plan->bases : complex_homology(self, cells, degrees);
  degree_input given = {0};
  for (int32_t q = 0; q < degrees; q++) {
    given = (degree_input){.rows = complex_layer(cells, q),
                           .columns = complex_layer(cells, q + 1),
                           .essential = bases[q],
                           .left_out = given.cancelled};
    if (q + 1 < degrees) {
      given.cancelled = arena_zeros(&self->stack, (size_t)given.columns.count, sizeof(bool));
    }
    here->trees[q] = solve_degree(self, here, &here->ranks, &given);
  }
}

static void solve_image_degree(worker *self, void *context, int64_t degree) {
  const site *const here = context;
  const lattice grid = lattice_of_image(here->plan->input->extent);
  const int32_t q = (int32_t)degree;
  degree_input given = {.essential = here->plan->bases[q], .reversed = q > 0 && q + 1 == grid.axes};
  const ranking ranks = given.reversed ? ranking_reversed(&self->stack, &here->ranks) : here->ranks;
  if (q == 0 || given.reversed) {
    const basin_graph graph = cubical_basins(self, &grid, &ranks, given.reversed);
    given.rows = graph.basins;
    given.columns = graph.passes;
  } else if (q < grid.axes) {
    given.rows = cubical_layer(self, &grid, q);
    given.columns = cubical_layer(self, &grid, q + 1);
  }
  here->trees[q] = solve_degree(self, here, &ranks, &given);
}

static void build_simplex(worker *self, const project *plan, int32_t simplex, tree *trees) {
  const filtration *const input = plan->input;
  const arena_mark mark = arena_save(&self->stack);
  site here = {.plan = plan, .trees = trees};
  complex cells = input->cells;
  if (input->kind == FILTRATION_RIPS) {
    cells = rips_complex(self, input, (rips_request){simplex, plan->degrees, true}, &here.table);
  } else {
    here.table = filtration_generators(self, input, simplex);
  }
  int32_t *const twin = arena_indices(&self->stack, (size_t)here.table.count);
  here.ranks = ranking_at_vertices(self, &here.table, twin);
  here.twin = twin;
  here.area = region_of_simplex(&self->stack, input->base.width);
  if (input->kind == FILTRATION_IMAGE) {
    worker_for(self, plan->degrees, solve_image_degree, &here);
  } else {
    solve_complex(self, &here, &cells);
  }
  arena_restore(&self->stack, mark);
}

/* The host's thread does this between its own tasks, while the others go on building. So the host's
 * copy of the result is the only whole one. */
static void hand_over(worker *self, const project *plan) {
  for (parcel *next = worker_collect(self); next != NULL;) {
    harvest *const done = (harvest *)next;
    next = next->next;
    plan->sink(plan->host, done->trees, done->first, done->count);
    heap_free(self, done);
  }
}

static void build_run(worker *self, void *context, int64_t index) {
  const project *const plan = context;
  const int32_t first = (int32_t)index * plan->run;
  const int32_t rest = plan->input->base.count - first;
  const size_t count = (size_t)(rest < plan->run ? rest : plan->run);
  const size_t degrees = (size_t)plan->degrees;
  harvest *const made =
      heap_resize(self, NULL, 1, sizeof(harvest) + count * degrees * sizeof(tree));
  made->first = (size_t)first * degrees;
  made->count = count * degrees;
  for (size_t i = 0; i < count; i++) {
    build_simplex(self, plan, first + (int32_t)i, made->trees + i * degrees);
  }
  worker_advance(self, (int64_t)count);
  worker_post(self, &made->link);
  hand_over(self, plan);
}

void split_build(worker *self, const filtration *input, int32_t degrees, tree_sink sink,
                 void *host) {
  project plan = {.input = input, .degrees = degrees, .sink = sink, .host = host};
  if (input->kind == FILTRATION_SIMPLICIAL) {
    plan.bases = complex_homology(self, &input->cells, degrees);
  } else if (input->kind == FILTRATION_IMAGE || input->threshold == INFINITY) {
    plan.bases = point_homology(self, degrees);
  }
  const int32_t run = input->base.count / TASKS_PER_THREAD / worker_threads(self);
  plan.run = run < 1 ? 1 : run < LONGEST_RUN ? run : LONGEST_RUN;
  worker_for(self, (input->base.count - 1) / plan.run + 1, build_run, &plan);
  hand_over(self, &plan);
}
