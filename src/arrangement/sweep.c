#include "arrangement/sweep.h"

#include "support/bits.h"
#include "support/sort.h"

int32_t *order_by_values(worker *self, const double *const *values, int32_t arrays, int32_t count) {
  int32_t *const order = arena_sequence(&self->scratch, count);
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t a = arrays - 1; a >= 0; a--) {
    for (int32_t i = 0; i < count; i++) {
      list[i] = (keyed){bits_of_value(values[a][order[i]]), order[i]};
    }
    sort_keyed(self, list, count);
    for (int32_t i = 0; i < count; i++) {
      order[i] = list[i].item;
    }
  }
  arena_restore(&self->scratch, mark);
  return order;
}

double count_inversions(worker *self, uint64_t *key, int32_t count) {
  if (count < 2) {
    return 0;
  }
  const int32_t half = count / 2;
  double inversions =
      count_inversions(self, key, half) + count_inversions(self, key + half, count - half);
  const arena_mark mark = arena_save(&self->scratch);
  const uint64_t *const first = arena_copy(&self->scratch, key, (size_t)half, sizeof(uint64_t));
  for (int32_t left = 0, right = half, out = 0; left < half; out++) {
    const bool overtakes = right < count && key[right] < first[left];
    inversions += overtakes ? half - left : 0;
    key[out] = overtakes ? key[right++] : first[left++];
  }
  arena_restore(&self->scratch, mark);
  worker_spend(self, 4 * (int64_t)count);
  return inversions;
}

double sweep_size(worker *self, const double *start, const double *end, int32_t count) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *const order = order_by_values(self, (const double *[2]){start, end}, 2, count);
  uint64_t *const key = arena_take(&self->scratch, (size_t)count, sizeof(uint64_t));
  for (int32_t i = 0; i < count; i++) {
    key[i] = bits_of_value(end[order[i]]);
  }
  const double size = count_inversions(self, key, count);
  arena_restore(&self->scratch, mark);
  return size;
}

typedef struct {
  const corner *where;
  function_pair pair; /* neighbours when the event was found, the earlier first */
} event;

typedef struct {
  worker *self;
  arena pool; /* of the events' corners */
  const double *values;
  const corner *ends[2];
  int32_t count;
  int32_t *order, *position;
  buffer heap;
} sweep_state;

static int32_t compare_events(const sweep_state *with, const event *a, const event *b) {
  return corner_compare(with->self, a->where, 1, b->where, 1);
}

/* Neighbours will swap if they end the other way round. */
static void look_ahead(sweep_state *with, int32_t i) {
  if (i < 0 || i + 1 >= with->count) {
    return;
  }
  const function_pair pair = {with->order[i], with->order[i + 1]};
  const plane between = {with->values + 2 * (size_t)pair.first,
                         with->values + 2 * (size_t)pair.second, NULL};
  if (between.plus[1] <= between.minus[1]) {
    return;
  }
  const plane *const cut = arena_copy(&with->pool, &between, 1, sizeof(plane));
  const event found = {corner_between(&with->pool, with->ends[0], with->ends[1], cut), pair};
  buffer_add(with->self, &with->heap, 1, sizeof(event));
  event *const heap = with->heap.data;
  int32_t place = with->heap.count - 1;
  for (; place > 0 && compare_events(with, &heap[(place - 1) / 2], &found) > 0;
       place = (place - 1) / 2) {
    heap[place] = heap[(place - 1) / 2];
  }
  heap[place] = found;
}

static event next_event(sweep_state *with) {
  event *const heap = with->heap.data;
  const event first = heap[0];
  const event last = heap[--with->heap.count];
  int64_t place = 0;
  for (int64_t child = 1; child < with->heap.count; place = child, child = 2 * child + 1) {
    child +=
        child + 1 < with->heap.count && compare_events(with, &heap[child + 1], &heap[child]) < 0;
    if (compare_events(with, &heap[child], &last) >= 0) {
      break;
    }
    heap[place] = heap[child];
  }
  heap[place] = last;
  worker_spend(with->self, 200);
  return first;
}

static sweep_state begin_sweep(worker *self, const double *start, const double *end,
                               int32_t count) {
  double *const values = arena_take(&self->scratch, 2 * (size_t)count, sizeof(double));
  sweep_state with = {.self = self, .pool = {.owner = self}, .values = values, .count = count};
  with.order = order_by_values(self, (const double *[2]){start, end}, 2, count);
  with.position = arena_indices(&self->scratch, (size_t)count);
  for (int32_t i = 0; i < count; i++) {
    values[2 * (size_t)i] = start[i];
    values[2 * (size_t)i + 1] = end[i];
    with.position[with.order[i]] = i;
  }
  with.ends[0] = corner_of_vertex(&self->scratch, 2, 0);
  with.ends[1] = corner_of_vertex(&self->scratch, 2, 1);
  return with;
}

/* Many segments through one point swap two neighbours at a time, all at one swap point. */
swap_points sweep_edge(arena *pool, const double *start, const double *end, int32_t count) {
  worker *const self = pool->owner;
  const arena_mark mark = arena_save(&self->scratch);
  sweep_state with = begin_sweep(self, start, end, count);
  for (int32_t i = 0; i < count; i++) {
    look_ahead(&with, i);
  }
  buffer first = {0};
  buffer pairs = {0};
  for (event last = {0}; with.heap.count > 0;) {
    const event now = next_event(&with);
    const int32_t i = with.position[now.pair.first];
    if (with.position[now.pair.second] != i + 1) {
      continue;
    }
    if (last.where == NULL || compare_events(&with, &last, &now) != 0) {
      buffer_add_index_in(&self->scratch, &first, pairs.count);
    }
    last = now;
    *(function_pair *)buffer_add_in(&self->scratch, &pairs, 1, sizeof(function_pair)) = now.pair;
    with.order[with.position[now.pair.second] = i] = now.pair.second;
    with.order[with.position[now.pair.first] = i + 1] = now.pair.first;
    look_ahead(&with, i - 1);
    look_ahead(&with, i + 1);
  }
  buffer_add_index_in(&self->scratch, &first, pairs.count);
  swap_points found = {.count = first.count - 1};
  found.first = arena_copy(pool, first.data, (size_t)first.count, sizeof(int32_t));
  found.pairs = arena_copy(pool, pairs.data, (size_t)pairs.count, sizeof(function_pair));
  buffer_free(self, &with.heap);
  arena_free(&with.pool);
  arena_restore(&self->scratch, mark);
  return found;
}
