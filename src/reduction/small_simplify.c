#include "reduction/small_simplify.h"

enum { APPARENT_PAIRS_FROM = 3 };

static inline bool is_within(bit_set part, bit_set whole) {
  return (part & ~whole) == 0;
}

static inline void insert_key(uint64_t *keys, int32_t count, uint64_t key) {
  for (; count > 0 && keys[count - 1] > key; count--) {
    keys[count] = keys[count - 1];
  }
  keys[count] = key;
}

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
  bit_set *const bound = visit->row_bound;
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

small_blocks simplify_small(const small_solver *solver, small_visit *visit,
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
