#include "arrangement/arrangement.h"

#include "arrangement/simplex_arrangement.h"
#include "complex/cubical.h"
#include "complex/flag_filtration.h"
#include "complex/network.h"
#include "complex/ranking.h"
#include "support/bits.h"
#include "support/sort.h"

/* The memory of a polygon, of a swap while it is found, and of a cell. */
static const double POLYGON_BYTES = 400;
static const double SWAP_BYTES = 250;
static const double CELL_BYTES = 400;
/* Finding more swaps than this on the edges of one triangle would take longer than a refusal may.
 * So many lines make billions of polygons unless nearly all are parallel or coincide. */
static const double SWAP_LIMIT = 2e6;

typedef struct {
  worker *self;
  const filtration *input;
  function_table numbering; /* the same functions serve on every base simplex */
  const double **values;    /* per base vertex, once needed */
  arrangements all;
} arrangement_job;

static complex whole_rips_complex(arrangement_job *plan, int32_t top) {
  filtration input = *plan->input;
  input.threshold = INFINITY;
  double cells = 1;
  for (int32_t q = 0; q <= top && q < input.size; q++) {
    cells *= (input.size - q) / (q + 1.0);
    if (cells * CELL_BYTES > worker_memory_limit(plan->self)) {
      worker_fail(plan->self, STATUS_HOPELESS, cells * CELL_BYTES);
    }
  }
  return rips_complex(plan->self, &input, 0, top, &plan->numbering);
}

static complex whole_cubical_complex(worker *self, const filtration *input, int32_t top) {
  const pixel_grid grid = pixel_grid_of_image(input->extent);
  layer *const layers = arena_take(&self->stack, (size_t)top + 1, sizeof(layer));
  for (int32_t q = 0; q <= top; q++) {
    layers[q] = cubical_layer(self, &grid, q);
  }
  return (complex){top + 1, layers};
}

static complex whole_complex(arrangement_job *plan) {
  const filtration *const input = plan->input;
  const int32_t top = plan->all.degrees;
  plan->numbering = (function_table){.count = input->size + 1};
  switch (input->kind) {
  case FILTRATION_SIMPLICIAL:
    return (complex){input->cells.count <= top ? input->cells.count : top + 1, input->cells.layers};
  case FILTRATION_IMAGE:
    return whole_cubical_complex(plan->self, input, top);
  case FILTRATION_RIPS:
    return whole_rips_complex(plan, top);
  case FILTRATION_NETWORK:
    return network_whole_complex(plan->self, input, top, &plan->numbering);
  }
  worker_fail(plan->self, STATUS_DAMAGED, 0);
}

static const double *values_at(const arrangement_job *plan, int32_t vertex) {
  const int32_t count = plan->numbering.count;
  if (plan->values[vertex] == NULL) {
    double *const values = arena_take(&plan->self->stack, (size_t)count, sizeof(double));
    for (int32_t g = 0; g + 1 < count; g++) {
      values[g] = filtration_value(plan->self, plan->input, function_wide_cell(&plan->numbering, g),
                                   vertex);
      worker_spend(plan->self, 10);
    }
    values[count - 1] = INFINITY;
    plan->values[vertex] = values;
  }
  return plan->values[vertex];
}

static void glue_facets(worker *self, const base_simplices *simplices, arrangements *all) {
  const int32_t width = simplices->width;
  const int32_t count = worker_narrow(self, (size_t)simplices->count * (size_t)width);
  all->facets = arena_zeros(&self->stack, (size_t)count, sizeof(facet));
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t f = 0; f < count; f++) {
    const int32_t from = base_vertex(simplices, f / width, (f + 1) % width);
    const int32_t to = base_vertex(simplices, f / width, (f + width - 1) % width);
    all->facets[f].reversed = from > to;
    list[f] = (keyed){from < to ? bits_pair(from, to) : bits_pair(to, from), f};
  }
  sort_keyed(self, list, count);
  for (int32_t i = 0, start = 0; i < count; i++) {
    const bool last = i + 1 == count || list[i + 1].key != list[i].key;
    all->facets[list[i].item].next = list[last ? start : i + 1].item;
    start = last ? i + 1 : start;
  }
  arena_restore(&self->scratch, mark);
}

static void prepare_simplex(const arrangement_job *plan, int32_t simplex) {
  worker *const self = plan->self;
  simplex_arrangement *const own = &plan->all.simplices[simplex];
  const int32_t width = plan->all.width;
  double *const values =
      function_table_allocate(&self->stack, &own->map.table, plan->numbering.count - 1, width);
  own->map.table.cell = plan->numbering.cell;
  own->map.table.wide_cell = plan->numbering.wide_cell;
  for (int32_t i = 0; i < width; i++) {
    const double *const at_vertex = own->functions.values[i] =
        values_at(plan, base_vertex(&plan->input->base, simplex, i));
    for (size_t g = 0; g < (size_t)plan->numbering.count; g++) {
      values[g * (size_t)width + (size_t)i] = at_vertex[g];
      worker_require(self, (at_vertex[g] == INFINITY) == (own->functions.values[0][g] == INFINITY));
    }
  }
  own->functions.table = &own->map.table;
  int32_t *const first_equal = arena_indices(&self->stack, (size_t)own->map.table.count);
  functions_find_equal(self, &own->map.table, first_equal);
  own->functions.first_equal = first_equal;
}

static double count_swaps(const arrangement_job *plan, const simplex_values *functions) {
  const int32_t width = plan->all.width;
  double swaps = 0;
  for (int32_t i = 0; i < (width == 2 ? 1 : 3); i++) {
    swaps += sweep_size(plan->self, functions->values[i], functions->values[(i + 1) % width],
                        plan->numbering.count);
  }
  return swaps;
}

static const swap_points *sweep(const arrangement_job *plan, const double *start,
                                const double *end) {
  const swap_points found = sweep_edge(&plan->self->stack, start, end, plan->numbering.count);
  return arena_copy(&plan->self->stack, &found, 1, sizeof(swap_points));
}

/* Each base edge is swept once, from its lower vertex, for all the triangles on it. */
static double find_lines(const arrangement_job *plan, int32_t simplex) {
  simplex_arrangement *const own = &plan->all.simplices[simplex];
  const double *const *const values = own->functions.values;
  dcel_side sides[3] = {{0}};
  if (plan->all.width == 2) {
    sides[0].swaps = sweep(plan, values[0], values[1]);
  }
  for (int32_t s = 0; plan->all.width == 3 && s < 3; s++) {
    facet *const facets = plan->all.facets;
    const int32_t first = 3 * simplex + (s + 2) % 3;
    const bool reversed = facets[first].reversed;
    if (facets[first].swaps == NULL) {
      const swap_points *const swaps =
          sweep(plan, values[(s + reversed) % 3], values[(s + !reversed) % 3]);
      for (int32_t f = first; facets[f].swaps == NULL; f = facets[f].next) {
        facets[f].swaps = swaps;
      }
    }
    sides[s] = (dcel_side){facets[first].swaps, reversed};
  }
  dcel_find_lines(&plan->self->stack, &own->map, sides);
  return own->map.most_polygons;
}

static void refuse_beyond_limit(const arrangement_job *plan, double bytes, int32_t simplices) {
  if (bytes > worker_memory_limit(plan->self)) {
    worker_fail(plan->self, STATUS_HOPELESS, bytes / simplices * plan->all.count);
  }
}

/* Swaps are counted before they are found, and polygons before they are made. */
static void find_all_lines(const arrangement_job *plan) {
  double bytes = 0;
  for (int32_t s = 0; s < plan->all.count; s++) {
    prepare_simplex(plan, s);
    const double swaps = count_swaps(plan, &plan->all.simplices[s].functions);
    bytes += swaps * SWAP_BYTES;
    if (plan->all.width == 3 && swaps > SWAP_LIMIT) {
      /* Two swaps make a line, and about half of all pairs of lines cross. */
      bytes += swaps * swaps / 16 * POLYGON_BYTES;
    }
    refuse_beyond_limit(plan, bytes, s + 1);
  }
  bytes = 0;
  for (int32_t s = 0; s < plan->all.count; s++) {
    bytes += find_lines(plan, s) * POLYGON_BYTES;
    refuse_beyond_limit(plan, bytes, s + 1);
  }
}

static void list_lines(worker *self, const dcel *map, buffer *lines) {
  const size_t width = (size_t)map->table.width;
  for (int32_t i = 0; i < map->line_count; i++) {
    double *const values = buffer_add(self, lines, 2 * width, sizeof(double));
    const function_pair pair = map->lines[i].pairs[0];
    memcpy(values, function_values(&map->table, pair.first), width * sizeof(double));
    memcpy(values + width, function_values(&map->table, pair.second), width * sizeof(double));
  }
}

void arrangement_build(worker *self, const filtration *input, int32_t degrees, tree *trees,
                       buffer *lines) {
  const base_simplices *const simplices = &input->base;
  worker_require(self, simplices->width <= 3);
  arrangement_job plan = {.self = self, .input = input};
  plan.values = arena_zeros(&self->stack, (size_t)simplices->vertex_count, sizeof(double *));
  plan.all =
      (arrangements){.count = simplices->count, .width = simplices->width, .degrees = degrees};
  plan.all.simplices =
      arena_zeros(&self->stack, (size_t)simplices->count, sizeof(simplex_arrangement));
  const complex cells = whole_complex(&plan);
  glue_facets(self, simplices, &plan.all);
  find_all_lines(&plan);
  arena edges = {.owner = self};
  for (int32_t s = 0; s < simplices->count; s++) {
    dcel_arrange(&edges, &plan.all.simplices[s].map);
  }
  indexing state = indexing_create(self, &cells, plan.numbering.count, degrees);
  arrangements_walk(self, &plan.all, &state);
  arena_free(&edges);
  for (int32_t s = 0; s < simplices->count; s++) {
    simplex_arrangement *const own = &plan.all.simplices[s];
    for (int32_t q = 0; q < degrees; q++) {
      *trees++ = simplex_arrangement_tree(self, own, &state.store, q, degrees);
    }
    list_lines(self, &own->map, &lines[s]);
  }
}
