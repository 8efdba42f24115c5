#include "sheets/sheets.h"

#include "support/sort.h"

static void add_real(worker *self, buffer *list, double value) {
  *(double *)buffer_add(self, list, 1, sizeof(double)) = value;
}

/* Whether a length falls short of the least by more than the clipped trees' allowance. */
static bool is_short(const bar_writer *writer, int32_t simplex, const evaluation_point *point,
                     double birth, double death) {
  const selection *const wanted = &writer->wanted;
  const arena_mark mark = arena_save(&writer->self->scratch);
  const double *const band = selection_band(&writer->self->scratch, wanted, simplex);
  const double least =
      (wanted->whole->spherical ? 0.995 : 1) * wanted->min_persistence * point->length +
      evaluate_function(point, band, wanted->whole->base.width);
  arena_restore(&writer->self->scratch, mark);
  return death - birth < least * (1 - 1e-9) - 0x1p-48 * fabs(birth);
}

void bar_writer_add(bar_writer *writer, const clipped_piece *piece, int32_t simplex,
                    const corner *where) {
  bar_rows *const rows = &writer->rows;
  const bundle *const whole = writer->wanted.whole;
  const evaluation_point point = evaluation_point_at(whole, where->weight, where->width);
  const double birth = evaluate_function(&point, piece->birth, where->width);
  double death = piece->death == NULL
                     ? INFINITY
                     : fmax(evaluate_function(&point, piece->death, where->width), birth);
  /* Where a piece meets the diagonal, rounding must not take it off. */
  if (piece->death != NULL &&
      !bar_is_longer(where->weight, piece->birth, piece->death, where->width, 0)) {
    death = birth;
  }
  buffer_add_index(writer->self, &rows->group, writer->group);
  buffer_add_index(writer->self, &rows->degree, piece->degree);
  add_real(writer->self, &rows->birth, whole->sign * birth / point.length + 0.0);
  add_real(writer->self, &rows->death, whole->sign * death / point.length + 0.0);
  add_real(writer->self, &rows->cells, (double)piece->birth_cell);
  add_real(writer->self, &rows->cells, (double)piece->death_cell);
  buffer_add_index(writer->self, &rows->pieces, simplex);
  buffer_add_index(writer->self, &rows->pieces,
                   is_short(writer, simplex, &point, birth, death) ? NONE : piece->number);
  base_place(
      writer->space, simplex, where->weight,
      buffer_add(writer->self, &rows->coordinates, (size_t)writer->space->axes, sizeof(double)));
  worker_spend(writer->self, 100);
}

typedef struct {
  bar_writer writer;
  int32_t simplex;
} piece_lister;

static void list_piece(worker *self, void *context, const clipped_piece *piece,
                       const region *area) {
  (void)self;
  piece_lister *const with = context;
  with->writer.group++;
  for (int32_t i = 0; i < area->count; i++) {
    bar_writer_add(&with->writer, piece, with->simplex, area->corner[i]);
  }
}

bar_rows sheets_list(worker *self, selection wanted, const base *space) {
  arena pool = {.owner = self};
  piece_lister with = {.writer = {.self = self, .wanted = wanted, .space = space}};
  tree_clipper clipper = tree_clipper_create(self, wanted, &pool);
  clipper.visit = list_piece;
  clipper.context = &with;
  const region area = region_of_simplex(&self->stack, space->simplices.width);
  for (int32_t d = 0; d < wanted.count; d++) {
    for (with.simplex = 0; with.simplex < space->simplices.count; with.simplex++) {
      clip_tree(&clipper, with.simplex, wanted.degree[d], &area, &(clipped_node){0});
      arena_restore(&pool, (arena_mark){0});
    }
  }
  arena_free(&pool);
  return with.writer.rows;
}

typedef struct {
  worker *self;
  const filtration *input;
  const double *cell;
} cell_list;

static int32_t compare_cells(void *context, int32_t a, int32_t b) {
  const cell_list *const list = context;
  for (int32_t v = 0; v < list->input->base.vertex_count; v++) {
    const double first = filtration_value(list->self, list->input, (int64_t)list->cell[a], v);
    const double second = filtration_value(list->self, list->input, (int64_t)list->cell[b], v);
    if (first != second) {
      return first < second ? -1 : 1;
    }
    worker_spend(list->self, 10);
  }
  return 0;
}

void cells_find_equal(worker *self, const filtration *input, const double *cell, int32_t count,
                      double *first_equal) {
  cell_list list = {self, input, cell};
  const int32_t *const order = sort_order(self, count, compare_cells, &list);
  for (int32_t i = 0; i < count; i++) {
    const bool same = i > 0 && compare_cells(&list, order[i - 1], order[i]) == 0;
    first_equal[order[i]] = same ? first_equal[order[i - 1]] : cell[order[i]];
  }
}
