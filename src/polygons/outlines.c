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
  ring_writer *pen;
  point_marks marks;
  const seam *edges;
  int32_t *next_end;
  bool *used;
  ring_step *path;
} walker;

static int32_t point_at(const seam *edges, int32_t end) {
  return end % 2 == 0 ? edges[end / 2].from : edges[end / 2].to;
}

static int32_t unused_end(const walker *with, int32_t point) {
  int32_t *const first = &with->marks.first_end[point];
  while (*first != NONE && with->used[*first / 2]) {
    *first = with->next_end[*first];
  }
  return *first;
}

static void walk_from(const walker *with, int32_t point) {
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
    rings_add(with->pen, with->path + start, count - start, true);
    for (count--; count > start; count--) {
      depth[with->path[count - 1].point] = NONE;
    }
  }
  if (count > 1) {
    rings_add(with->pen, with->path, count, false);
  }
  for (int32_t i = 0; i < count; i++) {
    depth[with->path[i].point] = NONE;
  }
}

static bool has_odd_degree(const walker *with, int32_t point) {
  bool odd = false;
  for (int32_t end = with->marks.first_end[point]; end != NONE; end = with->next_end[end]) {
    odd = odd != !with->used[end / 2];
  }
  return odd;
}

/* The polygons of a curve are open paths, which must be walked from an end. */
static void walk_all(ring_writer *pen, point_marks marks, const seam *edges, int32_t count) {
  arena *const pool = &pen->self->scratch;
  walker with = {.pen = pen, .marks = marks, .edges = edges};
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

/* Seams keyed by each polygon that they bound: one that has an odd number of tiles on them. */
static buffer list_bounds(worker *self, const polygons *found, const stitching *joints) {
  const contact *const all = joints->contacts.data;
  buffer bounds = {0};
  for (int32_t i = 0; i < joints->contacts.count; i++) {
    const uint64_t polygon = (uint64_t)found->of_tile[all[i].tile];
    keyed *const list = bounds.data;
    int32_t j = bounds.count - 1;
    while (j >= 0 && list[j].item == all[i].seam && list[j].key != polygon) {
      j--;
    }
    if (j >= 0 && list[j].item == all[i].seam) {
      list[j] = list[--bounds.count];
    } else {
      *(keyed *)buffer_add(self, &bounds, 1, sizeof(keyed)) = (keyed){polygon, all[i].seam};
    }
    worker_spend(self, 20);
  }
  return bounds;
}

static buffer list_tiles(worker *self, const overlay *map, const polygons *found) {
  buffer tiles = {0};
  keyed *const list = buffer_add(self, &tiles, (size_t)map->tiles.count, sizeof(keyed));
  for (int32_t t = 0; t < map->tiles.count; t++) {
    list[t] = (keyed){(uint64_t)found->of_tile[t], t};
  }
  return tiles;
}

static void add_tile(ring_writer *pen, const tile *part) {
  ring_step *const steps = arena_take(&pen->self->scratch, (size_t)part->count, sizeof(ring_step));
  for (int32_t i = 0; i < part->count; i++) {
    steps[i] = (ring_step){part->corner[i]->tag, NONE};
  }
  rings_add(pen, steps, part->count, part->count > 2);
}

static seam edge_of(const overlay *map, const stitching *joints, int32_t item) {
  if (map->whole->base.width == 2) {
    const tile *const part = overlay_tile(map, item);
    return (seam){part->corner[0]->tag, part->corner[1]->tag, NONE};
  }
  const seam edge = ((const seam *)joints->seams.data)[item];
  return (seam){partition_find(joints->same, edge.from), partition_find(joints->same, edge.to),
                edge.line};
}

outlines polygons_trace(worker *self, const overlay *map, const base *space, const polygons *found,
                        const stitching *joints) {
  outlines out = {{0}, {0}, {0}};
  ring_writer pen = {.self = self, .map = map, .space = space, .out = &out};
  buffer items = joints != NULL && space->simplices.width == 3 ? list_bounds(self, found, joints)
                                                               : list_tiles(self, map, found);
  keyed *const list = items.data;
  sort_keyed(self, list, items.count);
  point_marks marks = {.first_end = arena_nones(&self->stack, (size_t)map->points.count)};
  marks.depth = arena_nones(&self->stack, (size_t)map->points.count);
  for (int32_t start = 0, end = 0; start < items.count; start = end) {
    const arena_mark mark = arena_save(&self->scratch);
    buffer edges = {0};
    for (; end < items.count && list[end].key == list[start].key; end++) {
      if (joints == NULL) {
        add_tile(&pen, overlay_tile(map, list[end].item));
      } else {
        *(seam *)buffer_add_in(&self->scratch, &edges, 1, sizeof(seam)) =
            edge_of(map, joints, list[end].item);
      }
    }
    walk_all(&pen, marks, edges.data, edges.count);
    rings_write(&pen, (int32_t)list[start].key, joints != NULL);
    arena_restore(&self->scratch, mark);
  }
  buffer_free(self, &items);
  return out;
}
