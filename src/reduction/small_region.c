#include "reduction/small_region.h"

#include "geometry/rounding.h"

static small_corner *new_corner(const small_functions *all) {
  return arena_take(&all->self->stack, 1,
                    sizeof(small_corner) + (size_t)all->count * sizeof(bit_set));
}

small_region small_region_create(const small_functions *all, const region *area,
                                 const ranking *ranks) {
  small_vertex *const vertex =
      arena_take(&all->self->stack, (size_t)area->count, sizeof(small_vertex));
  for (int32_t i = 0; i < area->count; i++) {
    small_corner *const point = new_corner(all);
    const double *const weight = area->corner[i]->weight;
    point->weight[0] = weight[0];
    point->weight[1] = weight[1];
    point->weight[2] = all->width == 3 ? weight[2] : 0;
    int32_t rank[SMALL_LIMIT];
    for (int32_t f = 0; f < all->count; f++) {
      rank[f] = ranking_of(ranks, f)[i];
    }
    for (int32_t f = 0; f < all->count; f++) {
      bit_set no_later = 0;
      for (int32_t g = all->count - 1; g >= 0; g--) {
        no_later = 2 * no_later + (rank[g] <= rank[f]);
      }
      point->no_later[f] = no_later;
      point->rank[f] = (uint8_t)bits_count(no_later);
    }
    vertex[i] = (small_vertex){point, all->width == 3 ? area->facet[i] : NULL};
  }
  return (small_region){area->count, vertex};
}

/* Positive where f is the later. */
static inline plane plane_between(const small_functions *all, int32_t f, int32_t g) {
  return all->reversed ? (plane){all->values[g], all->values[f], NULL}
                       : (plane){all->values[f], all->values[g], NULL};
}

static inline void rounded_slope(const small_functions *all, function_pair cut, double slope[3]) {
  const double *const first = all->values[cut.first];
  const double *const second = all->values[cut.second];
  slope[0] = first[0] - second[0];
  slope[1] = first[1] - second[1];
  slope[2] = all->width == 3 ? first[2] - second[2] : 0;
}

static inline double rounded_value(const small_corner *point, const double slope[3]) {
  return point->weight[0] * slope[0] + point->weight[1] * slope[1] + point->weight[2] * slope[2];
}

typedef struct {
  bit_set used;
  function_pair pair;
  const plane *between;
  double slope[3];
} small_cut;

/* Where a cut meets a facet, or the segment: its weights up to a factor, as the cofactors of the
 * two planes, with the sizes of their terms. The rest is made if it is needed. */
typedef struct {
  const plane *planes[2];
  double weight[3], size[3];
  const corner *point;
  bool weighed;
  exact exact_weight[3];
} meeting;

static inline void estimate_weights(const small_functions *all, const small_cut *cut, meeting *at) {
  double facet[3] = {0, 0, 1};
  for (int32_t i = 0; all->width == 3 && i < 3; i++) {
    facet[i] = at->planes[0]->plus[i] - at->planes[0]->minus[i];
  }
#pragma GCC unroll 3
  for (int32_t i = 0; i < 3; i++) {
    const double plus = facet[(i + 1) % 3] * cut->slope[(i + 2) % 3];
    const double minus = facet[(i + 2) % 3] * cut->slope[(i + 1) % 3];
    at->weight[i] = fabs(plus - minus);
    at->size[i] = fabs(plus) + fabs(minus) + 0x1p-1000; /* which covers their underflow */
  }
}

static int32_t exact_sign(const small_functions *all, meeting *at, function_pair pair) {
  arena *const pool = &all->self->stack;
  if (at->point == NULL) {
    at->point = all->width == 3 ? corner_meeting(pool, 3, at->planes, 2)
                                : corner_between(pool, all->line[0], all->line[1], at->planes[1]);
  }
  const plane between = plane_between(all, pair.first, pair.second);
  const int32_t sign = corner_quick_sign(at->point, &between);
  if (sign != SIGN_UNKNOWN) {
    return sign;
  }
  if (!at->weighed) {
    corner_exact(pool, at->point, at->exact_weight);
    at->weighed = true;
  }
  const arena_mark mark = arena_save(pool);
  const int32_t found = exact_plane_value(pool, at->exact_weight, &between, all->width).sign;
  arena_restore(pool, mark);
  worker_spend(all->self, 500);
  return found;
}

/* Positive where the first is the later. Each term of the sum has met at most eight roundings, and
 * one that overflows fails the test. */
static inline int32_t sign_at(const small_functions *all, meeting *at, function_pair pair) {
  double slope[3];
  rounded_slope(all, pair, slope);
  const double value =
      at->weight[0] * slope[0] + at->weight[1] * slope[1] + at->weight[2] * slope[2];
  const double size =
      at->size[0] * fabs(slope[0]) + at->size[1] * fabs(slope[1]) + at->size[2] * fabs(slope[2]);
  if (fabs(value) > DOT_ROUNDING * size + UNDERFLOW_ERROR) {
    return (value > 0) != all->reversed ? 1 : -1;
  }
  return exact_sign(all, at, pair);
}

/* Decides the pairs whose order differs between corners a and b, unless a tie at a decides them. */
static void compare_crossed(const small_functions *all, const small_cut *cut, const plane *facet,
                            const small_corner *const end[2], bit_set overtaken,
                            bit_set *no_later) {
  meeting at;
  at.planes[0] = facet;
  at.planes[1] = cut->between;
  at.point = NULL;
  at.weighed = false;
  estimate_weights(all, cut, &at);
  for (; overtaken != 0; overtaken &= overtaken - 1) {
    const int32_t f = bits_lowest(overtaken);
    for (bit_set rest = end[0]->no_later[f] & ~no_later[f] & cut->used; rest != 0;
         rest &= rest - 1) {
      const int32_t g = bits_lowest(rest);
      if ((no_later[g] >> f & 1) == 0) {
        const int32_t sign = sign_at(all, &at, (function_pair){f, g});
        no_later[f] |= (bit_set)(sign >= 0) << g;
        no_later[g] |= (bit_set)(sign <= 0) << f;
      }
    }
  }
}

/* The cut's first function is the earlier at corner a, and the later at b. The two are equal in
 * between, so what is after one there is after all that is before the other. */
static small_corner *cross_edge(const small_functions *all, const small_cut *cut,
                                const plane *facet, const small_corner *a, const small_corner *b) {
  small_corner *const point = new_corner(all);
  const double from = fabs(rounded_value(a, cut->slope));
  const double total = from + fabs(rounded_value(b, cut->slope));
  const double along = total > 0 ? from / total : 0.5;
#pragma GCC unroll 3
  for (int32_t i = 0; i < 3; i++) {
    point->weight[i] = a->weight[i] + along * (b->weight[i] - a->weight[i]);
  }
  const function_pair pair = cut->pair;
  const bit_set both = bits_single(pair.first) | bits_single(pair.second);
  const bit_set before = (a->no_later[pair.first] & b->no_later[pair.first]) |
                         (a->no_later[pair.second] & b->no_later[pair.second]);
  bit_set overtaken = 0;
  for (bit_set rest = cut->used; rest != 0; rest &= rest - 1) {
    const int32_t f = bits_lowest(rest);
    const bit_set sure = a->no_later[f] & b->no_later[f];
    point->no_later[f] = sure | (before & (0 - (bit_set)((sure & both) != 0)));
    overtaken |= (bit_set)((a->no_later[f] & ~point->no_later[f] & cut->used) != 0) << f;
  }
  if (overtaken != 0) {
    compare_crossed(all, cut, facet, (const small_corner *[2]){a, b}, overtaken, point->no_later);
  }
  for (bit_set rest = cut->used; rest != 0; rest &= rest - 1) {
    point->rank[bits_lowest(rest)] =
        (uint8_t)bits_count(point->no_later[bits_lowest(rest)] & cut->used);
  }
  return point;
}

static inline int32_t side_of(const small_corner *point, function_pair cut) {
  return (int32_t)(point->no_later[cut.first] >> cut.second & 1) -
         (int32_t)(point->no_later[cut.second] >> cut.first & 1);
}

static void cut_segment(const small_functions *all, small_region whole, const small_cut *cut,
                        small_vertex *const vertex[2], int32_t count[2]) {
  const int32_t first = side_of(whole.vertex[0].corner, cut->pair) > 0;
  vertex[0][0] = whole.vertex[first];
  vertex[1][0] = whole.vertex[1 - first];
  vertex[0][1] = vertex[1][1] =
      (small_vertex){cross_edge(all, cut, NULL, vertex[0][0].corner, vertex[1][0].corner), NULL};
  count[0] = count[1] = 2;
}

static void cut_polygon(const small_functions *all, small_region whole, const small_cut *cut,
                        small_vertex *const vertex[2], int32_t count[2]) {
  const small_vertex *own = &whole.vertex[whole.count - 1];
  int32_t here = side_of(own->corner, cut->pair);
  for (const small_vertex *next = whole.vertex; next < whole.vertex + whole.count; own = next++) {
    const int32_t there = side_of(next->corner, cut->pair);
    const int32_t side = here != 0 ? here > 0 : there > 0;
    vertex[side][count[side]++] = *own;
    if (here * there < 0 || here == 0) {
      const small_corner *const ends[2] = {own->corner, next->corner};
      small_corner *const point =
          here == 0 ? own->corner : cross_edge(all, cut, own->facet, ends[side], ends[1 - side]);
      const int32_t leaving = here == 0 ? 1 - side : side;
      vertex[leaving][count[leaving]++] = (small_vertex){point, cut->between};
      if (here != 0) {
        vertex[1 - side][count[1 - side]++] = (small_vertex){point, own->facet};
      }
    }
    here = there;
  }
}

void small_region_cut(const small_functions *all, small_region whole, bit_set used,
                      function_pair cut, small_region side[2]) {
  arena *const pool = &all->self->stack;
  const size_t room = (size_t)whole.count + 1;
  plane *const between = arena_take(pool, 1, sizeof(plane) + 2 * room * sizeof(small_vertex));
  *between = plane_between(all, cut.first, cut.second);
  small_cut made = {used, cut, between, {0}};
  rounded_slope(all, cut, made.slope);
  small_vertex *const vertex[2] = {(small_vertex *)(between + 1),
                                   (small_vertex *)(between + 1) + room};
  int32_t count[2] = {0, 0};
  if (all->width == 3) {
    cut_polygon(all, whole, &made, vertex, count);
  } else {
    cut_segment(all, whole, &made, vertex, count);
  }
  side[0] = (small_region){count[0], vertex[0]};
  side[1] = (small_region){count[1], vertex[1]};
}

double small_region_balance(const small_functions *all, small_region area, function_pair cut) {
  double slope[3];
  rounded_slope(all, cut, slope);
  double below = 0;
  double above = 0;
  for (int32_t i = 0; i < area.count; i++) {
    const double value = rounded_value(area.vertex[i].corner, slope);
    below = -value > below ? -value : below;
    above = value > above ? value : above;
  }
  const double greater = below > above ? below : above;
  return greater > 0 ? (below < above ? below : above) / greater : 0;
}
