#include "complex/graph_order.h"

#include "support/prefetch.h"
#include "support/specialised.h"

enum { AHEAD = 4 };

SPECIALISED void prefetch_list(adjacency_lists near, int32_t point) {
  const int32_t *const first = near.first + point;
  for (int32_t i = first[0]; i < first[1] && i < first[0] + 32; i += 8) {
    PREFETCH_TO_READ(near.list + i);
  }
}

/* A cluster grows breadth first. The points that are waiting when it is full become seeds, so the
 * next one starts beside an earlier one. */
static void number_points(worker *self, edge_list edges, adjacency_lists near, int32_t *old_number,
                          int32_t *new_number) {
  const int32_t size = cluster_size(edges);
  int32_t *const seeds = arena_indices(&self->scratch, (size_t)edges.points);
  bool *const is_seed = arena_zeros(&self->scratch, (size_t)edges.points, sizeof(bool));
  int32_t seed_count = 0;
  int32_t next_seed = 0;
  int32_t next_point = 0;
  for (int32_t head = 0, tail = 0; head < edges.points; head++) {
    while (head == tail) {
      const int32_t seed = next_seed < seed_count ? seeds[next_seed++] : next_point++;
      if (new_number[seed] == NONE) {
        old_number[new_number[seed] = tail++] = seed;
      }
    }
    prefetch_list(near, old_number[head + AHEAD < tail ? head + AHEAD : head]);
    const int32_t *const first = near.first + old_number[head];
    for (const neighbour *q = near.list + first[0]; q < near.list + first[1]; q++) {
      if (new_number[q->point] == NONE && tail / size == head / size) {
        old_number[new_number[q->point] = tail++] = q->point;
      } else if (new_number[q->point] == NONE && !is_seed[q->point]) {
        is_seed[seeds[seed_count++] = q->point] = true;
      }
    }
    worker_spend(self, 50 + 5 * (int64_t)(first[1] - first[0]));
  }
}

edge_list graph_in_clusters(worker *self, edge_list edges, const int32_t **old_number) {
  arena *const pool = &self->scratch;
  int32_t *const old = arena_indices(pool, (size_t)edges.points);
  int32_t *const ends = arena_indices(pool, 2 * (size_t)edges.count);
  int32_t *const function_id = arena_indices(pool, (size_t)edges.count);
  const arena_mark mark = arena_save(pool);
  const adjacency_lists near = adjacency_in_any_order(self, edges);
  int32_t *const number = arena_nones(pool, (size_t)edges.points);
  number_points(self, edges, near, old, number);
  size_t count = 0;
  for (int32_t p = 0; p < edges.points; p++) {
    prefetch_list(near, old[p + AHEAD < edges.points ? p + AHEAD : p]);
    const int32_t *const first = near.first + old[p];
    for (const neighbour *q = near.list + first[0]; q < near.list + first[1]; q++) {
      if (number[q->point] > p) {
        ends[2 * count] = p;
        ends[2 * count + 1] = number[q->point];
        function_id[count++] = q->function_id;
      }
    }
    worker_spend(self, 50 + 5 * (int64_t)(first[1] - first[0]));
  }
  arena_restore(pool, mark);
  *old_number = old;
  return (edge_list){edges.points, edges.count, ends, 0, function_id};
}
