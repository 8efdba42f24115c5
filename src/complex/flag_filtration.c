#include "complex/flag_filtration.h"

#include "complex/collapse.h"
#include "complex/graph_order.h"
#include "complex/network.h"
#include "complex/rips_bands.h"
#include "complex/rips_edges.h"

/* A graph on one base simplex, in the scratch arena. Its functions are those of `lengths`. */
typedef struct {
  const filtration *input;
  int32_t simplex;
  edge_list edges;
  function_table lengths; /* with no cell numbers if the edges are those of a Rips complex */
  const int32_t *point;   /* NULL, or the number that each point has in the data */
} weighted_graph;

/* A smaller graph fits the cache in any order. */
enum { CLUSTERS_FROM = 4096 };

static void put_in_clusters(worker *self, weighted_graph *graph) {
  const function_table old = graph->lengths;
  const size_t width = (size_t)old.width;
  graph->edges = graph_in_clusters(self, graph->edges, &graph->point);
  double *const values = arena_take(&self->scratch, (size_t)old.count, width * sizeof(double));
  int32_t *const cell = old.cell == NULL ? NULL : arena_indices(&self->scratch, (size_t)old.count);
  for (int32_t e = 0; e < old.count; e++) {
    const int32_t function_id = graph->edges.function_id[e];
    for (size_t i = 0; i < width; i++) {
      values[(size_t)e * width + i] = function_values(&old, function_id)[i];
    }
    if (cell != NULL) {
      cell[e] = old.cell[function_id];
    }
    worker_spend(self, 10);
  }
  graph->edges.function_id = NULL;
  graph->lengths.values = values;
  graph->lengths.cell = cell;
}

static void collapse_at_vertices(worker *self, weighted_graph *graph, int32_t top) {
  const bool large = graph->edges.points >= CLUSTERS_FROM;
  if (large) {
    put_in_clusters(self, graph);
  }
  const arena_mark mark = arena_save(&self->stack);
  const ranking ranks = ranking_at_vertices(self, &graph->lengths, NULL);
  const collapse_terms terms = {&ranks, graph->lengths.width, top,
                                large ? cluster_size(graph->edges) : 0};
  edge_list kept = collapse_edges(&self->stack, graph->edges, terms);
  const size_t count = (size_t)kept.count;
  kept.ends = arena_copy(&self->scratch, kept.ends, 2 * count, sizeof(int32_t));
  kept.function_id = arena_copy(&self->scratch, kept.function_id, count, sizeof(int32_t));
  arena_restore(&self->stack, mark);
  graph->edges = kept;
}

static int32_t point_in_data(const weighted_graph *graph, int32_t point) {
  return graph->point == NULL ? point : graph->point[point];
}

static int64_t edge_number(const weighted_graph *graph, int32_t edge) {
  if (graph->lengths.cell != NULL) {
    return graph->lengths.cell[edge_function(&graph->edges, edge)];
  }
  const int32_t a = point_in_data(graph, graph->edges.ends[2 * (size_t)edge]);
  const int32_t b = point_in_data(graph, graph->edges.ends[2 * (size_t)edge + 1]);
  return rips_edge_number(graph->edges.points, a < b ? a : b, a < b ? b : a);
}

static void number_cells(worker *self, const weighted_graph *graph, function_table *table) {
  const int32_t points = graph->edges.points;
  const double cells =
      graph->lengths.cell != NULL ? 0 : (double)rips_edge_number(points, 0, points);
  if (cells >= CELL_LIMIT) {
    worker_fail(self, STATUS_TOO_MANY, cells);
  }
  const bool wide = cells >= INT32_MAX;
  int32_t *const cell = wide ? NULL : arena_indices(&self->stack, (size_t)table->count);
  double *const wide_cell =
      wide ? arena_take(&self->stack, (size_t)table->count, sizeof(double)) : NULL;
  for (int32_t g = 0; g < table->count; g++) {
    const int64_t number = g < points             ? point_in_data(graph, g)
                           : g + 1 < table->count ? edge_number(graph, g - points)
                                                  : NONE;
    if (wide) {
      wide_cell[g] = (double)number;
    } else {
      cell[g] = (int32_t)number;
    }
  }
  table->cell = cell;
  table->wide_cell = wide_cell;
}

/* Makes a table of the points and the edges, and returns the edges as its functions. */
static edge_list tabulate(worker *self, const weighted_graph *graph, function_table *table) {
  const edge_list *const edges = &graph->edges;
  const int32_t width = graph->lengths.width;
  const int32_t count = worker_narrow(self, (size_t)edges->points + (size_t)edges->count);
  double *values = function_table_allocate(&self->stack, table, count, width);
  for (int32_t p = 0; p < edges->points; p++) {
    for (int32_t i = 0; i < width; i++) {
      *values++ = filtration_value(self, graph->input, point_in_data(graph, p),
                                   base_vertex(&graph->input->base, graph->simplex, i));
    }
    worker_spend(self, 50);
  }
  for (int32_t e = 0; e < edges->count; e++, values += width) {
    memcpy(values, function_values(&graph->lengths, edge_function(edges, e)),
           (size_t)width * sizeof(double));
  }
  number_cells(self, graph, table);
  const int32_t *const ends =
      arena_copy(&self->stack, edges->ends, 2 * (size_t)edges->count, sizeof(int32_t));
  return (edge_list){edges->points, edges->count, ends, edges->points, NULL};
}

edge_list collapsed_rips_graph(worker *self, const filtration *input, int32_t simplex, int32_t top,
                               function_table *table) {
  const arena_mark mark = arena_save(&self->scratch);
  const rips_fibers from = rips_fibers_on(input, simplex);
  weighted_graph graph = {.input = input, .simplex = simplex};
  if (rips_suits_bands(self, &from)) {
    graph.edges = rips_edges_by_bands(self, &from, top);
    graph.lengths = rips_lengths(self, &from, graph.edges);
  } else {
    graph.edges = rips_edges(self, &from, &graph.lengths);
  }
  if (graph.edges.count > 0) {
    collapse_at_vertices(self, &graph, top);
  }
  const edge_list edges = tabulate(self, &graph, table);
  arena_restore(&self->scratch, mark);
  return edges;
}

edge_list collapsed_network(worker *self, const filtration *input, int32_t simplex, int32_t top,
                            function_table *table) {
  const arena_mark mark = arena_save(&self->scratch);
  weighted_graph graph = {.input = input, .simplex = simplex};
  graph.edges = network_edges(self, input, simplex, &graph.lengths);
  if (graph.edges.count > 0) {
    collapse_at_vertices(self, &graph, top);
  }
  const edge_list edges = tabulate(self, &graph, table);
  arena_restore(&self->scratch, mark);
  return edges;
}

/* The last face of a simplex has all its points but the last, which is the last of its first. */
static const int32_t *list_points(worker *self, const layer *cells, const int32_t *below) {
  const size_t size = (size_t)cells->face_count;
  int32_t *const points = arena_indices(&self->scratch, (size_t)cells->count * size);
  for (int32_t s = 0; s < cells->count; s++) {
    const int32_t *const face = layer_faces(cells, s);
    int32_t *const point = points + (size_t)s * size;
    memcpy(point, below + (size_t)face[size - 1] * (size - 1), (size - 1) * sizeof(int32_t));
    point[size - 1] = below[((size_t)face[0] + 1) * (size - 1) - 1];
    worker_spend(self, 20);
  }
  return points;
}

/* Makes each simplex a function of its own. */
static complex by_simplex(worker *self, const filtration *input, int32_t simplex, complex cells,
                          function_table *table) {
  const int32_t width = input->base.width;
  layer *const layers = arena_copy(&self->stack, cells.layers, (size_t)cells.count, sizeof(layer));
  size_t total = 0;
  for (int32_t q = 0; q < cells.count; q++) {
    total += (size_t)layers[q].count;
  }
  double *values = function_table_allocate(&self->stack, table, worker_narrow(self, total), width);
  int32_t *cell = arena_nones(&self->stack, total + 1);
  table->cell = cell;
  const int32_t *function_id = arena_sequence(&self->stack, table->count);
  const int32_t *points = function_id;
  for (int32_t q = 0; q < cells.count; function_id += layers[q++].count) {
    points = q == 0 ? points : list_points(self, &layers[q], points);
    for (size_t s = 0; s < (size_t)layers[q].count; s++, cell++) {
      const int64_t number =
          rips_cell_number(self, input->size, points + s * ((size_t)q + 1), q + 1);
      *cell = worker_narrow(self, (size_t)number);
      for (int32_t i = 0; i < width; i++) {
        *values++ = rips_value(self, input, *cell, base_vertex(&input->base, simplex, i));
      }
    }
    layers[q].function_count = 1;
    layers[q].functions = function_id;
  }
  return (complex){cells.count, layers};
}

complex rips_complex(worker *self, const filtration *input, int32_t simplex, int32_t dimension,
                     function_table *table) {
  const arena_mark mark = arena_save(&self->scratch);
  const rips_fibers from = rips_fibers_on(input, simplex);
  weighted_graph graph = {.input = input, .simplex = simplex};
  graph.edges = rips_edges(self, &from, &graph.lengths);
  const edge_list edges = input->by_simplex ? graph.edges : tabulate(self, &graph, table);
  complex cells = flag_complex(self, edges, dimension);
  cells = input->by_simplex ? by_simplex(self, input, simplex, cells, table) : cells;
  arena_restore(&self->scratch, mark);
  return cells;
}
