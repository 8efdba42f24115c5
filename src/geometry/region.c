#include "geometry/region.h"

#include "geometry/rounding.h"
#include "support/buffer.h"

region region_of_segment(arena *pool, corner *start, corner *end) {
  corner *const ends[2] = {start, end};
  return (region){.dimension = 1,
                  .width = start->width,
                  .count = 2,
                  .corner = arena_copy(pool, ends, 2, sizeof(corner *)),
                  .line = {start, end}};
}

region region_of_simplex(arena *pool, int32_t width) {
  if (width == 2) {
    corner *const start = corner_of_vertex(pool, 2, 0);
    return region_of_segment(pool, start, corner_of_vertex(pool, 2, 1));
  }
  const size_t size = (size_t)width;
  region whole = {.dimension = width - 1, .width = width, .count = width, .facet_count = width};
  bool *const touch = arena_take(pool, size * size, sizeof(bool));
  whole.corner = arena_take(pool, size, sizeof(corner *));
  whole.facet = arena_take(pool, size, sizeof(const plane *));
  whole.touch = touch;
  for (int32_t i = 0; i < width; i++) {
    const int32_t opposite = (i + 2) % width;
    whole.corner[i] = corner_of_vertex(pool, width, i);
    whole.facet[i] = plane_of_face(opposite);
    for (int32_t j = 0; j < width; j++) {
      touch[j * width + i] = j != opposite;
    }
  }
  return whole;
}

region_side region_signs(worker *self, const region *whole, const plane *cut, int32_t *sign) {
  bool below = false;
  bool above = false;
  for (int32_t i = 0; i < whole->count && (sign != NULL || !below || !above); i++) {
    const int32_t here = corner_sign(self, whole->corner[i], cut);
    below = below || here < 0;
    above = above || here > 0;
    if (sign != NULL) {
      sign[i] = here;
    }
  }
  worker_spend(self, 8 * (int64_t)whole->count);
  if (above) {
    return below ? REGION_CROSSED : REGION_ABOVE;
  }
  return REGION_BELOW;
}

region_side region_classify(worker *self, const region *whole, const plane *cut) {
  return region_signs(self, whole, cut, NULL);
}

void region_centre(const region *area, double *weight) {
  for (int32_t k = 0; k < area->width; k++) {
    weight[k] = 0;
    for (int32_t i = 0; i < area->count; i++) {
      weight[k] += area->corner[i]->weight[k] / area->count;
    }
  }
}

double region_balance(const region *whole, const plane *cut) {
  double least = 0;
  double greatest = 0;
  for (int32_t i = 0; i < whole->count; i++) {
    const double value = estimate_plane(whole->corner[i], cut).value;
    least = value < least ? value : least;
    greatest = value > greatest ? value : greatest;
  }
  if (least == 0 || greatest == 0) {
    return 0;
  }
  return greatest > -least ? -least / greatest : greatest / -least;
}

int32_t segment_varying_vertex(worker *self, const corner *a, const corner *b) {
  int32_t best = 0;
  for (int32_t i = 1; i < a->width; i++) {
    if (fabs(a->weight[i] - b->weight[i]) > fabs(a->weight[best] - b->weight[best])) {
      best = i;
    }
  }
  for (int32_t i = 0; i < a->width && corner_compare(self, a, best, b, best) == 0; i++) {
    best = i;
  }
  return best;
}

/* Negative where a corner of that sign lies strictly inside the side. */
static int32_t toward(int32_t side, int32_t sign) {
  return side == 0 ? sign : -sign;
}

static void open_side(arena *pool, halves *parts, int32_t side, const region *whole) {
  const size_t room = (size_t)whole->count + (size_t)parts->fresh_count;
  parts->side[side] = *whole;
  parts->side[side].count = 0;
  parts->side[side].corner = arena_take(pool, room, sizeof(corner *));
  parts->origin[side] = arena_indices(pool, room);
}

static void add_corner(halves *parts, int32_t side, const region *whole, int32_t origin) {
  region *const part = &parts->side[side];
  parts->origin[side][part->count] = origin;
  part->corner[part->count++] =
      origin < whole->count ? whole->corner[origin] : parts->fresh[origin - whole->count];
}

static void cut_segment(arena *pool, const region *whole, const plane *cut, const int32_t *sign,
                        halves *parts) {
  parts->fresh = arena_take(pool, 1, sizeof(corner *));
  parts->fresh[parts->fresh_count++] = corner_between(pool, whole->line[0], whole->line[1], cut);
  for (int32_t side = 0; side < 2; side++) {
    const bool first = toward(side, sign[0]) < 0;
    open_side(pool, parts, side, whole);
    add_corner(parts, side, whole, first ? 0 : 2);
    add_corner(parts, side, whole, first ? 2 : 1);
  }
}

static void cut_polygon(arena *pool, const region *whole, const plane *cut, const int32_t *sign,
                        halves *parts) {
  const int32_t count = whole->count;
  parts->fresh = arena_take(pool, 2, sizeof(corner *));
  for (int32_t i = 0; i < count; i++) {
    if (sign[i] * sign[i + 1 < count ? i + 1 : 0] < 0) {
      const plane *const planes[2] = {whole->facet[i], cut};
      parts->fresh[parts->fresh_count++] = corner_meeting(pool, 3, planes, 2);
    }
  }
  for (int32_t side = 0; side < 2; side++) {
    region *const part = &parts->side[side];
    open_side(pool, parts, side, whole);
    part->facet = arena_take(pool, (size_t)count + 1, sizeof(const plane *));
    for (int32_t i = 0, fresh = count; i < count; i++) {
      const int32_t here = toward(side, sign[i]);
      const int32_t next = toward(side, sign[i + 1 < count ? i + 1 : 0]);
      if (here <= 0) {
        part->facet[part->count] = here == 0 && next > 0 ? cut : whole->facet[i];
        add_corner(parts, side, whole, i);
      }
      if (here * next < 0) {
        part->facet[part->count] = next > 0 ? cut : whole->facet[i];
        add_corner(parts, side, whole, fresh++);
      }
    }
    part->facet_count = part->count;
  }
}

/* Two corners span an edge if no third lies on all the facets that they share. Returns the number
 * of those facets, or 0 if there is no edge. */
static int32_t shared_facets(const region *whole, int32_t a, int32_t b, int32_t *shared) {
  int32_t count = 0;
  for (int32_t f = 0; f < whole->facet_count; f++) {
    if (region_touches(whole, a, f) && region_touches(whole, b, f)) {
      shared[count++] = f;
    }
  }
  if (count + 1 < whole->dimension) {
    return 0;
  }
  for (int32_t c = 0; c < whole->count; c++) {
    int32_t on = 0;
    while (on < count && region_touches(whole, c, shared[on])) {
      on++;
    }
    if (on == count && c != a && c != b) {
      return 0;
    }
  }
  return count;
}

/* Makes a corner on each crossed edge, and returns the ends of those edges, two by two. */
static const int32_t *cross_edges(arena *pool, const region *whole, const plane *cut,
                                  const int32_t *sign, halves *parts) {
  int32_t *const shared = arena_indices(pool, (size_t)whole->facet_count);
  const plane **const planes =
      arena_take(pool, (size_t)whole->facet_count + 1, sizeof(const plane *));
  buffer fresh = {0};
  buffer ends = {0};
  planes[0] = cut;
  for (int32_t a = 0; a < whole->count; a++) {
    for (int32_t b = 0; sign[a] < 0 && b < whole->count; b++) {
      const int32_t count = sign[b] > 0 ? shared_facets(whole, a, b, shared) : 0;
      for (int32_t i = 0; i < count; i++) {
        planes[i + 1] = whole->facet[shared[i]];
      }
      if (count > 0) {
        corner *const point = corner_meeting(pool, whole->width, planes, count + 1);
        *(corner **)buffer_add_in(pool, &fresh, 1, sizeof(corner *)) = point;
        buffer_add_index_in(pool, &ends, a);
        buffer_add_index_in(pool, &ends, b);
      }
    }
    worker_spend(pool->owner, (int64_t)whole->count * whole->facet_count);
  }
  parts->fresh = fresh.data;
  parts->fresh_count = fresh.count;
  return ends.data;
}

/* A facet of the whole is one of a side if it has a corner strictly inside the side. */
static int32_t list_kept_facets(const region *whole, const int32_t *sign, int32_t side,
                                int32_t *kept) {
  int32_t count = 0;
  for (int32_t f = 0; f < whole->facet_count; f++) {
    int32_t i = 0;
    while (i < whole->count && !(toward(side, sign[i]) < 0 && region_touches(whole, i, f))) {
      i++;
    }
    if (i < whole->count) {
      kept[count++] = f;
    }
  }
  return count;
}

static void cut_polytope(arena *pool, const region *whole, const plane *cut, const int32_t *sign,
                         halves *parts) {
  const int32_t *const ends = cross_edges(pool, whole, cut, sign, parts);
  int32_t *const kept = arena_indices(pool, (size_t)whole->facet_count);
  for (int32_t side = 0; side < 2; side++) {
    region *const part = &parts->side[side];
    open_side(pool, parts, side, whole);
    for (int32_t i = 0; i < whole->count + parts->fresh_count; i++) {
      if (i >= whole->count || toward(side, sign[i]) <= 0) {
        add_corner(parts, side, whole, i);
      }
    }
    const int32_t count = list_kept_facets(whole, sign, side, kept);
    bool *touch = arena_take(pool, (size_t)part->count * ((size_t)count + 1), sizeof(bool));
    part->touch = touch;
    part->facet_count = count + 1;
    part->facet = arena_take(pool, (size_t)count + 1, sizeof(const plane *));
    for (int32_t f = 0; f <= count; f++) {
      part->facet[f] = f < count ? whole->facet[kept[f]] : cut;
    }
    for (int32_t i = 0; i < part->count; i++) {
      const int32_t origin = parts->origin[side][i];
      const int32_t end = 2 * (origin - whole->count);
      const int32_t a = end < 0 ? origin : ends[end];
      const int32_t b = end < 0 ? origin : ends[end + 1];
      for (int32_t f = 0; f < count; f++) {
        *touch++ = region_touches(whole, a, kept[f]) && region_touches(whole, b, kept[f]);
      }
      *touch++ = end >= 0 || sign[origin] == 0;
    }
  }
}

halves region_cut_by_signs(arena *pool, const region *whole, const plane *cut,
                           const int32_t *sign) {
  halves parts;
  parts.fresh_count = 0;
  if (whole->dimension == 1) {
    cut_segment(pool, whole, cut, sign, &parts);
  } else if (whole->dimension == 2) {
    cut_polygon(pool, whole, cut, sign, &parts);
  } else {
    cut_polytope(pool, whole, cut, sign, &parts);
  }
  return parts;
}

halves region_cut(arena *pool, const region *whole, const plane *cut) {
  int32_t *const sign = arena_indices(pool, (size_t)whole->count);
  region_signs(pool->owner, whole, cut, sign);
  return region_cut_by_signs(pool, whole, cut, sign);
}
