#include "store/draft.h"

#include "support/bits.h"
#include "support/sort.h"

enum { FEW_PIECES = 32 };

static uint64_t identity(function_pair pair, const int32_t *first_equal) {
  return bits_pair(first_equal[pair.first], first_equal[pair.second]);
}

static keyed *sorted_pieces(worker *self, const function_pair *piece, int32_t from, int32_t to,
                            const int32_t *first_equal) {
  keyed *const list = arena_take(&self->scratch, (size_t)(to - from), sizeof(keyed));
  for (int32_t i = from; i < to; i++) {
    list[i - from] = (keyed){identity(piece[i], first_equal), i};
  }
  sort_keyed(self, list, to - from);
  return list;
}

static void finish_piece(worker *self, draft *work, function_pair piece) {
  *(function_pair *)buffer_add(self, &work->pieces, 1, sizeof(function_pair)) = piece;
}

typedef enum { STAYS, LIFTED, REPEATED } fate;

/* A piece is lifted if the other side has it too, or if the cut is where it meets the diagonal:
 * on the other side it is then below the diagonal, where queries leave it out. */
static void choose_lifted(worker *self, const draft *work, function_pair cut,
                          const int32_t bound[3], const int32_t *first_equal, uint8_t *fates) {
  const function_pair *const piece = work->open_pieces.data;
  const int32_t count[2] = {bound[1] - bound[0], bound[2] - bound[1]};
  const uint64_t rising[2] = {identity(cut, first_equal),
                              identity((function_pair){cut.second, cut.first}, first_equal)};
  const keyed *list[2];
  for (int32_t side = 0; side < 2; side++) {
    list[side] = sorted_pieces(self, piece, bound[side], bound[side + 1], first_equal);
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
                         const int32_t *first_equal) {
  const arena_mark mark = arena_save(&self->scratch);
  uint8_t *const fates = arena_zeros(&self->scratch, (size_t)(bound[2] - bound[0]), 1);
  choose_lifted(self, work, made->plane, bound, first_equal, fates);
  function_pair *const piece = work->open_pieces.data;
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

/* The same with no sort. The pieces of a node are few far more often than not. */
static inline void close_few_pieces(worker *self, draft *work, draft_cut *made,
                                    const int32_t bound[3], const int32_t *first_equal) {
  function_pair *const piece = (function_pair *)work->open_pieces.data + bound[0];
  const int32_t middle = bound[1] - bound[0];
  const int32_t count = bound[2] - bound[0];
  const uint64_t rising = identity(made->plane, first_equal);
  uint64_t key[FEW_PIECES];
  uint32_t lifted = 0;
  uint32_t repeated = 0;
  for (int32_t i = 0; i < count; i++) {
    key[i] = identity(piece[i], first_equal);
    lifted |= (uint32_t)(key[i] == (i < middle ? rising : rising << 32 | rising >> 32)) << i;
  }
  for (int32_t a = 0; a < middle && a < count; a++) {
    uint32_t equal = 0;
    for (int32_t b = middle; b < count; b++) {
      equal |= (uint32_t)(key[a] == key[b]) << b;
    }
    equal &= ~repeated;
    repeated |= equal & (0 - equal);
    lifted |= (uint32_t)(equal != 0) << a;
  }
  lifted &= ~repeated;
  const int32_t first = work->pieces.count;
  function_pair *const finished =
      buffer_add(self, &work->pieces, (size_t)count, sizeof(function_pair));
  int32_t staying = 0;
  int32_t staying_first = 0;
  int32_t open = 0;
  for (int32_t i = 0; i < count; i++) {
    const function_pair own = piece[i];
    finished[staying] = piece[open] = own;
    open += (int32_t)(lifted >> i & 1);
    staying += (int32_t)(~(lifted | repeated) >> i & 1);
    staying_first = i < middle ? staying : staying_first;
  }
  work->pieces.count = first + staying;
  work->open_pieces.count = bound[0] + open;
  made->side[0].start.pieces = first;
  made->side[0].size.pieces = staying_first;
  made->side[1].start.pieces = first + staying_first;
  made->side[1].size.pieces = staying - staying_first;
}

static inline void append(worker *self, buffer *to, const buffer *from, int32_t start,
                          int32_t count, size_t size) {
  if (count > 0) {
    memcpy(buffer_add(self, to, (size_t)count, size), (char *)from->data + (size_t)start * size,
           (size_t)count * size);
  }
}

void draft_join(worker *self, draft *work, function_pair cut, const draft_height start[2],
                const int32_t *first_equal) {
  const int32_t pieces[3] = {start[0].pieces, start[1].pieces, work->open_pieces.count};
  const int32_t cuts[3] = {start[0].cuts, start[1].cuts, work->open_cuts.count};
  if (pieces[0] == pieces[2] && cuts[0] == cuts[2]) {
    return;
  }
  draft_cut made = {.plane = cut};
  if (pieces[2] - pieces[0] <= FEW_PIECES && pieces[2] > 0) {
    close_few_pieces(self, work, &made, pieces, first_equal);
  } else {
    close_pieces(self, work, &made, pieces, first_equal);
  }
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

void draft_free(worker *self, draft *work) {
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
  append(self, &work->pieces, &other->pieces, 0, other->pieces.count, sizeof(function_pair));
  append(self, &work->open_pieces, &other->open_pieces, 0, other->open_pieces.count,
         sizeof(function_pair));
  absorb_cuts(self, &work->cuts, &other->cuts, shift);
  absorb_cuts(self, &work->open_cuts, &other->open_cuts, shift);
  draft_free(self, other);
}

static void rename_pair(function_pair *pair, const function_table *table) {
  pair->first = function_is_infinite(table, pair->first) ? NONE : function_cell(table, pair->first);
  pair->second =
      function_is_infinite(table, pair->second) ? NONE : function_cell(table, pair->second);
}

static void rename_nodes(const buffer *pieces, const buffer *cuts, const function_table *table) {
  for (int32_t i = 0; i < pieces->count; i++) {
    rename_pair((function_pair *)pieces->data + i, table);
  }
  for (int32_t i = 0; i < cuts->count; i++) {
    rename_pair(&((draft_cut *)cuts->data + i)->plane, table);
  }
}

void draft_rename(draft *work, const function_table *table) {
  rename_nodes(&work->open_pieces, &work->open_cuts, table);
  rename_nodes(&work->pieces, &work->cuts, table);
}

draft_node draft_close(worker *self, draft *work) {
  const draft_node root = {{work->pieces.count, work->cuts.count}, draft_now(work)};
  append(self, &work->pieces, &work->open_pieces, 0, root.size.pieces, sizeof(function_pair));
  append(self, &work->cuts, &work->open_cuts, 0, root.size.cuts, sizeof(draft_cut));
  work->open_pieces.count = work->open_cuts.count = 0;
  return root;
}
