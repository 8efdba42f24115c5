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
  int32_t from, to; /* points of the boundary */
  int32_t count;
  const function_pair *pairs;
} dcel_line;

/* How a polygon was cut in two as lines were added. Side 0 is where the first function of the
 * line's first pair is the lesser. A child is a split, or -1 - polygon. */
typedef struct {
  int32_t line;
  int32_t child[2];
} dcel_split;

/* The boundary is the base simplex's vertices and the swap points between them, in order. Half-edge
 * 2i leaves point i of the boundary along the boundary. */
typedef struct {
  function_table table;
  int32_t vertex_point[4]; /* where each vertex is on the boundary, and then the boundary's size */
  int32_t line_count;
  const dcel_line *lines;
  double most_polygons; /* that the lines can make */
  int32_t point_count, edge_count, polygon_count;
  half_edge *edges;
  dcel_split *splits; /* one fewer than the polygons */
  int32_t root;
} dcel;

/* A triangle's side i runs from its vertex i to the next; its sweep may have run the other way. */
typedef struct {
  const swap_points *swaps;
  bool reversed;
} dcel_side;

/* Finds the lines, in the pool. */
void dcel_find_lines(arena *pool, dcel *map, const dcel_side *sides);

/* The splits go in the stack arena, and the edges in the pool, which must be another arena. */
void dcel_arrange(arena *pool, dcel *map);

/* The inner half-edge on the facet opposite a vertex, and its place along that facet, counted in
 * the triangle's own direction. */
int32_t dcel_facet_edge(const dcel *map, int32_t opposite, int32_t place);
int32_t dcel_facet_place(const dcel *map, int32_t edge);

static inline half_edge *dcel_edge(const dcel *map, int32_t edge) {
  return &map->edges[edge];
}

#endif
