/* Flag complexes of graphs. Time and memory follow the edges and the cliques. */
#ifndef PDBUNDLE_FLAG_H
#define PDBUNDLE_FLAG_H

#include "complex/complex.h"

/* Each edge has its lower end first. */
typedef struct {
  int32_t points, count;
  const int32_t *ends;
  int32_t first_function;     /* unless they are listed, the edges' functions run on from this */
  const int32_t *function_id; /* NULL, or the function of each */
} edge_list;

static inline int32_t edge_function(const edge_list *edges, int32_t edge) {
  return edges->function_id == NULL ? edges->first_function + edge : edges->function_id[edge];
}

typedef struct {
  int32_t point, function_id;
} neighbour;

/* The neighbours of each point. */
typedef struct {
  const int32_t *first; /* per point, and once more */
  neighbour *list;
} adjacency_lists;

/* In the scratch arena. The second has each list in increasing order, and fails if an edge is
 * repeated. */
adjacency_lists adjacency_in_any_order(worker *self, edge_list edges);
adjacency_lists adjacency_create(worker *self, edge_list edges);

double flag_triangle_count(worker *self, edge_list edges);

/* The cliques up to a dimension, in the stack arena, each layer in lexicographic order. Face j of a
 * simplex lacks its point j. Point i has function i. */
complex flag_complex(worker *self, edge_list edges, int32_t dimension);

#endif
