/* A row is a list of functions, whose length is written negated. A column is a list of functions
 * and then a list of rows. */
#include "tiling/shared_blocks.h"

#include "support/sort.h"

static void add_list(worker *self, shared_blocks *rest, span list, int32_t shift, bool of_row) {
  int32_t *const word = buffer_add(self, &rest->lists, (size_t)list.count + 1, sizeof(int32_t));
  word[0] = of_row ? -list.count : list.count;
  for (int32_t i = 0; i < list.count; i++) {
    word[i + 1] = list.item[i] + shift;
  }
  worker_spend(self, 10 + list.count);
}

void shared_blocks_add(worker *self, shared_blocks *rest, const block *problem, const row_key *keys,
                       const function_table *table) {
  const matrix *const boundary = &problem->boundary;
  const int32_t first_function = rest->cells.count;
  const int32_t first_row = rest->keys.count;
  int32_t *const cell =
      buffer_add(self, &rest->cells, (size_t)problem->ranks.count, sizeof(int32_t));
  for (int32_t g = 0; g < problem->ranks.count; g++) {
    cell[g] = function_cell(table, ranking_id(&problem->ranks, g));
  }
  row_key *const what = buffer_add(self, &rest->keys, (size_t)boundary->row_count, sizeof(row_key));
  for (int32_t r = 0; r < boundary->row_count; r++) {
    const span row = problem->rows[r];
    what[r] = row_is_shared(row) ? keys[row.name] : (row_key){NONE, NONE};
    add_list(self, rest, row, first_function, true);
  }
  for (int32_t j = 0; j < boundary->column_count; j++) {
    add_list(self, rest, problem->columns[j], first_function, false);
    add_list(self, rest, boundary->columns[j], first_row, false);
  }
  rest->column_count += boundary->column_count;
}

/* Moves the contents of a buffer to the end of an array, and returns the array's new length. */
static int32_t move_buffer(worker *self, buffer *from, void *to, int32_t length, size_t size) {
  const int32_t count = from->count;
  if (count > 0) {
    memcpy((char *)to + (size_t)length * size, from->data, (size_t)count * size);
  }
  buffer_free(self, from);
  return length + count;
}

/* For each row: the first that is the same cell. */
static const int32_t *match_rows(worker *self, const row_key *keys, int32_t count) {
  int32_t *const same = arena_sequence(&self->stack, count);
  keyed *const list = arena_take(&self->stack, (size_t)count, sizeof(keyed));
  int32_t listed = 0;
  for (int32_t r = 0; r < count; r++) {
    if (keys[r].first != NONE) {
      list[listed++] = (keyed){bits_pair(keys[r].first, keys[r].second), r};
    }
  }
  sort_keyed(self, list, listed);
  for (int32_t i = 1; i < listed; i++) {
    if (list[i].key == list[i - 1].key) {
      same[list[i].item] = same[list[i - 1].item];
    }
  }
  return same;
}

static span take_list(int32_t **next, int32_t shift, const int32_t *map) {
  const int32_t count = **next < 0 ? -**next : **next;
  int32_t *const item = *next + 1;
  for (int32_t i = 0; i < count; i++) {
    item[i] = map == NULL ? item[i] + shift : map[item[i] + shift];
  }
  *next = item + count;
  return (span){item, count, NONE};
}

/* A row that repeats an earlier one stays in the block, with no entry. */
static void append_part(worker *self, merged_block *whole, buffer *lists, const int32_t *same) {
  block *const problem = &whole->problem;
  matrix *const boundary = &problem->boundary;
  const int32_t first_row = boundary->row_count;
  int32_t *next = arena_indices(&self->scratch, (size_t)lists->count);
  const int32_t length = move_buffer(self, lists, next, 0, sizeof(int32_t));
  for (const int32_t *const end = next + length; next < end;) {
    if (*next < 0) {
      problem->rows[boundary->row_count++] = take_list(&next, whole->count, NULL);
    } else {
      problem->columns[boundary->column_count] = take_list(&next, whole->count, NULL);
      boundary->columns[boundary->column_count++] = take_list(&next, first_row, same);
    }
  }
  worker_spend(self, 2 * (int64_t)length);
}

merged_block shared_blocks_merge(worker *self, shared_blocks *parts, int32_t count) {
  size_t cells = 0;
  size_t rows = 0;
  size_t columns = 0;
  for (const shared_blocks *part = parts; part < parts + count; part++) {
    cells += (size_t)part->cells.count;
    rows += (size_t)part->keys.count;
    columns += (size_t)part->column_count;
  }
  worker_narrow(self, cells + rows + columns);
  int32_t *const cell = arena_indices(&self->stack, cells + 1);
  row_key *const keys = arena_take(&self->scratch, rows, sizeof(row_key));
  span *const spans = arena_take(&self->scratch, rows + 2 * columns, sizeof(span));
  merged_block whole = {
      {{0, 0, spans}, spans + columns, spans + columns + rows, {0}}, keys, cell, 0};
  for (int32_t t = 0, listed = 0; t < count; t++) {
    listed = move_buffer(self, &parts[t].keys, keys, listed, sizeof(row_key));
  }
  const arena_mark mark = arena_save(&self->stack);
  const int32_t *const same = match_rows(self, keys, (int32_t)rows);
  for (shared_blocks *part = parts; part < parts + count; part++) {
    append_part(self, &whole, &part->lists, same);
    whole.count = move_buffer(self, &part->cells, cell, whole.count, sizeof(int32_t));
  }
  cell[whole.count] = NONE;
  arena_restore(&self->stack, mark);
  return whole;
}
