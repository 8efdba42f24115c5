/* Joining tiles into polygons. Within a base simplex, neighbours join if their sheets have the same
 * functions. Across base simplices they join if the cells of one template serve for both. */
#include "polygons/overlay.h"

#include "support/union_find.h"

typedef struct {
  worker *self;
  const overlay *map;
  const filtration *input;
  int32_t *group; /* a partition of the tiles; the arrays below go by its names */
  int32_t *model;
  int32_t *part_count;
  int32_t *next_part; /* a ring of one tile from each part that lies in one base simplex */
} merger;

static bool are_equal(fingerprint a, fingerprint b) {
  return a.word[0] == b.word[0] && a.word[1] == b.word[1];
}

static void join_within(const merger *with, int32_t a, int32_t b) {
  const tile *const first = overlay_tile(with->map, a);
  const tile *const second = overlay_tile(with->map, b);
  if (first->simplex == second->simplex && are_equal(first->by_function, second->by_function)) {
    partition_join(with->group, a, b);
  }
}

static void unite(const merger *with, int32_t keeper, int32_t other) {
  const int32_t model = with->model[keeper];
  const int32_t count = with->part_count[keeper] + with->part_count[other];
  const int32_t after = with->next_part[keeper];
  with->next_part[keeper] = with->next_part[other];
  with->next_part[other] = after;
  const int32_t name = partition_join(with->group, keeper, other);
  with->model[name] = model;
  with->part_count[name] = count;
}

static const tile *model_of(const merger *with, int32_t name) {
  return overlay_tile(with->map, with->model[name]);
}

static void join_same_cells(const merger *with, int32_t a, int32_t b) {
  a = partition_find(with->group, a);
  b = partition_find(with->group, b);
  if (a != b && are_equal(model_of(with, a)->by_cell, model_of(with, b)->by_cell)) {
    unite(with, a, b);
  }
}

/* Whether the model's cells, on the tile's base simplex, give the tile's functions. */
static bool serves(const merger *with, const tile *model, const tile *part) {
  const base_simplices *const simplices = &with->input->base;
  fingerprint sum = {{0, 0}};
  for (const template_link *link = model->sheets; link != NULL; link = link->rest) {
    for (int32_t i = 0; i < link->count; i++) {
      const view_piece *const piece = link->piece[i];
      double values[2][WIDTH_LIMIT];
      for (int32_t k = 0; k < simplices->width; k++) {
        const int32_t vertex = base_vertex(simplices, part->simplex, k);
        values[0][k] = filtration_value(with->self, with->input, piece->birth_cell, vertex);
        values[1][k] = piece->death == NULL
                           ? 0
                           : filtration_value(with->self, with->input, piece->death_cell, vertex);
      }
      fingerprint_add(&sum, piece->degree, values[0], piece->death == NULL ? NULL : values[1],
                      simplices->width);
    }
    worker_spend(with->self, 100 * (int64_t)link->count);
  }
  return are_equal(sum, part->by_function);
}

/* Tries the tile at the seam first, where most attempts fail. */
static bool adopt(const merger *with, int32_t keeper, int32_t at_seam) {
  const tile *const model = model_of(with, keeper);
  const int32_t other = partition_find(with->group, at_seam);
  bool fits = serves(with, model, overlay_tile(with->map, at_seam));
  for (int32_t part = other, i = 0; fits && i < with->part_count[other]; i++) {
    const tile *const next = overlay_tile(with->map, part);
    fits = next->simplex == overlay_tile(with->map, at_seam)->simplex || serves(with, model, next);
    part = with->next_part[part];
  }
  if (fits) {
    unite(with, keeper, other);
  }
  return fits;
}

static void join_same_values(const merger *with, int32_t a, int32_t b) {
  const int32_t first = partition_find(with->group, a);
  const int32_t second = partition_find(with->group, b);
  if (first == second ||
      overlay_tile(with->map, a)->simplex == overlay_tile(with->map, b)->simplex) {
    return;
  }
  const bool larger = with->part_count[first] >= with->part_count[second];
  if (!adopt(with, larger ? first : second, larger ? b : a)) {
    adopt(with, larger ? second : first, larger ? a : b);
  }
}

static void over_neighbours(const merger *with, const buffer *contacts,
                            void (*join)(const merger *, int32_t, int32_t)) {
  const contact *const all = contacts->data;
  for (int32_t i = 1; i < contacts->count; i++) {
    for (int32_t j = i - 1; j >= 0 && all[j].seam == all[i].seam; j--) {
      join(with, all[j].tile, all[i].tile);
      worker_spend(with->self, 30);
    }
  }
}

polygons polygons_of_tiles(worker *self, const overlay *map) {
  int32_t *const each = arena_sequence(&self->stack, map->tiles.count);
  return (polygons){map->tiles.count, each, each};
}

polygons polygons_merge(worker *self, const overlay *map, const stitching *joints,
                        const filtration *input) {
  const int32_t count = map->tiles.count;
  const arena_mark mark = arena_save(&self->scratch);
  merger with = {.self = self, .map = map, .input = input};
  with.group = partition_create(&self->scratch, count);
  with.model = arena_sequence(&self->scratch, count);
  with.next_part = arena_sequence(&self->scratch, count);
  with.part_count = arena_indices(&self->scratch, (size_t)count);
  for (int32_t t = 0; t < count; t++) {
    with.part_count[t] = 1;
  }
  over_neighbours(&with, &joints->contacts, join_within);
  over_neighbours(&with, &joints->contacts, join_same_cells);
  if (input != NULL) {
    over_neighbours(&with, &joints->contacts, join_same_values);
  }
  polygons found = {.of_tile = arena_indices(&self->stack, (size_t)count)};
  found.model = arena_indices(&self->stack, (size_t)count);
  for (int32_t t = 0; t < count; t++) {
    const int32_t name = partition_find(with.group, t);
    if (name == t) {
      found.model[found.count] = with.model[t];
      found.of_tile[t] = found.count++;
    }
    found.of_tile[t] = found.of_tile[name];
  }
  arena_restore(&self->scratch, mark);
  return found;
}
