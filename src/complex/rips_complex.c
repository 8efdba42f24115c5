/* The cliques of a Rips graph, layer by layer. Each layer is in lexicographic order, so the
 * simplices that extend one simplex by a later point are consecutive. */
#include "complex/rips.h"

#include "support/bits.h"

typedef struct {
  int32_t count, size;
  int32_t *points;      /* `size` per simplex, increasing */
  int32_t *faces;       /* `size` per simplex */
  int32_t *first_child; /* where each simplex's extensions start in the next layer */
} cliques;

static const int32_t *points_of(const cliques *list, int32_t simplex) {
  return list->points + (size_t)simplex * (size_t)list->size;
}

/* Word i of the set of points that extend the simplex. */
static uint64_t extensions(const rips_graph *graph, const int32_t *point, int32_t size, int32_t i) {
  const int32_t last = point[size - 1];
  uint64_t word = i == last / 64 ? ~(bits_single(last) * 2 - 1) : UINT64_MAX;
  for (int32_t j = 0; j < size; j++) {
    word &= rips_neighbours(graph, point[j])[i];
  }
  return word;
}

static size_t count_children(worker *self, const rips_graph *graph, const cliques *list) {
  size_t count = 0;
  for (int32_t s = 0; s < list->count; s++) {
    const int32_t *const point = points_of(list, s);
    for (int32_t i = point[list->size - 1] / 64; i < graph->words; i++) {
      count += (size_t)bits_count(extensions(graph, point, list->size, i));
    }
    worker_spend(self, 4 * (int64_t)graph->words);
  }
  return count;
}

static int32_t find_child(const cliques *below, const cliques *list, int32_t parent, int32_t last) {
  int32_t low = below->first_child[parent];
  for (int32_t length = below->first_child[parent + 1] - low; length > 1; length -= length >> 1) {
    const int32_t middle = low + (length >> 1);
    low = points_of(list, middle)[list->size - 1] <= last ? middle : low;
  }
  return low;
}

/* The faces of simplex + last are the simplex, and each of its faces + last. */
static void add_child(const cliques *list, int32_t simplex, int32_t last, cliques *next) {
  const size_t size = (size_t)list->size;
  int32_t *const point = next->points + (size_t)next->count * (size + 1);
  int32_t *const face = next->faces + (size_t)next->count++ * (size + 1);
  for (size_t j = 0; j < size; j++) {
    point[j] = points_of(list, simplex)[j];
    face[j] = size == 1 ? last
                        : find_child(list - 1, list, list->faces[(size_t)simplex * size + j], last);
  }
  point[size] = last;
  face[size] = simplex;
}

static cliques extend(worker *self, const rips_graph *graph, cliques *list) {
  const size_t count = count_children(self, graph, list);
  cliques next = {.size = list->size + 1};
  /* Its points, faces and edges here, and its column while it is reduced. */
  worker_expect(self, (double)count * (100 + 16.0 * next.size + 4.0 * next.size * list->size));
  worker_narrow(self, count);
  next.points = arena_indices(&self->scratch, count * (size_t)next.size);
  next.faces = arena_indices(&self->stack, count * (size_t)next.size);
  list->first_child = arena_indices(&self->scratch, (size_t)list->count + 1);
  for (int32_t s = 0; s < list->count; s++) {
    const int32_t *const point = points_of(list, s);
    list->first_child[s] = next.count;
    for (int32_t i = point[list->size - 1] / 64; i < graph->words; i++) {
      for (uint64_t rest = extensions(graph, point, list->size, i); rest != 0; rest &= rest - 1) {
        add_child(list, s, 64 * i + bits_lowest(rest), &next);
      }
    }
    worker_spend(self, graph->words + 50 * (int64_t)(next.count - list->first_child[s]));
  }
  list->first_child[list->count] = next.count;
  return next;
}

static int32_t cell_number(worker *self, int32_t points, const int32_t *point, int32_t size) {
  double number = 0;
  double smaller = 1;
  for (int32_t i = 0; i < size; i++) {
    double ways = 1;
    for (int32_t j = 0; j <= i; j++) {
      ways = ways * (point[i] - j) / (j + 1);
    }
    number += ways + (i == 0 ? 0 : smaller);
    smaller = smaller * (points - i) / (i + 1);
  }
  if (number >= INT32_MAX) {
    worker_fail(self, STATUS_TOO_MANY, number);
  }
  return (int32_t)number;
}

typedef struct {
  worker *self;
  const filtration *input;
  const rips_graph *graph;
  int32_t simplex;
  int32_t count;
  double *values;
  int32_t *cell;
} tabulator;

/* Makes each simplex of a layer its own generator. */
static const int32_t *own_generators(tabulator *with, const cliques *list) {
  const int32_t width = with->input->base.width;
  int32_t *const generator = arena_indices(&with->self->stack, (size_t)list->count);
  for (int32_t s = 0; s < list->count; s++) {
    const int32_t *const point = points_of(list, s);
    const int32_t cell = cell_number(with->self, with->graph->points, point, list->size);
    double *const values = with->values + (size_t)with->count * (size_t)width;
    for (int32_t i = 0; i < width; i++) {
      values[i] = list->size == 2
                      ? generator_values(&with->graph->table,
                                         rips_edges_at(with->graph, point[0])[point[1]])[i]
                      : rips_value(with->self, with->input, cell,
                                   base_vertex(&with->input->base, with->simplex, i));
    }
    with->cell[with->count] = cell;
    generator[s] = with->count++;
  }
  return generator;
}

static const int32_t *edge_generators(worker *self, const cliques *all, const cliques *list) {
  const size_t edges = (size_t)(list->size * (list->size - 1) / 2);
  int32_t *const generator = arena_indices(&self->stack, (size_t)list->count * edges);
  if (list->size == 3) {
    /* The edges of a triangle are its faces, in reverse. */
    for (size_t i = 0; i < (size_t)list->count * 3; i++) {
      generator[i] = all[0].count + list->faces[i + 2 - 2 * (i % 3)];
    }
    return generator;
  }
  int32_t *next = generator;
  for (int32_t s = 0; s < list->count; s++) {
    const int32_t *const point = points_of(list, s);
    for (int32_t b = 1; b < list->size; b++) {
      for (int32_t a = 0; a < b; a++) {
        *next++ = all[0].count + find_child(&all[0], &all[1], point[a], point[b]);
      }
    }
    worker_spend(self, 20 * (int64_t)edges);
  }
  return generator;
}

complex rips_complex(worker *self, const filtration *input, rips_request request,
                     generators *table) {
  const arena_mark mark = arena_save(&self->scratch);
  rips_graph graph = rips_graph_on(self, input, request.simplex);
  if (request.trim && !input->by_simplex && graph.edges > 0) {
    rips_remove_edges(self, &graph, request.dimension - 1);
  }
  const int32_t count = request.dimension + 1;
  cliques *const all = arena_take(&self->scratch, (size_t)count, sizeof(cliques));
  all[0] = (cliques){graph.points, 1, arena_sequence(&self->scratch, graph.points), NULL, NULL};
  size_t total = (size_t)graph.points;
  for (int32_t q = 1; q < count; q++) {
    all[q] = extend(self, &graph, &all[q - 1]);
    total += q == 1 || input->by_simplex ? (size_t)all[q].count : 0;
  }
  tabulator with = {.self = self, .input = input, .graph = &graph, .simplex = request.simplex};
  with.values =
      generators_allocate(&self->stack, table, worker_narrow(self, total), input->base.width);
  table->cell = with.cell = arena_nones(&self->stack, total + 1);
  layer *const layers = arena_take(&self->stack, (size_t)count, sizeof(layer));
  for (int32_t q = 0; q < count; q++) {
    const bool own = q <= 1 || input->by_simplex;
    layers[q] = (layer){.count = all[q].count,
                        .face_count = q == 0 ? 0 : q + 1,
                        .generator_count = own ? 1 : q * (q + 1) / 2,
                        .faces = all[q].faces};
    layers[q].generators =
        own ? own_generators(&with, &all[q]) : edge_generators(self, all, &all[q]);
  }
  arena_restore(&self->scratch, mark);
  return (complex){count, layers};
}
