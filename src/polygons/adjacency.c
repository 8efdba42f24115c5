/* Which faces touch, decided exactly. Every side of a face lies on one cut or one base edge. The
 * ends of all sides on such a line are sorted along it, and each gap between two is an edge. */
#include "polygons/overlay.h"

#include "support/bits.h"
#include "support/sort.h"
#include "support/union_find.h"

typedef struct {
  int32_t overlay_face;
  int32_t vertex; /* whose weight orders the line; NONE until it is chosen */
  const corner *end[2];
} face_side;

/* The sides on one line. End e of its side i is item 2i + e. */
typedef struct {
  worker *self;
  face_side *sides;
  const keyed *list;
  int32_t count;
} sides_on_line;

static face_side *side_of(const sides_on_line *along, int32_t item) {
  return &along->sides[along->list[item / 2].item];
}

static int32_t compare_ends(void *context, int32_t a, int32_t b) {
  const sides_on_line *const along = context;
  const face_side *const first = side_of(along, a);
  const face_side *const second = side_of(along, b);
  return corner_compare(along->self, first->end[a % 2], first->vertex, second->end[b % 2],
                        second->vertex);
}

/* A key that the sides on one line share: its cut, or the two vertices of its base edge. */
static uint64_t name_line(const overlay *map, const overlay_face *part, const plane *facet,
                          face_side *made) {
  for (int32_t opposite = 0; opposite < 3; opposite++) {
    if (facet == plane_of_face(opposite)) {
      const int32_t a = base_vertex(&map->whole->base, part->simplex, (opposite + 1) % 3);
      const int32_t b = base_vertex(&map->whole->base, part->simplex, (opposite + 2) % 3);
      made->vertex = (opposite + (a < b ? 1 : 2)) % 3;
      return bits_pair((a < b ? a : b) + 1, a < b ? b : a);
    }
  }
  return (uint64_t)((const overlay_cut *)facet)->number;
}

static void find_edges_on_line(sides_on_line *along, int32_t number, face_adjacency *adjacency) {
  worker *const self = along->self;
  const face_side *const first = side_of(along, 0);
  if (first->vertex == NONE) {
    const int32_t vertex = segment_varying_vertex(self, first->end[0], first->end[1]);
    for (int32_t i = 0; i < along->count; i++) {
      side_of(along, 2 * i)->vertex = vertex;
    }
  }
  const int32_t *const order = sort_order(self, 2 * along->count, compare_ends, along);
  int32_t *const next_edge = arena_indices(&self->scratch, 2 * (size_t)along->count);
  for (int32_t i = 0, before = NONE; i < 2 * along->count; i++) {
    const int32_t point = side_of(along, order[i])->end[order[i] % 2]->tag;
    if (i > 0 && compare_ends(along, order[i - 1], order[i]) == 0) {
      union_find_join(adjacency->same, before, point);
    } else if (i > 0) {
      *(overlay_edge *)buffer_add(self, &adjacency->edges, 1, sizeof(overlay_edge)) =
          (overlay_edge){before, point, number};
    }
    next_edge[order[i]] = adjacency->edges.count;
    before = point;
  }
  for (int32_t i = 0; i < along->count; i++) {
    const int32_t a = next_edge[2 * (size_t)i];
    const int32_t b = next_edge[2 * (size_t)i + 1];
    for (int32_t s = a < b ? a : b; s < (a < b ? b : a); s++) {
      *(edge_face *)buffer_add(self, &adjacency->incidences, 1, sizeof(edge_face)) =
          (edge_face){s, side_of(along, 2 * i)->overlay_face};
    }
  }
}

static void find_surface_edges(worker *self, const overlay *map, face_adjacency *adjacency) {
  size_t total = 0;
  for (int32_t t = 0; t < map->faces.count; t++) {
    total += (size_t)overlay_face_at(map, t)->count;
  }
  const int32_t count = worker_narrow(self, 2 * total) / 2;
  face_side *const sides = arena_take(&self->scratch, total, sizeof(face_side));
  keyed *const list = arena_take(&self->scratch, total, sizeof(keyed));
  for (int32_t t = 0, next = 0; t < map->faces.count; t++) {
    const overlay_face *const part = overlay_face_at(map, t);
    for (int32_t i = 0; i < part->count; i++, next++) {
      sides[next] = (face_side){t, NONE, {part->corner[i], part->corner[(i + 1) % part->count]}};
      list[next] = (keyed){name_line(map, part, part->facet[i], &sides[next]), next};
    }
    worker_spend(self, 100);
  }
  sort_keyed(self, list, count);
  for (int32_t start = 0, end = 0; start < count; start = end) {
    while (end < count && list[end].key == list[start].key) {
      end++;
    }
    const arena_mark mark = arena_save(&self->scratch);
    find_edges_on_line(&(sides_on_line){self, sides, list + start, end - start}, start, adjacency);
    arena_restore(&self->scratch, mark);
    worker_spend(self, 200);
  }
}

static void sort_incidences(worker *self, buffer *incidences) {
  edge_face *const all = incidences->data;
  keyed *const list = arena_take(&self->scratch, (size_t)incidences->count, sizeof(keyed));
  for (int32_t i = 0; i < incidences->count; i++) {
    list[i] = (keyed){(uint64_t)all[i].overlay_edge, all[i].overlay_face};
  }
  sort_keyed(self, list, incidences->count);
  for (int32_t i = 0; i < incidences->count; i++) {
    all[i] = (edge_face){(int32_t)list[i].key, list[i].item};
  }
}

face_adjacency overlay_find_adjacency(worker *self, const overlay *map) {
  face_adjacency adjacency = {.same = union_find_create(&self->stack, map->points.count)};
  const arena_mark mark = arena_save(&self->scratch);
  if (map->whole->base.width == 3) {
    find_surface_edges(self, map, &adjacency);
  }
  for (int32_t t = 0; map->whole->base.width == 2 && t < map->faces.count; t++) {
    edge_face *const ends = buffer_add(self, &adjacency.incidences, 2, sizeof(edge_face));
    ends[0] = (edge_face){overlay_face_at(map, t)->corner[0]->tag, t};
    ends[1] = (edge_face){overlay_face_at(map, t)->corner[1]->tag, t};
  }
  arena_restore(&self->scratch, mark);
  sort_incidences(self, &adjacency.incidences);
  arena_restore(&self->scratch, mark);
  return adjacency;
}
