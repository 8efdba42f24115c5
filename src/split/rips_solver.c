#include "split/rips_solver.h"

#include "support/sort.h"

/* A cut is tried on a complex with at least so many triangles. It stands if the two sides together
 * have no more than so many times the triangles of the whole. */
enum { FEWEST_TRIANGLES = 4096, MOST_CUTS = 24 };
static const double MOST_GROWTH = 1.25;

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
static function_pair choose_cut(worker *self, const ranking *ranks, const rips_graph *graph) {
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)graph->edges, sizeof(keyed));
  int32_t count = 0;
  for (int32_t e = 0; e < graph->edges; e++) {
    if (rips_has_edge(graph, e)) {
      list[count++] = (keyed){ranking_sum(ranks, e), e};
    }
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
  rips_graph graph;
  double triangles;
} rips_region;

static void solve_rips_region(worker *self, const rips_region *whole);

static void collapse_side(worker *self, void *context, int64_t side) {
  rips_region *const part = (rips_region *)context + side;
  rips_collapse_edges(self, &part->graph, &part->here.ranks, part->here.area->count,
                      part->here.degrees - 1);
  part->triangles = rips_triangle_count(self, &part->graph);
}

static void solve_side(worker *self, void *context, int64_t side) {
  solve_rips_region(self, (const rips_region *)context + side);
}

static rips_region side_of(arena *pool, const rips_region *whole, const region_split *cut,
                           int32_t side) {
  rips_region part = *whole;
  part.here.area = &cut->parts.side[side];
  part.here.ranks = region_split_ranks(pool, cut, side);
  part.here.depth++;
  part.here.drafts = arena_zeros(pool, (size_t)part.here.degrees, sizeof(draft));
  part.graph = rips_graph_copy(pool, &whole->graph);
  return part;
}

/* Returns false, and writes nothing, if no cut pays. */
static bool solve_by_sides(worker *self, const rips_region *whole) {
  const region_problem *const here = &whole->here;
  const function_pair pair = choose_cut(self, &here->ranks, &whole->graph);
  if (pair.first == NONE) {
    return false;
  }
  const region_split *const cut =
      region_split_create(self, here->common, here->area, &here->ranks, pair, true);
  rips_region sides[2];
  for (int32_t side = 0; side < 2; side++) {
    sides[side] = side_of(&self->stack, whole, cut, side);
  }
  worker_for(self, 2, collapse_side, sides);
  if (sides[0].triangles + sides[1].triangles > MOST_GROWTH * whole->triangles) {
    return false;
  }
  worker_for(self, 2, solve_side, sides);
  for (int32_t q = 0; q < here->degrees; q++) {
    draft_height start[2];
    for (int32_t side = 0; side < 2; side++) {
      start[side] = draft_now(&here->drafts[q]);
      draft_absorb(self, &here->drafts[q], &sides[side].here.drafts[q]);
    }
    draft_join(self, &here->drafts[q], cut->ids, start, here->common->first_equal);
  }
  return true;
}

static void solve_rips_region(worker *self, const rips_region *whole) {
  const arena_mark mark = arena_save(&self->stack);
  const bool large = whole->triangles >= FEWEST_TRIANGLES && whole->here.depth < MOST_CUTS;
  if (!large || !solve_by_sides(self, whole)) {
    arena_restore(&self->stack, mark);
    const complex cells = rips_cliques(self, &whole->graph, whole->here.degrees);
    solve_complex(self, &whole->here, &cells);
  }
  arena_restore(&self->stack, mark);
}

void solve_rips(worker *self, const region_problem *here, const rips_graph *graph) {
  const rips_region whole = {*here, *graph,
                             here->degrees < 2 ? 0 : rips_triangle_count(self, graph)};
  solve_rips_region(self, &whole);
}
