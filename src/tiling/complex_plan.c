#include "tiling/complex_plan.h"

#include "reduction/degrees.h"

static bool is_shared(const stage *work, int32_t dimension, int32_t cell) {
  const holders held = patchwork_holders(work->plan->layout, dimension, cell);
  return held.first < work->box.first[0] || held.last >= work->box.first[0] + work->box.count[0];
}

/* A row's key is its index as a cell or a link, twice. */
static void name_shared(const stage *work, int32_t degree, const row_key *keys, block *problem) {
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (keys[r].first != NONE && is_shared(work, degree, keys[r].first)) {
      problem->rows[r].name = r;
    }
  }
}

/* Other patches do not know which cells this one has cancelled, so a shared one stays. */
static const row_key *list_rows(worker *self, const stage *work, const patch_layer *rows,
                                int32_t degree, bool *left_out) {
  row_key *const keys = arena_take(&self->stack, (size_t)rows->cells.count, sizeof(row_key));
  for (int32_t r = 0, kept = 0; r < rows->cells.count; r++) {
    left_out[r] = left_out[r] && !is_shared(work, degree, rows->index[r]);
    keys[kept] = (row_key){rows->index[r], rows->index[r]};
    kept += !left_out[r];
  }
  return keys;
}

/* As in solve_complex(), a column that is cancelled in one degree is no row in the next. */
static void solve_smallest(worker *self, const stage *work) {
  const patch *const part = &((const patchwork *)work->plan->layout)->patches[work->box.first[0]];
  const sample values = stage_sample(self, work, part->cell, part->generator_count);
  bool *left_out = arena_zeros(&self->stack, (size_t)part->layers[0].cells.count, sizeof(bool));
  for (int32_t q = 0; q < work->plan->degrees; q++) {
    const patch_layer *const rows = &part->layers[q];
    bool *const cancelled = arena_zeros(&self->stack, (size_t)rows[1].cells.count, sizeof(bool));
    const arena_mark mark = arena_save(&self->stack);
    const row_key *const keys = list_rows(self, work, rows, q, left_out);
    degree_input given = {rows->cells, rows[1].cells, rows->stretches, q > 0 ? left_out : NULL};
    given.columns.count = rows[1].own;
    stage_settle(self, work,
                 (tile_block){q, &values, first_block(self, &given, &values.ranks), keys, cancelled,
                              arena_save(&self->scratch)});
    arena_restore(&self->stack, mark);
    left_out = cancelled;
  }
}

const mosaic *listed_mosaic(worker *self, const filtration *input, int32_t degrees,
                            const patchwork *parts) {
  const mosaic plan = {.input = input,
                       .degrees = degrees,
                       .dual = NONE,
                       .whole = {.count = {parts->count, 1, 1}},
                       .layout = parts,
                       .solve_smallest = solve_smallest,
                       .name_shared = name_shared};
  return arena_copy(&self->stack, &plan, 1, sizeof(mosaic));
}
