/* Entry points that describe how the base is divided. */
#include "entries.h"

#include "geometry/path.h"
#include "objects.h"
#include "polygons/overlay.h"
#include "sheets/sheets.h"
#include "support/sort.h"

static const line_set *read_lines(const call *current, const bundle *whole) {
  SEXP list = field(field(current->arguments, "bundle"), "lines");
  if (list == R_NilValue) {
    return NULL;
  }
  worker *const self = current->self;
  worker_require(self, TYPEOF(list) == VECSXP && XLENGTH(list) == whole->base.count);
  line_set *const lines = arena_take(&self->stack, (size_t)whole->base.count, sizeof(line_set));
  for (int32_t s = 0; s < whole->base.count; s++) {
    SEXP values = VECTOR_ELT(list, s);
    worker_require(self, TYPEOF(values) == REALSXP);
    lines[s] = (line_set){worker_narrow(self, (size_t)XLENGTH(values)) / (2 * whole->base.width),
                          REAL_RO(values)};
    for (R_xlen_t i = 0; i < XLENGTH(values); i++) {
      worker_require(self, fabs(lines[s].values[i]) <= VALUE_LIMIT);
    }
  }
  return lines;
}

typedef struct {
  overlay map;
  bool merged;
  face_adjacency adjacency;
  polygons found;
} overlay_polygons;

/* The argument `filtration` is NULL if its data is not at hand. */
static void divide_base(const call *current, selection wanted, overlay_polygons *result) {
  worker *const self = current->self;
  result->merged = flag_field(self, current->arguments, "merge");
  overlay_build(self, wanted, result->merged ? NULL : read_lines(current, wanted.whole),
                &result->map);
  if (!result->merged) {
    result->found = polygons_of_faces(self, &result->map);
    return;
  }
  SEXP source = field(current->arguments, "filtration");
  const filtration input = source == R_NilValue ? (filtration){0} : read_filtration(self, source);
  result->adjacency = overlay_find_adjacency(self, &result->map);
  result->found =
      polygons_merge(self, &result->map, &result->adjacency, source == R_NilValue ? NULL : &input);
}

void run_polygons(const call *current) {
  const base space = read_bundle_base(current);
  overlay_polygons all;
  divide_base(current, read_selection(current), &all);
  const bool whole = all.merged && !flag_field(current->self, current->arguments, "faces");
  outlines rings =
      polygons_trace(current->self, &all.map, &space, &all.found, whole ? &all.adjacency : NULL);
  SEXP result = call_result(current, (const char *[]){"polygon", "ring", "parameters", ""});
  write_buffer(current, result, 0, INTSXP, &rings.polygon);
  write_buffer(current, result, 1, INTSXP, &rings.ring);
  write_coordinates(current, result, 2, space.axes, &rings.coordinates);
}

static int32_t compare_sheets(void *context, int32_t a, int32_t b) {
  const clipped_piece *const first = ((const clipped_piece **)context)[a];
  const clipped_piece *const second = ((const clipped_piece **)context)[b];
  if (first->degree != second->degree) {
    return first->degree - second->degree;
  }
  const int64_t lead = first->birth_cell != second->birth_cell
                           ? first->birth_cell - second->birth_cell
                           : first->death_cell - second->death_cell;
  return (lead > 0) - (lead < 0);
}

typedef struct {
  int32_t *polygon, *dimension;
  double *birth_cell, *death_cell;
} template_columns;

/* Returns the number of rows written. */
static int32_t write_template(worker *self, const sheet_list *sheets, int32_t polygon,
                              const template_columns *out, size_t row) {
  const int32_t count = sheets == NULL ? 0 : sheets->total;
  const arena_mark mark = arena_save(&self->scratch);
  const clipped_piece **const all =
      arena_take(&self->scratch, (size_t)count, sizeof(clipped_piece *));
  for (; sheets != NULL; sheets = sheets->rest) {
    memcpy(all + sheets->total - sheets->count, sheets->piece,
           (size_t)sheets->count * sizeof(clipped_piece *));
  }
  const int32_t *const order = sort_order(self, count, compare_sheets, all);
  for (int32_t i = 0; i < count; i++, row++) {
    const clipped_piece *const piece = all[order[i]];
    out->polygon[row] = polygon + 1;
    out->dimension[row] = piece->degree;
    out->birth_cell[row] = (double)piece->birth_cell + 1;
    out->death_cell[row] = piece->death == NULL ? NA_REAL : (double)piece->death_cell + 1;
  }
  arena_restore(&self->scratch, mark);
  worker_spend(self, 50);
  return count;
}

void run_templates(const call *current) {
  overlay_polygons all;
  divide_base(current, read_selection(current), &all);
  size_t rows = 0;
  for (int32_t p = 0; p < all.found.count; p++) {
    const sheet_list *const sheets = overlay_face_at(&all.map, all.found.model[p])->sheets;
    rows += sheets == NULL ? 0 : (size_t)sheets->total;
  }
  worker_expect(current->self, 32.0 * (double)rows);
  worker_narrow(current->self, rows);
  SEXP result = call_result(
      current, (const char *[]){"polygon", "dimension", "birth_cell", "death_cell", ""});
  const template_columns out = {
      call_integers_in(current, result, 0, rows), call_integers_in(current, result, 1, rows),
      call_reals_in(current, result, 2, rows), call_reals_in(current, result, 3, rows)};
  size_t row = 0;
  for (int32_t p = 0; p < all.found.count; p++) {
    row += (size_t)write_template(
        current->self, overlay_face_at(&all.map, all.found.model[p])->sheets, p, &out, row);
  }
}

void run_find_polygons(const call *current) {
  const selection wanted = read_selection(current);
  const placed_points at = read_placed(current, wanted.whole);
  overlay_polygons all;
  divide_base(current, wanted, &all);
  int32_t *const polygon = call_integers_in(current, current->holder, 0, (size_t)at.count);
  for (int32_t p = 0; p < at.count; p++) {
    const double *const weight = at.weight + (size_t)p * (size_t)wanted.whole->base.width;
    polygon[p] =
        at.simplex[p] == NONE
            ? NA_INTEGER
            : all.found.of_face[overlay_find(current->self, &all.map, at.simplex[p], weight)] + 1;
  }
}

static void write_bars(const call *current, bar_rows *rows, int32_t axes) {
  SEXP result =
      call_result(current, (const char *[]){"group", "dimension", "birth", "death", "position",
                                            "cells", "parameters", "pieces", ""});
  write_buffer(current, result, 0, INTSXP, &rows->group);
  write_buffer(current, result, 1, INTSXP, &rows->degree);
  write_buffer(current, result, 2, REALSXP, &rows->birth);
  write_buffer(current, result, 3, REALSXP, &rows->death);
  write_buffer(current, result, 4, REALSXP, &rows->position);
  write_buffer(current, result, 5, REALSXP, &rows->cells);
  write_coordinates(current, result, 6, axes, &rows->coordinates);
  write_buffer(current, result, 7, INTSXP, &rows->pieces);
}

void run_sheets(const call *current) {
  const base space = read_bundle_base(current);
  bar_rows rows = sheets_list(current->self, read_selection(current), &space);
  write_bars(current, &rows, space.axes);
}

void run_equal_cells(const call *current) {
  const filtration input = read_filtration(current->self, field(current->arguments, "filtration"));
  int32_t count = 0;
  const double *const cell = read_cell_numbers(current, &count);
  cells_find_equal(current->self, &input, cell, count,
                   call_reals_in(current, current->holder, 0, (size_t)count));
}

/* The argument `path` has a point in each column. */
void run_vines(const call *current) {
  const base space = read_bundle_base(current);
  int32_t shape[2];
  SEXP path = matrix_field(current->self, current->arguments, "path", REALSXP, shape);
  worker_require(current->self, shape[0] == space.axes && shape[1] > 1);
  const int32_t *const jumps =
      integers_field(current->self, current->arguments, "jumps", (size_t)shape[1]);
  const buffer path_segments =
      space.kind == BASE_SPHERE ? path_trace_sphere(current->self, &space, REAL_RO(path), shape[1])
                                : path_trace(current->self, &space, REAL_RO(path), jumps, shape[1]);
  bar_rows rows = vines_list(current->self, read_selection(current), &space, &path_segments);
  write_bars(current, &rows, space.axes);
}
