/* Edge collapse (Boissonnat and Pritam, 2020) on a whole region: removing Rips edges, longest
 * first, without changing a diagram anywhere on it.
 *
 * The link of an edge uv is the complex on the common neighbours of u and v, in which x enters with
 * the latest of uv, ux and vx. Taking out uv and its cofaces changes homology in degree q only
 * through the reduced homology of the link in degrees q - 1 and q - 2. So, at every scale:
 *
 * - for degree 0, it is enough that the link is not empty;
 * - for degree 1, that it is connected: some point enters with uv, and each other is joined, as it
 *   enters, to one that surely entered no later and is already known to be connected;
 * - for all degrees, that it is a cone: one point is so joined to all the others. This is the
 *   filtration domination of Alonso, Kerber and Pritam (2023). */
#include "complex/rips.h"

#include "support/specialised.h"

typedef struct {
  worker *self;
  rips_graph *graph;
  ranking ranks;
  int32_t corners;
  /* The remaining edges whose greatest rank is at most the least rank of the edge in hand. They
   * are surely no later than it, so most tests are settled 64 at a time. */
  rips_graph early;
  int32_t u, v;       /* the ends of the edge in hand */
  uint64_t *common;   /* the points of its link */
  uint64_t *reached;  /* those known to be connected */
  uint64_t *frontier; /* those reached that enter with the edge, and are yet to be followed */
  int32_t *last_apex; /* per point: the last point that dominated one of its edges */
} edge_collapse;

static void unlink_edge(const rips_graph *graph, int32_t edge) {
  const int32_t u = graph->ends[2 * (size_t)edge];
  const int32_t v = graph->ends[2 * (size_t)edge + 1];
  rips_neighbours(graph, u)[v / 64] &= ~bits_single(v);
  rips_neighbours(graph, v)[u / 64] &= ~bits_single(u);
}

/* Whether an edge is surely present when x enters the link. */
static inline bool is_present(const edge_collapse *with, int32_t edge, int32_t x) {
  const int32_t *const at_u = rips_edges_at(with->graph, with->u);
  return ranking_no_later(&with->ranks, edge, at_u[with->v]) ||
         ranking_no_later(&with->ranks, edge, at_u[x]) ||
         ranking_no_later(&with->ranks, edge, rips_edges_at(with->graph, with->v)[x]);
}

static inline bool enters_with_edge(const edge_collapse *with, int32_t w) {
  const int32_t *const at_u = rips_edges_at(with->graph, with->u);
  return ranking_no_later(&with->ranks, at_u[w], at_u[with->v]) &&
         ranking_no_later(&with->ranks, rips_edges_at(with->graph, with->v)[w], at_u[with->v]);
}

static inline uint64_t early_in_link(const edge_collapse *with, int32_t word) {
  return rips_neighbours(&with->early, with->u)[word] &
         rips_neighbours(&with->early, with->v)[word];
}

/* A point that enters the link with the edge, or NONE. */
static int32_t find_first(const edge_collapse *with) {
  for (int32_t i = 0; i < with->graph->words; i++) {
    if (early_in_link(with, i) != 0) {
      return 64 * i + bits_lowest(early_in_link(with, i));
    }
  }
  for (int32_t i = 0; i < with->graph->words; i++) {
    for (uint64_t rest = with->common[i]; rest != 0; rest &= rest - 1) {
      if (enters_with_edge(with, 64 * i + bits_lowest(rest))) {
        return 64 * i + bits_lowest(rest);
      }
    }
  }
  return NONE;
}

/* Follows early edges from a point that enters with the edge. Returns whether that reaches all. */
static bool spread(const edge_collapse *with, int32_t y) {
  const int32_t words = with->graph->words;
  while (y != NONE) {
    const uint64_t *const near = rips_neighbours(&with->early, y);
    uint64_t left = 0;
    y = NONE;
    for (int32_t i = 0; i < words; i++) {
      const uint64_t found = near[i] & with->common[i] & ~with->reached[i];
      with->reached[i] |= found;
      with->frontier[i] |= found & early_in_link(with, i);
      left |= with->common[i] & ~with->reached[i];
      if (y == NONE && with->frontier[i] != 0) {
        y = 64 * i + bits_lowest(with->frontier[i]);
        with->frontier[i] &= with->frontier[i] - 1;
      }
    }
    if (left == 0) {
      return true;
    }
  }
  return false;
}

static bool can_join(const edge_collapse *with, int32_t x) {
  const rips_graph *const graph = with->graph;
  for (int32_t i = 0; i < graph->words; i++) {
    for (uint64_t rest = with->reached[i] & rips_neighbours(graph, x)[i]; rest != 0;
         rest &= rest - 1) {
      const int32_t y = 64 * i + bits_lowest(rest);
      if (is_present(with, rips_edges_at(graph, x)[y], x) &&
          is_present(with, rips_edges_at(graph, with->u)[y], x) &&
          is_present(with, rips_edges_at(graph, with->v)[y], x)) {
        return true;
      }
    }
  }
  return false;
}

static bool is_link_connected(const edge_collapse *with) {
  const int32_t first = find_first(with);
  if (first == NONE) {
    return false;
  }
  for (int32_t i = 0; i < with->graph->words; i++) {
    with->reached[i] = i == first / 64 ? bits_single(first) : 0;
    with->frontier[i] = 0;
  }
  bool whole = spread(with, first);
  for (bool grown = true; grown && !whole;) {
    grown = false;
    whole = true;
    for (int32_t i = 0; i < with->graph->words; i++) {
      for (uint64_t rest = with->common[i] & ~with->reached[i]; rest != 0; rest &= rest - 1) {
        const bool joined = can_join(with, 64 * i + bits_lowest(rest));
        with->reached[i] |= joined ? bits_single(bits_lowest(rest)) : 0;
        grown = grown || joined;
        whole = whole && joined;
      }
      worker_spend(with->self, 16 * (int64_t)with->graph->words);
    }
  }
  return whole;
}

static inline bool dominates(const edge_collapse *with, int32_t w) {
  const rips_graph *const graph = with->graph;
  const uint64_t *const near = rips_neighbours(graph, w);
  for (int32_t i = 0; i < graph->words; i++) {
    if ((with->common[i] & ~near[i]) != (i == w / 64 ? bits_single(w) : 0)) {
      return false;
    }
  }
  if (!enters_with_edge(with, w)) {
    return false;
  }
  const uint64_t *const early = rips_neighbours(&with->early, w);
  for (int32_t i = 0; i < graph->words; i++) {
    for (uint64_t rest = with->common[i] & near[i] & ~early[i]; rest != 0; rest &= rest - 1) {
      const int32_t x = 64 * i + bits_lowest(rest);
      if (!is_present(with, rips_edges_at(graph, w)[x], x)) {
        return false;
      }
    }
  }
  return true;
}

static bool is_link_a_cone(const edge_collapse *with) {
  if (dominates(with, with->last_apex[with->u]) || dominates(with, with->last_apex[with->v])) {
    return true;
  }
  for (int32_t i = 0; i < with->graph->words; i++) {
    for (uint64_t rest = with->common[i]; rest != 0; rest &= rest - 1) {
      if (dominates(with, 64 * i + bits_lowest(rest))) {
        with->last_apex[with->u] = with->last_apex[with->v] = 64 * i + bits_lowest(rest);
        return true;
      }
    }
  }
  return false;
}

static bool can_collapse(edge_collapse *with, int32_t edge, int32_t top) {
  const rips_graph *const graph = with->graph;
  with->u = graph->ends[2 * (size_t)edge];
  with->v = graph->ends[2 * (size_t)edge + 1];
  for (int32_t i = 0; i < graph->words; i++) {
    with->common[i] = rips_neighbours(graph, with->u)[i] & rips_neighbours(graph, with->v)[i];
  }
  worker_spend(with->self, 50 + graph->points);
  if (top == 0) {
    return find_first(with) != NONE;
  }
  return top == 1 ? is_link_connected(with) : is_link_a_cone(with);
}

/* The least of an edge's ranks, or the greatest. */
static inline int32_t bound_of(const edge_collapse *with, int32_t edge, bool greatest) {
  const int32_t *const rank = ranking_of(&with->ranks, edge);
  int32_t bound = rank[0];
  for (int32_t i = 1; i < with->corners; i++) {
    bound = (rank[i] > bound) == greatest ? rank[i] : bound;
  }
  return bound;
}

/* Edges by one of their bounds: those with rank r run from first[r] up to first[r + 1]. */
typedef struct {
  int32_t *edge, *first;
} edges_by_rank;

/* Of the edges that are present. No rank is above the number of functions, so counting sorts. */
SPECIALISED edges_by_rank order_edges(const edge_collapse *with, bool greatest) {
  arena *const pool = &with->self->scratch;
  const int32_t levels = with->ranks.count + 1;
  int32_t *const first = arena_zeros(pool, (size_t)levels + 1, sizeof(int32_t));
  for (int32_t e = 0; e < with->graph->edges; e++) {
    first[bound_of(with, e, greatest)] += rips_has_edge(with->graph, e);
  }
  for (int32_t r = 0; r < levels; r++) {
    first[r + 1] += first[r];
  }
  int32_t *const edge = arena_indices(pool, (size_t)first[levels]);
  for (int32_t e = with->graph->edges - 1; e >= 0; e--) {
    if (rips_has_edge(with->graph, e)) {
      edge[--first[bound_of(with, e, greatest)]] = e;
    }
    worker_spend(with->self, 10);
  }
  return (edges_by_rank){edge, first};
}

void rips_collapse_edges(worker *self, rips_graph *graph, const ranking *ranks, int32_t corners,
                         int32_t top) {
  const arena_mark mark = arena_save(&self->scratch);
  const size_t words = (size_t)graph->words;
  edge_collapse with = {.self = self, .graph = graph, .ranks = *ranks, .corners = corners};
  with.early = rips_graph_copy(&self->scratch, graph);
  with.common = arena_take(&self->scratch, 3 * words, sizeof(uint64_t));
  with.reached = with.common + words;
  with.frontier = with.reached + words;
  with.last_apex = arena_zeros(&self->scratch, (size_t)graph->points, sizeof(int32_t));
  const edges_by_rank by_least = order_edges(&with, false);
  const edges_by_rank by_greatest = order_edges(&with, true);
  int32_t late = by_least.first[ranks->count + 1];
  for (int32_t i = late - 1; i >= 0; i--) {
    const int32_t edge = by_least.edge[i];
    for (const int32_t early = by_greatest.first[bound_of(&with, edge, false) + 1]; late > early;) {
      unlink_edge(&with.early, by_greatest.edge[--late]);
    }
    /* An edge is early only to others. */
    unlink_edge(&with.early, edge);
    if (can_collapse(&with, edge, top)) {
      unlink_edge(graph, edge);
    }
  }
  arena_restore(&self->scratch, mark);
}
