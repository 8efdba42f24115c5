/* Over a surface, a link between two pieces is a segment. At each of its ends, each of the two
 * pieces fills a sector, and the links chain those sectors around the point. A closed chain is the
 * way of one diagram point along a small loop. The point is singular if the chain passes one
 * direction twice, with different values. */
#include "features/features.h"

#include "support/sort.h"

/* In weights. Points that are closer count as one. */
static const double RESOLUTION = 1e-9;
static const double TURN = 6.283185307179586;

/* One end of a link, in one of its pieces. Ends 2i and 2i + 1 face each other. */
typedef struct {
  int32_t piece;
  double weight[3];
  double angle; /* towards the link's other end */
} link_end;

static double angle_between(const double *from, const double *to) {
  return atan2(to[1] - from[1], to[0] - from[0]);
}

static bool are_one_point(const double *a, const double *b) {
  return fabs(a[0] - b[0]) <= RESOLUTION && fabs(a[1] - b[1]) <= RESOLUTION;
}

static void add_link(worker *self, void *context, const facet *a, const facet *b,
                     const region *shared, bool certain) {
  link_end made[4] = {{0}};
  for (int32_t i = 0; certain && i < 4; i++) {
    const facet *const own = i % 2 == 0 ? a : b;
    made[i].piece = own->owner;
    facet_lift(own, shared->corner[i / 2], made[i].weight);
  }
  if (certain && !are_one_point(made[0].weight, made[2].weight)) {
    for (int32_t i = 0; i < 4; i++) {
      made[i].angle = angle_between(made[i].weight, made[i ^ 2].weight);
    }
    memcpy(buffer_add(self, context, 4, sizeof(link_end)), made, sizeof(made));
  }
}

static double place_of(const link_end *end) {
  return 0.618034 * end->weight[0] + 0.271828 * end->weight[1];
}

/* For each end, the one other that its piece has at its point, or NONE. */
static int32_t *pair_ends(worker *self, const link_end *ends, int32_t count) {
  int32_t *const other = arena_nones(&self->stack, (size_t)count);
  keyed *const order = arena_take(&self->stack, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    order[i] = (keyed){bits_of_value(place_of(&ends[i])), i};
  }
  sort_keyed(self, order, count);
  for (int32_t i = 0; i < count; i++) {
    order[i].key = (uint64_t)ends[order[i].item].piece;
  }
  sort_keyed(self, order, count);
  for (int32_t first = 0, end = 0; first < count; first = end) {
    while (end < count && order[end].key == order[first].key &&
           are_one_point(ends[order[end].item].weight, ends[order[first].item].weight)) {
      end++;
    }
    end += end == first;
    if (end - first == 2) {
      other[order[first].item] = order[first + 1].item;
      other[order[first + 1].item] = order[first].item;
    }
  }
  return other;
}

typedef struct {
  const placed_piece *own;
  const double *apex;
  double start, angle;
} sector;

static double angle_from(double start, double angle) {
  return fmod(angle - start + 2 * TURN, TURN);
}

static sector sector_between(const total_space *space, const link_end *a, const link_end *b) {
  const placed_piece *const own = total_space_piece(space, a->piece);
  const double span = angle_from(a->angle, b->angle);
  const bool forward = fabs(span - TURN / 2) > 1e-3
                           ? span < TURN / 2
                           : angle_from(a->angle, angle_between(a->weight, own->centre)) < span;
  return (sector){own, a->weight, forward ? a->angle : b->angle, forward ? span : TURN - span};
}

static bool differ(const double *a, const double *b) {
  return a != b && (a == NULL || b == NULL || a[0] != b[0] || a[1] != b[1] || a[2] != b[2]);
}

static bool winds(worker *self, const sector *chain, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    const sector *const a = &chain[i];
    for (int32_t j = 0; j < count; j++) {
      const sector *const b = &chain[j];
      const double along = angle_from(b->start, a->start + 0.4142 * a->angle);
      if (a->own->simplex == b->own->simplex && a->angle > 1e-6 && along > 1e-7 &&
          along < b->angle - 1e-7 &&
          (differ(a->own->piece->birth, b->own->piece->birth) ||
           differ(a->own->piece->death, b->own->piece->death))) {
        return true;
      }
    }
    worker_spend(self, 30 * (int64_t)count);
  }
  return false;
}

static singular_point point_of_sector(const bundle *whole, const sector *at) {
  singular_point made = {.simplex = at->own->simplex, .piece = at->own->piece->number};
  memcpy(made.weight, at->apex, sizeof(made.weight));
  const evaluation_point point = evaluation_point_at(whole, made.weight, 3);
  const clipped_piece *const piece = at->own->piece;
  const double death = piece->death == NULL ? INFINITY : evaluate_function(&point, piece->death, 3);
  made.birth = whole->sign * evaluate_function(&point, piece->birth, 3) / point.length + 0.0;
  made.death = whole->sign * death / point.length + 0.0;
  return made;
}

/* A vine ends where its bar is too short, so no loop permutes it there. */
static bool is_long_at_apex(worker *self, const selection *wanted, const sector *at) {
  const clipped_piece *const piece = at->own->piece;
  const evaluation_point point = evaluation_point_at(wanted->whole, at->apex, 3);
  const double *const band = selection_band(&self->stack, wanted, at->own->simplex);
  return piece->death == NULL ||
         bar_is_longer(at->apex, piece->birth, piece->death, 3,
                       wanted->min_persistence * point.length + evaluate_function(&point, band, 3));
}

buffer singular_points_find(worker *self, selection wanted, const base_faces *faces) {
  worker_require(self, wanted.whole->base.width == 3);
  buffer list = {0};
  total_space space;
  total_space_build(self, wanted, faces, add_link, &list, &space);
  const link_end *const ends = list.data;
  const int32_t *const other = pair_ends(self, ends, list.count);
  bool *const seen = arena_zeros(&self->stack, (size_t)list.count, sizeof(bool));
  buffer chain = {0};
  buffer points = {0};
  for (int32_t first = 0; first < list.count; first++) {
    int32_t end = first;
    for (chain.count = 0; !seen[end] && other[end] != NONE; end = other[end] ^ 1) {
      seen[end] = seen[other[end]] = true;
      *(sector *)buffer_add(self, &chain, 1, sizeof(sector)) =
          sector_between(&space, &ends[end], &ends[other[end]]);
    }
    if (end == first && chain.count > 2 && winds(self, chain.data, chain.count) &&
        is_long_at_apex(self, &wanted, chain.data)) {
      *(singular_point *)buffer_add(self, &points, 1, sizeof(singular_point)) =
          point_of_sector(wanted.whole, chain.data);
    }
    worker_spend(self, 50);
  }
  return points;
}
