/* Vietoris-Rips complexes on one base simplex.
 *
 * Cell numbers run through the points, then the edges, then the triangles and so on, each in
 * colexicographic order. Points and edges are the generators, unless the filtration is
 * interpolated by simplex. */
#ifndef PDBUNDLE_RIPS_H
#define PDBUNDLE_RIPS_H

#include "complex/filtration.h"

double rips_value(worker *self, const filtration *input, int32_t cell, int32_t vertex);

/* The edges that are within the threshold at some vertex of the base simplex. */
typedef struct {
  int32_t points, edges;
  int32_t words;      /* per point, in `adjacent` */
  uint64_t *adjacent; /* a set of bits per point */
  int32_t *edge;      /* points by points: the index of an edge, where there is one */
  int32_t *ends;      /* two per edge, the smaller first */
  generators table;   /* of the edges */
} rips_graph;

static inline uint64_t *rips_neighbours(const rips_graph *graph, int32_t point) {
  return graph->adjacent + (size_t)point * (size_t)graph->words;
}

static inline int32_t *rips_edges_at(const rips_graph *graph, int32_t point) {
  return graph->edge + (size_t)point * (size_t)graph->points;
}

/* In the scratch arena. */
rips_graph rips_graph_on(worker *self, const filtration *input, int32_t simplex);

/* Takes out of `adjacent` edges whose loss changes no diagram of a degree up to `top`. */
void rips_remove_edges(worker *self, rips_graph *graph, int32_t top);

/* The complex up to a dimension, with its generators, in the stack arena. With `trim`, it is a
 * smaller one with the same diagrams where the interpolation allows. */
typedef struct {
  int32_t simplex, dimension;
  bool trim;
} rips_request;

complex rips_complex(worker *self, const filtration *input, rips_request request,
                     generators *table);

#endif
