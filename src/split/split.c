/* The first block of each degree on each base simplex. */
#include "split/split.h"

#include "complex/cubical.h"
#include "complex/rips.h"
#include "split/cycles.h"
#include "split/solver.h"

/* Base simplices are built in waves, so that the host's copy of the result is the only whole one.
 * A wave is long enough to keep all threads busy. */
enum { WAVE_BYTES = 1 << 22, WAVE_PER_THREAD = 16 };

typedef struct {
  const filtration *input;
  int32_t degrees;
  const homology *bases; /* NULL if the complex differs between base simplices */
  int32_t first;         /* the base simplex with which the wave starts */
  tree *trees;           /* of the wave */
} project;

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

static void build_simplex(worker *self, void *context, int64_t index) {
  const project *const plan = context;
  const filtration *const input = plan->input;
  const int32_t simplex = plan->first + (int32_t)index;
  site here = {.plan = plan, .trees = plan->trees + index * plan->degrees};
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
  worker_advance(self, 1);
}

void split_build(worker *self, const filtration *input, int32_t degrees, tree_sink sink,
                 const void *host) {
  project plan = {.input = input, .degrees = degrees};
  if (input->kind == FILTRATION_SIMPLICIAL) {
    plan.bases = complex_homology(self, &input->cells, degrees);
  } else if (input->kind == FILTRATION_IMAGE || input->threshold == INFINITY) {
    plan.bases = point_homology(self, degrees);
  }
  const double least = WAVE_PER_THREAD * (double)worker_threads(self);
  double wave = least;
  for (double handed = 0; plan.first < input->base.count;) {
    const int32_t count = (int32_t)fmin(wave, input->base.count - plan.first);
    const size_t trees = (size_t)count * (size_t)degrees;
    const arena_mark mark = arena_save(&self->stack);
    plan.trees = arena_zeros(&self->stack, trees, sizeof(tree));
    worker_for(self, count, build_simplex, &plan);
    const double bytes = sink(host, plan.trees, (size_t)plan.first * (size_t)degrees, trees);
    arena_restore(&self->stack, mark);
    handed += bytes;
    worker_expect(self, handed);
    plan.first += count;
    wave = fmax(least, wave * fmin(4, WAVE_BYTES / bytes));
  }
}
