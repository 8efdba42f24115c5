/* Whether an edge can be taken out of a flag complex without changing a diagram anywhere on a
 * region, on a graph that is a matrix of bits.
 *
 * The link of a simplex is the complex on the common neighbours of its points, in which x enters
 * with the latest of the simplex and its edges to x. Taking out an edge and its cofaces changes
 * homology up to degree q only if the link has reduced homology up to degree q - 1, at some scale.
 * It has none if it can be built in this way:
 *
 * - start with a point that enters with the simplex, which is enough for q = 0;
 * - add the other points one by one, such that each one's own link among those before it has no
 *   reduced homology up to degree q - 2. That is the same test on a larger simplex.
 *
 * A link that is a cone passes for all q, which is the filtration domination of Alonso, Kerber and
 * Pritam (2023). But the long edges of a ring or a sphere have links that are no cones. */
#ifndef PDBUNDLE_LINK_TEST_H
#define PDBUNDLE_LINK_TEST_H

#include "complex/ranking.h"
#include "support/bits.h"

typedef struct {
  int32_t points, words; /* the words of a point are even in number */
  uint64_t *bits;
} bit_graph;

static inline bit_graph bit_graph_create(arena *pool, int32_t points) {
  const int32_t words = 2 * (points / 128 + 1);
  return (bit_graph){points, words,
                     arena_zeros(pool, (size_t)points * (size_t)words, sizeof(uint64_t))};
}

static inline bit_graph bit_graph_copy(arena *pool, bit_graph graph) {
  graph.bits =
      arena_copy(pool, graph.bits, (size_t)graph.points * (size_t)graph.words, sizeof(uint64_t));
  return graph;
}

static inline uint64_t *bit_graph_row(const bit_graph *graph, int32_t point) {
  return graph->bits + (size_t)point * (size_t)graph->words;
}

/* A graph of early edges has a loop at each point, so that a point is among its own neighbours. */
static inline bit_graph bit_graph_with_loops(arena *pool, bit_graph graph) {
  graph = bit_graph_copy(pool, graph);
  for (int32_t p = 0; p < graph.points; p++) {
    bit_graph_row(&graph, p)[p >> 6] |= bits_single(p);
  }
  return graph;
}

static inline void bit_graph_add(const bit_graph *graph, int32_t a, int32_t b) {
  bit_graph_row(graph, a)[b >> 6] |= bits_single(b);
  bit_graph_row(graph, b)[a >> 6] |= bits_single(a);
}

static inline void bit_graph_remove(const bit_graph *graph, int32_t a, int32_t b) {
  bit_graph_row(graph, a)[b >> 6] &= ~bits_single(b);
  bit_graph_row(graph, b)[a >> 6] &= ~bits_single(a);
}

/* How to tell that one edge is surely no later than another: by `ranks`, or else by `no_later`. A
 * test with neither knows only which edges are early. It then stays passed whatever other edges are
 * taken out, so long as no early one is. */
typedef struct {
  const ranking *ranks;
  const int32_t *function_id; /* with the ranks: points by points, set where there is an edge */
  bool (*no_later)(const void *context, int32_t edge, int32_t other); /* see packed_edge() */
  const void *context;
} edge_order;

enum { PACKED_POINTS = 1 << 15 };

static inline int32_t packed_edge(int32_t a, int32_t b) {
  return a * PACKED_POINTS + b;
}

typedef struct link_test link_test;

/* In the scratch arena, for diagrams up to degree `top`. The caller keeps in `early` some of the
 * present edges that are surely no later than the edge in hand, but not that one. They settle most
 * points 64 at a time. */
link_test *link_test_create(worker *self, bit_graph present, bit_graph early, edge_order order,
                            int32_t top);
bool link_test_passes(link_test *test, int32_t u, int32_t v);

#endif
