/* The incremental construction: each line is followed through the polygons that it crosses. Lines
 * go in a scrambled order, which gives the history of splits an expected logarithmic depth. */
#include "arrangement/dcel.h"

#include "geometry/triangle_line.h"
#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  dcel *map;
  triangle_line *lines;
  int32_t *link; /* per polygon: 2 * split + side, where the history leads to it, or NONE */
  int32_t line;  /* the one being added */
  int32_t right; /* the sign of its plane to its right */
} dcel_builder;

static int32_t add_edge_pair(dcel *map) {
  map->edge_count += 2;
  return map->edge_count - 2;
}

static void chain(const dcel *map, int32_t edge, int32_t next) {
  dcel_edge(map, edge)->next = next;
  dcel_edge(map, next)->previous = edge;
}

static void add_boundary(dcel *map) {
  const int32_t count = map->vertex_point[3];
  for (int32_t i = 0, side = 0; i < count; i++) {
    const int32_t edge = add_edge_pair(map);
    const int32_t after = (i + 1) % count;
    const int32_t before = (i + count - 1) % count;
    side += i == map->vertex_point[side + 1];
    const int32_t facet = -1 - (side + 2) % 3;
    *dcel_edge(map, edge) = (half_edge){i, 2 * after, 2 * before, 0, facet};
    *dcel_edge(map, edge + 1) = (half_edge){after, 2 * before + 1, 2 * after + 1, NONE, facet};
  }
  map->point_count = count;
  map->polygon_count = 1;
  map->root = -1;
}

/* Positive if the edge ends to the right of the line being added. A point of the boundary is placed
 * by its order. At any other, the edge's polygon turns onto another line. */
static int32_t side_of_end(const dcel_builder *with, int32_t edge) {
  const half_edge *const own = dcel_edge(with->map, edge);
  const half_edge *const next = dcel_edge(with->map, own->next);
  const int32_t point = next->origin;
  if (point >= with->map->vertex_point[3]) {
    return with->right * triangle_line_sign(with->self, &with->lines[own->line],
                                            &with->lines[next->line], &with->lines[with->line]);
  }
  const dcel_line *const line = &with->map->lines[with->line];
  if (point == line->from || point == line->to) {
    return 0;
  }
  return point > line->from && point < line->to ? 1 : -1;
}

/* Puts a point on an edge, where the line crosses it. The edge then ends there. */
static void split_edge(dcel *map, int32_t edge) {
  const int32_t rest = add_edge_pair(map);
  *dcel_edge(map, rest) = *dcel_edge(map, edge);
  *dcel_edge(map, rest + 1) = *dcel_edge(map, edge ^ 1);
  dcel_edge(map, rest)->origin = dcel_edge(map, edge ^ 1)->origin = map->point_count++;
  chain(map, rest, dcel_edge(map, rest)->next);
  chain(map, edge, rest);
  chain(map, dcel_edge(map, rest + 1)->previous, rest + 1);
  chain(map, rest + 1, edge ^ 1);
}

static void record_split(dcel_builder *with, int32_t left, int32_t right) {
  dcel *const map = with->map;
  const int32_t index = right - 1;
  const int32_t right_side = with->right > 0;
  dcel_split *const made = &map->splits[index];
  made->line = with->line;
  made->child[right_side] = -1 - right;
  made->child[1 - right_side] = -1 - left;
  with->link[right] = 2 * index + right_side;
  int32_t *const link = &with->link[left];
  *(*link == NONE ? &map->root : &map->splits[*link / 2].child[*link % 2]) = index;
  *link = 2 * index + 1 - right_side;
}

/* Makes a polygon of the edges from `first` to `last`, which lie to the right of the line. Returns
 * an edge that leaves the point where the line goes on. */
static int32_t split_polygon(dcel_builder *with, int32_t first, int32_t last) {
  dcel *const map = with->map;
  const int32_t before = dcel_edge(map, first)->previous;
  const int32_t after = dcel_edge(map, last)->next;
  const int32_t left = dcel_edge(map, first)->polygon;
  const int32_t right = map->polygon_count++;
  const int32_t forward = add_edge_pair(map);
  *dcel_edge(map, forward) = (half_edge){dcel_edge(map, first)->origin, 0, 0, left, with->line};
  *dcel_edge(map, forward + 1) =
      (half_edge){dcel_edge(map, after)->origin, 0, 0, right, with->line};
  chain(map, before, forward);
  chain(map, forward, after);
  chain(map, last, forward + 1);
  chain(map, forward + 1, first);
  for (int32_t edge = first; edge != forward + 1; edge = dcel_edge(map, edge)->next) {
    dcel_edge(map, edge)->polygon = right;
  }
  record_split(with, left, right);
  return last ^ 1;
}

static void add_line(dcel_builder *with, int32_t index) {
  const dcel *const map = with->map;
  const dcel_line *const line = &map->lines[index];
  const int32_t vertex = line->from < map->vertex_point[1] ? 1 : 2;
  with->line = index;
  const plane *const cut = &with->lines[index].cut;
  with->right = cut->plus[vertex] > cut->minus[vertex] ? 1 : -1;
  for (int32_t first = 2 * line->from; dcel_edge(map, first)->origin != line->to;) {
    /* The edge in hand points to the right. Turning anticlockwise finds the last that does. */
    while (side_of_end(with, dcel_edge(map, first)->previous ^ 1) > 0) {
      first = dcel_edge(map, first)->previous ^ 1;
      worker_spend(with->self, 20);
    }
    int32_t last = first;
    int32_t side = 1;
    while (side > 0) {
      last = dcel_edge(map, last)->next;
      side = side_of_end(with, last);
      worker_spend(with->self, 50);
    }
    if (side < 0) {
      split_edge(with->map, last);
    }
    first = split_polygon(with, first, last);
  }
}

static void arrange_triangle(worker *self, dcel *map) {
  const arena_mark mark = arena_save(&self->stack);
  dcel_builder with = {.self = self, .map = map};
  with.lines = arena_take(&self->stack, (size_t)map->line_count, sizeof(triangle_line));
  with.link = arena_indices(&self->stack, (size_t)map->most_polygons);
  with.link[0] = NONE;
  keyed *const order = arena_take(&self->stack, (size_t)map->line_count, sizeof(keyed));
  for (int32_t i = 0; i < map->line_count; i++) {
    const function_pair pair = map->lines[i].pairs[0];
    with.lines[i] = triangle_line_between(function_values(&map->table, pair.first),
                                          function_values(&map->table, pair.second));
    order[i] = (keyed){bits_mix((uint64_t)i), i};
  }
  sort_keyed(self, order, map->line_count);
  add_boundary(map);
  for (int32_t i = 0; i < map->line_count; i++) {
    add_line(&with, order[i].item);
  }
  arena_restore(&self->stack, mark);
}

/* The intervals from `low` to `high`. Each pair was found with its first function the earlier. */
static int32_t halve_intervals(dcel *map, int32_t low, int32_t high) {
  if (low == high) {
    return -1 - low;
  }
  dcel_split made = {.line = low + (high - low) / 2};
  made.child[0] = halve_intervals(map, low, made.line);
  made.child[1] = halve_intervals(map, made.line + 1, high);
  map->splits[made.line] = made;
  return made.line;
}

/* At point i, half-edge 2i belongs to the interval after it, and its twin to the one before. */
static void arrange_segment(dcel *map) {
  const int32_t last = map->line_count + 1;
  for (int32_t i = 0; i <= last; i++) {
    const int32_t edge = add_edge_pair(map);
    const int32_t line = i == 0 ? -2 : (i == last ? -1 : i - 1);
    *dcel_edge(map, edge) = (half_edge){i, edge + 3, edge + 3, i == last ? NONE : i, line};
    *dcel_edge(map, edge + 1) = (half_edge){i, edge - 2, edge - 2, i - 1, line};
  }
  map->point_count = last + 1;
  map->polygon_count = last;
  map->root = halve_intervals(map, 0, last - 1);
}

/* A line adds at most two edges for each polygon that it adds. */
void dcel_arrange(arena *pool, dcel *map) {
  worker *const self = pool->owner;
  const size_t polygons = (size_t)worker_narrow(self, (size_t)map->most_polygons);
  const size_t edges = 2 * ((size_t)map->vertex_point[3] + 2 * polygons);
  map->edges = arena_take(pool, (size_t)worker_narrow(self, edges), sizeof(half_edge));
  map->splits = arena_take(&self->stack, polygons, sizeof(dcel_split));
  if (map->table.width == 2) {
    arrange_segment(map);
  } else {
    arrange_triangle(self, map);
  }
}

int32_t dcel_facet_edge(const dcel *map, int32_t opposite, int32_t place) {
  if (map->table.width == 2) {
    return opposite == 1 ? 0 : map->edge_count - 1;
  }
  return 2 * (map->vertex_point[(opposite + 1) % 3] + place);
}

int32_t dcel_facet_place(const dcel *map, int32_t edge) {
  return (edge - dcel_facet_edge(map, -1 - dcel_edge(map, edge)->line, 0)) / 2;
}
