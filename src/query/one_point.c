#include "query/one_point.h"

#include "geometry/rounding.h"
#include "support/specialised.h"

/* Most nodes hold fewer pieces and cuts than this. */
enum { BURST = 4 };

typedef struct {
  int32_t *index;
  uint32_t count, most;
} index_queue;

static index_queue queue_create(worker *self, int32_t most) {
  return (index_queue){arena_indices(&self->scratch, (size_t)most + BURST), 0, (uint32_t)most};
}

/* A sound tree offers no index twice, so a queue that fills up ends the walk of a damaged one. */
static inline void enqueue(worker *self, index_queue *queue, int32_t from, int32_t to) {
  const uint64_t more = (uint64_t)(uint32_t)to - (uint32_t)from;
  worker_require(self, (uint32_t)to <= queue->most && more <= queue->most - queue->count);
  int32_t *const next = queue->index + queue->count;
#pragma GCC unroll 1
  for (uint32_t i = 0; i < BURST; i++) {
    next[i] = (int32_t)((uint32_t)from + i);
  }
  for (uint32_t i = BURST; i < more; i++) {
    next[i] = (int32_t)((uint32_t)from + i);
  }
  queue->count += (uint32_t)more;
}

static inline const double *checked_function(worker *self, const tree *stored, int32_t function_id,
                                             int32_t width) {
  worker_require(self, (uint32_t)function_id < (uint32_t)stored->function_count);
  return tree_function(stored, function_id, width);
}

static void check_values(worker *self, const double *a, const double *b, int32_t width) {
  for (int32_t i = 0; i < width; i++) {
    worker_require(self, fabs(a[i]) <= VALUE_LIMIT && fabs(b[i]) <= VALUE_LIMIT);
  }
}

static bool is_exactly_beyond(worker *self, const double *weight, const plane *cut, int32_t width) {
  check_values(self, cut->plus, cut->minus, width);
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t sign = corner_sign(self, corner_given(&self->scratch, width, weight), cut);
  arena_restore(&self->scratch, mark);
  return sign > 0;
}

/* The node that the point reaches through a cut. */
SPECIALISED int32_t follow_cut(worker *self, const tree *stored, size_t cut, const double *weight,
                               int32_t width) {
  const double *const plus = checked_function(self, stored, stored->cuts[2 * cut], width);
  const double *const minus = checked_function(self, stored, stored->cuts[2 * cut + 1], width);
  double value = 0;
  double size = 0;
#pragma GCC unroll 4
  for (int32_t i = 0; i < width; i++) {
    value += weight[i] * (plus[i] - minus[i]);
    size += fabs(plus[i] - minus[i]);
  }
  const bool beyond = fabs(value) > DOT_ROUNDING * size + UNDERFLOW_ERROR
                          ? value > 0
                          : is_exactly_beyond(self, weight, &(plane){plus, minus, NULL}, width);
  return (int32_t)(2 * cut + 1 + beyond);
}

/* All cuts of one depth are followed before their nodes are read, so that no sign waits for the
 * one before. */
SPECIALISED index_queue descend(worker *self, const tree *stored, const double *weight,
                                int32_t width) {
  const tree arrays = *stored;
  index_queue pieces = queue_create(self, arrays.piece_count);
  index_queue cuts = queue_create(self, arrays.cut_count);
  enqueue(self, &pieces, arrays.nodes[0], arrays.nodes[2]);
  enqueue(self, &cuts, arrays.nodes[1], arrays.nodes[3]);
  for (uint32_t head = 0, end = cuts.count; head < end; end = cuts.count) {
    for (uint32_t k = head; k < end; k++) {
      cuts.index[k] = follow_cut(self, &arrays, (size_t)cuts.index[k], weight, width);
    }
    for (; head < end; head++) {
      int32_t node[4];
      memcpy(node, arrays.nodes + 2 * (size_t)(uint32_t)cuts.index[head], sizeof(node));
      enqueue(self, &pieces, node[0], node[2]);
      enqueue(self, &cuts, node[1], node[3]);
    }
  }
  worker_spend(self, 100 + 20 * (int64_t)cuts.count);
  return pieces;
}

SPECIALISED diagram evaluate_pieces(worker *self, const tree *stored, const point_group *group,
                                    int32_t width) {
  const index_queue pieces = descend(self, stored, group->weight, width);
  const evaluation_point point = evaluation_point_at(group->whole, group->weight, width);
  const double least = least_length_at(group, &point);
  const double threshold = group->whole->threshold;
  const tree arrays = *stored;
  const bool spherical = group->whole->spherical;
  diagram bars = {0, arena_take(&self->stack, pieces.count, sizeof(double)),
                  arena_take(&self->stack, pieces.count, sizeof(double))};
  for (uint32_t k = 0; k < pieces.count; k++) {
    const int32_t *const pair = arrays.pieces + 2 * (size_t)pieces.index[k];
    const double *const birth = checked_function(self, &arrays, pair[0], width);
    const double *const death =
        pair[1] == NONE ? birth : checked_function(self, &arrays, pair[1], width);
    double size = least;
#pragma GCC unroll 4
    for (int32_t i = 0; i < width; i++) {
      size += fabs(birth[i]) + fabs(death[i]);
    }
    double start = evaluate_function(&point, birth, width);
    double end = evaluate_function(&point, death, width);
    const double excess = end - start - least * point.length;
    if (spherical) {
      start /= point.length;
      end /= point.length;
    }
    bool shown = excess > 0;
    if (!(fabs(excess) > 2 * BAR_ROUNDING * size + UNDERFLOW_ERROR && size <= VALUE_LIMIT) ||
        pair[1] == NONE || end > threshold) {
      check_values(self, birth, death, width);
      shown = piece_is_bar(group, group->weight, birth, pair[1] == NONE ? NULL : death, width);
      end = pair[1] == NONE || end > threshold ? INFINITY : end;
    }
    if (shown) {
      bars.birth[bars.count] = start;
      bars.death[bars.count++] = end;
    }
  }
  worker_spend(self, 20 * (int64_t)pieces.count);
  return bars;
}

diagram one_point_diagram(worker *self, const tree *stored, const point_group *group) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t width = group->whole->base.width;
  worker_require(self, width >= 2);
  const diagram bars = width == 2   ? evaluate_pieces(self, stored, group, 2)
                       : width == 3 ? evaluate_pieces(self, stored, group, 3)
                                    : evaluate_pieces(self, stored, group, width);
  arena_restore(&self->scratch, mark);
  return bars;
}
