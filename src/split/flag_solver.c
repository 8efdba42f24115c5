#include "split/flag_solver.h"

#include "complex/collapse.h"
#include "support/sort.h"
#include "tiling/complex_plan.h"

/* A cut is tried on a complex with at least so many triangles. It stands if the two sides together
 * have no more than so many times the triangles of the whole. */
enum { FEWEST_TRIANGLES = 4096, MOST_CUTS = 24 };
static const double MOST_GROWTH = 1.25;
/* A graph of so many points is built in tiles, unless it has so many triangles an edge. */
enum { TILES_FROM = 4096 };
static const double THIN = 4;

/* The lesser of how far each of two functions gets ahead of the other, in ranks. */
static int32_t crossing_depth(const ranking *ranks, function_pair pair) {
  int32_t ahead = 0;
  int32_t behind = 0;
  for (int32_t i = 0; i < ranks->stride; i++) {
    const int32_t lead = ranking_of(ranks, pair.first)[i] - ranking_of(ranks, pair.second)[i];
    ahead = lead > ahead ? lead : ahead;
    behind = -lead > behind ? -lead : behind;
  }
  return ahead < behind ? ahead : behind;
}

/* Edges that are neighbours in the order of the middle cross near it, if at all. Those that cross
 * most steeply give a cut across the direction in which the order changes most. */
static function_pair choose_cut(worker *self, const ranking *ranks, const edge_list *edges) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t count = edges->count;
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t e = 0; e < count; e++) {
    list[e] = (keyed){ranking_sum(ranks, edge_function(edges, e)), edge_function(edges, e)};
  }
  sort_keyed(self, list, count);
  function_pair best = {NONE, NONE};
  for (int32_t i = 1, deepest = 0; i < count; i++) {
    const function_pair pair = {list[i - 1].item, list[i].item};
    if (crossing_depth(ranks, pair) > deepest) {
      deepest = crossing_depth(ranks, pair);
      best = pair;
    }
  }
  arena_restore(&self->scratch, mark);
  return best;
}

typedef struct {
  region_problem here;
  edge_list edges;
  arena pool; /* holds the edges of a side */
  double triangles;
} flag_region;

static void solve_flag_region(worker *self, const flag_region *whole);

static void collapse_side(worker *self, void *context, int64_t side) {
  flag_region *const part = (flag_region *)context + side;
  const region_problem *const here = &part->here;
  part->pool = (arena){.owner = self};
  part->edges =
      collapse_edges(&part->pool, part->edges,
                     (collapse_terms){&here->ranks, here->area->count, here->degrees - 1, 0});
  part->triangles = flag_triangle_count(self, part->edges);
}

static void solve_side(worker *self, void *context, int64_t side) {
  solve_flag_region(self, (const flag_region *)context + side);
}

static flag_region side_of(arena *pool, const flag_region *whole, const region_split *cut,
                           int32_t side) {
  flag_region part = *whole;
  part.here.area = &cut->parts.side[side];
  part.here.ranks = region_split_ranks(pool, cut, side);
  part.here.depth++;
  part.here.drafts = arena_zeros(pool, (size_t)part.here.degrees, sizeof(draft));
  return part;
}

/* Returns false, and writes nothing, if no cut pays. */
static bool solve_by_sides(worker *self, const flag_region *whole) {
  const region_problem *const here = &whole->here;
  const function_pair pair = choose_cut(self, &here->ranks, &whole->edges);
  if (pair.first == NONE) {
    return false;
  }
  const region_split *const cut =
      region_split_create(self, here->common, here->area, &here->ranks, pair, true);
  flag_region sides[2];
  for (int32_t side = 0; side < 2; side++) {
    sides[side] = side_of(&self->stack, whole, cut, side);
  }
  worker_for(self, 2, collapse_side, sides);
  const bool pays = sides[0].triangles + sides[1].triangles <= MOST_GROWTH * whole->triangles;
  if (pays) {
    worker_for(self, 2, solve_side, sides);
  }
  for (int32_t side = 0; side < 2; side++) {
    sides[side].pool.owner = self;
    arena_free(&sides[side].pool);
  }
  for (int32_t q = 0; pays && q < here->degrees; q++) {
    draft_height start[2];
    for (int32_t side = 0; side < 2; side++) {
      start[side] = draft_now(&here->drafts[q]);
      draft_absorb(self, &here->drafts[q], &sides[side].here.drafts[q]);
    }
    draft_join(self, &here->drafts[q], cut->ids, start, here->common->first_equal);
  }
  return pays;
}

static void solve_flag_region(worker *self, const flag_region *whole) {
  const arena_mark mark = arena_save(&self->stack);
  const bool large = whole->triangles >= FEWEST_TRIANGLES && whole->here.depth < MOST_CUTS;
  if (!large || !solve_by_sides(self, whole)) {
    arena_restore(&self->stack, mark);
    const complex cells = flag_complex(self, whole->edges, whole->here.degrees);
    solve_complex(self, &whole->here, &cells);
  }
  arena_restore(&self->stack, mark);
}

void solve_flag_complex(worker *self, const region_problem *here, edge_list edges,
                        int32_t tile_cells) {
  /* A graph with m edges has fewer than m^1.5 / 2 triangles. */
  const bool few = here->degrees < 2 || edges.count * sqrt(edges.count) < 2 * FEWEST_TRIANGLES;
  const flag_region whole = {*here, edges, {0}, few ? 0 : flag_triangle_count(self, edges)};
  if (tile_cells > 0 || (edges.points >= TILES_FROM && whole.triangles < THIN * edges.count)) {
    const complex cells = flag_complex(self, edges, here->degrees);
    solve_complex_in_tiles(self, here, &cells, tile_cells);
  } else {
    solve_flag_region(self, &whole);
  }
}
