/* Many points at once: grouped by base simplex, so that each tree is checked once and stays in
 * the cache, and shared out among threads. */
#ifndef PDBUNDLE_BATCH_H
#define PDBUNDLE_BATCH_H

#include "query/diagram.h"

typedef struct {
  int32_t count;
  const int32_t *simplex; /* NONE for a point that is left out */
  const double *weight;   /* a point after another */
} placed_points;

/* One group and one tree. The index of a member's diagram is its point * wanted.count + place. */
typedef struct {
  point_group group;
  const int32_t *point; /* of each member */
  int32_t place;        /* of the tree's degree in `wanted` */
  const tree *stored;
} group_query;

typedef struct {
  selection wanted;
  placed_points at;
  int32_t count;
  const group_query *queries;
  int32_t task_count;
  const int32_t *first; /* per task, and once more: its first group query */
} batch;

/* In the stack arena. Only for the host's thread. */
batch batch_create(worker *self, selection wanted, placed_points at);

static inline size_t batch_index(const batch *all, const group_query *query, int32_t member) {
  return (size_t)query->point[member] * (size_t)all->wanted.count + (size_t)query->place;
}

static inline active_pieces batch_walk(worker *self, const group_query *query) {
  return active_pieces_find(self, query->stored, &query->group);
}

/* No diagram has more bars than its tree has pieces. */
double batch_most_bars(const batch *all);
/* The number of bars in all diagrams, from a sample of them. */
double batch_estimate_bars(worker *self, const batch *all);

#endif
