#include "complex/collapse.h"

#include "complex/collapse_sparse.h"
#include "complex/link_test.h"
#include "support/specialised.h"

/* A matrix of bits is quicker than lists for few points, or if one pair in so many is an edge. */
enum { FEW_POINTS = 512, PAIRS_PER_EDGE = 32 };

/* The least of a function's ranks, or the greatest. */
static inline int32_t bound_of(const collapse_terms *terms, int32_t function_id, bool greatest) {
  const int32_t *const rank = ranking_of(terms->ranks, function_id);
  int32_t bound = rank[0];
  for (int32_t i = 1; i < terms->corners; i++) {
    bound = (rank[i] > bound) == greatest ? rank[i] : bound;
  }
  return bound;
}

/* Edges by one of their bounds: those with rank r run from first[r] up to first[r + 1]. */
typedef struct {
  int32_t *edge, *first;
} edges_by_rank;

/* No rank is above the number of functions, so counting sorts. */
SPECIALISED edges_by_rank order_edges(worker *self, const edge_list *edges,
                                      const collapse_terms *terms, bool greatest) {
  const int32_t levels = terms->ranks->count + 1;
  int32_t *const first = arena_zeros(&self->scratch, (size_t)levels + 1, sizeof(int32_t));
  for (int32_t e = 0; e < edges->count; e++) {
    first[bound_of(terms, edge_function(edges, e), greatest)]++;
  }
  for (int32_t r = 0; r < levels; r++) {
    first[r + 1] += first[r];
  }
  int32_t *const edge = arena_indices(&self->scratch, (size_t)edges->count);
  for (int32_t e = edges->count - 1; e >= 0; e--) {
    edge[--first[bound_of(terms, edge_function(edges, e), greatest)]] = e;
    worker_spend(self, 10);
  }
  return (edges_by_rank){edge, first};
}

static void remove_edge(const bit_graph *graph, const edge_list *edges, int32_t edge) {
  bit_graph_remove(graph, edges->ends[2 * (size_t)edge], edges->ends[2 * (size_t)edge + 1]);
}

/* An edge is early while its greatest rank is at most the least rank of the edge in hand. */
static void collapse_dense(worker *self, edge_list edges, collapse_terms terms, bool *kept) {
  const size_t points = (size_t)edges.points;
  const bit_graph present = bit_graph_create(&self->scratch, edges.points);
  int32_t *const function_id = arena_indices(&self->scratch, points * points);
  for (int32_t e = 0; e < edges.count; e++) {
    const int32_t *const end = edges.ends + 2 * (size_t)e;
    bit_graph_add(&present, end[0], end[1]);
    function_id[(size_t)end[0] * points + (size_t)end[1]] =
        function_id[(size_t)end[1] * points + (size_t)end[0]] = edge_function(&edges, e);
    worker_spend(self, 10);
  }
  const bit_graph early = bit_graph_with_loops(&self->scratch, present);
  link_test *const test = link_test_create(
      self, present, early, (edge_order){terms.ranks, function_id, NULL, NULL}, terms.top);
  const edges_by_rank by_least = order_edges(self, &edges, &terms, false);
  const edges_by_rank by_greatest = order_edges(self, &edges, &terms, true);
  for (int32_t i = edges.count - 1, late = edges.count; i >= 0; i--) {
    const int32_t edge = by_least.edge[i];
    const int32_t least = bound_of(&terms, edge_function(&edges, edge), false);
    while (late > by_greatest.first[least + 1]) {
      remove_edge(&early, &edges, by_greatest.edge[--late]);
    }
    remove_edge(&early, &edges, edge);
    const int32_t *const end = edges.ends + 2 * (size_t)edge;
    kept[edge] = !link_test_passes(test, end[0], end[1]);
    if (!kept[edge]) {
      remove_edge(&present, &edges, edge);
    }
  }
}

edge_list collapse_edges(arena *pool, edge_list edges, collapse_terms terms) {
  worker *const self = pool->owner;
  const arena_mark mark = arena_save(&self->scratch);
  bool *const kept = arena_take(&self->scratch, (size_t)edges.count, sizeof(bool));
  const double pairs = 0.5 * edges.points * edges.points;
  if (edges.points <= FEW_POINTS || pairs <= (double)PAIRS_PER_EDGE * edges.count) {
    collapse_dense(self, edges, terms, kept);
  } else {
    collapse_sparse(self, edges, terms, kept);
  }
  int32_t count = 0;
  for (int32_t e = 0; e < edges.count; e++) {
    count += kept[e];
  }
  int32_t *const ends = arena_indices(pool, 3 * (size_t)count);
  int32_t *const function_id = ends + 2 * (size_t)count;
  for (int32_t e = 0, own = 0; e < edges.count; e++) {
    if (kept[e]) {
      memcpy(ends + 2 * (size_t)own, edges.ends + 2 * (size_t)e, 2 * sizeof(int32_t));
      function_id[own++] = edge_function(&edges, e);
    }
  }
  arena_restore(&self->scratch, mark);
  return (edge_list){edges.points, count, ends, 0, function_id};
}
