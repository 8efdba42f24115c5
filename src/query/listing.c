#include "query/listing.h"

#include <math.h>

static void note_pieces(worker *self, void *context, const batch_item *item) {
  const listing *const table = context;
  buffer *const pieces = &table->pieces[item->task];
  const size_t count = (size_t)item->bars->count;
  table->offset[item->index] = pieces->count;
  table->first_row[item->index + 1] = item->bars->count;
  memcpy(buffer_add(self, pieces, count, sizeof(int32_t)), item->bars->piece,
         count * sizeof(int32_t));
}

listing listing_count(worker *self, const batch *all, size_t row_bytes) {
  const double bytes = (double)(row_bytes + sizeof(int32_t));
  const double most = (double)all->count * all->wanted.count * all->most_pieces;
  if (bytes * most > worker_memory_limit(self) || most > INT32_MAX) {
    const double rows = batch_estimate_bars(self, all);
    worker_expect(self, bytes * rows);
    worker_narrow(self, (size_t)rows);
  }
  const size_t count = (size_t)all->at.count * (size_t)all->wanted.count;
  listing table = {.all = all, .first_row = arena_zeros(&self->stack, count + 1, sizeof(int64_t))};
  table.offset = arena_indices(&self->stack, count);
  table.pieces = arena_zeros(&self->stack, (size_t)batch_task_count(all), sizeof(buffer));
  batch_visit(self, all, true, note_pieces, &table);
  for (size_t i = 0; i < count; i++) {
    table.first_row[i + 1] += table.first_row[i];
  }
  worker_expect(self, (double)row_bytes * (double)table.first_row[count]);
  return table;
}

int64_t listing_rows(const listing *table) {
  return table->first_row[(size_t)table->all->at.count * (size_t)table->all->wanted.count];
}

typedef struct {
  const listing *table;
  const listing_columns *out;
} writer;

/* Four at a time, which compilers turn into vector stores at their usual settings. */
static void repeat_index(int32_t *out, int32_t value, int32_t count) {
  int32_t i = 0;
  for (; i + 4 <= count; i += 4) {
    out[i] = out[i + 1] = out[i + 2] = out[i + 3] = value;
  }
  for (; i < count; i++) {
    out[i] = value;
  }
}

static void repeat_value(double *out, double value, int32_t count) {
  int32_t i = 0;
  for (; i + 4 <= count; i += 4) {
    out[i] = out[i + 1] = out[i + 2] = out[i + 3] = value;
  }
  for (; i < count; i++) {
    out[i] = value;
  }
}

static void write_cells(const listing_columns *out, const tree *stored, const diagram *rows,
                        int64_t row) {
  for (int32_t i = 0; i < rows->count; i++) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)rows->piece[i];
    out->birth_cell[row + i] = stored->cells[pair[0]] + 1;
    out->death_cell[row + i] =
        rows->death[i] == INFINITY ? out->missing : stored->cells[pair[1]] + 1;
  }
}

static void write_rows(worker *self, void *context, const batch_item *item) {
  const listing *const table = ((const writer *)context)->table;
  const listing_columns *const out = ((const writer *)context)->out;
  const bundle *const whole = table->all->wanted.whole;
  const int64_t row = table->first_row[item->index];
  diagram rows = {.count = (int32_t)(table->first_row[item->index + 1] - row),
                  .piece = (int32_t *)table->pieces[item->task].data + table->offset[item->index],
                  .birth = out->birth + row,
                  .death = out->death + row};
  diagram_evaluate(whole, item->stored, item->where, &rows);
  if (out->birth_cell != NULL) {
    write_cells(out, item->stored, &rows, row);
  }
  for (int32_t i = 0; whole->sign < 0 && i < rows.count; i++) {
    rows.birth[i] = 0 - rows.birth[i];
    rows.death[i] = 0 - rows.death[i];
  }
  repeat_index(out->dimension + row, item->degree, rows.count);
  repeat_index(out->point + row, item->point + 1, rows.count);
  for (int32_t a = 0; a < out->axes; a++) {
    repeat_value(out->parameter[a] + row, out->at[a][item->point], rows.count);
  }
  worker_spend(self, 20 + 16 * (int64_t)rows.count);
}

void listing_fill(worker *self, const listing *table, const listing_columns *out) {
  writer with = {table, out};
  batch_visit(self, table->all, false, write_rows, &with);
}
