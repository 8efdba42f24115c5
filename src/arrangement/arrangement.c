#include "arrangement/arrangement.h"

#include "arrangement/simplex_arrangement.h"
#include "complex/cubical.h"
#include "complex/ranking.h"
#include "complex/rips.h"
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
  generators numbering;  /* the same generators serve on every base simplex */
  const double **values; /* per base vertex, once needed */
  atlas book;
} project;

static complex whole_complex(project *plan) {
  worker *const self = plan->self;
  const int32_t top = plan->book.degrees;
  filtration input = *plan->input;
  if (input.kind == FILTRATION_RIPS) {
    input.threshold = INFINITY;
    double cells = 1;
    for (int32_t q = 0; q <= top && q < input.size; q++) {
      cells *= (input.size - q) / (q + 1.0);
      if (cells * CELL_BYTES > worker_memory_limit(self)) {
        worker_fail(self, STATUS_HOPELESS, cells * CELL_BYTES);
      }
    }
    return rips_complex(self, &input, 0, top, &plan->numbering);
  }
  plan->numbering = (generators){.count = input.size + 1};
  if (input.kind == FILTRATION_SIMPLICIAL) {
    return (complex){input.cells.count <= top ? input.cells.count : top + 1, input.cells.layers};
  }
  const lattice grid = lattice_of_image(input.extent);
  layer *const layers = arena_take(&self->stack, (size_t)top + 1, sizeof(layer));
  for (int32_t q = 0; q <= top; q++) {
    layers[q] = cubical_layer(self, &grid, q);
  }
  return (complex){top + 1, layers};
}

static const double *values_at(const project *plan, int32_t vertex) {
  const int32_t count = plan->numbering.count;
  if (plan->values[vertex] == NULL) {
    double *const values = arena_take(&plan->self->stack, (size_t)count, sizeof(double));
    for (int32_t g = 0; g + 1 < count; g++) {
      values[g] =
          filtration_value(plan->self, plan->input, generator_cell(&plan->numbering, g), vertex);
      worker_spend(plan->self, 10);
    }
    values[count - 1] = INFINITY;
    plan->values[vertex] = values;
  }
  return plan->values[vertex];
}

static void glue_facets(worker *self, const base_simplices *simplices, atlas *book) {
  const int32_t width = simplices->width;
  const int32_t count = worker_narrow(self, (size_t)simplices->count * (size_t)width);
  book->facets = arena_zeros(&self->stack, (size_t)count, sizeof(facet));
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t f = 0; f < count; f++) {
    const int32_t from = base_vertex(simplices, f / width, (f + 1) % width);
    const int32_t to = base_vertex(simplices, f / width, (f + width - 1) % width);
    book->facets[f].reversed = from > to;
    list[f] = (keyed){from < to ? bits_pair(from, to) : bits_pair(to, from), f};
  }
  sort_keyed(self, list, count);
  for (int32_t i = 0, start = 0; i < count; i++) {
    const bool last = i + 1 == count || list[i + 1].key != list[i].key;
    book->facets[list[i].item].next = list[last ? start : i + 1].item;
    start = last ? i + 1 : start;
  }
  arena_restore(&self->scratch, mark);
}

static void open_page(const project *plan, int32_t simplex) {
  worker *const self = plan->self;
  page *const sheet = &plan->book.pages[simplex];
  const int32_t width = plan->book.width;
  double *const values =
      generators_allocate(&self->stack, &sheet->map.table, plan->numbering.count - 1, width);
  sheet->map.table.cell = plan->numbering.cell;
  for (int32_t i = 0; i < width; i++) {
    const double *const own = sheet->ground.values[i] =
        values_at(plan, base_vertex(&plan->input->base, simplex, i));
    for (size_t g = 0; g < (size_t)plan->numbering.count; g++) {
      values[g * (size_t)width + (size_t)i] = own[g];
      worker_require(self, (own[g] == INFINITY) == (sheet->ground.values[0][g] == INFINITY));
    }
  }
  sheet->ground.table = &sheet->map.table;
  int32_t *const twin = arena_indices(&self->stack, (size_t)sheet->map.table.count);
  generators_twins(self, &sheet->map.table, twin);
  sheet->ground.twin = twin;
}

static double count_swaps(const project *plan, const territory *ground) {
  const int32_t width = plan->book.width;
  double swaps = 0;
  for (int32_t i = 0; i < (width == 2 ? 1 : 3); i++) {
    swaps += sweep_size(plan->self, ground->values[i], ground->values[(i + 1) % width],
                        plan->numbering.count);
  }
  return swaps;
}

static const stations *sweep(const project *plan, const double *start, const double *end) {
  const stations found = sweep_edge(&plan->self->stack, start, end, plan->numbering.count);
  return arena_copy(&plan->self->stack, &found, 1, sizeof(stations));
}

/* Each base edge is swept once, from its lower vertex, for all the triangles on it. */
static double find_lines(const project *plan, int32_t simplex) {
  page *const sheet = &plan->book.pages[simplex];
  const double *const *const values = sheet->ground.values;
  chart_side sides[3] = {{0}};
  if (plan->book.width == 2) {
    sides[0].swaps = sweep(plan, values[0], values[1]);
  }
  for (int32_t s = 0; plan->book.width == 3 && s < 3; s++) {
    facet *const facets = plan->book.facets;
    const int32_t own = 3 * simplex + (s + 2) % 3;
    const bool reversed = facets[own].reversed;
    if (facets[own].swaps == NULL) {
      const stations *const swaps =
          sweep(plan, values[(s + reversed) % 3], values[(s + !reversed) % 3]);
      for (int32_t f = own; facets[f].swaps == NULL; f = facets[f].next) {
        facets[f].swaps = swaps;
      }
    }
    sides[s] = (chart_side){facets[own].swaps, reversed};
  }
  chart_find_lines(&plan->self->stack, &sheet->map, sides);
  return sheet->map.most_polygons;
}

static void refuse_beyond_limit(const project *plan, double bytes, int32_t pages) {
  if (bytes > worker_memory_limit(plan->self)) {
    worker_fail(plan->self, STATUS_HOPELESS, bytes / pages * plan->book.count);
  }
}

/* Swaps are counted before they are found, and polygons before they are made. */
static void survey(const project *plan) {
  double bytes = 0;
  for (int32_t s = 0; s < plan->book.count; s++) {
    open_page(plan, s);
    const double swaps = count_swaps(plan, &plan->book.pages[s].ground);
    bytes += swaps * SWAP_BYTES;
    if (plan->book.width == 3 && swaps > SWAP_LIMIT) {
      /* Two swaps make a line, and about half of all pairs of lines cross. */
      bytes += swaps * swaps / 16 * POLYGON_BYTES;
    }
    refuse_beyond_limit(plan, bytes, s + 1);
  }
  bytes = 0;
  for (int32_t s = 0; s < plan->book.count; s++) {
    bytes += find_lines(plan, s) * POLYGON_BYTES;
    refuse_beyond_limit(plan, bytes, s + 1);
  }
}

static void list_lines(worker *self, const chart *map, buffer *lines) {
  const size_t width = (size_t)map->table.width;
  for (int32_t i = 0; i < map->line_count; i++) {
    double *const values = buffer_add(self, lines, 2 * width, sizeof(double));
    const generator_pair pair = map->lines[i].pairs[0];
    memcpy(values, generator_values(&map->table, pair.first), width * sizeof(double));
    memcpy(values + width, generator_values(&map->table, pair.second), width * sizeof(double));
  }
}

void arrangement_build(worker *self, const filtration *input, int32_t degrees, tree *trees,
                       buffer *lines) {
  const base_simplices *const simplices = &input->base;
  worker_require(self, simplices->width <= 3);
  project plan = {.self = self, .input = input};
  plan.values = arena_zeros(&self->stack, (size_t)simplices->vertex_count, sizeof(double *));
  plan.book = (atlas){.count = simplices->count, .width = simplices->width, .degrees = degrees};
  plan.book.pages = arena_zeros(&self->stack, (size_t)simplices->count, sizeof(page));
  const complex cells = whole_complex(&plan);
  glue_facets(self, simplices, &plan.book);
  survey(&plan);
  arena edges = {.owner = self};
  for (int32_t s = 0; s < simplices->count; s++) {
    chart_arrange(&edges, &plan.book.pages[s].map);
  }
  indexing state = indexing_create(self, &cells, plan.numbering.count, degrees);
  atlas_walk(self, &plan.book, &state);
  arena_free(&edges);
  for (int32_t s = 0; s < simplices->count; s++) {
    page *const sheet = &plan.book.pages[s];
    for (int32_t q = 0; q < degrees; q++) {
      *trees++ = page_tree(self, sheet, &state.store, q, degrees);
    }
    list_lines(self, &sheet->map, &lines[s]);
  }
}
