/* A block is a persistence problem on one region: a matrix over Z/2 whose rows and columns are
 * cells with values. Its diagram at a point is the pairing of the matrix sorted by the values
 * there; unpaired rows and columns mean nothing.
 *
 * Cell a is *surely no later* than cell b if each function of a is, on the whole region, no
 * greater than one function of b. Adding a column to one that it is surely no later than, or a row
 * to one that is surely no later than it, changes no diagram on the region. The steps below shrink
 * a block by such additions alone. They work in the scratch arena. The two sides of a cut share
 * their block, so block_order() makes new lists of spans; later steps change those in place, but
 * never the items of a span. */
#ifndef PDBUNDLE_BLOCK_H
#define PDBUNDLE_BLOCK_H

#include "complex/ranking.h"
#include "reduction/column.h"
#include "support/buffer.h"

typedef struct {
  matrix boundary;
  span *rows, *columns; /* the functions of each cell */
  ranking ranks;
} block;

/* A row with a name is *shared*: it has more entries, in columns that are not in the block. No step
 * adds it to another row or cancels it, so those columns stay as they are. */
static inline bool row_is_shared(span row) {
  return row.name != NONE;
}

typedef struct {
  span early, late;
} cell_pair;

static inline bool function_no_later(const ranking *ranks, const int32_t *rank, span cell) {
  for (int32_t j = 0; j < cell.count; j++) {
    if (ranks_no_later(rank, ranking_of(ranks, cell.item[j]), ranks->stride)) {
      return true;
    }
  }
  return false;
}

/* A function of a that keeps it from being surely no later than b, or NONE. */
static inline int32_t cell_obstacle(const ranking *ranks, span a, span b) {
  for (int32_t i = 0; i < a.count; i++) {
    if (!function_no_later(ranks, ranking_of(ranks, a.item[i]), b)) {
      return a.item[i];
    }
  }
  return NONE;
}

static inline bool cell_no_later(const ranking *ranks, span a, span b) {
  return cell_obstacle(ranks, a, b) == NONE;
}

/* Prunes from each cell the functions that another dominates, puts its latest function first,
 * and sorts rows and columns as the middle of the region would. All other steps need this order.
 * The entries of the given block may come in any order, and NONE among them is passed over. */
void block_order(worker *self, block *problem);

/* Removes the apparent pairs, and adds to `pairs`, as cell_pair, those
 * that may have persistence. If `paired` is not NULL, it is set at the names of their columns.
 */
void block_remove_apparent_pairs(worker *self, block *problem, buffer *pairs, bool *paired);

/* Removes columns that are sums of columns which surely come before them. */
void block_drop_dependent_columns(worker *self, block *problem);

/* Two cells of a group, early before late in the block's order but not surely, that keep it whole.
 * They are numbered as in a grouping. */
typedef struct {
  int32_t early, late;
} conflict;

/* Independent groups of a block's cells. Column j is cell row_count + j. */
typedef struct {
  int32_t *group; /* a partition */
  buffer conflicts;
} grouping;

static inline span block_cell(const block *problem, int32_t cell) {
  const int32_t rows = problem->boundary.row_count;
  return cell < rows ? problem->rows[cell] : problem->columns[cell - rows];
}

/* Changes bases so that the matrix falls into as many groups as it can find. If that would take too
 * long it changes nothing, and the groups are those of the matrix as it stands. */
grouping block_separate(worker *self, block *problem);

#endif
