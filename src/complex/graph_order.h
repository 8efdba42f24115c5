/* Numbering a large graph so that near points, and their edges, lie near in memory. */
#ifndef PDBUNDLE_GRAPH_ORDER_H
#define PDBUNDLE_GRAPH_ORDER_H

#include "complex/flag.h"

/* So many points in turn are one cluster. Their lists fit a processor's second cache. */
static inline int32_t cluster_size(edge_list edges) {
  return (int32_t)fmin(256 + 100.0 * edges.count / edges.points, INT32_MAX);
}

/* Renumbers the points, and sorts the edges by their lower ends. Each edge keeps its function. Sets
 * the old number of each point. All is in the scratch arena. */
edge_list graph_in_clusters(worker *self, edge_list edges, const int32_t **old_number);

#endif
