/* Vietoris-Rips complexes on one base simplex.
 *
 * Cell numbers run through the points, then the edges, then the triangles and so on, each in
 * colexicographic order. Points and edges are the functions, unless the filtration is
 * interpolated by simplex. */
#ifndef PDBUNDLE_RIPS_H
#define PDBUNDLE_RIPS_H

#include "complex/filtration.h"
#include "complex/ranking.h"
#include "support/bits.h"

double rips_value(worker *self, const filtration *input, int32_t cell, int32_t vertex);

/* Whether every edge enters, so that no class but the one component lives for ever. */
bool rips_is_complete(const filtration *input);

/* Numbered edges, of which those in `adjacent` are present. */
typedef struct {
  int32_t points, edges;
  int32_t words;      /* per point, in `adjacent` */
  uint64_t *adjacent; /* a set of bits per point */
  int32_t *edge;      /* points by points: the number of an edge, where there is one */
  int32_t *ends;      /* two per number */
} rips_graph;

static inline uint64_t *rips_neighbours(const rips_graph *graph, int32_t point) {
  return graph->adjacent + (size_t)point * (size_t)graph->words;
}

static inline int32_t *rips_edges_at(const rips_graph *graph, int32_t point) {
  return graph->edge + (size_t)point * (size_t)graph->points;
}

static inline bool rips_has_edge(const rips_graph *graph, int32_t edge) {
  const int32_t *const end = graph->ends + 2 * (size_t)edge;
  return (rips_neighbours(graph, end[0])[end[1] / 64] & bits_single(end[1])) != 0;
}

/* It can lose edges on its own. */
static inline rips_graph rips_graph_copy(arena *pool, const rips_graph *graph) {
  rips_graph copy = *graph;
  copy.adjacent = arena_copy(pool, graph->adjacent, (size_t)graph->points * (size_t)graph->words,
                             sizeof(uint64_t));
  return copy;
}

/* The edges that are within the threshold at some vertex of the base simplex, and their values, in
 * the scratch arena. */
rips_graph rips_graph_on(worker *self, const filtration *input, int32_t simplex,
                         function_table *lengths);

/* Removes edges whose loss changes no diagram of a degree up to `top`, on the region at whose
 * corners they are ranked. */
void rips_collapse_edges(worker *self, rips_graph *graph, const ranking *ranks, int32_t corners,
                         int32_t top);

/* The graph that is left of a base simplex's by that removal, in the scratch arena. Its points and
 * edges are the functions of `table`, in the stack arena, and each edge has its function's
 * number. */
rips_graph rips_collapsed_graph(worker *self, const filtration *input, int32_t simplex, int32_t top,
                                function_table *table);
double rips_triangle_count(worker *self, const rips_graph *graph);
/* The complex of such a graph up to a dimension, in the stack arena. */
complex rips_cliques(worker *self, const rips_graph *graph, int32_t dimension);

/* The whole complex up to a dimension, with its functions, in the stack arena. */
complex rips_complex(worker *self, const filtration *input, int32_t simplex, int32_t dimension,
                     function_table *table);

#endif
