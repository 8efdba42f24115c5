/* The cliques of a Rips graph, layer by layer. Each layer is in lexicographic order, so the
 * simplices that extend one simplex by a later point are consecutive. */
#include "complex/rips.h"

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

/* The layers up to a dimension, in the scratch arena but for their faces. */
static const cliques *enumerate(worker *self, const rips_graph *graph, int32_t dimension) {
  cliques *const all = arena_take(&self->scratch, (size_t)dimension + 1, sizeof(cliques));
  all[0] = (cliques){graph->points, 1, arena_sequence(&self->scratch, graph->points), NULL, NULL};
  for (int32_t q = 1; q <= dimension; q++) {
    all[q] = extend(self, graph, &all[q - 1]);
  }
  return all;
}

double rips_triangle_count(worker *self, const rips_graph *graph) {
  int64_t thrice = 0;
  for (int32_t e = 0; e < graph->edges; e++) {
    const int32_t *const end = graph->ends + 2 * (size_t)e;
    for (int32_t i = rips_has_edge(graph, e) ? 0 : graph->words; i < graph->words; i++) {
      thrice += bits_count(rips_neighbours(graph, end[0])[i] & rips_neighbours(graph, end[1])[i]);
    }
    worker_spend(self, 4 * (int64_t)graph->words);
  }
  return (double)thrice / 3;
}

/* A base simplex, and its graph with the values of the edges. */
typedef struct {
  const filtration *input;
  int32_t simplex;
  function_table lengths;
  rips_graph graph;
} rips_source;

/* Makes each simplex of some layers a function, in their order. */
static function_table tabulate(worker *self, const rips_source *from, const cliques *all,
                               int32_t layers) {
  const int32_t width = from->input->base.width;
  size_t total = 0;
  for (int32_t q = 0; q < layers; q++) {
    total += (size_t)all[q].count;
  }
  function_table table;
  double *values = function_table_allocate(&self->stack, &table, worker_narrow(self, total), width);
  int32_t *cell = arena_nones(&self->stack, total + 1);
  table.cell = cell;
  for (const cliques *list = all; list < all + layers; list++) {
    for (int32_t s = 0; s < list->count; s++, cell++, values += width) {
      const int32_t *const point = points_of(list, s);
      *cell = cell_number(self, from->graph.points, point, list->size);
      for (int32_t i = 0; i < width; i++) {
        values[i] = list->size == 2
                        ? function_values(&from->lengths,
                                          rips_edges_at(&from->graph, point[0])[point[1]])[i]
                        : rips_value(self, from->input, *cell,
                                     base_vertex(&from->input->base, from->simplex, i));
      }
    }
  }
  return table;
}

/* Tabulates the points and the edges that are present, and numbers the edges as functions. The
 * number of a point stands for an edge from itself to itself, which is never present. */
static function_table renumber_edges(worker *self, rips_source *from) {
  rips_graph *const graph = &from->graph;
  const cliques *const all = enumerate(self, graph, 1);
  const function_table table = tabulate(self, from, all, 2);
  graph->edges = table.count - 1;
  graph->ends = arena_indices(&self->scratch, 2 * (size_t)graph->edges);
  for (int32_t g = 0; g < graph->edges; g++) {
    const int32_t *const point = g < graph->points ? NULL : points_of(&all[1], g - graph->points);
    const int32_t a = graph->ends[2 * (size_t)g] = point == NULL ? g : point[0];
    const int32_t b = graph->ends[2 * (size_t)g + 1] = point == NULL ? g : point[1];
    rips_edges_at(graph, a)[b] = rips_edges_at(graph, b)[a] = g;
  }
  return table;
}

rips_graph rips_collapsed_graph(worker *self, const filtration *input, int32_t simplex, int32_t top,
                                function_table *table) {
  rips_source from = {.input = input, .simplex = simplex};
  from.graph = rips_graph_on(self, input, simplex, &from.lengths);
  if (from.graph.edges > 0) {
    const arena_mark mark = arena_save(&self->stack);
    const ranking ranks = ranking_at_vertices(self, &from.lengths, NULL);
    rips_collapse_edges(self, &from.graph, &ranks, input->base.width, top);
    arena_restore(&self->stack, mark);
  }
  *table = renumber_edges(self, &from);
  return from.graph;
}

static layer layer_of(const cliques *list, int32_t function_count, const int32_t *function_id) {
  return (layer){list->count, list->size == 1 ? 0 : list->size, function_count, list->faces,
                 function_id};
}

static layer layer_of_edges(worker *self, const rips_graph *graph, const cliques *list) {
  const int32_t edges = list->size * (list->size - 1) / 2;
  int32_t *const function_id = arena_indices(&self->stack, (size_t)list->count * (size_t)edges);
  int32_t *next = function_id;
  for (int32_t s = 0; s < list->count; s++) {
    const int32_t *const point = points_of(list, s);
    for (int32_t b = 1; b < list->size; b++) {
      for (int32_t a = 0; a < b; a++) {
        *next++ = rips_edges_at(graph, point[a])[point[b]];
      }
    }
    worker_spend(self, 4 * (int64_t)edges);
  }
  return layer_of(list, edges, function_id);
}

complex rips_cliques(worker *self, const rips_graph *graph, int32_t dimension) {
  const arena_mark mark = arena_save(&self->scratch);
  const cliques *const all = enumerate(self, graph, dimension);
  layer *const layers = arena_take(&self->stack, (size_t)dimension + 1, sizeof(layer));
  layers[0] = layer_of(&all[0], 1, arena_sequence(&self->stack, graph->points));
  for (int32_t q = 1; q <= dimension; q++) {
    layers[q] = layer_of_edges(self, graph, &all[q]);
  }
  arena_restore(&self->scratch, mark);
  return (complex){dimension + 1, layers};
}

static complex by_simplex(worker *self, const rips_source *from, int32_t dimension,
                          function_table *table) {
  const cliques *const all = enumerate(self, &from->graph, dimension);
  *table = tabulate(self, from, all, dimension + 1);
  const int32_t *function_id = arena_sequence(&self->stack, table->count);
  layer *const layers = arena_take(&self->stack, (size_t)dimension + 1, sizeof(layer));
  for (int32_t q = 0; q <= dimension; function_id += all[q++].count) {
    layers[q] = layer_of(&all[q], 1, function_id);
  }
  return (complex){dimension + 1, layers};
}

complex rips_complex(worker *self, const filtration *input, int32_t simplex, int32_t dimension,
                     function_table *table) {
  const arena_mark mark = arena_save(&self->scratch);
  rips_source from = {.input = input, .simplex = simplex};
  from.graph = rips_graph_on(self, input, simplex, &from.lengths);
  if (!input->by_simplex) {
    *table = renumber_edges(self, &from);
  }
  const complex cells = input->by_simplex ? by_simplex(self, &from, dimension, table)
                                          : rips_cliques(self, &from.graph, dimension);
  arena_restore(&self->scratch, mark);
  return cells;
}
