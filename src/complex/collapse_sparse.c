#include "complex/collapse_sparse.h"

#include "complex/link_test.h"
#include "support/sort.h"

/* A larger link is not copied into a matrix. */
enum { LARGEST_MATRIX = 1024 };
enum { LEVELS = 6 };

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
    const bool before = list[middle].point < point;
    low = before ? middle + 1 : low;
    high = before ? high : middle;
  }
  return low;
}

/* A hub's long list is searched, and lists of like lengths are merged. */
static inline int32_t advance_to(const neighbour *list, int32_t place, int32_t length,
                                 int32_t point, bool searches) {
  place = searches ? search_list(list, place, length, point) : place;
  while (place < length && list[place].point < point) {
    place++;
  }
  return place;
}

static void find_link(sparse_collapse *with, const int32_t end[2]) {
  const int32_t few = end[with->degree[end[1]] < with->degree[end[0]]];
  const int32_t many = end[0] + end[1] - few;
  const neighbour *const other = neighbours_of(with, many);
  const int32_t length = with->degree[many];
  const bool searches = length / 16 > with->degree[few];
  const neighbour *const own = neighbours_of(with, few);
  const int32_t degree = with->degree[few];
  int32_t count = 0;
  /* No branch depends on the points, since none could be predicted. */
  for (int32_t i = 0, j = 0; i < degree && j < length;) {
    if (searches && (j = search_list(other, j, length, own[i].point)) == length) {
      break;
    }
    const neighbour a = own[i];
    const neighbour b = other[j];
    with->link[count] = (link_point){a.point, {a.function_id, b.function_id}, false};
    count += a.point == b.point;
    i += a.point <= b.point;
    j += b.point <= a.point;
  }
  with->count = count;
  for (int32_t k = 0; k < count; k++) {
    with->place[with->link[k].point] = k;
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
        reached = try_to_reach(with, from, i, list[j].function_id, reached);
      }
    }
  } else {
    for (int32_t j = 0; j < length; j++) {
      if (with->place[list[j].point] != NONE) {
        reached =
            try_to_reach(with, from, with->place[list[j].point], list[j].function_id, reached);
      }
    }
  }
  worker_spend(with->self, 20 + 30 * (int64_t)with->count);
  return reached;
}

typedef struct {
  bit_graph present, early;
  int32_t *function_id;
} link_matrix;

static void add_to_matrix(const sparse_collapse *with, const link_matrix *copy, int32_t a,
                          neighbour b) {
  const size_t points = (size_t)copy->present.points;
  copy->function_id[(size_t)a * points + (size_t)b.point] =
      copy->function_id[(size_t)b.point * points + (size_t)a] = b.function_id;
  bit_graph_add(&copy->present, a, b.point);
  if (b.function_id != with->edge && ranking_no_later(with->ranks, b.function_id, with->edge)) {
    bit_graph_add(&copy->early, a, b.point);
  }
}

/* The link's points keep their places, and the ends of the edge come after them. */
static bool passes_as_matrix(const sparse_collapse *with, int32_t top) {
  arena *const pool = &with->self->scratch;
  const arena_mark mark = arena_save(pool);
  const int32_t count = with->count;
  link_matrix copy = {.present = bit_graph_create(pool, count + 2)};
  copy.early = bit_graph_with_loops(pool, copy.present);
  copy.function_id = arena_indices(pool, (size_t)(count + 2) * (size_t)(count + 2));
  add_to_matrix(with, &copy, count, (neighbour){count + 1, with->edge});
  for (int32_t i = 0; i < count; i++) {
    const link_point *const x = &with->link[i];
    add_to_matrix(with, &copy, count, (neighbour){i, x->edge[0]});
    add_to_matrix(with, &copy, count + 1, (neighbour){i, x->edge[1]});
    const neighbour *const list = neighbours_of(with, x->point);
    const int32_t length = with->degree[x->point];
    const bool searches = length / 16 > count;
    for (int32_t k = i + 1, j = 0; k < count; k++) {
      j = advance_to(list, j, length, with->link[k].point, searches);
      if (j < length && list[j].point == with->link[k].point) {
        add_to_matrix(with, &copy, i, (neighbour){k, list[j].function_id});
      }
    }
    worker_spend(with->self, 20 * (int64_t)count);
  }
  const edge_order order = {with->ranks, copy.function_id, NULL, NULL};
  const bool passes = link_test_passes(
      link_test_create(with->self, copy.present, copy.early, order, top), count, count + 1);
  arena_restore(pool, mark);
  return passes;
}

/* A link that is never empty, always connected or a cone is found from the lists. */
static bool can_collapse(const sparse_collapse *with, int32_t top) {
  int32_t apex = 0;
  while (apex < with->count && !enters_with_edge(with, &with->link[apex])) {
    apex++;
  }
  if (apex == with->count || top == 0) {
    return apex < with->count;
  }
  with->link[apex].reached = true;
  with->queue[0] = apex;
  int32_t reached = 1;
  for (int32_t next = 0; next < (top == 1 ? reached : 1) && reached < with->count; next++) {
    reached = reach_from(with, &with->link[with->queue[next]], reached);
  }
  return reached == with->count ||
         (top > 1 && with->count <= LARGEST_MATRIX && passes_as_matrix(with, top));
}

static void remove_neighbour(const sparse_collapse *with, int32_t point, int32_t other) {
  neighbour *const list = neighbours_of(with, point);
  const int32_t place = search_list(list, 0, with->degree[point]--, other);
  memmove(list + place, list + place + 1,
          (size_t)(with->degree[point] - place) * sizeof(neighbour));
  worker_spend(with->self, with->degree[point] - place);
}

/* From short to long. A graph in clusters has its edges in a few levels of length, and goes through
 * each level cluster by cluster, which keeps the work in the cache. */
static const keyed *order_edges(worker *self, edge_list edges, collapse_terms terms) {
  keyed *const order = arena_take(&self->scratch, (size_t)edges.count, sizeof(keyed));
  const uint64_t sums = (uint64_t)terms.corners * ((uint64_t)terms.ranks->count + 1);
  const int32_t size = terms.cluster_size > 0 ? terms.cluster_size : edges.points;
  const uint64_t clusters = (uint64_t)(edges.points / size) + 1;
  for (int32_t e = 0; e < edges.count; e++) {
    const uint64_t sum = ranking_sum(terms.ranks, edge_function(&edges, e));
    const uint64_t cluster = (uint64_t)(edges.ends[2 * (size_t)e] / size);
    order[e] = (keyed){(LEVELS * sum / sums * clusters + cluster) * sums + sum, e};
    worker_spend(self, 20);
  }
  sort_keyed(self, order, edges.count);
  return order;
}

void collapse_sparse(worker *self, edge_list edges, collapse_terms terms, bool *kept) {
  const ranking *const ranks = terms.ranks;
  arena *const pool = &self->scratch;
  const size_t points = (size_t)edges.points;
  sparse_collapse with = {.self = self, .ranks = ranks, .near = adjacency_create(self, edges)};
  with.degree = arena_indices(pool, points);
  with.link = arena_take(pool, points, sizeof(link_point));
  with.place = arena_nones(pool, points);
  with.queue = arena_indices(pool, points);
  for (size_t p = 0; p < points; p++) {
    with.degree[p] = with.near.first[p + 1] - with.near.first[p];
  }
  const keyed *const order = order_edges(self, edges, terms);
  for (int32_t i = edges.count - 1; i >= 0; i--) {
    const int32_t edge = order[i].item;
    with.edge = edge_function(&edges, edge);
    const int32_t *const end = edges.ends + 2 * (size_t)edge;
    find_link(&with, end);
    kept[edge] = !can_collapse(&with, terms.top);
    for (int32_t k = 0; k < with.count; k++) {
      with.place[with.link[k].point] = NONE;
    }
    if (!kept[edge]) {
      remove_neighbour(&with, end[0], end[1]);
      remove_neighbour(&with, end[1], end[0]);
    }
  }
}
