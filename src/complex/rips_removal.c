/* Removing Rips edges by filtration domination (Alonso, Kerber and Pritam, 2023).
 *
 * If a point w is joined to u, v and all their common neighbours whenever the edge uv is present,
 * the link of uv is a cone, and the complex collapses to the one without uv. That holds at every
 * scale and on the whole base simplex if uw and vw are surely no later than uv, and for each other
 * common neighbour x the edge wx is surely no later than one of uv, ux and vx. */
#include "complex/rips.h"

#include "complex/ranking.h"
#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  rips_graph *graph;
  ranking ranks;
  /* The remaining edges whose greatest rank is at most the least rank of the edge in hand. They
   * are surely no later than it, so most tests are settled 64 at a time. */
  rips_graph early;
  uint64_t *common;
  int32_t *favourite; /* per point: the last point that dominated one of its edges */
} remover;

static void unlink_edge(const rips_graph *graph, int32_t edge) {
  const int32_t u = graph->ends[2 * (size_t)edge];
  const int32_t v = graph->ends[2 * (size_t)edge + 1];
  rips_neighbours(graph, u)[v / 64] &= ~bits_single(v);
  rips_neighbours(graph, v)[u / 64] &= ~bits_single(u);
}

static inline bool dominates(const remover *with, int32_t w, int32_t u, int32_t v) {
  const rips_graph *const graph = with->graph;
  const uint64_t *const near = rips_neighbours(graph, w);
  for (int32_t i = 0; i < graph->words; i++) {
    if ((with->common[i] & ~near[i]) != (i == w / 64 ? bits_single(w) : 0)) {
      return false;
    }
  }
  const int32_t *const at_u = rips_edges_at(graph, u);
  const int32_t *const at_v = rips_edges_at(graph, v);
  const int32_t *const at_w = rips_edges_at(graph, w);
  const ranking *const ranks = &with->ranks;
  if (!ranking_no_later(ranks, at_u[w], at_u[v]) || !ranking_no_later(ranks, at_v[w], at_u[v])) {
    return false;
  }
  const uint64_t *const early = rips_neighbours(&with->early, w);
  for (int32_t i = 0; i < graph->words; i++) {
    for (uint64_t rest = with->common[i] & near[i] & ~early[i]; rest != 0; rest &= rest - 1) {
      const int32_t x = 64 * i + bits_lowest(rest);
      if (!ranking_no_later(ranks, at_w[x], at_u[v]) &&
          !ranking_no_later(ranks, at_w[x], at_u[x]) &&
          !ranking_no_later(ranks, at_w[x], at_v[x])) {
        return false;
      }
    }
  }
  return true;
}

static int32_t find_dominator(const remover *with, int32_t u, int32_t v) {
  const rips_graph *const graph = with->graph;
  for (int32_t i = 0; i < graph->words; i++) {
    with->common[i] = rips_neighbours(graph, u)[i] & rips_neighbours(graph, v)[i];
  }
  if (dominates(with, with->favourite[u], u, v)) {
    return with->favourite[u];
  }
  if (dominates(with, with->favourite[v], u, v)) {
    return with->favourite[v];
  }
  for (int32_t i = 0; i < graph->words; i++) {
    for (uint64_t rest = with->common[i]; rest != 0; rest &= rest - 1) {
      if (dominates(with, 64 * i + bits_lowest(rest), u, v)) {
        return 64 * i + bits_lowest(rest);
      }
    }
  }
  return NONE;
}

/* The edges by their least or greatest rank. */
static keyed *sort_by_bound(worker *self, const remover *with, bool greatest) {
  const int32_t count = with->graph->edges;
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t e = 0; e < count; e++) {
    const int32_t *const rank = ranking_of(&with->ranks, e);
    int32_t bound = rank[0];
    for (int32_t i = 1; i < with->graph->table.width; i++) {
      bound = (rank[i] > bound) == greatest ? rank[i] : bound;
    }
    list[e] = (keyed){(uint64_t)bound, e};
  }
  sort_keyed(self, list, count);
  return list;
}

void rips_remove_edges(worker *self, rips_graph *graph) {
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  const size_t words = (size_t)graph->words;
  remover with = {.graph = graph, .early = *graph};
  with.ranks = ranking_at_vertices(self, &graph->table);
  with.early.adjacent =
      arena_copy(&self->scratch, graph->adjacent, (size_t)graph->points * words, sizeof(uint64_t));
  with.common = arena_take(&self->scratch, words, sizeof(uint64_t));
  with.favourite = arena_zeros(&self->scratch, (size_t)graph->points, sizeof(int32_t));
  const keyed *const by_least = sort_by_bound(self, &with, false);
  const keyed *const by_greatest = sort_by_bound(self, &with, true);
  for (int32_t i = graph->edges - 1, late = i; i >= 0; i--) {
    for (; late >= 0 && by_greatest[late].key > by_least[i].key; late--) {
      unlink_edge(&with.early, by_greatest[late].item);
    }
    const int32_t edge = by_least[i].item;
    const int32_t u = graph->ends[2 * (size_t)edge];
    const int32_t v = graph->ends[2 * (size_t)edge + 1];
    const int32_t w = find_dominator(&with, u, v);
    if (w != NONE) {
      with.favourite[u] = with.favourite[v] = w;
      unlink_edge(graph, edge);
    }
    worker_spend(self, 50 + graph->points);
  }
  arena_restore(&self->scratch, scratch);
  arena_restore(&self->stack, stack);
}
