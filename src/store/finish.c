#include "store/finish.h"

/* Numbers the generators that the tree uses, in the order in which a walk meets them. */
typedef struct {
  const generators *table; /* NULL if the draft has NONE for each infinite generator */
  int32_t *number, *used;
  int32_t count;
} census;

static int32_t enrol(census *roll, int32_t generator) {
  if (generator == NONE) {
    return NONE;
  }
  if (roll->number[generator] == NONE &&
      (roll->table == NULL || !generator_is_infinite(roll->table, generator))) {
    roll->used[roll->count] = generator;
    roll->number[generator] = roll->count++;
  }
  return roll->number[generator];
}

static int32_t *enrol_pair(census *roll, generator_pair pair, int32_t *out) {
  out[0] = enrol(roll, pair.first);
  out[1] = enrol(roll, pair.second);
  return out + 2;
}

/* Lays nodes out breadth first, so that a query reads forwards. `index` has room for the nodes,
 * then the pieces, then the cuts. */
static void lay_out(worker *self, const draft *work, draft_node root, census *roll,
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
      piece = enrol_pair(roll, ((generator_pair *)work->pieces.data)[node.start.pieces + i], piece);
    }
    for (int32_t i = node.start.cuts; i < node.start.cuts + node.size.cuts; i++) {
      cut = enrol_pair(roll, cuts[i].plane, cut);
      queue[tail++] = i;
    }
    index[2] = index[0] + node.size.pieces;
    index[3] = index[1] + node.size.cuts;
    worker_spend(self, 40);
  }
}

/* A tree whose values are yet to be set, and whose cells are still the draft's generators. */
typedef struct {
  tree stored;
  double *values;
  int32_t *cells;
} frame;

static void *take(worker *self, arena *pool, size_t count, size_t size) {
  return pool == NULL ? heap_resize(self, NULL, count, size) : arena_take(pool, count, size);
}

static frame frame_tree(worker *self, draft *work, const generators *table, int32_t generator_count,
                        int32_t width, arena *pool) {
  const draft_node root = draft_close(self, work);
  tree stored = {.piece_count = work->pieces.count, .cut_count = work->cuts.count};
  if (stored.cut_count >= CUT_LIMIT) {
    worker_fail(self, STATUS_TOO_MANY, 4.0 * stored.cut_count);
  }
  const arena_mark mark = arena_save(&self->scratch);
  census roll = {.table = table, .number = arena_nones(&self->scratch, (size_t)generator_count)};
  const size_t pair_size = 2 * ((size_t)stored.piece_count + (size_t)stored.cut_count);
  roll.used = arena_indices(
      &self->scratch, pair_size < (size_t)generator_count ? pair_size : (size_t)generator_count);
  const size_t node_size = 2 * ((size_t)tree_node_count(&stored) + 1);
  int32_t *const index = take(self, pool, node_size + pair_size, sizeof(int32_t));
  lay_out(self, work, root, &roll, index);
  work->pieces.count = work->cuts.count = 0;
  if (pool == NULL) {
    draft_free(self, work);
  }
  stored.nodes = index;
  stored.pieces = stored.nodes + node_size;
  stored.cuts = stored.pieces + 2 * (size_t)stored.piece_count;

  const size_t count = (size_t)roll.count;
  double *const values = take(self, pool, count, (size_t)width * sizeof(double) + sizeof(int32_t));
  int32_t *const cells = (int32_t *)(values + count * (size_t)width);
  stored.generator_count = roll.count;
  stored.values = values;
  stored.cells = memcpy(cells, roll.used, count * sizeof(int32_t));
  arena_restore(&self->scratch, mark);
  return (frame){stored, values, cells};
}

tree draft_finish(worker *self, draft *work, const generators *table, arena *pool) {
  const frame made = frame_tree(self, work, table, table->count, table->width, pool);
  const size_t width = (size_t)table->width;
  for (size_t g = 0; g < (size_t)made.stored.generator_count; g++) {
    memcpy(made.values + g * width, generator_values(table, made.cells[g]), width * sizeof(double));
    made.cells[g] = generator_cell(table, made.cells[g]);
  }
  return made.stored;
}

tree draft_finish_renamed(worker *self, draft *work, const filtration *input, int32_t simplex) {
  const frame made = frame_tree(self, work, NULL, input->size, input->base.width, NULL);
  filtration_read(self, input, simplex, made.cells, made.stored.generator_count, made.values);
  return made.stored;
}
