/* Entry points that answer at given points of the base. */
#include "entries.h"

#include "geometry/conformity.h"
#include "objects.h"
#include "query/diagram_table.h"
#include "query/one_point.h"
#include "query/statistic.h"

/* The argument `at` is a list with a vector of coordinates per axis. Returns their length. */
static size_t read_columns(const call *current, int32_t axes, const double **column) {
  SEXP at = typed_field(current->self, current->arguments, "at", VECSXP);
  worker_require(current->self, XLENGTH(at) == axes);
  for (int32_t a = 0; a < axes; a++) {
    SEXP values = VECTOR_ELT(at, a);
    worker_require(current->self,
                   TYPEOF(values) == REALSXP && XLENGTH(values) == XLENGTH(VECTOR_ELT(at, 0)));
    column[a] = REAL_RO(values);
  }
  return (size_t)worker_narrow(current->self, (size_t)XLENGTH(VECTOR_ELT(at, 0)));
}

typedef struct {
  base space;
  const double *column[AXIS_LIMIT];
  int32_t *simplex;
  double *weight;
} point_locator;

static void locate_range(worker *self, void *context, size_t first, size_t end) {
  const point_locator *const with = context;
  const size_t width = (size_t)with->space.simplices.width;
  base_locate_all(self, &with->space, with->column, first, end, with->simplex, with->weight);
  for (size_t p = first; p < end; p++) {
    double *const weight = with->weight + p * width;
    for (size_t i = 0; i < width; i++) {
      weight[i] = with->simplex[p] == NONE ? 0 : weight[i];
      worker_require(self, weight[i] >= 0 && weight[i] <= 1);
    }
  }
}

void run_locate(const call *current) {
  point_locator with = {.space = read_base(current->self, field(current->arguments, "base"))};
  const size_t count = read_columns(current, with.space.axes, with.column);
  SEXP result = call_result(current, (const char *[]){"simplex", "weight", ""});
  with.simplex = call_integers_in(current, result, 0, count);
  with.weight = call_reals_in(current, result, 1, count * (size_t)with.space.simplices.width);
  worker_for_ranges(current->self, count, locate_range, &with);
}

/* The argument `overlaps` says whether to look for those too. */
void run_check_mesh(const call *current) {
  worker *const self = current->self;
  const base space = read_base(self, field(current->arguments, "base"));
  const size_t count = (size_t)space.simplices.count;
  worker_require(self, space.kind == BASE_MESH);
  base_check_simplices(self, &space.simplices);
  const int32_t *const across =
      integers_field(self, current->arguments, "across", count * (size_t)space.simplices.width);
  SEXP result = call_result(current, (const char *[]){"touching", "overlapping", ""});
  int32_t *const touching = call_integers_in(current, result, 0, count);
  mesh_find_faults(self, &space, across, touching,
                   flag_field(self, current->arguments, "overlaps")
                       ? call_integers_in(current, result, 1, count)
                       : NULL);
}

/* The result's `counts` are those of the bars of each point and degree. */
void run_diagrams(const call *current) {
  worker *const self = current->self;
  const selection wanted = read_selection(current);
  const batch all = batch_create(self, wanted, read_placed(current, wanted.whole));
  const bool cells = flag_field(self, current->arguments, "cells");
  const size_t axes = (size_t)Rf_length(field(current->arguments, "at"));
  const diagram_table table = diagram_table_count(self, &all, 24 + 8 * axes + (cells ? 28 : 0));
  const size_t rows = (size_t)worker_narrow(self, (size_t)diagram_table_rows(&table));
  SEXP result = call_result(current, (const char *[]){"counts", "birth", "death", "birth_cell",
                                                      "death_cell", "piece", ""});
  const size_t diagrams = (size_t)all.at.count * (size_t)wanted.count;
  int32_t *const counts = call_integers_in(current, result, 0, diagrams);
  for (size_t i = 0; i < diagrams; i++) {
    counts[i] = (int32_t)(table.first_row[i + 1] - table.first_row[i]);
  }
  diagram_table_columns out = {.missing = NA_REAL};
  out.birth = call_reals_in(current, result, 1, rows);
  out.death = call_reals_in(current, result, 2, rows);
  if (cells) {
    out.birth_cell = call_reals_in(current, result, 3, rows);
    out.death_cell = call_reals_in(current, result, 4, rows);
    out.piece = call_integers_in(current, result, 5, rows);
  }
  diagram_table_fill(self, &table, &out);
}

static void repeat_integer(int32_t *column, size_t count, int32_t value) {
  for (size_t row = 0; row < count; row++) {
    column[row] = value;
  }
}

static void write_one_diagram(const call *current, selection wanted, const diagram *bars,
                              const double *point, int32_t axes) {
  size_t rows = 0;
  for (int32_t d = 0; d < wanted.count; d++) {
    rows += (size_t)bars[d].count;
  }
  worker_narrow(current->self, rows);
  worker_expect(current->self, (24 + 8.0 * axes) * (double)rows);
  SEXP columns = call_vector_in(current, current->holder, 0, VECSXP, 4 + (size_t)axes);
  int32_t *dimension = call_integers_in(current, columns, 0, rows);
  double *birth = call_reals_in(current, columns, 1, rows);
  double *death = call_reals_in(current, columns, 2, rows);
  const double sign = wanted.whole->sign;
  for (int32_t d = 0; d < wanted.count; d++) {
    for (int32_t i = 0; i < bars[d].count; i++) {
      *dimension++ = wanted.degree[d];
      *birth++ = sign < 0 ? 0 - bars[d].birth[i] : bars[d].birth[i];
      *death++ = sign < 0 ? 0 - bars[d].death[i] : bars[d].death[i];
    }
  }
  repeat_integer(call_integers_in(current, columns, 3, rows), rows, 1);
  for (int32_t a = 0; a < axes; a++) {
    double *const column = call_reals_in(current, columns, 4 + a, rows);
    for (size_t row = 0; row < rows; row++) {
      column[row] = point[a];
    }
  }
}

/* The columns of bundle_diagrams() at the argument `point`, or NULL if that is outside the base. */
void run_one_diagram(const call *current) {
  worker *const self = current->self;
  const selection wanted = read_selection(current);
  const base space =
      read_base(self, field(field(field(current->arguments, "bundle"), "filtration"), "base"));
  const double *const point = reals_field(self, current->arguments, "point", (size_t)space.axes);
  double weight[WIDTH_LIMIT] = {0};
  const int32_t simplex = base_locate(self, &space, point, weight);
  if (simplex == NONE) {
    return;
  }
  for (int32_t i = 0; i < space.simplices.width; i++) {
    worker_require(self, weight[i] >= 0 && weight[i] <= 1);
  }
  diagram *const bars = arena_take(&self->stack, (size_t)wanted.count, sizeof(diagram));
  for (int32_t d = 0; d < wanted.count; d++) {
    const tree stored = bundle_unchecked_tree(self, wanted.whole, simplex, wanted.degree[d]);
    const point_group group = {wanted.whole,
                               wanted.min_persistence,
                               selection_band(&self->stack, &wanted, simplex),
                               false,
                               1,
                               weight};
    bars[d] = one_point_diagram(self, &stored, &group);
  }
  write_one_diagram(current, wanted, bars, point, space.axes);
}

void run_statistic(const call *current) {
  const selection wanted = read_selection(current);
  const batch all = batch_create(current->self, wanted, read_placed(current, wanted.whole));
  const statistic summary = read_statistic(current);
  const size_t count = (size_t)all.at.count * (size_t)wanted.count * (size_t)summary.level_count;
  double *const values = call_reals_in(current, current->holder, 0, count);
  statistic_compute(current->self, &all, &summary, values);
}
