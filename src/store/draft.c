#include "store/draft.h"

#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  draft_height start, size; /* among the finished pieces and cuts */
} draft_node;

typedef struct {
  generator_pair plane;
  draft_node side[2];
} draft_cut;

static uint64_t identity(generator_pair pair, const int32_t *twin) {
  return bits_pair(twin[pair.first], twin[pair.second]);
}

static keyed *sorted_pieces(worker *self, const generator_pair *piece, int32_t from, int32_t to,
                            const int32_t *twin) {
  keyed *const list = arena_take(&self->scratch, (size_t)(to - from), sizeof(keyed));
  for (int32_t i = from; i < to; i++) {
    list[i - from] = (keyed){identity(piece[i], twin), i};
  }
  sort_keyed(self, list, to - from);
  return list;
}

static void finish_piece(worker *self, draft *work, generator_pair piece) {
  *(generator_pair *)buffer_add(self, &work->pieces, 1, sizeof(generator_pair)) = piece;
}

typedef enum { STAYS, LIFTED, REPEATED } fate;

/* A piece is lifted if the other side has it too, or if the cut is where it meets the diagonal:
 * on the other side it is then below the diagonal, where queries leave it out. */
static void decide_fates(worker *self, const draft *work, generator_pair cut,
                         const int32_t bound[3], const int32_t *twin, uint8_t *fates) {
  const generator_pair *const piece = work->open_pieces.data;
  const int32_t count[2] = {bound[1] - bound[0], bound[2] - bound[1]};
  const uint64_t rising[2] = {identity(cut, twin),
                              identity((generator_pair){cut.second, cut.first}, twin)};
  const keyed *list[2];
  for (int32_t side = 0; side < 2; side++) {
    list[side] = sorted_pieces(self, piece, bound[side], bound[side + 1], twin);
    for (int32_t i = 0; i < count[side]; i++) {
      fates[list[side][i].item - bound[0]] = list[side][i].key == rising[side] ? LIFTED : STAYS;
    }
  }
  for (int32_t a = 0, b = 0; a < count[0] && b < count[1];) {
    if (list[0][a].key == list[1][b].key) {
      fates[list[0][a++].item - bound[0]] = LIFTED;
      fates[list[1][b++].item - bound[0]] = REPEATED;
    } else if (list[0][a].key < list[1][b].key) {
      a++;
    } else {
      b++;
    }
  }
}

static void close_pieces(worker *self, draft *work, draft_cut *made, const int32_t bound[3],
                         const int32_t *twin) {
  const arena_mark mark = arena_save(&self->scratch);
  uint8_t *const fates = arena_zeros(&self->scratch, (size_t)(bound[2] - bound[0]), 1);
  decide_fates(self, work, made->plane, bound, twin, fates);
  generator_pair *const piece = work->open_pieces.data;
  work->open_pieces.count = bound[0];
  for (int32_t side = 0; side < 2; side++) {
    made->side[side].start.pieces = work->pieces.count;
    for (int32_t i = bound[side]; i < bound[side + 1]; i++) {
      if (fates[i - bound[0]] == STAYS) {
        finish_piece(self, work, piece[i]);
      } else if (fates[i - bound[0]] == LIFTED) {
        piece[work->open_pieces.count++] = piece[i];
      }
    }
    made->side[side].size.pieces = work->pieces.count - made->side[side].start.pieces;
  }
  arena_restore(&self->scratch, mark);
}

static void append(worker *self, buffer *to, const buffer *from, int32_t start, int32_t count,
                   size_t size) {
  if (count > 0) {
    memcpy(buffer_add(self, to, (size_t)count, size), (char *)from->data + (size_t)start * size,
           (size_t)count * size);
  }
}

void draft_join(worker *self, draft *work, generator_pair cut, const draft_height start[2],
                const int32_t *twin) {
  const int32_t pieces[3] = {start[0].pieces, start[1].pieces, work->open_pieces.count};
  const int32_t cuts[3] = {start[0].cuts, start[1].cuts, work->open_cuts.count};
  if (pieces[0] == pieces[2] && cuts[0] == cuts[2]) {
    return;
  }
  draft_cut made = {.plane = cut};
  close_pieces(self, work, &made, pieces, twin);
  for (int32_t side = 0; side < 2; side++) {
    made.side[side].start.cuts = work->cuts.count;
    made.side[side].size.cuts = cuts[side + 1] - cuts[side];
    append(self, &work->cuts, &work->open_cuts, cuts[side], made.side[side].size.cuts,
           sizeof(draft_cut));
  }
  work->open_cuts.count = cuts[0];
  if (cuts[0] < cuts[2] || made.side[0].size.pieces + made.side[1].size.pieces > 0) {
    *(draft_cut *)buffer_add(self, &work->open_cuts, 1, sizeof(draft_cut)) = made;
  }
}

static void draft_free(worker *self, draft *work) {
  buffer_free(self, &work->open_pieces);
  buffer_free(self, &work->open_cuts);
  buffer_free(self, &work->pieces);
  buffer_free(self, &work->cuts);
}

static void absorb_cuts(worker *self, buffer *to, const buffer *from, draft_height shift) {
  draft_cut *const cut = buffer_add(self, to, (size_t)from->count, sizeof(draft_cut));
  for (int32_t i = 0; i < from->count; i++) {
    cut[i] = ((const draft_cut *)from->data)[i];
    for (int32_t side = 0; side < 2; side++) {
      cut[i].side[side].start.pieces += shift.pieces;
      cut[i].side[side].start.cuts += shift.cuts;
    }
  }
}

void draft_absorb(worker *self, draft *work, draft *other) {
  const draft_height shift = {work->pieces.count, work->cuts.count};
  append(self, &work->pieces, &other->pieces, 0, other->pieces.count, sizeof(generator_pair));
  append(self, &work->open_pieces, &other->open_pieces, 0, other->open_pieces.count,
         sizeof(generator_pair));
  absorb_cuts(self, &work->cuts, &other->cuts, shift);
  absorb_cuts(self, &work->open_cuts, &other->open_cuts, shift);
  draft_free(self, other);
}

/* Numbers the generators that the tree uses, in the order in which a walk meets them. */
typedef struct {
  const generators *table;
  int32_t *number, *used;
  int32_t count;
} census;

static int32_t enrol(census *roll, int32_t generator) {
  if (roll->number[generator] == NONE && !generator_is_infinite(roll->table, generator)) {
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
  const size_t nodes = 2 * (size_t)work->cuts.count + 1;
  draft_node *const queue = arena_take(&self->scratch, nodes, sizeof(draft_node));
  int32_t *piece = index + 2 * (nodes + 1);
  int32_t *cut = piece + 2 * (size_t)work->pieces.count;
  queue[0] = root;
  index[0] = index[1] = 0;
  for (size_t head = 0, tail = 1; head < tail; head++, index += 2) {
    const draft_node node = queue[head];
    for (int32_t i = 0; i < node.size.pieces; i++) {
      piece = enrol_pair(roll, ((generator_pair *)work->pieces.data)[node.start.pieces + i], piece);
    }
    for (int32_t i = 0; i < node.size.cuts; i++) {
      const draft_cut *const made = (draft_cut *)work->cuts.data + node.start.cuts + i;
      cut = enrol_pair(roll, made->plane, cut);
      queue[tail++] = made->side[0];
      queue[tail++] = made->side[1];
    }
    index[2] = index[0] + node.size.pieces;
    index[3] = index[1] + node.size.cuts;
    worker_spend(self, 40);
  }
}

tree draft_finish(worker *self, draft *work, const generators *table) {
  const draft_node root = {{work->pieces.count, work->cuts.count}, draft_now(work)};
  append(self, &work->pieces, &work->open_pieces, 0, root.size.pieces, sizeof(generator_pair));
  append(self, &work->cuts, &work->open_cuts, 0, root.size.cuts, sizeof(draft_cut));
  tree stored = {.piece_count = work->pieces.count, .cut_count = work->cuts.count};
  if (stored.cut_count >= CUT_LIMIT) {
    worker_fail(self, STATUS_TOO_MANY, 4.0 * stored.cut_count);
  }
  const arena_mark mark = arena_save(&self->scratch);
  census roll = {.table = table, .number = arena_nones(&self->scratch, (size_t)table->count)};
  roll.used = arena_indices(&self->scratch, (size_t)table->count);
  const size_t node_size = 2 * ((size_t)tree_node_count(&stored) + 1);
  const size_t index_size = node_size + 2 * ((size_t)stored.piece_count + (size_t)stored.cut_count);
  int32_t *const index = arena_indices(&self->scratch, index_size);
  lay_out(self, work, root, &roll, index);
  draft_free(self, work);

  const size_t width = (size_t)table->width;
  const size_t count = (size_t)roll.count;
  double *const values =
      heap_resize(self, NULL, 2 * count * width + count + index_size, sizeof(int32_t));
  int32_t *const cells = (int32_t *)(values + count * width);
  for (size_t g = 0; g < count; g++) {
    memcpy(values + g * width, generator_values(table, roll.used[g]), width * sizeof(double));
    cells[g] = generator_cell(table, roll.used[g]);
  }
  stored.generator_count = roll.count;
  stored.values = values;
  stored.cells = cells;
  stored.nodes = memcpy(cells + count, index, index_size * sizeof(int32_t));
  stored.pieces = stored.nodes + node_size;
  stored.cuts = stored.pieces + 2 * (size_t)stored.piece_count;
  arena_restore(&self->scratch, mark);
  return stored;
}
