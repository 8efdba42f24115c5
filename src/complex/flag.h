/* Flag complexes of sparse graphs. Time and memory follow the edges and the cliques. */
#ifndef PDBUNDLE_FLAG_H
#define PDBUNDLE_FLAG_H

#include "complex/ranking.h"

/* Each edge has its lower end first. */
typedef struct {
  int32_t points, count;
  const int32_t *ends;
} edge_list;

typedef struct {
  int32_t point, edge;
} neighbour;

/* The neighbours of each point, in increasing order. */
typedef struct {
  const int32_t *first; /* per point, and once more */
  neighbour *list;
} adjacency_lists;

/* In the scratch arena. Fails if an edge is repeated. */
adjacency_lists adjacency_create(worker *self, edge_list edges);

/* Edge collapse, as in rips_collapse.c. Sets which edges stay. */
void flag_collapse(worker *self, edge_list edges, const ranking *ranks, int32_t top, bool *kept);

/* The cliques up to a dimension, in the stack arena. Point i has function i, and edge e has
 * function points + e. */
complex flag_complex(worker *self, edge_list edges, int32_t dimension);

#endif
