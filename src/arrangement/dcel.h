/* The arrangement on one base simplex, as a doubly connected edge list.
 *
 * Half-edges come in twins, e and e ^ 1, and run anticlockwise around their polygon. Each base
 * triangle has its own orientation, so the base need have none. Over a curve a polygon is an
 * interval, and its two half-edges are its ends. */
#ifndef PDBUNDLE_DCEL_H
#define PDBUNDLE_DCEL_H

#include "arrangement/sweep.h"

typedef struct {
  int32_t origin, next, previous;
  int32_t polygon; /* NONE outside the base simplex */
  int32_t line;    /* or, on the facet opposite vertex i, -1 - i */
} half_edge;

/* Coincident lines are one line, labelled with all the pairs that swap along it. */
typedef struct {
  int32_t from, to; /* points of the rim */
  int32_t count;
  const generator_pair *pairs;
} chart_line;

/* How a polygon was cut in two as lines were added. Side 0 is where the first generator of the
 * line's first pair is the lesser. A child is a split, or -1 - polygon. */
typedef struct {
  int32_t line;
  int32_t child[2];
} chart_split;

/* The rim is the base simplex's vertices and the stations between them, in order. Half-edge 2i
 * leaves point i of the rim along the boundary. */
typedef struct {
  generators table;
  int32_t vertex_point[4]; /* where each vertex is on the rim, and then the rim's size */
  int32_t line_count;
  const chart_line *lines;
  double most_polygons; /* that the lines can make */
  int32_t point_count, edge_count, polygon_count;
  half_edge *edges;
  chart_split *splits; /* one fewer than the polygons */
  int32_t root;
} chart;

/* A triangle's side i runs from its vertex i to the next; its sweep may have run the other way. */
typedef struct {
  const stations *swaps;
  bool reversed;
} chart_side;

/* Finds the lines, in the pool. */
void chart_find_lines(arena *pool, chart *map, const chart_side *sides);

/* The splits go in the stack arena, and the edges in the pool, which must be another arena. */
void chart_arrange(arena *pool, chart *map);

/* The inner half-edge on the facet opposite a vertex, and its place along that facet, counted in
 * the triangle's own direction. */
int32_t chart_facet_edge(const chart *map, int32_t opposite, int32_t place);
int32_t chart_facet_place(const chart *map, int32_t edge);

static inline half_edge *chart_edge(const chart *map, int32_t edge) {
  return &map->edges[edge];
}

#endif
