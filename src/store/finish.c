#include "store/finish.h"

/* Numbers the functions that the tree uses, in the order in which a walk meets them. */
typedef struct {
  const function_table *table; /* NULL if the draft has NONE for each infinite function */
  int32_t *number, *used;
  int32_t count;
} function_numbering;

static int32_t number_function(function_numbering *numbering, int32_t function_id) {
  if (function_id == NONE) {
    return NONE;
  }
  if (numbering->number[function_id] == NONE &&
      (numbering->table == NULL || !function_is_infinite(numbering->table, function_id))) {
    numbering->used[numbering->count] = function_id;
    numbering->number[function_id] = numbering->count++;
  }
  return numbering->number[function_id];
}

static int32_t *number_pair(function_numbering *numbering, function_pair pair, int32_t *out) {
  out[0] = number_function(numbering, pair.first);
  out[1] = number_function(numbering, pair.second);
  return out + 2;
}

/* Lays nodes out breadth first, so that a query reads forwards. `index` has room for the nodes,
 * then the pieces, then the cuts. */
static void lay_out(worker *self, const draft *work, draft_node root, function_numbering *numbering,
                    int32_t *index) {
  const draft_cut *const cuts = work->cuts.data;
  const size_t nodes = 2 * (size_t)work->cuts.count + 1;
  int32_t *const queue = arena_indices(&self->scratch, (size_t)work->cuts.count);
  int32_t *piece = index + 2 * (nodes + 1);
  int32_t *cut = piece + 2 * (size_t)work->pieces.count;
  index[0] = index[1] = 0;
  for (size_t head = 0, tail = 0; head <= 2 * tail; head++, index += 2) {
    const draft_node node = head == 0 ? root : cuts[queue[(head - 1) / 2]].side[(head - 1) % 2];
    for (int32_t i = 0; i < node.size.pieces; i++) {
      piece = number_pair(numbering, ((function_pair *)work->pieces.data)[node.start.pieces + i],
                          piece);
    }
    for (int32_t i = node.start.cuts; i < node.start.cuts + node.size.cuts; i++) {
      cut = number_pair(numbering, cuts[i].plane, cut);
      queue[tail++] = i;
    }
    index[2] = index[0] + node.size.pieces;
    index[3] = index[1] + node.size.cuts;
    worker_spend(self, 40);
  }
}

/* A tree whose values are yet to be set, and whose cells are still the draft's functions. */
typedef struct {
  tree stored;
  double *values;
  int32_t *cells;
} tree_layout;

static void *take(worker *self, arena *pool, size_t count, size_t size) {
  return pool == NULL ? heap_resize(self, NULL, count, size) : arena_take(pool, count, size);
}

static tree_layout lay_out_tree(worker *self, draft *work, const function_table *table,
                                int32_t function_count, int32_t width, arena *pool) {
  const draft_node root = draft_close(self, work);
  tree stored = {.piece_count = work->pieces.count, .cut_count = work->cuts.count};
  if (stored.cut_count >= CUT_LIMIT) {
    worker_fail(self, STATUS_TOO_MANY, 4.0 * stored.cut_count);
  }
  const arena_mark mark = arena_save(&self->scratch);
  function_numbering numbering = {.table = table,
                                  .number = arena_nones(&self->scratch, (size_t)function_count)};
  const size_t pair_size = 2 * ((size_t)stored.piece_count + (size_t)stored.cut_count);
  numbering.used = arena_indices(
      &self->scratch, pair_size < (size_t)function_count ? pair_size : (size_t)function_count);
  const size_t node_size = 2 * ((size_t)tree_node_count(&stored) + 1);
  int32_t *const index = take(self, pool, node_size + pair_size, sizeof(int32_t));
  lay_out(self, work, root, &numbering, index);
  work->pieces.count = work->cuts.count = 0;
  if (pool == NULL) {
    draft_free(self, work);
  }
  stored.nodes = index;
  stored.pieces = stored.nodes + node_size;
  stored.cuts = stored.pieces + 2 * (size_t)stored.piece_count;

  const size_t count = (size_t)numbering.count;
  const size_t reals = (size_t)width + (table != NULL && table->wide_cell != NULL);
  double *const values = take(self, pool, count, reals * sizeof(double) + sizeof(int32_t));
  int32_t *const cells = (int32_t *)(values + count * reals);
  stored.function_count = numbering.count;
  stored.values = values;
  stored.cells = memcpy(cells, numbering.used, count * sizeof(int32_t));
  arena_restore(&self->scratch, mark);
  return (tree_layout){stored, values, cells};
}

tree draft_finish(worker *self, draft *work, const function_table *table, arena *pool) {
  tree_layout made = lay_out_tree(self, work, table, table->count, table->width, pool);
  const size_t width = (size_t)table->width;
  const size_t count = (size_t)made.stored.function_count;
  double *const wide_cells = made.values + count * width;
  for (size_t g = 0; g < count; g++) {
    memcpy(made.values + g * width, function_values(table, made.cells[g]), width * sizeof(double));
    if (table->wide_cell != NULL) {
      wide_cells[g] = table->wide_cell[made.cells[g]];
    } else {
      made.cells[g] = function_cell(table, made.cells[g]);
    }
  }
  made.stored.wide_cells = table->wide_cell != NULL ? wide_cells : NULL;
  return made.stored;
}

tree draft_finish_renamed(worker *self, draft *work, const filtration *input, int32_t simplex) {
  const tree_layout made = lay_out_tree(self, work, NULL, input->size, input->base.width, NULL);
  filtration_read(self, input, simplex, made.cells, made.stored.function_count, made.values);
  return made.stored;
}
