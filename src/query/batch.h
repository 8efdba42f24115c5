/* Many points at once: grouped by base simplex, so that each tree is checked once and stays in
 * the cache, and shared out among threads. */
#ifndef PDBUNDLE_BATCH_H
#define PDBUNDLE_BATCH_H

#include "query/diagram.h"

/* Which part of a bundle a query asks for. */
typedef struct {
  const bundle *whole;
  int32_t count;
  const int32_t *degree;
  double min_persistence;
} selection;

typedef struct {
  int32_t count;
  const int32_t *simplex; /* NONE for a point that is left out */
  const double *weight;   /* a point after another */
} placed_points;

typedef struct {
  selection wanted;
  placed_points at;
  int32_t count;      /* of the points that are not left out */
  int32_t *order;     /* those points, by base simplex */
  const tree **trees; /* for each in that order: its trees of the wanted degrees */
  int32_t most_pieces, most_cuts;
  int32_t share; /* points per task */
} batch;

/* In the stack arena. Only for the host's thread. */
batch batch_create(worker *self, selection wanted, placed_points at);

/* One diagram of a batch. Its index is point * wanted.count + the degree's place in `wanted`. */
typedef struct {
  int32_t point, degree;
  size_t index;
  int32_t task;
  const tree *stored;
  const probe *where;
  const diagram *bars; /* set only if the visit is reading */
} batch_item;

typedef void (*batch_visitor)(worker *self, void *context, const batch_item *item);

int32_t batch_task_count(const batch *all);
/* Each task's items are visited in order, on one thread. */
void batch_visit(worker *self, const batch *all, bool reading, batch_visitor visit, void *context);

/* The number of bars in all diagrams, from a sample of them. */
double batch_estimate_bars(worker *self, const batch *all);

#endif
