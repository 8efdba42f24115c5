/* Separating a block into independent ones by a change of bases.
 *
 * Reduce the matrix in the block's order: D = W P U, where P is the pairing, U records the column
 * additions, and column r of W is the reduced column with pivot r. W and U are unit upper
 * triangular. If all their entries joined cells in a sure order, P would be the answer on the whole
 * region. Some entries do not, and must be kept. Let B_U and B_W be the identity plus the kept
 * entries. Then D = W' (B_W P B_U) U', with U' = B_U^-1 U and W' = W B_W^-1.
 *
 * Column j of U' is e_j plus column k of B_U^-1 for each entry (k, j) that is not kept, and that
 * column holds only k and the columns that kept entries chain to k. So (k, j) need not be kept if
 * all of those are surely no later than j. Likewise an entry (i, r) of W need not be kept if i is
 * surely no later than r and all rows that kept entries chain from r. One pass forwards over the
 * columns and one backwards over the rows thus decide all entries. W' and U' then respect the
 * filtration everywhere, and the block may be replaced by B_W P B_U. Its connected components,
 * found by union-find, are the independent blocks.
 *
 * W' must also leave a shared row alone, and does if all entries of its column of W are kept, and
 * likewise of each row that those chain to. */
#include "reduction/block.h"

#include "support/union_find.h"

/* A reduction may at first flip so many entries for each of the matrix, and so many more. A search
 * along kept entries may take so many steps. */
enum { FLIPS_PER_ENTRY = 8, FREE_FLIPS = 1 << 18, SEARCH_STEPS = 24 };
/* A second reduction is tried only with at least so many times the budget of the first. */
enum { LEAST_BUDGET_FACTOR = 8 };

typedef struct {
  int32_t cell, next;
} kept_entry;

/* The kept entries of W, or of U. Each cell has a list of the cells that its entries lead to,
 * and a bound on the ranks of all that it reaches: the greatest for columns, the least for rows. */
typedef struct {
  worker *self;
  const ranking *ranks;
  const span *cells;
  bool of_rows;
  int32_t *first;
  int32_t **bound;
  buffer entry_list;
  int32_t steps;
} kept_entries;

static kept_entries no_kept_entries(worker *self, const block *problem, bool of_rows) {
  const matrix *const boundary = &problem->boundary;
  const size_t count = (size_t)(of_rows ? boundary->row_count : boundary->column_count);
  kept_entries none = {
      self, &problem->ranks, of_rows ? problem->rows : problem->columns, of_rows, NULL, NULL, {0},
      0};
  none.first = arena_nones(&self->scratch, count);
  none.bound = arena_take(&self->scratch, count, sizeof(int32_t *));
  return none;
}

static void widen(const kept_entries *graph, int32_t *bound, const int32_t *rank) {
  for (int32_t i = 0; i < graph->ranks->stride; i++) {
    bound[i] = (rank[i] < bound[i]) == graph->of_rows ? rank[i] : bound[i];
  }
}

static void keep_entry(kept_entries *graph, int32_t from, int32_t to) {
  arena *const pool = &graph->self->scratch;
  const span cell = graph->cells[to];
  if (graph->first[from] == NONE) {
    graph->bound[from] = arena_copy(pool, ranking_of(graph->ranks, cell.item[0]),
                                    (size_t)graph->ranks->stride, sizeof(int32_t));
  }
  /* Any one function bounds a cell from below, but it takes all to bound it from above. */
  for (int32_t i = 0; i < (graph->of_rows ? 1 : cell.count); i++) {
    widen(graph, graph->bound[from], ranking_of(graph->ranks, cell.item[i]));
  }
  if (graph->first[to] != NONE) {
    widen(graph, graph->bound[from], graph->bound[to]);
  }
  *(kept_entry *)buffer_add_in(pool, &graph->entry_list, 1, sizeof(kept_entry)) =
      (kept_entry){to, graph->first[from]};
  graph->first[from] = graph->entry_list.count - 1;
}

static bool is_sure(const kept_entries *graph, int32_t reached, span other) {
  return graph->of_rows ? cell_no_later(graph->ranks, other, graph->cells[reached])
                        : cell_no_later(graph->ranks, graph->cells[reached], other);
}

static bool is_clear_of_bound(const kept_entries *graph, const int32_t *bound, span other) {
  if (!graph->of_rows) {
    return function_no_later(graph->ranks, bound, other);
  }
  for (int32_t i = 0; i < other.count; i++) {
    if (!ranks_no_later(ranking_of(graph->ranks, other.item[i]), bound, graph->ranks->stride)) {
      return false;
    }
  }
  return true;
}

/* Whether all that kept entries reach from a cell is in a sure order with the other cell. */
static bool is_chain_sure(kept_entries *graph, int32_t from, span other) {
  if (graph->first[from] == NONE || is_clear_of_bound(graph, graph->bound[from], other)) {
    return true;
  }
  const kept_entry *const entry_list = graph->entry_list.data;
  for (int32_t i = graph->first[from]; entry_list != NULL && i != NONE; i = entry_list[i].next) {
    if (--graph->steps < 0 || !is_sure(graph, entry_list[i].cell, other) ||
        !is_chain_sure(graph, entry_list[i].cell, other)) {
      return false;
    }
  }
  return true;
}

static void add_conflict(worker *self, grouping *groups, int32_t early, int32_t late) {
  *(conflict *)buffer_add_in(&self->scratch, &groups->conflicts, 1, sizeof(conflict)) =
      (conflict){early, late};
}

/* Decides one entry: of U if the graph is of columns, and then `reached` is the earlier cell; of W
 * if it is of rows, and then it is the later. Returns whether the entry is kept. */
static bool decide_entry(kept_entries *graph, grouping *groups, int32_t offset, int32_t reached,
                         int32_t other) {
  const span cell = graph->cells[other];
  graph->steps = SEARCH_STEPS;
  if (!is_sure(graph, reached, cell)) {
    add_conflict(graph->self, groups, graph->of_rows ? other : offset + reached,
                 graph->of_rows ? reached : offset + other);
  } else if (is_chain_sure(graph, reached, cell)) {
    return false;
  }
  keep_entry(graph, other, reached);
  union_find_join(groups->group, offset + other, offset + reached);
  return true;
}

static span decide_column(kept_entries *graph, grouping *groups, span column) {
  int32_t *const kept = arena_indices(&graph->self->scratch, (size_t)column.count);
  int32_t count = 0;
  kept[count++] = column.item[0];
  for (int32_t i = 1; i < column.count; i++) {
    if (decide_entry(graph, groups, 0, column.item[0], column.item[i])) {
      kept[count++] = column.item[i];
    }
  }
  return (span){kept, count, 0};
}

/* Replaces each reduced column by its column of B_W. */
static void keep_row_entries(worker *self, const block *problem, const reduction *found,
                             grouping *groups) {
  kept_entries graph = no_kept_entries(self, problem, true);
  bool *const held = arena_zeros(&self->scratch, (size_t)problem->boundary.row_count, sizeof(bool));
  for (int32_t r = problem->boundary.row_count - 1; r >= 0; r--) {
    if (found->owner[r] == NONE) {
      continue;
    }
    span *const column = &found->reduced[found->owner[r]];
    worker_spend(self, 20 * (int64_t)column->count);
    if (held[r] || row_is_shared(problem->rows[r])) {
      for (int32_t i = 1; i < column->count; i++) {
        held[column->item[i]] = true;
        union_find_join(groups->group, column->item[i], r);
      }
    } else {
      *column = decide_column(&graph, groups, *column);
    }
    union_find_join(groups->group, r, problem->boundary.row_count + found->owner[r]);
  }
}

/* Replaces the matrix by B_W P B_U. */
static void keep_column_entries(worker *self, const block *problem, const reduction *found,
                                grouping *groups) {
  const matrix *const boundary = &problem->boundary;
  kept_entries graph = no_kept_entries(self, problem, false);
  accumulator sum = accumulator_create(&self->scratch, boundary->row_count);
  span *const entries = boundary->columns;
  for (int32_t j = 0; j < boundary->column_count; j++) {
    for (int32_t i = 0; i < found->added[j].count; i++) {
      const int32_t k = found->added[j].item[i];
      if (decide_entry(&graph, groups, boundary->row_count, k, j)) {
        accumulator_add(&sum, found->reduced[k]);
      }
    }
    entries[j] = found->reduced[j];
    if (graph.first[j] != NONE) {
      accumulator_add(&sum, entries[j]);
      entries[j] = accumulator_take(&self->scratch, &sum);
    }
    worker_spend(self, 10 + 20 * (int64_t)found->added[j].count);
  }
}

static grouping no_groups(worker *self, const matrix *boundary) {
  const size_t cells = (size_t)boundary->row_count + (size_t)boundary->column_count;
  return (grouping){.group = union_find_create(&self->scratch, worker_narrow(self, cells))};
}

/* The connected components of the matrix as it stands. The conflicts are those that keep a pair
 * from being apparent. */
static grouping find_components(worker *self, const block *problem) {
  const matrix *const boundary = &problem->boundary;
  grouping groups = no_groups(self, boundary);
  int32_t *const first = arena_nones(&self->scratch, (size_t)boundary->row_count);
  for (int32_t j = 0; j < boundary->column_count; j++) {
    const span column = boundary->columns[j];
    for (int32_t i = 0; i < column.count; i++) {
      const int32_t r = column.item[i];
      union_find_join(groups.group, r, boundary->row_count + j);
      if (!cell_no_later(&problem->ranks, problem->rows[r], problem->rows[column.item[0]])) {
        add_conflict(self, &groups, r, column.item[0]);
      }
      if (first[r] == NONE) {
        first[r] = j;
      } else if (!cell_no_later(&problem->ranks, problem->columns[first[r]], problem->columns[j])) {
        add_conflict(self, &groups, boundary->row_count + first[r], boundary->row_count + j);
      }
    }
    worker_spend(self, 20 * (int64_t)column.count);
  }
  return groups;
}

/* Where conflicts abound, a long reduction keeps nearly all its entries, and a cut is the better
 * step. The fewer there are, the less a cut can change, so the budget grows; with none it has no
 * end. */
grouping block_separate(worker *self, block *problem) {
  double entries = 0;
  for (int32_t j = 0; j < problem->boundary.column_count; j++) {
    entries += problem->boundary.columns[j].count;
  }
  const double budget = FLIPS_PER_ENTRY * entries + FREE_FLIPS;
  reduction found;
  if (!matrix_reduce(self, &problem->boundary, budget, &found)) {
    const grouping components = find_components(self, problem);
    const int32_t conflicts = components.conflicts.count;
    const double budget_factor = conflicts == 0 ? INFINITY : entries / conflicts;
    if (budget_factor < LEAST_BUDGET_FACTOR ||
        !matrix_reduce(self, &problem->boundary, budget_factor * budget, &found)) {
      return components;
    }
  }
  grouping groups = no_groups(self, &problem->boundary);
  keep_row_entries(self, problem, &found, &groups);
  keep_column_entries(self, problem, &found, &groups);
  return groups;
}
