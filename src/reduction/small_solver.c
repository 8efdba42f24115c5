#include "reduction/small_solver.h"

enum { APPARENT_PAIRS_FROM = 3 };

typedef struct {
  bit_set functions, rows;
} small_column;

/* Rows keep their bits and their functions all the way down, so a block is a list of columns. */
typedef struct {
  int32_t count;
  const small_column *columns;
  bit_set rows, functions; /* all that its columns and rows have */
  function_pair cut;
} small_block;

typedef struct {
  small_functions all;
  const block_context *place;
  int32_t id[SMALL_LIMIT];
  bit_set row_functions[SMALL_LIMIT];
} small_solver;

/* A cell on one region. Cell a is surely no later than b if a's functions are among b's earlier. */
typedef struct {
  bit_set functions; /* less those that another one covers */
  bit_set earlier;
  uint64_t key; /* orders cells as block_order() does; the low bits hold the cell's index */
} small_cell;

static inline bool is_within(bit_set part, bit_set whole) {
  return (part & ~whole) == 0;
}

static inline bool is_single(bit_set set) {
  return (set & (set - 1)) == 0;
}

static inline void insert_key(uint64_t *keys, int32_t count, uint64_t key) {
  for (; count > 0 && keys[count - 1] > key; count--) {
    keys[count] = keys[count - 1];
  }
  keys[count] = key;
}

/* Two functions that cross, and a row of the group that they keep whole. */
typedef struct {
  uint8_t first, second, row;
} small_conflict;

/* One visit to a block. Columns are numbered in their order. */
typedef struct {
  bit_set no_later[SMALL_LIMIT];
  uint32_t rank_sum[SMALL_LIMIT];
  small_cell row[SMALL_LIMIT], column[SMALL_LIMIT];
  int32_t count;
  bit_set given[SMALL_LIMIT], reduced[SMALL_LIMIT], added[SMALL_LIMIT];
  bit_set support[SMALL_LIMIT]; /* per column: rows of its group */
  uint8_t owner[SMALL_LIMIT];   /* per pivot */
  int32_t pivot_count, conflict_count;
  uint64_t pivots[SMALL_LIMIT]; /* their keys, increasing */
  small_conflict conflicts[2 * SMALL_LIMIT];
} small_visit;

static inline small_cell cell_of(const small_visit *visit, bit_set functions, int32_t index) {
  small_cell cell = {functions & (0 - functions), visit->no_later[bits_lowest(functions)], 0};
  uint64_t latest = visit->rank_sum[bits_lowest(functions)];
  uint64_t next = 0;
  for (bit_set rest = functions & (functions - 1); rest != 0; rest &= rest - 1) {
    const int32_t f = bits_lowest(rest);
    if ((cell.earlier >> f & 1) == 0) {
      const uint64_t sum = visit->rank_sum[f];
      const bit_set others = cell.functions & ~visit->no_later[f];
      cell = (small_cell){others | bits_single(f), cell.earlier | visit->no_later[f], 0};
      next = others == 0 ? 0 : sum < latest ? sum : latest;
      latest = sum > latest ? sum : latest;
    }
  }
  cell.key = latest << 32 | next * SMALL_LIMIT | (uint64_t)index;
  return cell;
}

static inline void order_cells(const small_solver *solver, const small_block *problem,
                               small_visit *visit) {
  for (bit_set rest = problem->rows; rest != 0; rest &= rest - 1) {
    const int32_t r = bits_lowest(rest);
    visit->row[r] = cell_of(visit, solver->row_functions[r], r);
  }
  uint64_t keys[SMALL_LIMIT];
  small_cell cells[SMALL_LIMIT];
  for (int32_t j = 0; j < problem->count; j++) {
    cells[j] = cell_of(visit, problem->columns[j].functions, j);
    insert_key(keys, j, cells[j].key);
  }
  visit->count = problem->count;
  for (int32_t j = 0; j < problem->count; j++) {
    visit->column[j] = cells[keys[j] % SMALL_LIMIT];
    visit->given[j] = problem->columns[keys[j] % SMALL_LIMIT].rows;
  }
}

static inline uint64_t pivot_key(const small_visit *visit, bit_set rows) {
  uint64_t greatest = 0;
  for (; rows != 0; rows &= rows - 1) {
    const uint64_t key = visit->row[bits_lowest(rows)].key;
    greatest = key > greatest ? key : greatest;
  }
  return greatest;
}

/* Leaves the column of each apparent pair with its pivot alone, and that row in no other column. */
static inline void isolate_apparent_pairs(small_visit *visit) {
  bit_set before = 0;
  for (int32_t j = 0; j + 1 < visit->count; before |= visit->given[j++]) {
    const bit_set column = visit->given[j];
    const int32_t r = (int32_t)(pivot_key(visit, column) % SMALL_LIMIT);
    if ((column & ~before) >> r & 1) {
      bit_set unsure = 0;
      for (bit_set rest = column; rest != 0; rest &= rest - 1) {
        unsure |= visit->row[bits_lowest(rest)].functions & ~visit->row[r].earlier;
      }
      for (int32_t k = j + 1; k < visit->count; k++) {
        unsure |= visit->column[j].functions & ~visit->column[k].earlier &
                  (0 - (visit->given[k] >> r & 1));
      }
      for (int32_t k = j + 1; unsure == 0 && k < visit->count; k++) {
        visit->given[k] ^= column & (0 - (visit->given[k] >> r & 1));
      }
      visit->given[j] = unsure == 0 ? bits_single(r) : column;
    }
  }
}

static inline void reduce(small_visit *visit) {
  bit_set owned = 0;
  int32_t pivot_count = 0;
  for (int32_t j = 0; j < visit->count; j++) {
    bit_set column = visit->given[j];
    bit_set added = 0;
    while (column != 0) {
      const uint64_t key = pivot_key(visit, column);
      const uint64_t pivot = key % SMALL_LIMIT;
      if ((owned >> pivot & 1) == 0) {
        owned |= bits_single((int32_t)pivot);
        visit->owner[pivot] = (uint8_t)j;
        insert_key(visit->pivots, pivot_count++, key);
        break;
      }
      column ^= visit->reduced[visit->owner[pivot]];
      added |= bits_single(visit->owner[pivot]);
    }
    visit->reduced[j] = column;
    visit->added[j] = added;
  }
  visit->pivot_count = pivot_count;
}

/* The early cell has a function that is not surely no later than the late one. By the order, that
 * function is not surely after the late one's latest either, and so crosses it. */
static inline void add_conflict(small_visit *visit, small_cell early, small_cell late,
                                int32_t row) {
  const int32_t first = bits_lowest(early.functions & ~late.earlier);
  int32_t second = bits_lowest(late.functions);
  for (bit_set rest = late.functions & (late.functions - 1); rest != 0; rest &= rest - 1) {
    second =
        visit->rank_sum[bits_lowest(rest)] > visit->rank_sum[second] ? bits_lowest(rest) : second;
  }
  visit->conflicts[visit->conflict_count++] =
      (small_conflict){(uint8_t)first, (uint8_t)second, (uint8_t)row};
}

/* Replaces each reduced column by its column of B_W. A row's bound is what is surely no later than
 * it and all that kept entries chain from it. Each column notes one conflict at most. */
static inline void keep_row_entries(small_visit *visit, bit_set rows) {
  bit_set bound[SMALL_LIMIT];
  for (; rows != 0; rows &= rows - 1) {
    bound[bits_lowest(rows)] = visit->row[bits_lowest(rows)].earlier;
  }
  for (int32_t p = visit->pivot_count - 1; p >= 0; p--) {
    const int32_t r = (int32_t)(visit->pivots[p] % SMALL_LIMIT);
    bit_set *const column = &visit->reduced[visit->owner[r]];
    bit_set kept = bits_single(r);
    int32_t unsure = NONE;
    for (bit_set rest = *column ^ kept; rest != 0; rest &= rest - 1) {
      const int32_t i = bits_lowest(rest);
      if (!is_within(visit->row[i].functions, bound[r])) {
        kept |= bits_single(i);
        bound[i] &= bound[r];
        unsure = is_within(visit->row[i].functions, visit->row[r].earlier) ? unsure : i;
      }
    }
    if (unsure != NONE) {
      add_conflict(visit, visit->row[unsure], visit->row[r], r);
    }
    *column = kept;
  }
}

/* Whether column j is a sum of columns that surely come before it. */
static bool is_dependent(const small_visit *visit, int32_t j) {
  bit_set basis[SMALL_LIMIT]; /* by their lowest rows */
  bit_set owned = 0;
  for (int32_t k = 0;; k++) {
    if (!is_within(visit->column[k].functions, visit->column[j].earlier)) {
      continue;
    }
    bit_set column = visit->given[k];
    while ((column & (0 - column) & owned) != 0) {
      column ^= basis[bits_lowest(column)];
    }
    if (k == j) {
      return column == 0;
    }
    if (column != 0) {
      owned |= column & (0 - column);
      basis[bits_lowest(column)] = column;
    }
  }
}

/* Sets the columns of B_W P B_U in place of those that were added. A column's bound is its
 * functions and those of all that kept entries chain to it. */
static inline void keep_column_entries(small_visit *visit) {
  bit_set bound[SMALL_LIMIT];
  for (int32_t j = 0; j < visit->count; j++) {
    const small_cell cell = visit->column[j];
    bit_set column = visit->reduced[j];
    bit_set support = column;
    int32_t unsure = NONE;
    bound[j] = cell.functions;
    for (bit_set rest = visit->added[j]; rest != 0; rest &= rest - 1) {
      const int32_t k = bits_lowest(rest);
      if (!is_within(bound[k], cell.earlier)) {
        bound[j] |= bound[k];
        column ^= visit->reduced[k];
        support |= visit->reduced[k];
        unsure = is_within(visit->column[k].functions, cell.earlier) ? unsure : k;
      }
    }
    if (visit->reduced[j] == 0 && support != 0 && j > 1 && is_dependent(visit, j)) {
      column = support = 0;
    } else if (unsure != NONE) {
      add_conflict(visit, visit->column[unsure], cell, bits_lowest(support));
    }
    visit->added[j] = column;
    visit->support[j] = support;
  }
}

static inline function_pair choose_cut(const small_solver *solver, const small_visit *visit,
                                       small_region area, bit_set rows) {
  function_pair best = {NONE, NONE};
  double best_balance = -1;
  for (int32_t i = 0; i < visit->conflict_count; i++) {
    const small_conflict own = visit->conflicts[i];
    const function_pair cut = {own.first, own.second};
    if ((rows >> own.row & 1) == 0) {
      continue;
    }
    if (best.first == NONE) {
      best = cut;
      continue;
    }
    best_balance = best_balance < 0 ? small_region_balance(&solver->all, area, best) : best_balance;
    const double balance = small_region_balance(&solver->all, area, cut);
    best = balance > best_balance ? cut : best;
    best_balance = balance > best_balance ? balance : best_balance;
  }
  return best;
}

/* The blocks that a visit leaves, and their columns. */
typedef struct {
  small_block *blocks;
  small_column *next_column;
  int32_t count;
} small_blocks;

/* As add_pair() in simplify.c. */
static inline void add_pair(const small_solver *solver, const small_visit *visit, int32_t j,
                            small_blocks *rest) {
  const bit_set rows = visit->support[j];
  const small_cell row = visit->row[bits_lowest(rows)];
  const bit_set death = visit->column[j].functions & ~row.earlier;
  if (death == 0) {
    return;
  }
  if (is_single(death) && is_single(row.functions)) {
    const int32_t ends[2] = {solver->id[bits_lowest(row.functions)],
                             solver->id[bits_lowest(death)]};
    const bool reversed = solver->all.reversed;
    draft_add_piece(solver->all.self, solver->place->out, ends[reversed], ends[!reversed]);
    return;
  }
  const bit_set divided = is_single(death) ? row.functions : death;
  *rest->next_column = (small_column){death, rows};
  rest->blocks[rest->count++] =
      (small_block){1,
                    rest->next_column++,
                    rows,
                    death | solver->row_functions[bits_lowest(rows)],
                    {bits_lowest(divided), bits_lowest(divided & (divided - 1))}};
}

static inline void add_group(const small_solver *solver, const small_visit *visit,
                             small_region area, bit_set members, bit_set rows, small_blocks *rest) {
  small_block made = {0, rest->next_column, rows, 0, choose_cut(solver, visit, area, rows)};
  for (; members != 0; members &= members - 1) {
    const int32_t j = bits_lowest(members);
    rest->next_column[made.count++] = (small_column){visit->column[j].functions, visit->added[j]};
    made.functions |= visit->column[j].functions;
  }
  for (; rows != 0; rows &= rows - 1) {
    made.functions |= solver->row_functions[bits_lowest(rows)];
  }
  rest->next_column += made.count;
  rest->blocks[rest->count++] = made;
}

static inline void add_groups(const small_solver *solver, const small_visit *visit,
                              small_region area, small_blocks *rest) {
  bit_set left = 0;
  bit_set seen = 0;
  bit_set repeated = 0; /* the rows of more than one column */
  for (int32_t j = 0; j < visit->count; j++) {
    left |= (bit_set)(visit->support[j] != 0) << j;
    repeated |= seen & visit->support[j];
    seen |= visit->support[j];
  }
  while (left != 0) {
    const int32_t j = bits_lowest(left);
    bit_set members = bits_single(j);
    bit_set rows = visit->support[j];
    if (is_single(rows) && (rows & repeated) == 0) {
      add_pair(solver, visit, j, rest);
      left ^= members;
      continue;
    }
    for (bit_set before = 0; rows != before;) {
      before = rows;
      for (bit_set others = left & ~members; others != 0; others &= others - 1) {
        const bit_set support = visit->support[bits_lowest(others)];
        const bit_set joins = 0 - (bit_set)((support & rows) != 0);
        members |= others & (0 - others) & joins;
        rows |= support & joins;
      }
    }
    add_group(solver, visit, area, members, rows, rest);
    left ^= members;
  }
}

/* Writes the block's finished pieces, and returns what is left in the stack arena. */
static small_blocks simplify_small(const small_solver *solver, small_visit *visit,
                                   const small_block *problem, small_region area) {
  const size_t count = (size_t)problem->count;
  small_blocks rest = {0};
  rest.blocks =
      arena_take(&solver->all.self->stack, count, sizeof(small_block) + sizeof(small_column));
  rest.next_column = (small_column *)(rest.blocks + count);
  small_region_order(area, problem->functions, visit->no_later, visit->rank_sum);
  order_cells(solver, problem, visit);
  if (problem->count >= APPARENT_PAIRS_FROM) {
    isolate_apparent_pairs(visit);
  }
  reduce(visit);
  visit->conflict_count = 0;
  keep_row_entries(visit, problem->rows);
  keep_column_entries(visit);
  add_groups(solver, visit, area, &rest);
  return rest;
}

/* The commonest block is one bar that takes one end from either function of the cut. Unless it may
 * have no length on a side, it needs no new corner. Returns whether it was written. */
static inline bool write_one_bar(const small_solver *solver, const small_block *problem,
                                 small_region area) {
  const function_pair cut = problem->cut;
  const bit_set both = bits_single(cut.first) | bits_single(cut.second);
  const bit_set fixed = problem->functions & ~both;
  if (problem->count < 1 || problem->count > 2 || fixed == 0 || !is_single(fixed) ||
      !is_single(problem->rows)) {
    return false;
  }
  const bit_set deaths[2] = {problem->columns[0].functions,
                             problem->columns[problem->count - 1].functions};
  const bit_set birth = solver->row_functions[bits_lowest(problem->rows)];
  const bool of_death = birth == fixed && (deaths[0] | deaths[1]) == both &&
                        (problem->count == 1 || (deaths[0] & deaths[1]) == 0);
  if (!of_death && !(birth == both && deaths[0] == fixed && problem->count == 1)) {
    return false;
  }
  /* Of two columns the earlier is the death, and of a cell's two functions the later counts. */
  const int32_t chosen[2] = {problem->count == 2 ? cut.first : cut.second,
                             problem->count == 2 ? cut.second : cut.first};
  const int32_t other = bits_lowest(fixed);
  uint32_t seen = 0;
  for (int32_t i = 0; i < area.count; i++) {
    const uint8_t *const rank = area.vertex[i].corner->rank;
    const int32_t side = rank[cut.first] > rank[cut.second];
    seen |=
        (uint32_t)(of_death ? rank[other] < rank[chosen[side]] : rank[chosen[side]] < rank[other])
        << side;
  }
  if (seen != 3) {
    return false;
  }
  const bool reversed = solver->all.reversed;
  function_pair piece[2];
  for (int32_t side = 0; side < 2; side++) {
    const int32_t ends[2] = {solver->id[other], solver->id[chosen[side ^ reversed]]};
    piece[side] = (function_pair){ends[of_death == reversed], ends[of_death != reversed]};
  }
  draft_add_fork(solver->all.self, solver->place->out,
                 (function_pair){solver->id[cut.first], solver->id[cut.second]}, piece);
  return true;
}

static void solve_small(const small_solver *solver, small_visit *visit, const small_block *problem,
                        small_region area, int32_t depth);

static inline void solve_on(const small_solver *solver, small_visit *visit,
                            const small_block *problem, small_region area, int32_t depth) {
  const small_blocks rest = simplify_small(solver, visit, problem, area);
  for (int32_t i = 0; i < rest.count; i++) {
    solve_small(solver, visit, &rest.blocks[i], area, depth + 1);
  }
}

static void solve_small(const small_solver *solver, small_visit *visit, const small_block *problem,
                        small_region area, int32_t depth) {
  worker *const self = solver->all.self;
  if (depth >= DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  worker_spend(self, 200 * (int64_t)problem->count);
  const arena_mark mark = arena_save(&self->stack);
  const function_pair cut = problem->cut;
  if (cut.first == NONE) {
    solve_on(solver, visit, problem, area, depth);
  } else if (!write_one_bar(solver, problem, area)) {
    small_region side[2];
    small_region_cut(&solver->all, area, problem->functions, cut, side);
    draft_height start[2];
    for (int32_t i = 0; i < 2; i++) {
      start[i] = draft_now(solver->place->out);
      solve_on(solver, visit, problem, side[i ^ solver->all.reversed], depth);
    }
    draft_join(self, solver->place->out,
               (function_pair){solver->id[cut.first], solver->id[cut.second]}, start,
               solver->place->common->first_equal);
  }
  arena_restore(&self->stack, mark);
}

static bit_set set_of(span list) {
  bit_set set = 0;
  for (int32_t i = 0; i < list.count; i++) {
    set |= bits_single(list.item[i]);
  }
  return set;
}

void solve_small_block(worker *self, const block_context *place, const independent_block *part) {
  const block *const given = &part->problem;
  const region *const area = place->area;
  small_solver solver;
  solver.place = place;
  solver.all.self = self;
  solver.all.width = area->width;
  solver.all.count = given->ranks.count;
  solver.all.reversed = place->common->reversed;
  memcpy(solver.all.line, area->line, sizeof(area->line));
  for (int32_t f = 0; f < given->ranks.count; f++) {
    solver.id[f] = ranking_id(&given->ranks, f);
    solver.all.values[f] = function_values(place->common->table, solver.id[f]);
  }
  small_column columns[SMALL_LIMIT];
  small_block problem = {given->boundary.column_count, columns, 0, 0, part->cut};
  for (int32_t r = 0; r < given->boundary.row_count; r++) {
    problem.functions |= solver.row_functions[r] = set_of(given->rows[r]);
    problem.rows |= bits_single(r);
  }
  for (int32_t j = 0; j < problem.count; j++) {
    columns[j] = (small_column){set_of(given->columns[j]), set_of(given->boundary.columns[j])};
    problem.functions |= columns[j].functions;
  }
  small_visit visit;
  solve_small(&solver, &visit, &problem, small_region_create(&solver.all, area, &given->ranks),
              place->depth);
}
