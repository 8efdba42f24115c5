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

/* One party and one tree. The index of a member's diagram is its point * wanted.count + place. */
typedef struct {
  party walkers;
  const int32_t *point; /* of each member */
  int32_t place;        /* of the tree's degree in `wanted` */
  const tree *stored;
} outing;

typedef struct {
  selection wanted;
  placed_points at;
  int32_t count;
  const outing *outings;
  int32_t task_count;
  const int32_t *first; /* per task, and once more: its first outing */
} batch;

/* In the stack arena. Only for the host's thread. */
batch batch_create(worker *self, selection wanted, placed_points at);

static inline size_t batch_index(const batch *all, const outing *trip, int32_t member) {
  return (size_t)trip->point[member] * (size_t)all->wanted.count + (size_t)trip->place;
}

static inline trail batch_walk(worker *self, const outing *trip) {
  return trail_walk(self, trip->stored, &trip->walkers);
}

/* No diagram has more bars than its tree has pieces. */
double batch_most_bars(const batch *all);
/* The number of bars in all diagrams, from a sample of them. */
double batch_estimate_bars(worker *self, const batch *all);

#endif
