/* A set of vertices is halved in the order of a breadth-first search. Each half's search starts on
 * the last cut, and so cuts across it unless the half is long. */
#include "tiling/graph_partition.h"

#include "tiling/tile.h"

typedef struct {
  worker *self;
  int32_t count, parts;
  const int32_t *first, *neighbour; /* each vertex's run in a list of all neighbours */
  int32_t *part;                    /* the first part that each vertex may still get */
  int32_t *order, *queue;
  bool *seen;
} graph_partition;

static void list_neighbours(graph_partition *with, const layer *edges) {
  worker *const self = with->self;
  const int32_t ends = worker_narrow(self, 2 * (size_t)edges->count);
  int32_t *const first = arena_zeros(&self->scratch, (size_t)with->count + 1, sizeof(int32_t));
  int32_t *const neighbour = arena_indices(&self->scratch, (size_t)ends);
  for (int32_t i = 0; i < ends; i++) {
    first[edges->faces[i]]++;
  }
  for (int32_t v = 0; v < with->count; v++) {
    first[v + 1] += first[v];
  }
  for (int32_t i = 0; i < ends; i++) {
    neighbour[--first[edges->faces[i]]] = edges->faces[i ^ 1];
    worker_spend(self, 4);
  }
  with->first = first;
  with->neighbour = neighbour;
}

/* Lists in the queue the vertices of a part of the order, which all have one part so far. */
static void search(const graph_partition *with, const int32_t *vertex, int32_t count) {
  const int32_t part = with->part[vertex[0]];
  for (int32_t seed = 0, head = 0, tail = 0; head < count; head++) {
    for (; head == tail; seed++) {
      if (!with->seen[vertex[seed]]) {
        with->seen[with->queue[tail++] = vertex[seed]] = true;
      }
    }
    const int32_t *const first = with->first + with->queue[head];
    for (int32_t i = first[0]; i < first[1]; i++) {
      const int32_t next = with->neighbour[i];
      if (!with->seen[next] && with->part[next] == part) {
        with->seen[with->queue[tail++] = next] = true;
      }
    }
    worker_spend(with->self, 10 + 4 * (int64_t)(first[1] - first[0]));
  }
}

static void halve(const graph_partition *with, int32_t part, int32_t parts) {
  const int32_t start = part_start(with->count, part, with->parts);
  const int32_t count = part_start(with->count, part + parts, with->parts) - start;
  if (parts == 1 || count == 0) {
    return;
  }
  const int32_t half = part_start(with->count, part + parts / 2, with->parts) - start;
  int32_t *const vertex = with->order + start;
  search(with, vertex, count);
  for (int32_t i = 0; i < count; i++) {
    const int32_t v = vertex[i] = with->queue[i < half ? half - 1 - i : i];
    with->seen[v] = false;
    with->part[v] = i < half ? part : part + parts / 2;
  }
  halve(with, part, parts / 2);
  halve(with, part + parts / 2, parts / 2);
}

void complex_partition(worker *self, const complex *cells, int32_t parts, int32_t *part) {
  const arena_mark mark = arena_save(&self->scratch);
  graph_partition with = {.self = self, .count = complex_layer(cells, 0).count, .parts = parts};
  const layer edges = complex_layer(cells, 1);
  list_neighbours(&with, &edges);
  with.part = memset(part, 0, (size_t)with.count * sizeof(int32_t));
  with.order = arena_sequence(&self->scratch, with.count);
  with.queue = arena_indices(&self->scratch, (size_t)with.count);
  with.seen = arena_zeros(&self->scratch, (size_t)with.count, sizeof(bool));
  halve(&with, 0, parts);
  arena_restore(&self->scratch, mark);
}
