/* Separation by a change of bases.
 *
 * Reduce the matrix in the block's order: D = W P U, where P is the pairing, U records the column
 * additions, and column r of W is the reduced column with pivot r. W and U are unit upper
 * triangular. If all their entries joined cells in a sure order, P would be the answer on the whole
 * region. Call the entries that must stay *bonds*, and let B_U and B_W be the identity plus the
 * bonds. Then D = W' (B_W P B_U) U', with U' = B_U^-1 U and W' = W B_W^-1.
 *
 * Column j of U' is e_j plus column k of B_U^-1 for each entry (k, j) that is no bond, and that
 * column holds only k and the columns that bonds chain to k. So (k, j) need not be a bond if all of
 * those are surely no later than j. Likewise an entry (i, r) of W need not be one if i is surely no
 * later than r and all rows that bonds chain from r. One pass forwards over the columns and one
 * backwards over the rows thus settle the bonds, W' and U' respect the filtration everywhere, and
 * the block may be replaced by B_W P B_U, whose groups are held together by bonds alone.
 *
 * W' must also leave a shared row alone, and does if all entries of its column of W are bonds, and
 * likewise of each row that those chain to.
 *
 * A row or column that is left with no entry is dropped with the rest. */
#include "reduction/block.h"

#include "support/union_find.h"

/* A reduction may at first flip so many entries for each of the matrix, and so many more. A search
 * along bonds may take so many steps. */
enum { FLIPS_PER_ENTRY = 8, FREE_FLIPS = 1 << 18, SEARCH_STEPS = 24 };
/* A second reduction is tried only with at least so many times the budget of the first. */
enum { LEAST_PATIENCE = 8 };

typedef struct {
  int32_t cell, next;
} tie;

/* Bonds among the rows, or among the columns. Each cell has ties to the cells that it draws in,
 * and a bound on the ranks of all that it reaches: the greatest for columns, the least for rows. */
typedef struct {
  worker *self;
  const ranking *ranks;
  const span *cells;
  bool of_rows;
  int32_t *first;
  int32_t **bound;
  buffer ties;
  int32_t steps;
} bonds;

static bonds no_bonds(worker *self, const block *problem, bool of_rows) {
  const matrix *const boundary = &problem->boundary;
  const size_t count = (size_t)(of_rows ? boundary->row_count : boundary->column_count);
  bonds none = {
      self, &problem->ranks, of_rows ? problem->rows : problem->columns, of_rows, NULL, NULL, {0},
      0};
  none.first = arena_nones(&self->scratch, count);
  none.bound = arena_take(&self->scratch, count, sizeof(int32_t *));
  return none;
}

static void widen(const bonds *net, int32_t *bound, const int32_t *rank) {
  for (int32_t i = 0; i < net->ranks->stride; i++) {
    bound[i] = (rank[i] < bound[i]) == net->of_rows ? rank[i] : bound[i];
  }
}

static void bond(bonds *net, int32_t from, int32_t to) {
  arena *const pool = &net->self->scratch;
  const span cell = net->cells[to];
  if (net->first[from] == NONE) {
    net->bound[from] = arena_copy(pool, ranking_of(net->ranks, cell.item[0]),
                                  (size_t)net->ranks->stride, sizeof(int32_t));
  }
  /* Any one generator bounds a cell from below, but it takes all to bound it from above. */
  for (int32_t i = 0; i < (net->of_rows ? 1 : cell.count); i++) {
    widen(net, net->bound[from], ranking_of(net->ranks, cell.item[i]));
  }
  if (net->first[to] != NONE) {
    widen(net, net->bound[from], net->bound[to]);
  }
  *(tie *)buffer_add_in(pool, &net->ties, 1, sizeof(tie)) = (tie){to, net->first[from]};
  net->first[from] = net->ties.count - 1;
}

static bool is_sure(const bonds *net, int32_t reached, span other) {
  return net->of_rows ? cell_no_later(net->ranks, other, net->cells[reached])
                      : cell_no_later(net->ranks, net->cells[reached], other);
}

static bool is_clear_of_bound(const bonds *net, const int32_t *bound, span other) {
  if (!net->of_rows) {
    return generator_no_later(net->ranks, bound, other);
  }
  for (int32_t i = 0; i < other.count; i++) {
    if (!ranks_no_later(ranking_of(net->ranks, other.item[i]), bound, net->ranks->stride)) {
      return false;
    }
  }
  return true;
}

/* Whether all that bonds reach from a cell is in a sure order with the other cell. */
static bool is_chain_sure(bonds *net, int32_t from, span other) {
  if (net->first[from] == NONE || is_clear_of_bound(net, net->bound[from], other)) {
    return true;
  }
  const tie *const ties = net->ties.data;
  for (int32_t i = net->first[from]; ties != NULL && i != NONE; i = ties[i].next) {
    if (--net->steps < 0 || !is_sure(net, ties[i].cell, other) ||
        !is_chain_sure(net, ties[i].cell, other)) {
      return false;
    }
  }
  return true;
}

static void add_conflict(worker *self, grouping *groups, int32_t early, int32_t late) {
  *(conflict *)buffer_add_in(&self->scratch, &groups->conflicts, 1, sizeof(conflict)) =
      (conflict){early, late};
}

/* Settles one entry: of U if the bonds are of columns, and then `reached` is the earlier cell; of W
 * if they are of rows, and then it is the later. Returns whether the entry is a bond. */
static bool settle(bonds *net, grouping *groups, int32_t offset, int32_t reached, int32_t other) {
  const span cell = net->cells[other];
  net->steps = SEARCH_STEPS;
  if (!is_sure(net, reached, cell)) {
    add_conflict(net->self, groups, net->of_rows ? other : offset + reached,
                 net->of_rows ? reached : offset + other);
  } else if (is_chain_sure(net, reached, cell)) {
    return false;
  }
  bond(net, other, reached);
  partition_join(groups->group, offset + other, offset + reached);
  return true;
}

static span settle_column(bonds *net, grouping *groups, span column) {
  int32_t *const kept = arena_indices(&net->self->scratch, (size_t)column.count);
  int32_t count = 0;
  kept[count++] = column.item[0];
  for (int32_t i = 1; i < column.count; i++) {
    if (settle(net, groups, 0, column.item[0], column.item[i])) {
      kept[count++] = column.item[i];
    }
  }
  return (span){kept, count, 0};
}

/* Replaces each reduced column by its column of B_W. */
static void bond_rows(worker *self, const block *problem, const reduction *found,
                      grouping *groups) {
  bonds net = no_bonds(self, problem, true);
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
        partition_join(groups->group, column->item[i], r);
      }
    } else {
      *column = settle_column(&net, groups, *column);
    }
    partition_join(groups->group, r, problem->boundary.row_count + found->owner[r]);
  }
}

/* Replaces the matrix by B_W P B_U. */
static void bond_columns(worker *self, const block *problem, const reduction *found,
                         grouping *groups) {
  const matrix *const boundary = &problem->boundary;
  bonds net = no_bonds(self, problem, false);
  accumulator sum = accumulator_create(&self->scratch, boundary->row_count);
  span *const entries = boundary->columns;
  for (int32_t j = 0; j < boundary->column_count; j++) {
    for (int32_t i = 0; i < found->added[j].count; i++) {
      const int32_t k = found->added[j].item[i];
      if (settle(&net, groups, boundary->row_count, k, j)) {
        accumulator_add(&sum, found->reduced[k]);
      }
    }
    entries[j] = found->reduced[j];
    if (net.first[j] != NONE) {
      accumulator_add(&sum, entries[j]);
      entries[j] = accumulator_take(&self->scratch, &sum);
    }
    worker_spend(self, 10 + 20 * (int64_t)found->added[j].count);
  }
}

static grouping no_groups(worker *self, const matrix *boundary) {
  const size_t cells = (size_t)boundary->row_count + (size_t)boundary->column_count;
  return (grouping){.group = partition_create(&self->scratch, worker_narrow(self, cells))};
}

/* The connected components of the matrix as it stands. The conflicts are those that block a
 * cancellation. */
static grouping find_components(worker *self, const block *problem) {
  const matrix *const boundary = &problem->boundary;
  grouping groups = no_groups(self, boundary);
  int32_t *const first = arena_nones(&self->scratch, (size_t)boundary->row_count);
  for (int32_t j = 0; j < boundary->column_count; j++) {
    const span column = boundary->columns[j];
    for (int32_t i = 0; i < column.count; i++) {
      const int32_t r = column.item[i];
      partition_join(groups.group, r, boundary->row_count + j);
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

/* Where conflicts abound, a long reduction makes little but bonds, and a cut is the better step.
 * The fewer there are, the less a cut can change, so the budget grows; with none it has no end. */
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
    const double patience = conflicts == 0 ? INFINITY : entries / conflicts;
    if (patience < LEAST_PATIENCE ||
        !matrix_reduce(self, &problem->boundary, patience * budget, &found)) {
      return components;
    }
  }
  grouping groups = no_groups(self, &problem->boundary);
  bond_rows(self, problem, &found, &groups);
  bond_columns(self, problem, &found, &groups);
  return groups;
}
