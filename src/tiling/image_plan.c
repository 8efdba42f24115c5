#include "tiling/image_plan.h"

#include "reduction/degrees.h"
#include "tiling/image_tiling.h"

enum { TILE_PIXELS = 20000 };

typedef struct {
  tiling tiles;
  const homology *bases;
} picture;

/* A row's key is its first and last pixels. */
static void name_shared(const stage *work, int32_t degree, const row_key *keys, block *problem) {
  (void)degree;
  const picture *const image = work->plan->layout;
  const window view = tiling_window(&image->tiles, &work->box);
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (keys[r].first != NONE && window_shares(&view, keys[r].first, keys[r].second)) {
      problem->rows[r].name = r;
    }
  }
}

typedef struct {
  const stage *work;
  lattice grid;
  sample pixels;
} crop;

static degree_input cells_in_degree(worker *self, const crop *part, const ranking *ranks,
                                    int32_t degree) {
  const mosaic *const plan = part->work->plan;
  degree_input given = {0};
  if (generator_cell(&part->pixels.table, 0) == 0) { /* what never dies goes with pixel 0 */
    given.essential = ((const picture *)plan->layout)->bases[degree];
  }
  if (degree == 0 || degree == plan->dual) {
    const basin_graph graph = cubical_basins(self, &part->grid, ranks, degree == plan->dual);
    given.rows = graph.basins;
    given.columns = graph.passes;
  } else if (degree < part->grid.axes) { /* degree 1 of a volume */
    given.rows = cubical_layer(self, &part->grid, 1);
    given.columns = cubical_layer(self, &part->grid, 2);
    given.left_out = cubical_drains(self, &part->grid, ranks, &given.rows);
  }
  return given;
}

/* The degrees of an image are independent, so each is a task. */
static void solve_degree(worker *self, void *context, int64_t index) {
  const crop *const part = context;
  const int32_t degree = (int32_t)index;
  const generators *const table = &part->pixels.table;
  const ranking ranks = stage_ranks(self, part->work, &part->pixels, degree);
  const degree_input given = cells_in_degree(self, part, &ranks, degree);
  const block problem = first_block(self, &given, &ranks);
  row_key *const keys = arena_take(&self->stack, (size_t)given.rows.count, sizeof(row_key));
  for (int32_t r = 0; r < problem.boundary.row_count; r++) {
    const span row = problem.rows[r];
    keys[r] = (row_key){generator_cell(table, row.item[0]),
                        generator_cell(table, row.item[row.count - 1])};
  }
  stage_settle(
      self, part->work,
      (tile_block){degree, &part->pixels, problem, keys, NULL, arena_save(&self->scratch)});
}

static void solve_smallest(worker *self, const stage *work) {
  const picture *const image = work->plan->layout;
  const window view = tiling_window(&image->tiles, &work->box);
  const int32_t *const cell = window_cells(&self->stack, &view);
  crop part = {work, view.grid, stage_sample(self, work, cell, view.grid.pixels)};
  worker_for(self, work->plan->degrees, solve_degree, &part);
}

const mosaic *image_mosaic(worker *self, const filtration *input, int32_t degrees, int32_t pixels) {
  picture *const image = arena_take(&self->stack, 1, sizeof(picture));
  image->tiles = tiling_of(input->extent, pixels > 0 ? pixels : TILE_PIXELS);
  image->bases = point_homology(self, degrees);
  const int32_t axes = image->tiles.image.axes;
  const mosaic plan = {.input = input,
                       .degrees = degrees,
                       .dual = axes > 1 ? axes - 1 : NONE,
                       .whole = image->tiles.whole,
                       .layout = image,
                       .solve_smallest = solve_smallest,
                       .name_shared = name_shared};
  return arena_copy(&self->stack, &plan, 1, sizeof(mosaic));
}
