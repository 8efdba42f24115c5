/* Edge collapse on adjacency lists. rips_collapse.c has the argument, and does the same on a matrix
 * of bits, which is quicker where most pairs are edges. */
#include "complex/flag.h"

#include "support/sort.h"

/* A common neighbour of the ends of the edge in hand, with its two edges to them. */
typedef struct {
  int32_t point, edge[2];
  bool reached;
} link_point;

typedef struct {
  worker *self;
  const ranking *ranks;
  adjacency_lists near;
  int32_t *degree; /* per point: how much of its list is left */
  int32_t edge, count;
  link_point *link;
  int32_t *place; /* per point: its index in the link, or NONE */
  int32_t *queue;
} sparse_collapse;

static neighbour *neighbours_of(const sparse_collapse *with, int32_t point) {
  return with->near.list + with->near.first[point];
}

/* The place of a neighbour in a list, or of the first that is greater. */
static int32_t search_list(const neighbour *list, int32_t low, int32_t high, int32_t point) {
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    *(list[middle].point < point ? &low : &high) = middle + (list[middle].point < point);
  }
  return low;
}

/* A hub's long list is searched, and lists of like lengths are merged. */
static void find_link(sparse_collapse *with, const int32_t end[2]) {
  const int32_t few = end[with->degree[end[1]] < with->degree[end[0]]];
  const int32_t many = end[0] + end[1] - few;
  const neighbour *const other = neighbours_of(with, many);
  const int32_t length = with->degree[many];
  const bool searches = length / 16 > with->degree[few];
  with->count = 0;
  for (int32_t i = 0, j = 0; i < with->degree[few]; i++) {
    const neighbour own = neighbours_of(with, few)[i];
    j = searches ? search_list(other, j, length, own.point) : j;
    while (j < length && other[j].point < own.point) {
      j++;
    }
    if (j < length && other[j].point == own.point) {
      with->place[own.point] = with->count;
      with->link[with->count++] = (link_point){own.point, {own.edge, other[j].edge}, false};
    }
  }
  worker_spend(with->self, 50 + 20 * (int64_t)with->degree[few]);
}

/* Whether an edge is surely present when a point enters the link. */
static bool is_present(const sparse_collapse *with, int32_t edge, const link_point *x) {
  return ranking_no_later(with->ranks, edge, with->edge) ||
         ranking_no_later(with->ranks, edge, x->edge[0]) ||
         ranking_no_later(with->ranks, edge, x->edge[1]);
}

static bool enters_with_edge(const sparse_collapse *with, const link_point *x) {
  return ranking_no_later(with->ranks, x->edge[0], with->edge) &&
         ranking_no_later(with->ranks, x->edge[1], with->edge);
}

static int32_t try_to_reach(const sparse_collapse *with, const link_point *from, int32_t place,
                            int32_t edge, int32_t reached) {
  link_point *const x = &with->link[place];
  if (!x->reached && is_present(with, edge, x) && is_present(with, from->edge[0], x) &&
      is_present(with, from->edge[1], x)) {
    x->reached = true;
    with->queue[reached++] = place;
  }
  return reached;
}

/* Adds to the queue the points that are joined, as they enter, to one that entered no later. */
static int32_t reach_from(const sparse_collapse *with, const link_point *from, int32_t reached) {
  const neighbour *const list = neighbours_of(with, from->point);
  const int32_t length = with->degree[from->point];
  if (length / 16 > with->count) {
    for (int32_t i = 0, j = 0; i < with->count; i++) {
      j = search_list(list, j, length, with->link[i].point);
      if (j < length && list[j].point == with->link[i].point) {
        reached = try_to_reach(with, from, i, list[j].edge, reached);
      }
    }
  } else {
    for (int32_t j = 0; j < length; j++) {
      if (with->place[list[j].point] != NONE) {
        reached = try_to_reach(with, from, with->place[list[j].point], list[j].edge, reached);
      }
    }
  }
  worker_spend(with->self, 20 + 30 * (int64_t)with->count);
  return reached;
}

/* Up to degree 0 the link must never be empty, up to degree 1 always connected, and else a cone. */
static bool can_collapse(const sparse_collapse *with, int32_t top) {
  for (int32_t apex = 0; apex < with->count; apex++) {
    if (!enters_with_edge(with, &with->link[apex])) {
      continue;
    }
    for (int32_t i = 0; i < with->count; i++) {
      with->link[i].reached = i == apex;
    }
    with->queue[0] = apex;
    int32_t reached = top == 0 ? with->count : 1;
    for (int32_t next = 0; next < (top == 1 ? reached : 1) && reached < with->count; next++) {
      reached = reach_from(with, &with->link[with->queue[next]], reached);
    }
    if (reached == with->count || top == 1) {
      return reached == with->count;
    }
  }
  return false;
}

static void remove_neighbour(const sparse_collapse *with, int32_t point, int32_t other) {
  neighbour *const list = neighbours_of(with, point);
  const int32_t place = search_list(list, 0, with->degree[point]--, other);
  memmove(list + place, list + place + 1,
          (size_t)(with->degree[point] - place) * sizeof(neighbour));
  worker_spend(with->self, with->degree[point] - place);
}

void flag_collapse(worker *self, edge_list edges, const ranking *ranks, int32_t top, bool *kept) {
  arena *const pool = &self->scratch;
  const arena_mark mark = arena_save(pool);
  const size_t points = (size_t)edges.points;
  sparse_collapse with = {.self = self, .ranks = ranks, .near = adjacency_create(self, edges)};
  with.degree = arena_indices(pool, points);
  with.link = arena_take(pool, points, sizeof(link_point));
  with.place = arena_nones(pool, points);
  with.queue = arena_indices(pool, points);
  for (size_t p = 0; p < points; p++) {
    with.degree[p] = with.near.first[p + 1] - with.near.first[p];
  }
  keyed *const order = arena_take(pool, (size_t)edges.count, sizeof(keyed));
  for (int32_t e = 0; e < edges.count; e++) {
    order[e] = (keyed){ranking_sum(ranks, e), e};
  }
  sort_keyed(self, order, edges.count);
  for (int32_t i = edges.count - 1; i >= 0; i--) {
    with.edge = order[i].item;
    const int32_t *const end = edges.ends + 2 * (size_t)with.edge;
    find_link(&with, end);
    kept[with.edge] = !can_collapse(&with, top);
    for (int32_t k = 0; k < with.count; k++) {
      with.place[with.link[k].point] = NONE;
    }
    if (!kept[with.edge]) {
      remove_neighbour(&with, end[0], end[1]);
      remove_neighbour(&with, end[1], end[0]);
    }
  }
  arena_restore(pool, mark);
}
