#include "cycles/shortest_loop.h"

enum { CLASSES_PER_VERTEX = 8 };

/* A way to a vertex. Settled states of one vertex are chained by `sibling`. Its length includes
 * the steps that must still come, which steers the search as in A* (Hart and others, 1968). */
typedef struct {
  int32_t vertex, edge, before, sibling;
  uint64_t sum;
  double length;
} search_state;

void loop_finder_prepare(loop_finder *with) {
  arena *const pool = &with->self->stack;
  const size_t vertices = (size_t)with->layers[0].count;
  const size_t edges = (size_t)with->layers[1].count;
  with->edge_search = arena_zeros(pool, edges, sizeof(int32_t));
  with->annotation = arena_take(pool, edges, sizeof(uint64_t));
  with->vertex_search = arena_zeros(pool, vertices, sizeof(int32_t));
  with->latest_state = arena_indices(pool, vertices);
}

/* An edge whose class has died is the sum of the other edges of the boundary that killed it. */
static uint64_t annotation_of(loop_finder *with, int32_t wanted, int32_t death) {
  if (death == NONE) {
    return 0;
  }
  buffer_add_index(with->self, &with->pending, wanted);
  while (with->pending.count > 0) {
    const int32_t height = with->pending.count;
    const int32_t edge = ((const int32_t *)with->pending.data)[height - 1];
    if (with->edge_search[edge] != with->search) {
      const int32_t killer = with->faces->owner[edge];
      const span others =
          killer == NONE || killer > death ? (span){0} : with->faces->reduced[killer];
      uint64_t sum = others.count > 0 || with->in_forest[edge] ? 0 : bits_mix((uint64_t)edge + 1);
      for (int32_t i = 1; i < others.count; i++) {
        if (with->edge_search[others.item[i]] == with->search) {
          sum ^= with->annotation[others.item[i]];
        } else if (!with->in_forest[others.item[i]]) {
          buffer_add_index(with->self, &with->pending, others.item[i]);
        }
      }
      worker_spend(with->self, 10 + 4 * (int64_t)others.count);
      with->annotation[edge] = sum;
    }
    if (with->pending.count == height) {
      with->edge_search[edge] = with->search;
      with->pending.count--;
    }
  }
  return with->annotation[wanted];
}

static search_state *state_at(const loop_finder *with, int32_t i) {
  return (search_state *)with->states.data + i;
}

/* The queue is a binary heap of states. Of equal lengths, the older goes first. */
static bool goes_before(const loop_finder *with, int32_t a, int32_t b) {
  const double first = state_at(with, a)->length;
  const double second = state_at(with, b)->length;
  return first < second || (first == second && a < b);
}

static void push_state(loop_finder *with, search_state made) {
  const int32_t fresh = with->states.count;
  *(search_state *)buffer_add(with->self, &with->states, 1, sizeof(search_state)) = made;
  buffer_add_index(with->self, &with->queue, fresh);
  int32_t *const heap = with->queue.data;
  int32_t i = with->queue.count - 1;
  for (; i > 0 && goes_before(with, fresh, heap[(i - 1) / 2]); i = (i - 1) / 2) {
    heap[i] = heap[(i - 1) / 2];
  }
  heap[i] = fresh;
}

static int32_t pop_state(loop_finder *with) {
  int32_t *const heap = with->queue.data;
  const int32_t top = heap[0];
  const int32_t count = --with->queue.count;
  int32_t i = 0;
  while (i < count / 2) {
    int32_t child = 2 * i + 1;
    child += child + 1 < count && goes_before(with, heap[child + 1], heap[child]);
    if (goes_before(with, heap[count], heap[child])) {
      break;
    }
    heap[i] = heap[child];
    i = child;
  }
  heap[i] = heap[count];
  return top;
}

static bool is_open(const loop_finder *with, int32_t vertex, uint64_t sum) {
  int32_t classes = 0;
  int32_t i = with->vertex_search[vertex] == with->search ? with->latest_state[vertex] : NONE;
  for (; i != NONE && state_at(with, i)->sum != sum; i = state_at(with, i)->sibling) {
    classes++;
  }
  return i == NONE && classes < CLASSES_PER_VERTEX;
}

static void find_pixel(const loop_finder *with, int32_t vertex, int32_t at[3]) {
  const int32_t pixel = with->layers[0].cell[vertex];
  const int32_t rest = pixel / with->extent[0];
  at[0] = pixel - rest * with->extent[0];
  at[2] = rest / with->extent[1];
  at[1] = rest - at[2] * with->extent[1];
}

static double steps_left(const loop_finder *with, int32_t vertex) {
  if (with->extent == NULL) {
    return 0;
  }
  int32_t at[3];
  find_pixel(with, vertex, at);
  return fabs((double)at[0] - with->goal[0]) + fabs((double)at[1] - with->goal[1]) +
         fabs((double)at[2] - with->goal[2]);
}

static void settle(loop_finder *with, int32_t index, int32_t birth, int32_t death) {
  const search_state own = *state_at(with, index);
  const ordered_layer *const edges = &with->layers[1];
  state_at(with, index)->sibling =
      with->vertex_search[own.vertex] == with->search ? with->latest_state[own.vertex] : NONE;
  with->vertex_search[own.vertex] = with->search;
  with->latest_state[own.vertex] = index;
  const double longest = edges->value[birth];
  const double covered = own.length - steps_left(with, own.vertex);
  for (int32_t i = with->near.first[own.vertex];
       i < with->near.first[own.vertex + 1] && with->near.edge[i] < birth; i++) {
    const int32_t edge = with->near.edge[i];
    const int32_t vertex = other_end(edges, edge, own.vertex);
    if (edge == own.edge) {
      continue;
    }
    const uint64_t sum = own.sum ^ annotation_of(with, edge, death);
    const double step = with->by_value && longest > 0 ? edges->value[edge] / longest + 1e-6 : 1;
    if (is_open(with, vertex, sum)) {
      push_state(with, (search_state){vertex, edge, index, NONE, sum,
                                      covered + step + steps_left(with, vertex)});
    }
    worker_spend(with->self, 60);
  }
}

bool loop_find(loop_finder *with, int32_t birth, int32_t death, accumulator *sum) {
  const int32_t *const ends = with->layers[1].boundary[birth].item;
  with->search++;
  if (with->extent != NULL) {
    find_pixel(with, ends[1], with->goal);
  }
  with->states.count = with->queue.count = 0;
  push_state(with,
             (search_state){ends[0], birth, NONE, NONE, annotation_of(with, birth, death), 0});
  while (with->queue.count > 0) {
    const int32_t index = pop_state(with);
    const search_state *const own = state_at(with, index);
    if (own->vertex == ends[1] && own->sum == 0) {
      for (int32_t i = index; i != NONE; i = state_at(with, i)->before) {
        accumulator_flip(sum, state_at(with, i)->edge);
      }
      return true;
    }
    if (is_open(with, own->vertex, own->sum)) {
      settle(with, index, birth, death);
    }
  }
  return false;
}
