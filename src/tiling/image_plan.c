#include "tiling/image_plan.h"

#include "complex/cubical_basins.h"
#include "reduction/degrees.h"
#include "tiling/image_tiling.h"

enum { TILE_PIXELS = 20000 };

typedef struct {
  image_tiling tiles;
  const homology *bases;
} image_layout;

/* A row's key is its first and last pixels. */
static void name_shared(const tile_task *work, int32_t degree, const row_key *keys,
                        block *problem) {
  (void)degree;
  const image_layout *const image = work->plan->layout;
  const tile_pixels view = tile_pixels_of(&image->tiles, &work->box);
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (keys[r].first != NONE && tile_shares_cube(&view, keys[r].first, keys[r].second)) {
      problem->rows[r].name = r;
    }
  }
}

typedef struct {
  const tile_task *work;
  pixel_grid grid;
  function_table pixels;
  pixel_order order;
} image_tile;

/* Sets the functions that the cells have. */
static degree_input cells_in_degree(worker *self, const image_tile *part, int32_t degree,
                                    ranked_functions *values) {
  const tile_plan *const plan = part->work->plan;
  const int32_t *const cell = part->pixels.cell;
  degree_input given = {0};
  if (cell[0] == 0) { /* what never dies goes with pixel 0 */
    given.essential = ((const image_layout *)plan->layout)->bases[degree];
  }
  if (degree == 0 || degree == plan->dual) {
    const basin_graph graph =
        cubical_basins(self, &part->grid, &part->pixels, &part->order, degree == plan->dual);
    given.rows = graph.basins;
    given.columns = graph.saddles;
    for (int32_t g = 0; g <= graph.function_count; g++) {
      graph.pixel[g] = g < graph.function_count ? cell[graph.pixel[g]] : NONE;
    }
    *values = tile_task_functions(self, part->work, graph.pixel, graph.function_count);
  } else if (degree < part->grid.axes) { /* degree 1 of a volume */
    given.rows = cubical_layer(self, &part->grid, 1);
    given.columns = cubical_layer(self, &part->grid, 2);
    given.cleared = cubical_drains(self, &part->grid, &part->order, &given.rows);
    *values = tile_task_functions(self, part->work, cell, part->grid.pixels);
  } else {
    *values = tile_task_functions(self, part->work, cell + part->grid.pixels, 0);
  }
  return given;
}

/* The degrees of an image are independent, so each is a task. */
static void solve_degree(worker *self, void *context, int64_t index) {
  const image_tile *const part = context;
  const int32_t degree = (int32_t)index;
  ranked_functions values;
  const degree_input given = cells_in_degree(self, part, degree, &values);
  const function_table *const table = &values.table;
  const ranking ranks = tile_task_ranks(self, part->work, &values, degree);
  const block problem = first_block(self, &given, &ranks);
  row_key *const keys = arena_take(&self->stack, (size_t)given.rows.count, sizeof(row_key));
  for (int32_t r = 0; r < problem.boundary.row_count; r++) {
    const span row = problem.rows[r];
    keys[r] =
        (row_key){function_cell(table, row.item[0]), function_cell(table, row.item[row.count - 1])};
  }
  tile_task_solve(self, part->work,
                  (tile_block){degree, &values, problem, keys, NULL, arena_save(&self->scratch)});
}

static void solve_smallest(worker *self, const tile_task *work) {
  const image_layout *const image = work->plan->layout;
  const tile_pixels view = tile_pixels_of(&image->tiles, &work->box);
  const int32_t *const cell = tile_pixel_indices(&self->stack, &view);
  image_tile part = {.work = work, .grid = view.grid};
  part.pixels =
      filtration_functions(self, work->plan->input, work->simplex, cell, view.grid.pixels);
  part.order =
      pixel_order_create(self, &view.grid, &part.pixels, work->plan->dual < work->plan->degrees);
  worker_for(self, work->plan->degrees, solve_degree, &part);
}

const tile_plan *image_tile_plan(worker *self, const filtration *input, int32_t degrees,
                                 int32_t pixels) {
  image_layout *const image = arena_take(&self->stack, 1, sizeof(image_layout));
  image->tiles = image_tiling_create(input->extent, pixels > 0 ? pixels : TILE_PIXELS);
  image->bases = point_homology(self, degrees);
  const int32_t axes = image->tiles.image.axes;
  const tile_plan plan = {.input = input,
                          .degrees = degrees,
                          .dual = axes > 1 ? axes - 1 : NONE,
                          .whole = image->tiles.whole,
                          .layout = image,
                          .solve_smallest = solve_smallest,
                          .name_shared = name_shared};
  return arena_copy(&self->stack, &plan, 1, sizeof(tile_plan));
}
