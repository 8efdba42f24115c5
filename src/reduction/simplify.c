/* One visit to a block: shrink it, and copy each group that remains into an independent block of
 * its own. */
#include "reduction/solver.h"

#include "support/union_find.h"

/* Apparent pairs and dependent columns pay only on blocks of some size; separation covers the small
 * ones. */
enum { APPARENT_PAIRS_FROM = 8, DROP_FROM = 8 };
enum { SAMPLES = 8 };

typedef struct {
  worker *self;
  const block_context *place;
  const block *whole;
  buffer blocks;
  int32_t *
      local; /* per function of the whole: its index in the independent block being made, or NONE */
  int32_t *used; /* the reverse */
  int32_t used_count;
} block_extractor;

static int32_t local_function(block_extractor *with, int32_t function_id) {
  if (with->local[function_id] == NONE) {
    with->used[with->used_count] = function_id;
    with->local[function_id] = with->used_count++;
  }
  return with->local[function_id];
}

static span local_cell(block_extractor *with, span cell) {
  int32_t *const item = arena_indices(&with->self->stack, (size_t)cell.count);
  for (int32_t i = 0; i < cell.count; i++) {
    item[i] = local_function(with, cell.item[i]);
  }
  return (span){item, cell.count, cell.name};
}

/* Gives the block the ranks of the functions that it adopted, and files it. */
static void add_block(block_extractor *with, block problem, function_pair cut, bool shared) {
  const ranking *const all = &with->whole->ranks;
  const size_t stride = (size_t)all->stride;
  int32_t *const id = arena_indices(&with->self->stack, (size_t)with->used_count * (stride + 1));
  int32_t *const rank = id + with->used_count;
  if (cut.first != NONE) {
    cut = (function_pair){with->local[cut.first], with->local[cut.second]};
  }
  for (int32_t g = 0; g < with->used_count; g++) {
    const int32_t *const from = ranking_of(all, with->used[g]);
    for (size_t i = 0; i < stride; i++) {
      rank[(size_t)g * stride + i] = from[i];
    }
    id[g] = ranking_id(all, with->used[g]);
    with->local[with->used[g]] = NONE;
  }
  problem.ranks = (ranking){with->used_count, all->stride, id, rank};
  with->used_count = 0;
  *(independent_block *)buffer_add_in(&with->self->scratch, &with->blocks, 1,
                                      sizeof(independent_block)) =
      (independent_block){problem, cut, shared};
}

/* A pair is a piece once its birth and its death are one function each. Functions of the death
 * that the birth dominates give no persistence, and are left out. */
static void add_pair(block_extractor *with, span row, span column) {
  const ranking *const ranks = &with->whole->ranks;
  if (cell_no_later(ranks, column, row)) {
    return;
  }
  if (column.count > 1) {
    int32_t *const later = arena_indices(&with->self->scratch, (size_t)column.count);
    int32_t count = 0;
    for (int32_t i = 0; i < column.count; i++) {
      later[count] = column.item[i];
      count += !function_no_later(ranks, ranking_of(ranks, column.item[i]), row);
    }
    column = (span){later, count, NONE};
  }
  if (row.count == 1 && column.count == 1) {
    const int32_t ends[2] = {ranking_id(ranks, row.item[0]), ranking_id(ranks, column.item[0])};
    const bool reversed = with->place->common->reversed;
    draft_add_piece(with->self, with->place->out, ends[reversed], ends[!reversed]);
    return;
  }
  static const int32_t FIRST_ROW = 0;
  span *const cells = arena_take(&with->self->stack, 3, sizeof(span));
  cells[0] = local_cell(with, row);
  cells[1] = local_cell(with, column);
  cells[2] = (span){&FIRST_ROW, 1, 0};
  const span divided = column.count > 1 ? column : row;
  add_block(with, (block){{1, 1, cells + 2}, cells, cells + 1, {0}},
            (function_pair){divided.item[0], divided.item[1]}, false);
}

/* The cells and the conflicts of a group are linked lists. */
typedef struct {
  int32_t rows, columns, conflicts;
  int32_t last_cell, last_conflict;
  bool shared;
} group_summary;

typedef struct {
  const grouping *groups;
  group_summary *of;
  int32_t *previous_cell, *previous_conflict;
  int32_t *position; /* of each row in its group */
} group_members;

static group_members list_group_members(worker *self, const block *whole, const grouping *groups) {
  const matrix *const boundary = &whole->boundary;
  arena *const pool = &self->scratch;
  const int32_t rows = boundary->row_count;
  const int32_t cells = rows + boundary->column_count;
  group_members list = {.groups = groups,
                        .of = arena_take(pool, (size_t)rows, sizeof(group_summary))};
  list.previous_cell = arena_indices(pool, (size_t)cells);
  list.previous_conflict = arena_indices(pool, (size_t)groups->conflicts.count);
  list.position = arena_indices(pool, (size_t)rows);
  for (int32_t cell = 0; cell < cells; cell++) {
    /* A group is named by its first cell, so one named by a column has no row. */
    const int32_t name = union_find_root(groups->group, cell);
    if (name >= rows) {
      continue;
    }
    group_summary *const group = &list.of[name];
    if (cell < rows) {
      list.of[cell] = (group_summary){0, 0, 0, NONE, NONE, false};
      list.position[cell] = group->rows++;
      group->shared |= row_is_shared(whole->rows[cell]);
    } else {
      group->columns++;
    }
    list.previous_cell[cell] = group->last_cell;
    group->last_cell = cell;
  }
  const conflict *const conflicts = groups->conflicts.data;
  for (int32_t i = 0; i < groups->conflicts.count; i++) {
    group_summary *const group = &list.of[union_find_root(groups->group, conflicts[i].late)];
    list.previous_conflict[i] = group->last_conflict;
    group->last_conflict = i;
    group->conflicts++;
  }
  return list;
}

/* The most central of a sample. A sample that looks random keeps the tree shallow even where the
 * crossings crowd toward one end. */
static function_pair choose_cut(const block_extractor *with, const group_members *list,
                                const group_summary *group) {
  const ranking *const ranks = &with->whole->ranks;
  const function_table *const table = with->place->common->table;
  const conflict *const conflicts = list->groups->conflicts.data;
  function_pair best = {NONE, NONE};
  double best_balance = -1;
  const uint64_t count = (uint64_t)group->conflicts;
  for (int32_t i = group->last_conflict; i != NONE; i = list->previous_conflict[i]) {
    if (best.first != NONE && count > SAMPLES &&
        (bits_mix(bits_pair(i, with->place->depth)) >> 32) * count >> 32 >= SAMPLES) {
      continue;
    }
    const cell_pair cells = {block_cell(with->whole, conflicts[i].early),
                             block_cell(with->whole, conflicts[i].late)};
    const function_pair cut = {cell_obstacle(ranks, cells.early, cells.late), cells.late.item[0]};
    const plane between = {function_values(table, ranking_id(ranks, cut.first)),
                           function_values(table, ranking_id(ranks, cut.second)), NULL};
    const double balance = count == 1 ? 1 : region_balance(with->place->area, &between);
    if (!(balance <= best_balance)) {
      best = cut;
      best_balance = balance;
    }
  }
  return best;
}

static void add_group(block_extractor *with, const group_members *list,
                      const group_summary *group) {
  arena *const pool = &with->self->stack;
  const block *const whole = with->whole;
  const int32_t offset = whole->boundary.row_count;
  span *const rows =
      arena_take(pool, (size_t)group->rows + 2 * (size_t)group->columns, sizeof(span));
  span *const columns = rows + group->rows;
  span *const entries = columns + group->columns;
  int32_t j = group->columns;
  for (int32_t cell = group->last_cell; cell != NONE; cell = list->previous_cell[cell]) {
    if (cell < offset) {
      rows[list->position[cell]] = local_cell(with, whole->rows[cell]);
      continue;
    }
    const span column = whole->boundary.columns[cell - offset];
    int32_t *const item = arena_indices(pool, (size_t)column.count);
    for (int32_t i = 0; i < column.count; i++) {
      item[i] = list->position[column.item[i]];
    }
    entries[--j] = (span){item, column.count, 0};
    columns[j] = local_cell(with, whole->columns[cell - offset]);
  }
  add_block(with, (block){{group->rows, group->columns, entries}, rows, columns, {0}},
            group->shared ? (function_pair){NONE, NONE} : choose_cut(with, list, group),
            group->shared);
}

static void add_groups(block_extractor *with, const grouping *groups) {
  const block *const whole = with->whole;
  const int32_t rows = whole->boundary.row_count;
  const group_members list = list_group_members(with->self, whole, groups);
  for (int32_t r = 0; r < rows; r++) {
    const group_summary *const group = &list.of[r];
    if (group->rows == 1 && group->columns == 1 && !group->shared) {
      add_pair(with, whole->rows[r], whole->columns[group->last_cell - rows]);
    } else if (group->columns > 0) {
      add_group(with, &list, group);
    }
    worker_spend(with->self, 10 + 40 * (int64_t)group->columns);
  }
}

buffer simplify(worker *self, const block_context *place, block problem, bool *paired) {
  const arena_mark mark = arena_save(&self->scratch);
  buffer pairs = {0};
  block_order(self, &problem);
  if (problem.boundary.row_count >= APPARENT_PAIRS_FROM || paired != NULL) {
    block_remove_apparent_pairs(self, &problem, &pairs, paired);
  }
  if (problem.boundary.column_count >= DROP_FROM) {
    block_drop_dependent_columns(self, &problem);
  }
  const grouping groups = block_separate(self, &problem);
  block_extractor with = {.self = self, .place = place, .whole = &problem};
  with.local = arena_nones(&self->scratch, (size_t)problem.ranks.count);
  with.used = arena_indices(&self->scratch, (size_t)problem.ranks.count);
  for (int32_t i = 0; i < pairs.count; i++) {
    const cell_pair *const pair = (const cell_pair *)pairs.data + i;
    add_pair(&with, pair->early, pair->late);
  }
  add_groups(&with, &groups);
  with.blocks.data = arena_copy(&self->stack, with.blocks.data, (size_t)with.blocks.count,
                                sizeof(independent_block));
  arena_restore(&self->scratch, mark);
  return with.blocks;
}
