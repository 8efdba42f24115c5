#include "tiling/complex_plan.h"

static bool is_shared(const tile_task *work, int32_t dimension, int32_t cell) {
  const tile_range held = tiles_holding(work->plan->layout, dimension, cell);
  return held.first < work->box.first[0] || held.last >= work->box.first[0] + work->box.count[0];
}

/* A row's key is its index as a cell or a connector, twice. */
static void name_shared(const tile_task *work, int32_t degree, const row_key *keys,
                        block *problem) {
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (keys[r].first != NONE && is_shared(work, degree, keys[r].first)) {
      problem->rows[r].name = r;
    }
  }
}

/* Other tiles do not know which cells this one has paired, so a shared one is not cleared. */
static const row_key *list_rows(worker *self, const tile_task *work, const tile_layer *rows,
                                int32_t degree, bool *cleared) {
  row_key *const keys = arena_take(&self->stack, (size_t)rows->cells.count, sizeof(row_key));
  for (int32_t r = 0, kept = 0; r < rows->cells.count; r++) {
    cleared[r] = cleared[r] && !is_shared(work, degree, rows->index[r]);
    keys[kept] = (row_key){rows->index[r], rows->index[r]};
    kept += !cleared[r];
  }
  return keys;
}

/* With clearing, as in solve_complex(). */
static void solve_smallest(worker *self, const tile_task *work) {
  const complex_tile *const part =
      &((const complex_tiling *)work->plan->layout)->tiles[work->box.first[0]];
  const ranked_functions values = tile_task_functions(self, work, part->cell, part->function_count);
  bool *cleared = arena_zeros(&self->stack, (size_t)part->layers[0].cells.count, sizeof(bool));
  for (int32_t q = 0; q < work->plan->degrees; q++) {
    const tile_layer *const rows = &part->layers[q];
    bool *const paired = arena_zeros(&self->stack, (size_t)rows[1].cells.count, sizeof(bool));
    const arena_mark mark = arena_save(&self->stack);
    const row_key *const keys = list_rows(self, work, rows, q, cleared);
    degree_input given = {rows->cells, rows[1].cells, rows->cycle_parts, q > 0 ? cleared : NULL};
    given.columns.count = rows[1].own;
    tile_task_solve(self, work,
                    (tile_block){q, &values, first_block(self, &given, &values.ranks), keys, paired,
                                 arena_save(&self->scratch)});
    arena_restore(&self->stack, mark);
    cleared = paired;
  }
}

const tile_plan *complex_tile_plan(worker *self, const filtration *input, int32_t degrees,
                                   const complex_tiling *parts) {
  const tile_plan plan = {.input = input,
                          .degrees = degrees,
                          .dual = NONE,
                          .whole = {.count = {parts->count, 1, 1}},
                          .layout = parts,
                          .solve_smallest = solve_smallest,
                          .name_shared = name_shared};
  return arena_copy(&self->stack, &plan, 1, sizeof(tile_plan));
}

/* A filtration over one base simplex, whose cell numbers are the functions of a table. */
static filtration filtration_of_table(worker *self, const function_table *table) {
  static const int32_t VERTICES[WIDTH_LIMIT] = {1, 2, 3, 4, 5, 6, 7};
  const int32_t count = table->count - 1;
  fiber *const fibers = arena_take(&self->stack, (size_t)table->width, sizeof(fiber));
  for (int32_t i = 0; i < table->width; i++) {
    double *const values = arena_take(&self->stack, (size_t)count, sizeof(double));
    for (int32_t g = 0; g < count; g++) {
      values[g] = function_values(table, g)[i];
    }
    fibers[i] = (fiber){values, (size_t)count, FIBER_VALUES};
  }
  return (filtration){.kind = FILTRATION_SIMPLICIAL,
                      .base = {1, table->width, table->width, VERTICES},
                      .fibers = fibers,
                      .sign = 1,
                      .size = count};
}

void solve_complex_in_tiles(worker *self, const region_problem *here, const complex *cells,
                            int32_t tile_cells) {
  prepared_complex found = complex_prepare(self, cells, here->degrees, tile_cells);
  if (found.parts == NULL) {
    region_problem whole = *here;
    whole.bases = found.bases;
    solve_complex(self, &whole, cells);
  } else {
    const filtration input = filtration_of_table(self, here->common->table);
    tile_plan_solve(self, complex_tile_plan(self, &input, here->degrees, found.parts), 0,
                    here->drafts);
  }
  prepared_complex_free(self, &found);
}
