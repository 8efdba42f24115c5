#include "query/diagram.h"

#include "geometry/rounding.h"
#include "support/bits.h"

#if defined(__GNUC__)
#define SPECIALISED __attribute__((always_inline)) static inline
#else
#define SPECIALISED static inline
#endif

/* Most nodes hold fewer pieces and cuts than this. */
enum { BURST = 4 };

probe probe_at(const bundle *whole, const double *weight) {
  probe point = {.width = whole->base.width, .weight = weight, .length = 1};
  for (int32_t i = 1; i < point.width; i++) {
    point.vertex[0] = weight[i] > weight[point.vertex[0]] ? i : point.vertex[0];
  }
  for (int32_t i = 1; i < point.width; i++) {
    point.vertex[i] = i - (i <= point.vertex[0]);
  }
  if (whole->spherical) {
    point.length = base_weight_length(weight, point.width);
  }
  return point;
}

trail trail_create(arena *pool, int32_t pieces, int32_t cuts) {
  trail room = {.pieces = arena_take(pool, (size_t)pieces + BURST, sizeof(arrival))};
  room.cuts = arena_take(pool, (size_t)cuts + BURST, sizeof(arrival));
  return room;
}

diagram diagram_create(arena *pool, int32_t pieces) {
  diagram room = {.piece = arena_indices(pool, (size_t)pieces)};
  room.birth = arena_take(pool, (size_t)pieces, sizeof(double));
  room.death = arena_take(pool, (size_t)pieces, sizeof(double));
  return room;
}

/* Rounding could send a point into a sliver that lies far from it, so sides are exact. */
static bool is_beyond(worker *self, const probe *point, const plane *cut) {
  const arena_mark mark = arena_save(&self->stack);
  const corner *const here = corner_given(&self->stack, point->width, point->weight);
  const bool beyond = corner_sign(self, here, cut) > 0;
  arena_restore(&self->stack, mark);
  return beyond;
}

/* Those of some members for which the plane is above zero. No weight is above 1, so one bound on
 * the rounding serves them all. */
SPECIALISED uint32_t members_beyond(worker *self, const party *walkers, uint32_t members,
                                    const plane *cut, int32_t width) {
  double slope[WIDTH_LIMIT];
  double size = 0;
#pragma GCC unroll 4
  for (int32_t i = 0; i < width; i++) {
    slope[i] = cut->plus[i] - cut->minus[i];
    size += fabs(slope[i]);
  }
  const double bound = DOT_ROUNDING * size + UNDERFLOW_ERROR;
  uint32_t beyond = 0;
  for (; members != 0; members &= members - 1) {
    const int32_t m = bits_lowest(members);
    const probe *const point = &walkers->member[m];
    double excess = 0;
#pragma GCC unroll 4
    for (int32_t i = 0; i < width; i++) {
      excess += point->weight[i] * slope[i];
    }
    beyond |= (uint32_t)(fabs(excess) > bound ? excess > 0 : is_beyond(self, point, cut)) << m;
  }
  return beyond;
}

/* Writing a fixed number whatever the count spares a branch that cannot be predicted. */
static inline int32_t enqueue(arrival *list, int32_t count, int32_t from, int32_t to,
                              uint32_t members) {
  const int32_t more = (to - from) & -(int32_t)(members != 0);
#pragma GCC unroll 4
  for (int32_t i = 0; i < BURST; i++) {
    list[count + i] = (arrival){(int32_t)((uint32_t)from + (uint32_t)i), members};
  }
  for (int32_t i = BURST; i < more; i++) {
    list[count + i] = (arrival){from + i, members};
  }
  return count + more;
}

SPECIALISED void walk(worker *self, const tree *stored, const party *walkers, int32_t width,
                      trail *result) {
  const tree arrays = *stored;
  arrival *const pieces = result->pieces;
  arrival *const cuts = result->cuts;
  const uint32_t all = UINT32_MAX >> (PARTY_LIMIT - walkers->count);
  int32_t found = enqueue(pieces, 0, 0, arrays.nodes[2], all);
  int32_t tail = enqueue(cuts, 0, 0, arrays.nodes[3], all);
  for (int32_t head = 0; head < tail; head++) {
    const size_t cut = (size_t)cuts[head].index;
    const uint32_t members = cuts[head].members;
    const plane between = {arrays.values + (size_t)arrays.cuts[2 * cut] * (size_t)width,
                           arrays.values + (size_t)arrays.cuts[2 * cut + 1] * (size_t)width, NULL};
    const uint32_t beyond = members_beyond(self, walkers, members, &between, width);
    const int32_t *const node = arrays.nodes + 2 * (2 * cut + 1);
    found = enqueue(pieces, found, node[0], node[2], members ^ beyond);
    tail = enqueue(cuts, tail, node[1], node[3], members ^ beyond);
    found = enqueue(pieces, found, node[2], node[4], beyond);
    tail = enqueue(cuts, tail, node[3], node[5], beyond);
  }
  result->piece_count = found;
  worker_spend(self, walkers->count * (20 + 2 * ((int64_t)tail + found)));
}

void trail_walk(worker *self, const tree *stored, const party *walkers, trail *result) {
  const int32_t width = walkers->member[0].width;
  if (width == 3) {
    walk(self, stored, walkers, 3, result);
  } else {
    walk(self, stored, walkers, width, result);
  }
}

void diagram_pick(const trail *walked, int32_t member, diagram *result) {
  int32_t *const piece = result->piece;
  size_t count = 0;
  const arrival *const end = walked->pieces + walked->piece_count;
  for (const arrival *next = walked->pieces; next < end; next++) {
    piece[count] = next->index;
    count += next->members >> member & 1;
  }
  result->count = (int32_t)count;
}

SPECIALISED void evaluate(const tree *stored, const probe *given, int32_t width, double threshold,
                          diagram *result) {
  double weight[WIDTH_LIMIT];
  memcpy(weight, given->weight, (size_t)width * sizeof(double));
  probe point = *given;
  point.weight = weight;
  for (int32_t i = 0; i < result->count; i++) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)result->piece[i];
    const double birth =
        probe_value(&point, stored->values + (size_t)pair[0] * (size_t)width, width);
    const double death =
        pair[1] == NONE
            ? INFINITY
            : probe_value(&point, stored->values + (size_t)pair[1] * (size_t)width, width);
    result->birth[i] = birth;
    result->death[i] = death > threshold ? INFINITY : death;
  }
  for (int32_t i = 0; point.length != 1 && i < result->count; i++) {
    result->birth[i] /= point.length;
    result->death[i] /= point.length;
  }
}

void diagram_evaluate(const bundle *whole, const tree *stored, const probe *point,
                      diagram *result) {
  if (point->width == 3) {
    evaluate(stored, point, 3, whole->threshold, result);
  } else if (point->width == 2) {
    evaluate(stored, point, 2, whole->threshold, result);
  } else {
    evaluate(stored, point, point->width, whole->threshold, result);
  }
}

void diagram_filter(const bundle *whole, double min_persistence, diagram *result) {
  int32_t kept = 0;
  for (int32_t i = 0; i < result->count; i++) {
    const double birth = result->birth[kept] = result->birth[i];
    const double death = result->death[kept] = result->death[i];
    result->piece[kept] = result->piece[i];
    kept += (death - birth > min_persistence) & (birth <= whole->threshold);
  }
  result->count = kept;
}
