/* Each base simplex in turn: its functions, its trees, and their way to the host. */
#include "split/split.h"

#include "complex/flag_filtration.h"
#include "complex/rips.h"
#include "split/flag_solver.h"
#include "split/surface_duality.h"
#include "store/finish.h"
#include "tiling/complex_plan.h"
#include "tiling/image_plan.h"

/* Base simplices may be quick to build, so where there are many, a task takes several. */
enum { TASKS_PER_THREAD = 32, LONGEST_RUN = 16 };

/* Where the cells of one base simplex come from, unless they are built in tiles. */
typedef enum {
  CELLS_LISTED,
  CELLS_OF_RIPS_COMPLEX,
  CELLS_OF_COLLAPSED_GRAPH,
  CELLS_OF_NETWORK
} cell_source;

typedef struct {
  const filtration *input;
  cell_source source;
  int32_t degrees, tile_cells;
  const tile_plan *tiled; /* NULL if the complex is solved whole */
  const homology *bases;  /* NULL if the complex differs between base simplices */
  int32_t run;            /* base simplices per task */
  int32_t pass, passes;   /* over the base, which share the progress of each simplex */
  tree_sink sink;
  void *host;
} split_job;

/* The trees of one task, on their way to the host. */
typedef struct {
  message link;
  size_t first, count;
  arena pool; /* holds them, unless they were built in tiles and so are on the heap */
  tree trees[];
} finished_trees;

static void build_complex(worker *self, const split_job *plan, int32_t simplex, draft *drafts,
                          arena *pool, tree *trees) {
  const filtration *const input = plan->input;
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  function_table table = {0};
  complex cells = input->cells;
  edge_list edges = {0};
  switch (plan->source) {
  case CELLS_LISTED:
    table = filtration_functions(self, input, simplex, NULL, input->size);
    break;
  case CELLS_OF_RIPS_COMPLEX:
    cells = rips_complex(self, input, simplex, plan->degrees, &table);
    break;
  case CELLS_OF_COLLAPSED_GRAPH:
    edges = collapsed_rips_graph(self, input, simplex, plan->degrees - 1, &table);
    break;
  case CELLS_OF_NETWORK:
    edges = collapsed_network(self, input, simplex, plan->degrees - 1, &table);
    break;
  }
  int32_t *const first_equal = arena_indices(&self->stack, (size_t)table.count);
  const function_context common = {&table, first_equal, false};
  const region area = region_of_simplex(&self->stack, input->base.width);
  region_problem here = {
      .common = &common, .area = &area, .degrees = plan->degrees, .bases = plan->bases};
  here.ranks = ranking_at_vertices(self, &table, first_equal);
  here.drafts = drafts;
  if (edges.points > 0) {
    solve_flag_complex(self, &here, edges, plan->tile_cells);
  } else {
    solve_complex(self, &here, &cells);
  }
  for (int32_t q = 0; q < plan->degrees; q++) {
    trees[q] = draft_finish(self, &drafts[q], &table, pool);
  }
  arena_restore(&self->scratch, scratch);
  arena_restore(&self->stack, stack);
}

/* The host's thread does this between its own tasks, while the others go on building. So the heap
 * holds only the trees that were finished during one task, and not a second copy of the result. */
static void deliver_trees(worker *self, const split_job *plan) {
  for (message *next = worker_collect(self); next != NULL;) {
    finished_trees *const done = (finished_trees *)next;
    next = next->next;
    if (plan->tiled != NULL) {
      for (size_t i = 0; i < done->count; i++) {
        plan->sink(plan->host, &done->trees[i], done->first + i, 1);
        tree_free(self, &done->trees[i]);
      }
    } else {
      plan->sink(plan->host, done->trees, done->first, done->count);
    }
    done->pool.owner = self;
    arena_free(&done->pool);
    heap_free(self, done);
  }
}

static void build_run(worker *self, void *context, int64_t index) {
  const split_job *const plan = context;
  const int32_t first = (int32_t)index * plan->run;
  const int32_t rest = plan->input->base.count - first;
  const size_t count = (size_t)(rest < plan->run ? rest : plan->run);
  const size_t degrees = (size_t)plan->degrees;
  finished_trees *const made =
      heap_resize(self, NULL, 1, sizeof(finished_trees) + count * degrees * sizeof(tree));
  made->first = (size_t)first * degrees;
  made->count = count * degrees;
  made->pool = (arena){.owner = self};
  draft *const drafts = arena_zeros(&self->stack, degrees, sizeof(draft));
  for (size_t i = 0; i < count; i++) {
    tree *const trees = made->trees + i * degrees;
    if (plan->tiled != NULL) {
      tile_plan_build(self, plan->tiled, first + (int32_t)i, trees);
    } else {
      build_complex(self, plan, first + (int32_t)i, drafts, &made->pool, trees);
    }
  }
  for (size_t q = 0; q < degrees; q++) {
    draft_free(self, &drafts[q]);
  }
  const int64_t done = (int64_t)first + plan->pass;
  worker_advance(self, (done + (int64_t)count) / plan->passes - done / plan->passes);
  worker_post(self, &made->link);
  deliver_trees(self, plan);
}

static void build_all(worker *self, split_job plan) {
  const filtration *const input = plan.input;
  const int32_t degrees = plan.degrees;
  const int32_t tile_cells = plan.tile_cells;
  switch (input->kind) {
  case FILTRATION_SIMPLICIAL: {
    const prepared_complex found = complex_prepare(self, &input->cells, degrees, tile_cells);
    plan.source = CELLS_LISTED;
    plan.bases = found.bases;
    plan.tiled = found.parts == NULL ? NULL : complex_tile_plan(self, input, degrees, found.parts);
    break;
  }
  case FILTRATION_IMAGE:
    plan.tiled = image_tile_plan(self, input, degrees, tile_cells);
    break;
  case FILTRATION_RIPS:
    plan.source = input->by_simplex ? CELLS_OF_RIPS_COMPLEX : CELLS_OF_COLLAPSED_GRAPH;
    plan.bases = rips_is_complete(input) ? point_homology(self, degrees) : NULL;
    break;
  case FILTRATION_NETWORK:
    plan.source = CELLS_OF_NETWORK;
    break;
  }
  const int32_t run = input->base.count / TASKS_PER_THREAD / worker_threads(self);
  plan.run = run < 1 ? 1 : run < LONGEST_RUN ? run : LONGEST_RUN;
  worker_for(self, (input->base.count - 1) / plan.run + 1, build_run, &plan);
  deliver_trees(self, &plan);
}

/* Takes the trees of degree 0 on a surface, and passes on them or their duals, or both. */
typedef struct {
  worker *self;
  const split_job *whole;
  bool negated;
  const int32_t *opposite;
} surface_sink;

static void store_surface_trees(void *host, const tree *trees, size_t first, size_t count) {
  const surface_sink *const with = host;
  const split_job *const whole = with->whole;
  const size_t degrees = (size_t)whole->degrees;
  for (size_t s = first; s < first + count; s++, trees++) {
    if (!with->negated) {
      whole->sink(whole->host, trees, s * degrees, 1);
    }
    for (size_t q = 1; (with->negated || with->opposite != NULL) && q < degrees; q++) {
      const arena_mark mark = arena_save(&with->self->stack);
      const tree dual = dual_tree(with->self, trees, whole->input->base.width, (int32_t)q);
      whole->sink(whole->host, &dual, (with->negated ? s : (size_t)with->opposite[s]) * degrees + q,
                  1);
      arena_restore(&with->self->stack, mark);
    }
  }
}

static void build_surface(worker *self, const split_job *whole) {
  surface_sink sink = {self, whole, false, find_opposite_simplices(self, whole->input)};
  filtration input = *whole->input;
  split_job plan = {.input = &input, .degrees = 1, .tile_cells = whole->tile_cells};
  plan.sink = store_surface_trees;
  plan.host = &sink;
  for (plan.passes = sink.opposite == NULL ? 2 : 1; plan.pass < plan.passes; plan.pass++) {
    build_all(self, plan);
    input.sign = -input.sign;
    sink.negated = true;
  }
}

void split_build(worker *self, const filtration *input, int32_t degrees, int32_t tile_cells,
                 tree_sink sink, void *host) {
  const split_job plan = {.input = input,
                          .degrees = degrees,
                          .tile_cells = tile_cells,
                          .passes = 1,
                          .sink = sink,
                          .host = host};
  if (degrees > 1 && input->kind == FILTRATION_SIMPLICIAL && is_lower_star_of_sphere(self, input)) {
    build_surface(self, &plan);
  } else {
    build_all(self, plan);
  }
}
