#include "query/diagram_table.h"

#include <math.h>

#include "support/bits.h"
#include "support/prefetch.h"
#include "support/specialised.h"

/* Moves the active pieces of some groups to one block, which lasts as long as the job. */
static void keep_active_pieces(worker *self, const diagram_table *table, int32_t first,
                               int32_t end) {
  const group_query *const queries = table->all->queries;
  size_t words = 0;
  size_t pieces = 0;
  for (int32_t i = first; i < end; i++) {
    words += active_words(&table->active[i]) * (size_t)queries[i].group.count;
    pieces += (size_t)table->active[i].count;
  }
  uint64_t *shown = heap_resize(self, NULL, 2 * words + pieces, sizeof(int32_t));
  int32_t *piece = (int32_t *)(shown + words);
  for (int32_t i = first; i < end; i++) {
    active_pieces *const active = &table->active[i];
    const size_t own = active_words(active) * (size_t)queries[i].group.count;
    active->shown = memcpy(shown, active->shown, own * sizeof(uint64_t));
    active->piece = memcpy(piece, active->piece, (size_t)active->count * sizeof(int32_t));
    shown += own;
    piece += active->count;
  }
}

static void count_rows(worker *self, void *context, int64_t share) {
  const diagram_table *const table = context;
  const batch *const all = table->all;
  for (int32_t i = all->first[share]; i < all->first[share + 1]; i++) {
    const group_query *const query = &all->queries[i];
    const active_pieces active = table->active[i] = batch_walk(self, query);
    for (int32_t m = 0; active.count > 0 && m < query->group.count; m++) {
      table->first_row[batch_index(all, query, m) + 1] = active_bar_count(&active, m);
    }
  }
  keep_active_pieces(self, table, all->first[share], all->first[share + 1]);
}

diagram_table diagram_table_count(worker *self, const batch *all, size_t row_bytes) {
  const double most = batch_most_bars(all);
  if ((double)row_bytes * most > worker_memory_limit(self) || most > INT32_MAX) {
    const double rows = batch_estimate_bars(self, all);
    worker_expect(self, (double)row_bytes * rows);
    worker_narrow(self, (size_t)rows);
  }
  const size_t count = (size_t)all->at.count * (size_t)all->wanted.count;
  diagram_table table = {.all = all,
                         .first_row = arena_zeros(&self->stack, count + 1, sizeof(int64_t))};
  table.active = arena_take(&self->stack, (size_t)all->count, sizeof(active_pieces));
  worker_for(self, all->task_count, count_rows, &table);
  for (size_t i = 0; i < count; i++) {
    table.first_row[i + 1] += table.first_row[i];
  }
  worker_expect(self, (double)row_bytes * (double)table.first_row[count]);
  return table;
}

int64_t diagram_table_rows(const diagram_table *table) {
  return table->first_row[(size_t)table->all->at.count * (size_t)table->all->wanted.count];
}

typedef struct {
  const diagram_table *table;
  const diagram_table_columns *out;
} table_writer;

static void write_cells(const diagram_table_columns *out, const diagram_reader *reader,
                        int32_t member, int64_t row) {
  const tree *const stored = reader->stored;
  const uint64_t *const shown = active_shown(reader->active, member);
  for (size_t w = 0; w < active_words(reader->active); w++) {
    for (uint64_t rest = shown[w]; rest != 0; rest &= rest - 1, row++) {
      const int32_t piece = reader->active->piece[64 * w + (size_t)bits_lowest(rest)];
      const int32_t *const pair = stored->pieces + 2 * (size_t)piece;
      out->piece[row] = (int32_t)(2 * (uint32_t)piece + (out->death[row] == INFINITY));
      out->birth_cell[row] = (double)tree_cell(stored, pair[0]) + 1;
      out->death_cell[row] =
          out->death[row] == INFINITY ? out->missing : (double)tree_cell(stored, pair[1]) + 1;
    }
  }
}

/* A group's rows lie far apart, and a small diagram takes less time than fetching their memory. */
SPECIALISED void prepare_to_write(const double *row, int64_t count) {
  PREFETCH_TO_WRITE(row);
  PREFETCH_TO_WRITE(row + (count < 8 ? count : 8));
  PREFETCH_TO_WRITE(row + (count < 16 ? count : 16));
}

static void write_bars(worker *self, const table_writer *with, int32_t number) {
  const batch *const all = with->table->all;
  const diagram_table_columns *const out = with->out;
  const group_query *const query = &all->queries[number];
  diagram rows[GROUP_LIMIT];
  for (int32_t m = 0; m < query->group.count; m++) {
    const int64_t *const row = with->table->first_row + batch_index(all, query, m);
    rows[m] = (diagram){(int32_t)(row[1] - row[0]), out->birth + row[0], out->death + row[0]};
    prepare_to_write(rows[m].birth, rows[m].count);
    prepare_to_write(rows[m].death, rows[m].count);
  }
  const arena_mark mark = arena_save(&self->scratch);
  diagram_reader reader = diagram_reader_create(&self->scratch, query->stored, &query->group,
                                                &with->table->active[number]);
  diagram_read(self, &reader, 0, query->group.count, rows);
  for (int32_t m = 0; out->birth_cell != NULL && m < query->group.count; m++) {
    write_cells(out, &reader, m, rows[m].birth - out->birth);
  }
  for (int32_t m = 0; all->wanted.whole->sign < 0 && m < query->group.count; m++) {
    for (int32_t i = 0; i < rows[m].count; i++) {
      rows[m].birth[i] = 0 - rows[m].birth[i];
      rows[m].death[i] = 0 - rows[m].death[i];
    }
  }
  arena_restore(&self->scratch, mark);
}

static void write_share(worker *self, void *context, int64_t share) {
  const table_writer *const with = context;
  const batch *const all = with->table->all;
  for (int32_t i = all->first[share]; i < all->first[share + 1]; i++) {
    if (with->table->active[i].count > 0) {
      write_bars(self, with, i);
    }
  }
}

void diagram_table_fill(worker *self, const diagram_table *table,
                        const diagram_table_columns *out) {
  worker_for(self, table->all->task_count, write_share, &(table_writer){table, out});
}
