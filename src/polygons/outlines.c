/* Walking around polygons. Edges have no direction here, since a base need not be orientable. A
 * walk closes a ring whenever it meets itself, so rings are simple even where a polygon pinches. */
#include "polygons/rings.h"

#include "support/sort.h"
#include "support/union_find.h"

/* Per point of the overlay, and NONE between polygons. */
typedef struct {
  int32_t *first_end; /* end e of edge i is 2i + e */
  int32_t *depth;     /* in the walk under way */
} point_marks;

typedef struct {
  ring_writer *writer;
  point_marks marks;
  const overlay_edge *edges;
  int32_t *next_end;
  bool *used;
  ring_step *path;
} ring_tracer;

static int32_t point_at(const overlay_edge *edges, int32_t end) {
  return end % 2 == 0 ? edges[end / 2].from : edges[end / 2].to;
}

static int32_t unused_end(const ring_tracer *with, int32_t point) {
  int32_t *const first = &with->marks.first_end[point];
  while (*first != NONE && with->used[*first / 2]) {
    *first = with->next_end[*first];
  }
  return *first;
}

static void walk_from(const ring_tracer *with, int32_t point) {
  int32_t *const depth = with->marks.depth;
  int32_t count = 1;
  with->path[0] = (ring_step){point, NONE};
  depth[point] = 0;
  for (int32_t end = unused_end(with, point); end != NONE; end = unused_end(with, point)) {
    with->used[end / 2] = true;
    point = point_at(with->edges, end ^ 1);
    with->path[count++] = (ring_step){point, with->edges[end / 2].line};
    if (depth[point] == NONE) {
      depth[point] = count - 1;
      continue;
    }
    const int32_t start = depth[point] + 1;
    rings_add(with->writer, with->path + start, count - start, true);
    for (count--; count > start; count--) {
      depth[with->path[count - 1].point] = NONE;
    }
  }
  if (count > 1) {
    rings_add(with->writer, with->path, count, false);
  }
  for (int32_t i = 0; i < count; i++) {
    depth[with->path[i].point] = NONE;
  }
}

static bool has_odd_degree(const ring_tracer *with, int32_t point) {
  bool odd = false;
  for (int32_t end = with->marks.first_end[point]; end != NONE; end = with->next_end[end]) {
    odd = odd != !with->used[end / 2];
  }
  return odd;
}

/* The polygons of a curve are open paths, which must be walked from an end. */
static void walk_all(ring_writer *writer, point_marks marks, const overlay_edge *edges,
                     int32_t count) {
  arena *const pool = &writer->self->scratch;
  ring_tracer with = {.writer = writer, .marks = marks, .edges = edges};
  with.next_end = arena_indices(pool, 2 * (size_t)count);
  with.used = arena_zeros(pool, (size_t)count, sizeof(bool));
  with.path = arena_take(pool, (size_t)count + 1, sizeof(ring_step));
  for (int32_t end = 0; end < 2 * count; end++) {
    with.next_end[end] = marks.first_end[point_at(edges, end)];
    marks.first_end[point_at(edges, end)] = end;
  }
  for (int32_t end = 0; end < 2 * count; end++) {
    if (has_odd_degree(&with, point_at(edges, end))) {
      walk_from(&with, point_at(edges, end));
    }
  }
  for (int32_t end = 0; end < 2 * count; end++) {
    walk_from(&with, point_at(edges, end));
  }
}

/* Seams keyed by each polygon that they bound: one that has an odd number of faces on them. */
static buffer list_bounds(worker *self, const polygons *found, const face_adjacency *adjacency) {
  const edge_face *const all = adjacency->incidences.data;
  buffer bounds = {0};
  for (int32_t i = 0; i < adjacency->incidences.count; i++) {
    const uint64_t polygon = (uint64_t)found->of_face[all[i].overlay_face];
    keyed *const list = bounds.data;
    int32_t j = bounds.count - 1;
    while (j >= 0 && list[j].item == all[i].overlay_edge && list[j].key != polygon) {
      j--;
    }
    if (j >= 0 && list[j].item == all[i].overlay_edge) {
      list[j] = list[--bounds.count];
    } else {
      *(keyed *)buffer_add(self, &bounds, 1, sizeof(keyed)) = (keyed){polygon, all[i].overlay_edge};
    }
    worker_spend(self, 20);
  }
  return bounds;
}

static buffer list_faces(worker *self, const overlay *map, const polygons *found) {
  buffer faces = {0};
  keyed *const list = buffer_add(self, &faces, (size_t)map->faces.count, sizeof(keyed));
  for (int32_t t = 0; t < map->faces.count; t++) {
    list[t] = (keyed){(uint64_t)found->of_face[t], t};
  }
  return faces;
}

static void add_face(ring_writer *writer, const overlay_face *part) {
  ring_step *const steps =
      arena_take(&writer->self->scratch, (size_t)part->count, sizeof(ring_step));
  for (int32_t i = 0; i < part->count; i++) {
    steps[i] = (ring_step){part->corner[i]->tag, NONE};
  }
  rings_add(writer, steps, part->count, part->count > 2);
}

static overlay_edge edge_of(const overlay *map, const face_adjacency *adjacency, int32_t item) {
  if (map->whole->base.width == 2) {
    const overlay_face *const part = overlay_face_at(map, item);
    return (overlay_edge){part->corner[0]->tag, part->corner[1]->tag, NONE};
  }
  const overlay_edge edge = ((const overlay_edge *)adjacency->edges.data)[item];
  return (overlay_edge){union_find_root(adjacency->same, edge.from),
                        union_find_root(adjacency->same, edge.to), edge.line};
}

outlines polygons_trace(worker *self, const overlay *map, const base *space, const polygons *found,
                        const face_adjacency *adjacency) {
  outlines out = {{0}, {0}, {0}};
  ring_writer writer = {.self = self, .map = map, .space = space, .out = &out};
  buffer items = adjacency != NULL && space->simplices.width == 3
                     ? list_bounds(self, found, adjacency)
                     : list_faces(self, map, found);
  keyed *const list = items.data;
  sort_keyed(self, list, items.count);
  point_marks marks = {.first_end = arena_nones(&self->stack, (size_t)map->points.count)};
  marks.depth = arena_nones(&self->stack, (size_t)map->points.count);
  for (int32_t start = 0, end = 0; start < items.count; start = end) {
    const arena_mark mark = arena_save(&self->scratch);
    buffer edges = {0};
    for (; end < items.count && list[end].key == list[start].key; end++) {
      if (adjacency == NULL) {
        add_face(&writer, overlay_face_at(map, list[end].item));
      } else {
        *(overlay_edge *)buffer_add_in(&self->scratch, &edges, 1, sizeof(overlay_edge)) =
            edge_of(map, adjacency, list[end].item);
      }
    }
    walk_all(&writer, marks, edges.data, edges.count);
    rings_write(&writer, (int32_t)list[start].key, adjacency != NULL);
    arena_restore(&self->scratch, mark);
  }
  buffer_free(self, &items);
  return out;
}
