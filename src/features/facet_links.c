/* Facets are grouped by their hyperplane, birth and death. Each group is overlaid by itself, and
 * in each cell of its overlay the facets are matched as vine_segments_link() would match them. */
#include "features/facets.h"

#include "support/sort.h"

/* Shares of the sizes of the terms, within which two functions are one, and a corner is on a bound.
 */
static const double FUNCTION_ROUNDING = 1e-12;
static const double BOUND_ROUNDING = 1e-10;

enum { RULE_COUNT = 6 };

typedef struct {
  worker *self;
  const facet *all;
  int32_t count; /* coefficients per function */
  region whole;
  link_visitor visit;
  void *context;
} facet_linker;

/* Facets with equal keys may be matched. Earlier rules go first. */
static uint64_t rule_key(const clipped_piece *piece, int32_t rule) {
  const int32_t alive = piece->death == NULL;
  const uint64_t keys[RULE_COUNT] = {bits_wide_pair(piece->birth_cell, piece->death_cell),
                                     bits_wide_pair(alive, piece->birth_cell),
                                     bits_wide_pair(alive, piece->death_cell),
                                     bits_pair(alive, 0),
                                     bits_wide_pair(0, piece->birth_cell),
                                     0};
  return keys[rule];
}

typedef enum { SURELY_FREE, PERHAPS_FREE, MATCHED } match_state;

typedef struct {
  const facet *own;
  int32_t side;
  match_state state;
} candidate;

static bool have_same_values(const facet *a, const facet *b, int32_t width) {
  const size_t bytes = (size_t)width * sizeof(double);
  const double *const deaths[2] = {a->piece->death, b->piece->death};
  return memcmp(a->piece->birth, b->piece->birth, bytes) == 0 &&
         (deaths[0] == deaths[1] ||
          (deaths[0] != NULL && deaths[1] != NULL && memcmp(deaths[0], deaths[1], bytes) == 0));
}

/* The members have one key, and those of side 0 come first. */
static void match_class(const facet_linker *with, candidate *all, const keyed *members,
                        int32_t count, const region *shared) {
  int32_t present[2] = {0, 0};
  int32_t sure[2] = {0, 0};
  bool alike = true;
  for (int32_t i = 0; i < count; i++) {
    const candidate *const own = &all[members[i].item];
    alike = alike && (present[own->side] == 0 ||
                      have_same_values(own->own, all[members[i - 1].item].own, with->count + 1));
    present[own->side]++;
    sure[own->side] += own->state == SURELY_FREE;
  }
  if (present[0] == 0 || present[1] == 0) {
    return;
  }
  const bool certain = alike && 2 * sure[0] == count && 2 * sure[1] == count;
  for (int32_t i = 0; i < count; i++) {
    candidate *const own = &all[members[i].item];
    const int32_t partner = own->side == 0 ? present[0] : 0;
    if (certain && own->side == 0) {
      with->visit(with->self, with->context, own->own, all[members[partner + i].item].own, shared,
                  true);
    }
    if (count > 2 || !certain) {
      with->visit(with->self, with->context, own->own, all[members[partner].item].own, shared,
                  false);
    }
    own->state = sure[1 - own->side] >= present[own->side] ? MATCHED : PERHAPS_FREE;
  }
}

static void match_sides(const facet_linker *with, candidate *all, int32_t count,
                        const region *shared) {
  keyed *const order = arena_take(&with->self->stack, (size_t)count, sizeof(keyed));
  for (int32_t rule = 0, left = count; rule < RULE_COUNT && left > 0; rule++) {
    left = 0;
    for (int32_t i = 0; i < count; i++) {
      order[left] = (keyed){rule_key(all[i].own->piece, rule), i};
      left += all[i].state != MATCHED;
    }
    sort_keyed(with->self, order, left);
    for (int32_t first = 0, end = 0; first < left; first = end) {
      while (end < left && order[end].key == order[first].key) {
        end++;
      }
      match_class(with, all, order + first, end - first, shared);
    }
  }
}

/* A piece that is thinner than rounding has facets on both sides. It joins the facet with which it
 * shares most cells, and takes no part in the matching. Returns how many others there are. */
static int32_t set_aside_slivers(const facet_linker *with, keyed *list, int32_t count,
                                 const region *shared) {
  int32_t *const slivers = arena_indices(&with->self->stack, (size_t)count);
  int32_t kept = 0;
  int32_t thin = 0;
  sort_keyed(with->self, list, count);
  for (int32_t i = 0; i < count; i++) {
    const bool twice = i + 1 < count && list[i + 1].key == list[i].key;
    *(twice ? &slivers[thin++] : &list[kept++].item) = list[i].item;
    i += twice;
  }
  for (int32_t s = 0; s < thin; s++) {
    const facet *const sliver = &with->all[slivers[s]];
    const facet *best = &with->all[slivers[0]];
    for (int32_t i = 0, most = -1; i < kept; i++) {
      const facet *const other = &with->all[list[i].item];
      const int32_t common = 2 * (other->piece->birth_cell == sliver->piece->birth_cell) +
                             (other->piece->death_cell == sliver->piece->death_cell);
      best = common > most ? other : best;
      most = common > most ? common : most;
    }
    with->visit(with->self, with->context, sliver, best, shared, false);
    worker_spend(with->self, 10 * (int64_t)kept);
  }
  return kept;
}

static int32_t end_of_run(const keyed *list, int32_t first, int32_t count) {
  int32_t end = first;
  while (end < count && list[end].key == list[first].key) {
    end++;
  }
  return end;
}

/* More than two base simplices may share a face, and then each two are matched. */
static void link_cell(const facet_linker *with, const int32_t *members, int32_t count,
                      const region *shared) {
  arena *const pool = &with->self->stack;
  keyed *const list = arena_take(pool, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    list[i] = (keyed){(uint64_t)with->all[members[i]].owner, members[i]};
  }
  count = set_aside_slivers(with, list, count, shared);
  for (int32_t i = 0; i < count; i++) {
    list[i].key = (uint64_t)with->all[list[i].item].side;
  }
  sort_keyed(with->self, list, count);
  candidate *const both = arena_take(pool, (size_t)count, sizeof(candidate));
  for (int32_t a = 0; a < count; a = end_of_run(list, a, count)) {
    for (int32_t b = end_of_run(list, a, count); b < count; b = end_of_run(list, b, count)) {
      int32_t size = 0;
      for (int32_t side = 0; side < 2; side++) {
        const int32_t first = side == 0 ? a : b;
        for (int32_t i = first, end = end_of_run(list, first, count); i < end; i++) {
          both[size++] = (candidate){&with->all[list[i].item], side, SURELY_FREE};
        }
      }
      match_sides(with, both, size, shared);
    }
  }
}

static region_side classify_bound(worker *self, const region *area, const plane *bound) {
  bool seen[2] = {false, false};
  for (int32_t i = 0; i < area->count; i++) {
    double size = 0;
    for (int32_t v = 0; v < area->width; v++) {
      size += area->corner[i]->weight[v] * fabs(bound->plus[v]);
    }
    const double value = corner_value(area->corner[i], bound->plus);
    seen[value > 0] |= fabs(value) > BOUND_ROUNDING * size;
  }
  if (seen[0] && seen[1]) {
    return region_classify(self, area, bound);
  }
  return seen[1] ? REGION_ABOVE : REGION_BELOW;
}

/* Whether a facet meets the inside of a region. Sets `partial` if it covers only a part. */
static bool facet_meets(const facet_linker *with, const facet *own, const region *area,
                        plane *partial) {
  static const double ZERO[WIDTH_LIMIT] = {0};
  for (int32_t k = 0; k < own->bound_count; k++) {
    const plane bound = {own->bounds + (size_t)k * (size_t)with->count, ZERO, NULL};
    const region_side side = classify_bound(with->self, area, &bound);
    if (side == REGION_BELOW) {
      return false;
    }
    *partial = side == REGION_CROSSED ? bound : *partial;
  }
  return true;
}

static void overlay_group(const facet_linker *with, const int32_t *group, int32_t count,
                          const region *area, int32_t depth) {
  worker *const self = with->self;
  const arena_mark mark = arena_save(&self->stack);
  int32_t *const members = arena_indices(&self->stack, (size_t)count);
  int32_t kept = 0;
  bool two_sided = false;
  plane cut = {NULL, NULL, NULL};
  /* The bound of a facet that is chosen at random keeps the recursion shallow. */
  uint64_t least = UINT64_MAX;
  for (int32_t i = 0; i < count; i++) {
    plane partial = {NULL, NULL, NULL};
    if (facet_meets(with, &with->all[group[i]], area, &partial)) {
      members[kept++] = group[i];
      two_sided = two_sided || with->all[group[i]].side != with->all[members[0]].side;
      if (partial.plus != NULL && bits_mix((uint64_t)group[i]) <= least) {
        least = bits_mix((uint64_t)group[i]);
        cut = partial;
      }
    }
  }
  worker_spend(self, 100 * (int64_t)count);
  if (depth > DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  if (two_sided && cut.plus == NULL) {
    link_cell(with, members, kept, area);
  } else if (two_sided) {
    const halves parts = region_cut(&self->stack, area, &cut);
    overlay_group(with, members, kept, &parts.side[0], depth + 1);
    overlay_group(with, members, kept, &parts.side[1], depth + 1);
  }
  arena_restore(&self->stack, mark);
}

static bool are_close(const facet_linker *with, const facet *a, const facet *b, int32_t place) {
  const double first = a->functions[place];
  const double second = b->functions[place];
  const double size = place < with->count ? fabs(first) : fmax(a->size, b->size);
  return first == second || fabs(first - second) <= FUNCTION_ROUNDING * size;
}

/* Divides facets by each coefficient of their functions in turn, from `place` on. */
static void divide_group(const facet_linker *with, keyed *list, int32_t count, int32_t place) {
  if (count < 2) {
    return;
  }
  if (place == 3 * with->count) {
    const arena_mark mark = arena_save(&with->self->stack);
    int32_t *const group = arena_indices(&with->self->stack, (size_t)count);
    for (int32_t i = 0; i < count; i++) {
      group[i] = list[i].item;
    }
    overlay_group(with, group, count, with->count == 1 ? NULL : &with->whole, 0);
    arena_restore(&with->self->stack, mark);
    return;
  }
  for (int32_t i = 0; i < count; i++) {
    list[i].key = bits_of_value(with->all[list[i].item].functions[place]);
  }
  sort_keyed(with->self, list, count);
  for (int32_t first = 0, end = 1; first < count; first = end++) {
    while (end < count &&
           are_close(with, &with->all[list[end - 1].item], &with->all[list[end].item], place)) {
      end++;
    }
    divide_group(with, list + first, end - first, place + 1);
  }
}

void facets_link(worker *self, const buffer *facets, int32_t width, link_visitor visit,
                 void *context) {
  const arena_mark mark = arena_save(&self->stack);
  facet_linker with = {self, facets->data, width - 1, {0}, visit, context};
  if (width > 2) {
    with.whole = region_of_simplex(&self->stack, width - 1);
  }
  keyed *const list = arena_take(&self->stack, (size_t)facets->count, sizeof(keyed));
  for (int32_t i = 0; i < facets->count; i++) {
    list[i] = (keyed){(uint32_t)with.all[i].flat, i};
  }
  sort_keyed(self, list, facets->count);
  for (int32_t first = 0, end = 0; first < facets->count; first = end) {
    end = end_of_run(list, first, facets->count);
    divide_group(&with, list + first, end - first, 0);
  }
  arena_restore(&self->stack, mark);
}
