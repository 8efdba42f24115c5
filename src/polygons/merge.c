/* Joining faces into polygons. Within a base simplex, neighbours join if their sheets have the same
 * functions. Across base simplices they join if the cells of one template serve for both. */
#include "polygons/overlay.h"

#include "support/union_find.h"

typedef struct {
  worker *self;
  const overlay *map;
  const filtration *input;
  int32_t *group; /* a partition of the faces; the arrays below go by its names */
  int32_t *model;
  int32_t *part_count;
  int32_t *next_part; /* a ring of one face from each part that lies in one base simplex */
} polygon_merger;

static bool are_equal(template_hash a, template_hash b) {
  return a.word[0] == b.word[0] && a.word[1] == b.word[1];
}

static void join_within(const polygon_merger *with, int32_t a, int32_t b) {
  const overlay_face *const first = overlay_face_at(with->map, a);
  const overlay_face *const second = overlay_face_at(with->map, b);
  if (first->simplex == second->simplex && are_equal(first->by_function, second->by_function)) {
    union_find_join(with->group, a, b);
  }
}

static void unite(const polygon_merger *with, int32_t keeper, int32_t other) {
  const int32_t model = with->model[keeper];
  const int32_t count = with->part_count[keeper] + with->part_count[other];
  const int32_t after = with->next_part[keeper];
  with->next_part[keeper] = with->next_part[other];
  with->next_part[other] = after;
  const int32_t name = union_find_join(with->group, keeper, other);
  with->model[name] = model;
  with->part_count[name] = count;
}

static const overlay_face *model_of(const polygon_merger *with, int32_t name) {
  return overlay_face_at(with->map, with->model[name]);
}

static void join_same_cells(const polygon_merger *with, int32_t a, int32_t b) {
  a = union_find_root(with->group, a);
  b = union_find_root(with->group, b);
  if (a != b && are_equal(model_of(with, a)->by_cell, model_of(with, b)->by_cell)) {
    unite(with, a, b);
  }
}

/* Whether the model's cells, on the face's base simplex, give the face's functions. */
static bool serves(const polygon_merger *with, const overlay_face *model,
                   const overlay_face *part) {
  const base_simplices *const simplices = &with->input->base;
  template_hash sum = {{0, 0}};
  for (const sheet_list *list = model->sheets; list != NULL; list = list->rest) {
    for (int32_t i = 0; i < list->count; i++) {
      const clipped_piece *const piece = list->piece[i];
      double values[2][WIDTH_LIMIT];
      for (int32_t k = 0; k < simplices->width; k++) {
        const int32_t vertex = base_vertex(simplices, part->simplex, k);
        values[0][k] = filtration_value(with->self, with->input, piece->birth_cell, vertex);
        values[1][k] = piece->death == NULL
                           ? 0
                           : filtration_value(with->self, with->input, piece->death_cell, vertex);
      }
      template_hash_add(&sum, piece->degree, values[0], piece->death == NULL ? NULL : values[1],
                        simplices->width);
    }
    worker_spend(with->self, 100 * (int64_t)list->count);
  }
  return are_equal(sum, part->by_function);
}

/* Tries the face at the edge first, where most attempts fail. */
static bool adopt(const polygon_merger *with, int32_t keeper, int32_t adjacent) {
  const overlay_face *const model = model_of(with, keeper);
  const int32_t other = union_find_root(with->group, adjacent);
  bool fits = serves(with, model, overlay_face_at(with->map, adjacent));
  for (int32_t part = other, i = 0; fits && i < with->part_count[other]; i++) {
    const overlay_face *const next = overlay_face_at(with->map, part);
    fits =
        next->simplex == overlay_face_at(with->map, adjacent)->simplex || serves(with, model, next);
    part = with->next_part[part];
  }
  if (fits) {
    unite(with, keeper, other);
  }
  return fits;
}

static void join_same_values(const polygon_merger *with, int32_t a, int32_t b) {
  const int32_t first = union_find_root(with->group, a);
  const int32_t second = union_find_root(with->group, b);
  if (first == second ||
      overlay_face_at(with->map, a)->simplex == overlay_face_at(with->map, b)->simplex) {
    return;
  }
  const bool larger = with->part_count[first] >= with->part_count[second];
  if (!adopt(with, larger ? first : second, larger ? b : a)) {
    adopt(with, larger ? second : first, larger ? a : b);
  }
}

static void over_neighbours(const polygon_merger *with, const buffer *incidences,
                            void (*join)(const polygon_merger *, int32_t, int32_t)) {
  const edge_face *const all = incidences->data;
  for (int32_t i = 1; i < incidences->count; i++) {
    for (int32_t j = i - 1; j >= 0 && all[j].overlay_edge == all[i].overlay_edge; j--) {
      join(with, all[j].overlay_face, all[i].overlay_face);
      worker_spend(with->self, 30);
    }
  }
}

polygons polygons_of_faces(worker *self, const overlay *map) {
  int32_t *const each = arena_sequence(&self->stack, map->faces.count);
  return (polygons){map->faces.count, each, each};
}

polygons polygons_merge(worker *self, const overlay *map, const face_adjacency *adjacency,
                        const filtration *input) {
  const int32_t count = map->faces.count;
  const arena_mark mark = arena_save(&self->scratch);
  polygon_merger with = {.self = self, .map = map, .input = input};
  with.group = union_find_create(&self->scratch, count);
  with.model = arena_sequence(&self->scratch, count);
  with.next_part = arena_sequence(&self->scratch, count);
  with.part_count = arena_indices(&self->scratch, (size_t)count);
  for (int32_t t = 0; t < count; t++) {
    with.part_count[t] = 1;
  }
  over_neighbours(&with, &adjacency->incidences, join_within);
  over_neighbours(&with, &adjacency->incidences, join_same_cells);
  if (input != NULL) {
    over_neighbours(&with, &adjacency->incidences, join_same_values);
  }
  polygons found = {.of_face = arena_indices(&self->stack, (size_t)count)};
  found.model = arena_indices(&self->stack, (size_t)count);
  for (int32_t t = 0; t < count; t++) {
    const int32_t name = union_find_root(with.group, t);
    if (name == t) {
      found.model[found.count] = with.model[t];
      found.of_face[t] = found.count++;
    }
    found.of_face[t] = found.of_face[name];
  }
  arena_restore(&self->scratch, mark);
  return found;
}
