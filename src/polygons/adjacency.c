/* Which tiles touch, decided exactly. Every side of a tile lies on one fence or one base edge. The
 * ends of all sides on such a line are sorted along it, and each gap between two is a seam. */
#include "polygons/overlay.h"

#include "support/bits.h"
#include "support/sort.h"
#include "support/union_find.h"

typedef struct {
  int32_t tile;
  int32_t vertex; /* whose weight orders the line; NONE until it is chosen */
  const corner *end[2];
} side;

/* The sides on one line. End e of its side i is item 2i + e. */
typedef struct {
  worker *self;
  side *sides;
  const keyed *list;
  int32_t count;
} line;

static side *side_of(const line *along, int32_t item) {
  return &along->sides[along->list[item / 2].item];
}

static int32_t compare_ends(void *context, int32_t a, int32_t b) {
  const line *const along = context;
  const side *const first = side_of(along, a);
  const side *const second = side_of(along, b);
  return corner_compare(along->self, first->end[a % 2], first->vertex, second->end[b % 2],
                        second->vertex);
}

/* A key that the sides on one line share: its fence, or the two vertices of its base edge. */
static uint64_t name_line(const overlay *map, const tile *part, const plane *facet, side *made) {
  for (int32_t opposite = 0; opposite < 3; opposite++) {
    if (facet == plane_of_face(opposite)) {
      const int32_t a = base_vertex(&map->whole->base, part->simplex, (opposite + 1) % 3);
      const int32_t b = base_vertex(&map->whole->base, part->simplex, (opposite + 2) % 3);
      made->vertex = (opposite + (a < b ? 1 : 2)) % 3;
      return bits_pair((a < b ? a : b) + 1, a < b ? b : a);
    }
  }
  return (uint64_t)((const fence *)facet)->number;
}

static void stitch_line(line *along, int32_t number, stitching *joints) {
  worker *const self = along->self;
  const side *const first = side_of(along, 0);
  if (first->vertex == NONE) {
    const int32_t vertex = segment_varying_vertex(self, first->end[0], first->end[1]);
    for (int32_t i = 0; i < along->count; i++) {
      side_of(along, 2 * i)->vertex = vertex;
    }
  }
  const int32_t *const order = sort_order(self, 2 * along->count, compare_ends, along);
  int32_t *const next_seam = arena_indices(&self->scratch, 2 * (size_t)along->count);
  for (int32_t i = 0, before = NONE; i < 2 * along->count; i++) {
    const int32_t point = side_of(along, order[i])->end[order[i] % 2]->tag;
    if (i > 0 && compare_ends(along, order[i - 1], order[i]) == 0) {
      partition_join(joints->same, before, point);
    } else if (i > 0) {
      *(seam *)buffer_add(self, &joints->seams, 1, sizeof(seam)) = (seam){before, point, number};
    }
    next_seam[order[i]] = joints->seams.count;
    before = point;
  }
  for (int32_t i = 0; i < along->count; i++) {
    const int32_t a = next_seam[2 * (size_t)i];
    const int32_t b = next_seam[2 * (size_t)i + 1];
    for (int32_t s = a < b ? a : b; s < (a < b ? b : a); s++) {
      *(contact *)buffer_add(self, &joints->contacts, 1, sizeof(contact)) =
          (contact){s, side_of(along, 2 * i)->tile};
    }
  }
}

static void stitch_surface(worker *self, const overlay *map, stitching *joints) {
  size_t total = 0;
  for (int32_t t = 0; t < map->tiles.count; t++) {
    total += (size_t)overlay_tile(map, t)->count;
  }
  const int32_t count = worker_narrow(self, 2 * total) / 2;
  side *const sides = arena_take(&self->scratch, total, sizeof(side));
  keyed *const list = arena_take(&self->scratch, total, sizeof(keyed));
  for (int32_t t = 0, next = 0; t < map->tiles.count; t++) {
    const tile *const part = overlay_tile(map, t);
    for (int32_t i = 0; i < part->count; i++, next++) {
      sides[next] = (side){t, NONE, {part->corner[i], part->corner[(i + 1) % part->count]}};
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
    stitch_line(&(line){self, sides, list + start, end - start}, start, joints);
    arena_restore(&self->scratch, mark);
    worker_spend(self, 200);
  }
}

static void sort_contacts(worker *self, buffer *contacts) {
  contact *const all = contacts->data;
  keyed *const list = arena_take(&self->scratch, (size_t)contacts->count, sizeof(keyed));
  for (int32_t i = 0; i < contacts->count; i++) {
    list[i] = (keyed){(uint64_t)all[i].seam, all[i].tile};
  }
  sort_keyed(self, list, contacts->count);
  for (int32_t i = 0; i < contacts->count; i++) {
    all[i] = (contact){(int32_t)list[i].key, list[i].item};
  }
}

stitching overlay_stitch(worker *self, const overlay *map) {
  stitching joints = {.same = partition_create(&self->stack, map->points.count)};
  const arena_mark mark = arena_save(&self->scratch);
  if (map->whole->base.width == 3) {
    stitch_surface(self, map, &joints);
  }
  for (int32_t t = 0; map->whole->base.width == 2 && t < map->tiles.count; t++) {
    contact *const ends = buffer_add(self, &joints.contacts, 2, sizeof(contact));
    ends[0] = (contact){overlay_tile(map, t)->corner[0]->tag, t};
    ends[1] = (contact){overlay_tile(map, t)->corner[1]->tag, t};
  }
  arena_restore(&self->scratch, mark);
  sort_contacts(self, &joints.contacts);
  arena_restore(&self->scratch, mark);
  return joints;
}
