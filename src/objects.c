#include "objects.h"

static base_simplices read_simplices(worker *self, SEXP object) {
  int32_t cells[2];
  int32_t vertices[2];
  const int32_t *const numbers = INTEGER_RO(matrix_field(self, object, "cells", INTSXP, cells));
  matrix_field(self, object, "vertices", REALSXP, vertices);
  worker_require(self, cells[0] > 0 && cells[1] >= 2 && cells[1] <= WIDTH_LIMIT);
  return (base_simplices){cells[0], cells[1], vertices[0], numbers};
}

static base_kind read_base_kind(worker *self, SEXP object) {
  static const char *const KINDS[] = {"grid", "mesh", "simplex", "sphere", ""};
  return (base_kind)choice_field(self, object, "kind", KINDS);
}

/* The element `discrete` lists axes, counted from 1. Format 1 has none. */
static void read_continuous_axes(worker *self, SEXP object, base *space) {
  SEXP discrete = field(object, "discrete");
  worker_require(self, discrete == R_NilValue || TYPEOF(discrete) == INTSXP);
  for (int32_t a = 0; a < space->axes; a++) {
    bool listed = false;
    for (R_xlen_t i = 0; discrete != R_NilValue && i < XLENGTH(discrete); i++) {
      listed = listed || INTEGER_RO(discrete)[i] == a + 1;
    }
    if (!listed) {
      space->continuous[space->continuous_count++] = a;
    }
  }
}

static void read_ticks(worker *self, SEXP object, base *space) {
  SEXP ticks = typed_field(self, object, "ticks", VECSXP);
  const int32_t dimension = space->continuous_count;
  worker_require(self, XLENGTH(ticks) == space->axes &&
                           space->simplices.width == (dimension == 0 ? 2 : dimension + 1));
  double simplices = 1;
  for (int32_t a = 0, place = 0; a < space->axes; a++) {
    SEXP axis = VECTOR_ELT(ticks, a);
    const bool continuous = place < dimension && space->continuous[place] == a;
    worker_require(self, TYPEOF(axis) == REALSXP && XLENGTH(axis) > continuous);
    space->ticks[a] = continuous ? REAL_RO(axis) : NULL;
    space->tick_count[a] = worker_narrow(self, (size_t)XLENGTH(axis));
    simplices *= continuous ? ++place * (space->tick_count[a] - 1.0) : space->tick_count[a];
  }
  worker_require(self, simplices == space->simplices.count);
}

static void read_index(worker *self, SEXP index, base *space) {
  int32_t shape[2];
  space->boxes = REAL_RO(matrix_field(self, index, "boxes", REALSXP, shape));
  worker_require(self, shape[0] == 2 * space->axes && shape[1] % 2 == 1);
  space->leaves = shape[1] / 2 + 1;
  space->leaf = integers_field(self, index, "leaf", (size_t)space->simplices.count);
}

base read_base(worker *self, SEXP object) {
  base space = {.kind = read_base_kind(self, object), .simplices = read_simplices(self, object)};
  int32_t shape[2];
  space.coordinates = REAL_RO(matrix_field(self, object, "vertices", REALSXP, shape));
  space.axes = shape[1];
  worker_require(self, space.axes + 1 >= space.simplices.width && space.axes <= AXIS_LIMIT);
  space.tolerance = reals_field(self, object, "tolerance", (size_t)space.axes);
  read_continuous_axes(self, object, &space);
  const bool one_axis_a_vertex = space.axes == space.simplices.width;
  switch (space.kind) {
  case BASE_GRID:
    read_ticks(self, object, &space);
    break;
  case BASE_MESH:
    read_index(self, field(object, "index"), &space);
    break;
  case BASE_SIMPLEX:
    worker_require(self, one_axis_a_vertex && space.simplices.count == 1);
    break;
  case BASE_SPHERE:
    worker_require(self, one_axis_a_vertex && space.simplices.count == 1 << space.axes);
    break;
  }
  return space;
}

static void read_network_edges(worker *self, SEXP object, filtration *input) {
  int32_t shape[2];
  input->ends = INTEGER_RO(matrix_field(self, object, "ends", INTSXP, shape));
  worker_require(self, shape[0] == 2);
  input->edge_count = shape[1];
}

static complex read_complex(worker *self, SEXP object) {
  SEXP list = typed_field(self, object, "layers", VECSXP);
  const int32_t count = worker_narrow(self, (size_t)XLENGTH(list));
  layer *const layers = arena_take(&self->stack, (size_t)count, sizeof(layer));
  for (int32_t q = 0; q < count; q++) {
    int32_t faces[2];
    int32_t owned[2];
    SEXP cells = VECTOR_ELT(list, q);
    layers[q].faces = INTEGER_RO(matrix_field(self, cells, "faces", INTSXP, faces));
    layers[q].functions = INTEGER_RO(matrix_field(self, cells, "generators", INTSXP, owned));
    worker_require(self, faces[1] == owned[1]);
    layers[q].count = owned[1];
    layers[q].face_count = faces[0];
    layers[q].function_count = owned[0];
  }
  return (complex){count, layers};
}

static fiber_form form_of_values(SEXP data, int32_t size) {
  (void)data;
  (void)size;
  return FIBER_VALUES;
}

/* A matrix holds coordinates, and of the two kinds of vector the distances are the shorter. */
static fiber_form form_of_rips_data(SEXP data, int32_t points) {
  if (Rf_isMatrix(data)) {
    return FIBER_COORDINATES;
  }
  return (double)XLENGTH(data) == 0.5 * points * (points - 1.0) ? FIBER_DISTANCES : FIBER_VALUES;
}

static fiber_form form_of_listed_edges(SEXP data, int32_t nodes) {
  (void)data;
  (void)nodes;
  return FIBER_EDGES;
}

static const fiber *read_fibers(worker *self, SEXP object, const filtration *input,
                                fiber_form (*form_of)(SEXP, int32_t)) {
  SEXP list = typed_field(self, object, "fibers", VECSXP);
  worker_require(self, XLENGTH(list) == input->base.vertex_count);
  fiber *const fibers = arena_take(&self->stack, (size_t)XLENGTH(list), sizeof(fiber));
  for (R_xlen_t v = 0; v < XLENGTH(list); v++) {
    SEXP data = VECTOR_ELT(list, v);
    worker_require(self, TYPEOF(data) == REALSXP);
    fibers[v] = (fiber){REAL_RO(data), (size_t)XLENGTH(data), form_of(data, input->size)};
  }
  return fibers;
}

static void read_extent(worker *self, SEXP object, int32_t extent[3]) {
  SEXP given = typed_field(self, object, "extent", INTSXP);
  worker_require(self, XLENGTH(given) <= 3);
  for (int32_t a = 0; a < 3; a++) {
    extent[a] = a < XLENGTH(given) ? INTEGER_RO(given)[a] : 1;
  }
}

filtration read_filtration(worker *self, SEXP object) {
  static const char *const KINDS[] = {[FILTRATION_SIMPLICIAL] = "simplicial",
                                      [FILTRATION_IMAGE] = "image",
                                      [FILTRATION_RIPS] = "rips",
                                      [FILTRATION_NETWORK] = "network",
                                      "lines",
                                      ""};
  /* The lines through a bifiltration are a listed complex to the core. */
  const int32_t kind = choice_field(self, object, "kind", KINDS);
  filtration input = {.kind = kind > FILTRATION_NETWORK ? FILTRATION_SIMPLICIAL
                                                        : (filtration_kind)kind};
  input.base = read_simplices(self, field(object, "base"));
  input.sign = flag_field(self, object, "superlevel") ? -1 : 1;
  input.size = integer_field(self, object, "size");
  input.threshold = real_field(self, object, "threshold");
  switch (input.kind) {
  case FILTRATION_SIMPLICIAL:
    input.cells = read_complex(self, object);
    input.fibers = read_fibers(self, object, &input, form_of_values);
    break;
  case FILTRATION_IMAGE:
    read_extent(self, object, input.extent);
    input.fibers = read_fibers(self, object, &input, form_of_values);
    break;
  case FILTRATION_RIPS:
    input.absent = real_field(self, object, "absent");
    input.by_simplex = flag_field(self, object, "by_simplex");
    input.radius = field(object, "radius") == R_NilValue ? 0 : real_field(self, object, "radius");
    if (field(object, "listed") != R_NilValue) {
      SEXP listed = typed_field(self, object, "listed", REALSXP);
      input.listed = REAL_RO(listed);
      input.edge_count = worker_narrow(self, (size_t)XLENGTH(listed));
    }
    input.fibers = read_fibers(self, object, &input,
                               input.listed == NULL ? form_of_rips_data : form_of_listed_edges);
    break;
  case FILTRATION_NETWORK:
    input.absent = real_field(self, object, "absent");
    read_network_edges(self, object, &input);
    input.fibers = read_fibers(self, object, &input, form_of_listed_edges);
    break;
  }
  filtration_check(self, &input);
  return input;
}

static const char *TREE_FIELDS[] = {"values", "cells", "nodes", "pieces", "cuts", ""};
/* About what R takes for a named list of five vectors. */
enum { EMPTY_TREE_BYTES = 512 };

typedef struct {
  SEXP trees;
  int32_t degrees, width;
} stored_trees;

static bool fetch_tree(const void *host, int32_t simplex, int32_t degree, tree *stored) {
  const stored_trees *const from = host;
  SEXP object = VECTOR_ELT(from->trees, (R_xlen_t)simplex * from->degrees + degree);
  if (TYPEOF(object) != VECSXP || XLENGTH(object) != 5) {
    return false;
  }
  SEXP part[5];
  R_xlen_t length[5];
  for (int32_t i = 0; i < 5; i++) {
    part[i] = VECTOR_ELT(object, i);
  }
  const bool wide = TYPEOF(part[1]) == REALSXP;
  for (int32_t i = 0; i < 5; i++) {
    if (TYPEOF(part[i]) != (i <= wide ? REALSXP : INTSXP)) {
      return false;
    }
    length[i] = XLENGTH(part[i]);
  }
  *stored = (tree){.function_count = (int32_t)length[1],
                   .piece_count = (int32_t)(length[3] / 2),
                   .cut_count = (int32_t)(length[4] / 2),
                   .values = REAL_RO(part[0]),
                   .cells = wide ? NULL : INTEGER_RO(part[1]),
                   .wide_cells = wide ? REAL_RO(part[1]) : NULL,
                   .nodes = INTEGER_RO(part[2]),
                   .pieces = INTEGER_RO(part[3]),
                   .cuts = INTEGER_RO(part[4])};
  return length[1] < INT32_MAX && length[2] < INT32_MAX && length[3] / 2 < INT32_MAX &&
         length[0] == length[1] * from->width && length[2] == 2 * length[4] + 4 &&
         length[3] % 2 == 0 && length[4] % 2 == 0;
}

static const bundle *read_bundle(worker *self, SEXP object) {
  SEXP source = field(object, "filtration");
  bundle *const whole = arena_take(&self->stack, 1, sizeof(bundle));
  stored_trees *const from = arena_take(&self->stack, 1, sizeof(stored_trees));
  int32_t shape[2];
  from->trees = matrix_field(self, object, "trees", VECSXP, shape);
  whole->base = read_simplices(self, field(source, "base"));
  whole->spherical = read_base_kind(self, field(source, "base")) == BASE_SPHERE;
  whole->sign = flag_field(self, source, "superlevel") ? -1 : 1;
  whole->threshold = real_field(self, source, "threshold");
  worker_require(self, shape[1] == whole->base.count && whole->threshold >= 0 &&
                           (whole->threshold <= VALUE_LIMIT || whole->threshold == INFINITY) &&
                           (!whole->spherical || whole->base.width <= 3));
  whole->degrees = from->degrees = shape[0];
  from->width = whole->base.width;
  whole->fetch = fetch_tree;
  whole->host = from;
  return whole;
}

base read_bundle_base(const call *current) {
  SEXP source = field(field(current->arguments, "bundle"), "filtration");
  const base space = read_base(current->self, field(source, "base"));
  base_check_simplices(current->self, &space.simplices);
  return space;
}

selection read_selection(const call *current) {
  worker *const self = current->self;
  SEXP degrees = typed_field(self, current->arguments, "dimension", INTSXP);
  selection wanted = {.whole = read_bundle(self, field(current->arguments, "bundle"))};
  wanted.count = (int32_t)XLENGTH(degrees);
  wanted.degree = INTEGER_RO(degrees);
  wanted.min_persistence = real_field(self, current->arguments, "min_persistence");
  if (field(current->arguments, "band") != R_NilValue) {
    const size_t vertices = (size_t)wanted.whole->base.vertex_count;
    wanted.band = reals_field(self, current->arguments, "band", vertices);
    for (size_t v = 0; v < vertices; v++) {
      worker_require(self, wanted.band[v] >= 0 && wanted.band[v] <= VALUE_LIMIT);
    }
  }
  wanted.capped =
      flag_field(self, current->arguments, "capped") && wanted.whole->threshold < INFINITY;
  return wanted;
}

placed_points read_placed(const call *current, const bundle *whole) {
  SEXP placed = field(current->arguments, "placed");
  SEXP simplex = typed_field(current->self, placed, "simplex", INTSXP);
  const size_t count = (size_t)XLENGTH(simplex);
  return (placed_points){
      (int32_t)count, INTEGER_RO(simplex),
      reals_field(current->self, placed, "weight", count * (size_t)whole->base.width)};
}

const double *read_cell_numbers(const call *current, int32_t *count) {
  SEXP cells = typed_field(current->self, current->arguments, "cells", REALSXP);
  const double *const cell = REAL_RO(cells);
  *count = worker_narrow(current->self, (size_t)XLENGTH(cells));
  for (int32_t i = 0; i < *count; i++) {
    worker_require(current->self, cell[i] >= 0 && cell[i] < CELL_LIMIT);
  }
  return cell;
}

statistic read_statistic(const call *current) {
  static const char *const KINDS[] = {[STATISTIC_COUNT] = "count",
                                      [STATISTIC_TOTAL] = "total",
                                      [STATISTIC_MAX] = "max",
                                      [STATISTIC_ENTROPY] = "entropy",
                                      [STATISTIC_EXCESS] = "excess",
                                      [STATISTIC_SILHOUETTE] = "silhouette",
                                      [STATISTIC_BETTI] = "betti",
                                      [STATISTIC_LANDSCAPE] = "landscape",
                                      ""};
  worker *const self = current->self;
  SEXP level = typed_field(self, current->arguments, "level", REALSXP);
  return (statistic){(statistic_kind)choice_field(self, current->arguments, "statistic", KINDS),
                     (int32_t)XLENGTH(level), REAL_RO(level),
                     integer_field(self, current->arguments, "rank")};
}

double write_tree(const call *current, SEXP parent, R_xlen_t position, const tree *stored,
                  int32_t width, SEXP model) {
  SEXP object = model == NULL ? call_list_in(parent, position, TREE_FIELDS)
                              : call_list_like(parent, position, model);
  const size_t count = (size_t)stored->function_count;
  const bool wide = stored->wide_cells != NULL;
  const void *const from[5] = {stored->values,
                               wide ? (const void *)stored->wide_cells : stored->cells,
                               stored->nodes, stored->pieces, stored->cuts};
  const size_t length[5] = {count * (size_t)width, count, 2 * ((size_t)tree_node_count(stored) + 1),
                            2 * (size_t)stored->piece_count, 2 * (size_t)stored->cut_count};
  size_t bytes = EMPTY_TREE_BYTES;
  for (int32_t i = 0; i < 5; i++) {
    void *const to = i <= wide ? (void *)call_reals_in(current, object, i, length[i])
                               : (void *)call_integers_in(current, object, i, length[i]);
    const size_t size = length[i] * (i <= wide ? sizeof(double) : sizeof(int32_t));
    if (size > 0) {
      memcpy(to, from[i], size);
    }
    bytes += size;
  }
  return (double)bytes;
}

void write_buffer(const call *current, SEXP parent, R_xlen_t position, SEXPTYPE type,
                  buffer *from) {
  SEXP to = call_vector_in(current, parent, position, type, (size_t)from->count);
  if (from->count > 0) {
    memcpy(type == INTSXP ? (void *)INTEGER(to) : (void *)REAL(to), from->data,
           (size_t)from->count * (type == INTSXP ? sizeof(int32_t) : sizeof(double)));
  }
  buffer_free(current->self, from);
}

void write_coordinates(const call *current, SEXP parent, R_xlen_t position, int32_t axes,
                       buffer *from) {
  SEXP columns = call_vector_in(current, parent, position, VECSXP, (size_t)axes);
  const size_t rows = (size_t)(from->count / axes);
  for (int32_t a = 0; a < axes; a++) {
    double *const to = call_reals_in(current, columns, a, rows);
    for (size_t row = 0; row < rows; row++) {
      to[row] = ((const double *)from->data)[row * (size_t)axes + (size_t)a];
    }
  }
  buffer_free(current->self, from);
}
