#include "query/diagram.h"

#include "geometry/rounding.h"

#if defined(__GNUC__)
#define SPECIALISED __attribute__((always_inline)) static inline
#else
#define SPECIALISED static inline
#endif

/* Most nodes hold fewer pieces and cuts than this. */
enum { BURST = 4 };

probe probe_at(const bundle *whole, const double *weight) {
  probe point = {whole->base.width, weight, 0, 1};
  for (int32_t i = 1; i < point.width; i++) {
    point.heaviest = weight[i] > weight[point.heaviest] ? i : point.heaviest;
  }
  if (whole->spherical) {
    point.length = base_weight_length(weight, point.width);
  }
  return point;
}

diagram diagram_create(arena *pool, int32_t pieces, int32_t cuts) {
  diagram room = {.piece = arena_indices(pool, (size_t)pieces + BURST)};
  room.birth = arena_take(pool, (size_t)pieces, sizeof(double));
  room.death = arena_take(pool, (size_t)pieces, sizeof(double));
  room.queue = arena_indices(pool, (size_t)cuts + BURST);
  return room;
}

/* Rounding could send a point into a sliver that lies far from it, so sides are exact. */
static int32_t exact_side(worker *self, const probe *point, const double *first,
                          const double *second) {
  const arena_mark mark = arena_save(&self->stack);
  const corner *const here = corner_given(&self->stack, point->width, point->weight);
  const int32_t side = corner_sign(self, here, &(plane){first, second, NULL}) > 0;
  arena_restore(&self->stack, mark);
  return side;
}

/* Writing a fixed number whatever the count spares a branch that cannot be predicted. */
static inline int32_t enqueue(int32_t *list, int32_t count, int32_t from, int32_t to) {
  for (int32_t i = 0; i < BURST; i++) {
    list[count + i] = (int32_t)((uint32_t)from + (uint32_t)i);
  }
  for (int32_t i = BURST; i < to - from; i++) {
    list[count + i] = from + i;
  }
  return count + (to - from);
}

SPECIALISED void walk(worker *self, const tree *stored, const probe *point, int32_t width,
                      diagram *result) {
  const double *const values = stored->values;
  const int32_t *const cuts = stored->cuts;
  const int32_t *const nodes = stored->nodes;
  int32_t *const queue = result->queue;
  int32_t *const piece = result->piece;
  double weight[WIDTH_LIMIT];
  memcpy(weight, point->weight, (size_t)width * sizeof(double));
  int32_t pieces = enqueue(piece, 0, 0, nodes[2]);
  int32_t tail = enqueue(queue, 0, 0, nodes[3]);
  for (int32_t head = 0; head < tail; head++) {
    const size_t cut = (size_t)queue[head];
    const double *const first = values + (size_t)cuts[2 * cut] * (size_t)width;
    const double *const second = values + (size_t)cuts[2 * cut + 1] * (size_t)width;
    double excess = 0;
    double size = 0;
#pragma GCC unroll 4
    for (int32_t i = 0; i < width; i++) {
      const double term = weight[i] * (first[i] - second[i]);
      excess += term;
      size += fabs(term);
    }
    size_t side = excess > 0;
    if (fabs(excess) <= DOT_ROUNDING * size + UNDERFLOW_ERROR) {
      side = (size_t)exact_side(self, point, first, second);
    }
    const int32_t *const node = nodes + 2 * (2 * cut + 1 + side);
    pieces = enqueue(piece, pieces, node[0], node[2]);
    tail = enqueue(queue, tail, node[1], node[3]);
  }
  result->count = pieces;
  worker_spend(self, 20 + 4 * ((int64_t)tail + pieces));
}

SPECIALISED void evaluate(const tree *stored, const probe *given, int32_t width, double threshold,
                          diagram *result) {
  double weight[WIDTH_LIMIT];
  memcpy(weight, given->weight, (size_t)width * sizeof(double));
  const probe point = {width, weight, given->heaviest, given->length};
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

void diagram_read(worker *self, const bundle *whole, const tree *stored, const probe *point,
                  double min_persistence, diagram *result) {
  if (point->width == 3) {
    walk(self, stored, point, 3, result);
  } else {
    walk(self, stored, point, point->width, result);
  }
  diagram_evaluate(whole, stored, point, result);
  int32_t kept = 0;
  for (int32_t i = 0; i < result->count; i++) {
    const double birth = result->birth[kept] = result->birth[i];
    const double death = result->death[kept] = result->death[i];
    result->piece[kept] = result->piece[i];
    kept += (death - birth > min_persistence) & (birth <= whole->threshold);
  }
  result->count = kept;
}
