#include "split/surface_duality.h"

#include "store/finish.h"
#include "support/union_find.h"

/* The sphere of directions has no more base simplices. */
enum { MOST_OPPOSITES = 8 };

static bool has_function(const layer *cells, int32_t cell, int32_t function_id) {
  bool found = false;
  for (int32_t i = 0; i < cells->function_count; i++) {
    found = found || layer_functions(cells, cell)[i] == function_id;
  }
  return found;
}

/* Whether each cell has the functions of its faces, and no other. */
static bool has_functions_of_faces(worker *self, const layer *cells) {
  const layer *const below = cells - 1;
  bool same = true;
  for (int32_t j = 0; same && j < cells->count; j++) {
    const int32_t *const face = layer_faces(cells, j);
    for (int32_t i = 0; i < cells->function_count; i++) {
      const int32_t own = layer_functions(cells, j)[i];
      same = same && (has_function(below, face[0], own) || has_function(below, face[1], own));
      for (int32_t k = 0; k < below->function_count; k++) {
        same = same && has_function(cells, j, layer_functions(below, face[i])[k]);
      }
    }
    worker_spend(self, 50);
  }
  return same;
}

/* Whether each edge has two triangles, which join all triangles, and each vertex has an edge. */
static bool is_closed_and_connected(worker *self, const layer *layers) {
  const arena_mark mark = arena_save(&self->scratch);
  int32_t *const first = arena_nones(&self->scratch, (size_t)layers[1].count);
  int32_t *const cofaces = arena_zeros(&self->scratch, (size_t)layers[1].count, sizeof(int32_t));
  int32_t *const part = union_find_create(&self->scratch, layers[2].count);
  bool *const used = arena_zeros(&self->scratch, (size_t)layers[0].count, sizeof(bool));
  for (int32_t t = 0; t < layers[2].count; t++) {
    for (int32_t i = 0; i < 3; i++) {
      const int32_t edge = layer_faces(&layers[2], t)[i];
      first[edge] = cofaces[edge]++ == 0 ? t : first[edge];
      union_find_join(part, first[edge], t);
      used[layer_faces(&layers[1], edge)[0]] = used[layer_faces(&layers[1], edge)[1]] = true;
    }
    worker_spend(self, 50);
  }
  bool closed = true;
  for (int32_t e = 0; e < layers[1].count; e++) {
    closed = closed && cofaces[e] == 2 && union_find_root(part, first[e]) == 0;
  }
  for (int32_t v = 0; v < layers[0].count; v++) {
    closed = closed && used[v];
  }
  arena_restore(&self->scratch, mark);
  return closed;
}

/* A handle, or a vertex at which the surface touches itself, would lower the Euler characteristic.
 */
bool is_lower_star_of_sphere(worker *self, const filtration *input) {
  const layer *const layers = input->cells.layers;
  bool sphere = input->cells.count == 3 && layers[2].face_count == 3 &&
                (int64_t)layers[0].count - layers[1].count + layers[2].count == 2;
  for (int32_t q = 0; sphere && q < 3; q++) {
    sphere =
        layers[q].function_count == q + 1 && (q == 0 || has_functions_of_faces(self, &layers[q]));
  }
  for (int32_t g = 0; sphere && g < input->size; g++) {
    for (int32_t v = 0; v < input->base.vertex_count; v++) {
      sphere = sphere && !isnan(input->fibers[v].data[g]);
    }
    worker_spend(self, 4 * (int64_t)input->base.vertex_count);
  }
  return sphere && is_closed_and_connected(self, layers);
}

static bool are_opposite(const filtration *input, int32_t a, int32_t b) {
  bool opposite = true;
  for (int32_t i = 0; i < input->base.width; i++) {
    const double *const first = input->fibers[base_vertex(&input->base, a, i)].data;
    const double *const second = input->fibers[base_vertex(&input->base, b, i)].data;
    for (int32_t g = 0; opposite && g < input->size; g++) {
      opposite = first[g] == -second[g];
    }
  }
  return opposite;
}

/* Flat data may give one simplex several opposites, so they are paired off. */
const int32_t *find_opposite_simplices(worker *self, const filtration *input) {
  const int32_t count = input->base.count;
  if (count > MOST_OPPOSITES) {
    return NULL;
  }
  int32_t *const opposite = arena_nones(&self->stack, (size_t)count);
  for (int32_t a = 0; a < count; a++) {
    for (int32_t b = a; opposite[a] == NONE && b < count; b++) {
      if (opposite[b] == NONE && are_opposite(input, a, b)) {
        opposite[a] = b;
        opposite[b] = a;
      }
      worker_spend(self, input->size);
    }
    if (opposite[a] == NONE) {
      return NULL;
    }
  }
  return opposite;
}

typedef struct {
  worker *self;
  const tree *components;
  int32_t degree;
  const int32_t *first_equal;
  draft out;
} tree_reverser;

static void reverse_node(tree_reverser *with, int32_t node) {
  const tree *const from = with->components;
  for (int32_t i = tree_first_piece(from, node); i < tree_first_piece(from, node + 1); i++) {
    const int32_t *const pair = from->pieces + 2 * (size_t)i;
    if (pair[1] != NONE && with->degree == 1) {
      draft_add_piece(with->self, &with->out, pair[1], pair[0]);
    } else if (pair[1] == NONE && with->degree == 2) {
      draft_add_piece(with->self, &with->out, pair[0], from->function_count);
    }
  }
  for (int32_t i = tree_first_cut(from, node); i < tree_first_cut(from, node + 1); i++) {
    draft_height start[2];
    for (int32_t side = 0; side < 2; side++) {
      start[side] = draft_now(&with->out);
      reverse_node(with, 2 * i + 1 + side);
    }
    const int32_t *const cut = from->cuts + 2 * (size_t)i;
    draft_join(with->self, &with->out, (function_pair){cut[1], cut[0]}, start, with->first_equal);
    worker_spend(with->self, 100);
  }
}

tree dual_tree(worker *self, const tree *components, int32_t width, int32_t degree) {
  function_table table;
  double *const values =
      function_table_allocate(&self->stack, &table, components->function_count, width);
  for (size_t i = 0; i < (size_t)components->function_count * (size_t)width; i++) {
    values[i] = 0 - components->values[i];
  }
  table.cell = components->cells;
  tree_reverser with = {
      self, components, degree, arena_sequence(&self->stack, table.count), {{0}, {0}, {0}, {0}}};
  reverse_node(&with, 0);
  const tree made = draft_finish(self, &with.out, &table, &self->stack);
  draft_free(self, &with.out);
  return made;
}
