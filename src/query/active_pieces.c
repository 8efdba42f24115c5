#include "query/active_pieces.h"

#include "geometry/rounding.h"
#include "support/bits.h"
#include "support/specialised.h"

/* Most nodes hold fewer pieces and cuts than this. */
enum { BURST = 4 };
/* So many bits are moved faster one by one than by a transposition. */
enum { FEW_BITS = 64 };

/* A piece or a cut, and a bit for each member that reaches it. */
typedef struct {
  int32_t index;
  uint32_t members;
} reached_item;

/* A group, laid out for vector instructions. An odd one is made even by repeating a member. */
typedef struct {
  worker *self;
  const point_group *group;
  double least_length[WIDTH_LIMIT]; /* at each vertex */
  double greatest_least_length;
  double weight[WIDTH_LIMIT][GROUP_LIMIT];
  uint64_t bit[GROUP_LIMIT];
} group_columns;

static inline const double *member_weight(const group_columns *with, int32_t m, int32_t width) {
  return with->group->weight + (size_t)m * (size_t)width;
}

/* Finds for which members a linear function is below zero. Returns false if it may be within the
 * bound of zero for one. Signs are read as bits, which compilers vectorise at their usual settings.
 */
SPECIALISED bool find_below(const group_columns *with, uint32_t members, const double *slope,
                            double bound, int32_t width, uint32_t *result) {
  const size_t first = (size_t)bits_lowest(members) & ~(size_t)1;
  const size_t count = ((size_t)bits_highest(members) + 2 - first) & ~(size_t)1;
  uint64_t below = 0;
  uint64_t doubt = 0;
  for (size_t m = 0; m < count; m++) {
    double value = with->weight[0][first + m] * slope[0];
#pragma GCC unroll 4
    for (int32_t i = 1; i < width; i++) {
      value += with->weight[i][first + m] * slope[i];
    }
    below |= with->bit[first + m] & (0 - (bits_as_stored(value) >> 63));
    doubt |= bits_as_stored(fabs(value) - bound);
  }
  *result = (uint32_t)below & members;
  return doubt >> 63 == 0;
}

/* Rounding could send a point into a sliver that lies far from it, so sides are exact. */
static uint32_t exactly_beyond(const group_columns *with, uint32_t members, const plane *cut,
                               int32_t width) {
  worker *const self = with->self;
  uint32_t beyond = 0;
  for (; members != 0; members &= members - 1) {
    const int32_t m = bits_lowest(members);
    const arena_mark mark = arena_save(&self->scratch);
    const corner *const here = corner_given(&self->scratch, width, member_weight(with, m, width));
    beyond |= (uint32_t)(corner_sign(self, here, cut) > 0) << m;
    arena_restore(&self->scratch, mark);
    worker_spend(self, 30);
  }
  return beyond;
}

/* No weight is above 1, so one bound on the rounding serves all members. */
SPECIALISED uint32_t members_beyond(const group_columns *with, uint32_t members, const double *plus,
                                    const double *minus, int32_t width) {
  double slope[WIDTH_LIMIT];
  double size = 0;
#pragma GCC unroll 4
  for (int32_t i = 0; i < width; i++) {
    slope[i] = minus[i] - plus[i];
    size += fabs(slope[i]);
  }
  uint32_t beyond = 0;
  return find_below(with, members, slope, DOT_ROUNDING * size + UNDERFLOW_ERROR, width, &beyond)
             ? beyond
             : exactly_beyond(with, members, &(plane){plus, minus, NULL}, width);
}

/* Writing a fixed number whatever the count spares a branch that cannot be predicted. */
static inline int32_t enqueue(reached_item *list, int32_t count, int32_t from, int32_t to,
                              uint32_t members) {
  const int32_t more = (to - from) & -(int32_t)(members != 0);
#pragma GCC unroll 4
  for (int32_t i = 0; i < BURST; i++) {
    list[count + i] = (reached_item){(int32_t)((uint32_t)from + (uint32_t)i), members};
  }
  for (int32_t i = BURST; i < more; i++) {
    list[count + i] = (reached_item){from + i, members};
  }
  return count + more;
}

/* Lists the pieces that the group reaches, and returns their number. */
SPECIALISED int32_t descend(const group_columns *with, const tree *stored, int32_t width,
                            reached_item *pieces) {
  const tree arrays = *stored;
  reached_item *const cuts =
      arena_take(&with->self->scratch, (size_t)arrays.cut_count + BURST, sizeof(reached_item));
  const uint32_t all = UINT32_MAX >> (GROUP_LIMIT - with->group->count);
  int32_t found = enqueue(pieces, 0, 0, arrays.nodes[2], all);
  int32_t tail = enqueue(cuts, 0, 0, arrays.nodes[3], all);
  for (int32_t head = 0; head < tail; head++) {
    const size_t cut = (size_t)cuts[head].index;
    const uint32_t members = cuts[head].members;
    const uint32_t beyond =
        members_beyond(with, members, tree_function(&arrays, arrays.cuts[2 * cut], width),
                       tree_function(&arrays, arrays.cuts[2 * cut + 1], width), width);
    const int32_t *const node = arrays.nodes + 2 * (2 * cut + 1);
    found = enqueue(pieces, found, node[0], node[2], members ^ beyond);
    tail = enqueue(cuts, tail, node[1], node[3], members ^ beyond);
    found = enqueue(pieces, found, node[2], node[4], beyond);
    tail = enqueue(cuts, tail, node[3], node[5], beyond);
  }
  worker_spend(with->self, 100 + 40 * ((int64_t)tail + found));
  return found;
}

bool piece_is_bar(const point_group *group, const double *weight, const double *birth,
                  const double *death, int32_t width) {
  const bundle *const whole = group->whole;
  double threshold[WIDTH_LIMIT];
  for (int32_t i = 0; i < width; i++) {
    threshold[i] = whole->threshold;
  }
  const evaluation_point point = evaluation_point_at(whole, weight, width);
  const double start = evaluate_function(&point, birth, width) / point.length;
  const double end =
      death == NULL ? INFINITY : evaluate_function(&point, death, width) / point.length;
  const bool alive = end > whole->threshold || death == NULL;
  const double least = least_length_at(group, &point);
  const bool lasts =
      (alive && !group->capped) ||
      ((alive ? whole->threshold : end) - start > least &&
       bar_is_longer(weight, birth, alive ? threshold : death, width, least * point.length));
  return lasts && start <= whole->threshold;
}

static uint32_t evaluate_members(const group_columns *with, uint32_t members, const double *birth,
                                 const double *death, int32_t width) {
  uint32_t shown = 0;
  for (; members != 0; members &= members - 1) {
    const int32_t m = bits_lowest(members);
    shown |= (uint32_t)piece_is_bar(with->group, member_weight(with, m, width), birth, death, width)
             << m;
    worker_spend(with->self, 10);
  }
  return shown;
}

/* Those of some members for which a piece is a bar. Only close calls are evaluated. */
SPECIALISED uint32_t members_shown(const group_columns *with, uint32_t members, const double *birth,
                                   const double *death, int32_t width) {
  const bundle *const whole = with->group->whole;
  if (death == NULL) {
    return whole->threshold == INFINITY ? members
                                        : evaluate_members(with, members, birth, NULL, width);
  }
  double slope[WIDTH_LIMIT];
  double size = with->greatest_least_length;
  double least = INFINITY;
#pragma GCC unroll 4
  for (int32_t i = 0; i < width; i++) {
    slope[i] = death[i] - birth[i] - with->least_length[i];
    size += fabs(birth[i]) + fabs(death[i]);
    least = slope[i] < least ? slope[i] : least;
  }
  const double bound = BAR_ROUNDING * size + UNDERFLOW_ERROR;
  bool within = true;
  for (int32_t i = 0; whole->threshold < INFINITY && i < width; i++) {
    within &= (birth[i] + bound < whole->threshold) & (death[i] + bound < whole->threshold);
  }
  uint32_t brief = 0;
  if (!within || !(least > bound || find_below(with, members, slope, bound, width, &brief))) {
    return evaluate_members(with, members, birth, death, width);
  }
  /* On a sphere, dividing by the length may yet make a brief bar long enough. */
  return whole->spherical && with->group->min_persistence > 0
             ? (members ^ brief) | evaluate_members(with, brief, birth, death, width)
             : members ^ brief;
}

/* Keeps the arrivals that are bars, and returns their number. */
SPECIALISED int32_t keep_bars(const group_columns *with, const tree *stored, int32_t width,
                              reached_item *pieces, int32_t count) {
  int32_t kept = 0;
  for (int32_t i = 0; i < count; i++) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)pieces[i].index;
    const uint32_t shown =
        members_shown(with, pieces[i].members, tree_function(stored, pair[0], width),
                      pair[1] == NONE ? NULL : tree_function(stored, pair[1], width), width);
    pieces[kept] = (reached_item){pieces[i].index, shown};
    kept += shown != 0;
  }
  return kept;
}

SPECIALISED int32_t find_bars(group_columns *with, const tree *stored, int32_t width,
                              reached_item *pieces) {
  const int32_t count = with->group->count;
  for (int32_t m = 0; m < count + count % 2; m++) {
    with->bit[m] = bits_single(m);
    for (int32_t i = 0; i < width; i++) {
      with->weight[i][m] = member_weight(with, m - (m == count), width)[i];
    }
  }
  return keep_bars(with, stored, width, pieces, descend(with, stored, width, pieces));
}

/* Turns the members of up to 64 pieces into the pieces of each member. */
static void transpose_members(const reached_item *pieces, int32_t count, int32_t members,
                              uint64_t word[GROUP_LIMIT]) {
  if (count * members <= FEW_BITS) {
    for (int32_t m = 0; m < members; m++) {
      uint64_t bits = 0;
      for (int32_t i = count - 1; i >= 0; i--) {
        bits = bits << 1 | (pieces[i].members >> m & 1);
      }
      word[m] = bits;
    }
    return;
  }
  memset(word, 0, GROUP_LIMIT * sizeof(uint64_t));
  for (int32_t i = 0; i < count; i++) {
    word[i % GROUP_LIMIT] |= (uint64_t)pieces[i].members << (i & GROUP_LIMIT);
  }
  bits_transpose_halves(word);
}

active_pieces active_pieces_find(worker *self, const tree *stored, const point_group *group) {
  const arena_mark mark = arena_save(&self->scratch);
  reached_item *const found =
      arena_take(&self->scratch, (size_t)stored->piece_count + BURST, sizeof(reached_item));
  group_columns with;
  with.self = self;
  with.group = group;
  with.greatest_least_length = 0;
  const int32_t width = group->whole->base.width;
  worker_require(self, width >= 2);
  for (int32_t i = 0; i < width; i++) {
    const double least = with.least_length[i] = group->min_persistence + group->band[i];
    with.greatest_least_length =
        least > with.greatest_least_length ? least : with.greatest_least_length;
  }
  active_pieces active = {.count = width == 2   ? find_bars(&with, stored, 2, found)
                                   : width == 3 ? find_bars(&with, stored, 3, found)
                                                : find_bars(&with, stored, width, found)};
  const size_t words = active_words(&active);
  int32_t *const piece = arena_indices(&self->stack, (size_t)active.count);
  uint64_t *const shown = arena_take(&self->stack, words * (size_t)group->count, sizeof(uint64_t));
  for (int32_t i = 0; i < active.count; i++) {
    piece[i] = found[i].index;
  }
  for (size_t w = 0; w < words; w++) {
    uint64_t word[GROUP_LIMIT];
    transpose_members(found + 64 * w, w + 1 < words ? 64 : active.count - 64 * (int32_t)w,
                      group->count, word);
    for (size_t m = 0; m < (size_t)group->count; m++) {
      shown[m * words + w] = word[m];
    }
  }
  active.piece = piece;
  active.shown = shown;
  arena_restore(&self->scratch, mark);
  return active;
}
