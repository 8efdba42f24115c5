/* A row is a list of generators. A column is such a list and then a list of rows. Each starts with
 * a word that says which it is. */
#include "split/remnant.h"

#include "support/sort.h"

static void add_list(worker *self, remnant *rest, span list, int32_t shift, bool of_row) {
  int32_t *const word = buffer_add(self, &rest->lists, (size_t)list.count + 1, sizeof(int32_t));
  word[0] = of_row ? -list.count : list.count;
  for (int32_t i = 0; i < list.count; i++) {
    word[i + 1] = list.item[i] + shift;
  }
}

/* A cube is known by its first and last pixels. */
static uint64_t key_of_row(const layer *rows, int32_t row, const generators *table) {
  const int32_t *const pixel = layer_generators(rows, row);
  return bits_pair(generator_cell(table, pixel[0]),
                   generator_cell(table, pixel[rows->generator_count - 1]));
}

void remnant_add(worker *self, remnant *rest, const block *problem, const layer *rows,
                 const generators *table) {
  const int32_t first = rest->cells.count;
  int32_t *const cell =
      buffer_add(self, &rest->cells, (size_t)problem->ranks.count, sizeof(int32_t));
  for (int32_t g = 0; g < problem->ranks.count; g++) {
    cell[g] = generator_cell(table, ranking_id(&problem->ranks, g));
  }
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    add_list(self, rest, problem->rows[r], first, true);
    if (row_is_shared(problem->rows[r])) {
      *(keyed *)buffer_add(self, &rest->seams, 1, sizeof(keyed)) =
          (keyed){key_of_row(rows, problem->rows[r].name, table), rest->row_count + r};
    }
  }
  for (int32_t j = 0; j < problem->boundary.column_count; j++) {
    add_list(self, rest, problem->columns[j], first, false);
    add_list(self, rest, problem->boundary.columns[j], rest->row_count, false);
    worker_spend(self, 20 + problem->boundary.columns[j].count);
  }
  rest->row_count += problem->boundary.row_count;
  rest->column_count += problem->boundary.column_count;
}

typedef struct {
  size_t cells, seams, rows, columns;
} totals;

/* For each row of each part in turn: the first row that is the same cell. */
static const int32_t *match_seams(worker *self, const remnant *parts, int32_t count, totals all) {
  int32_t *const same = arena_sequence(&self->scratch, worker_narrow(self, all.rows));
  keyed *const list = arena_take(&self->scratch, all.seams, sizeof(keyed));
  int32_t listed = 0;
  for (int32_t t = 0, first = 0; t < count; first += parts[t++].row_count) {
    const keyed *const seam = parts[t].seams.data;
    for (int32_t i = 0; i < parts[t].seams.count; i++) {
      list[listed++] = (keyed){seam[i].key, first + seam[i].item};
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
static void sew(worker *self, quilt *whole, const remnant *part, const int32_t *same) {
  block *const problem = &whole->problem;
  matrix *const boundary = &problem->boundary;
  const int32_t first_row = boundary->row_count;
  int32_t *next =
      arena_copy(&self->stack, part->lists.data, (size_t)part->lists.count, sizeof(int32_t));
  for (const int32_t *const end = next + part->lists.count; next < end;) {
    if (*next < 0) {
      problem->rows[boundary->row_count++] = take_list(&next, whole->count, NULL);
    } else {
      problem->columns[boundary->column_count] = take_list(&next, whole->count, NULL);
      boundary->columns[boundary->column_count++] = take_list(&next, first_row, same);
    }
  }
  worker_spend(self, 2 * (int64_t)part->lists.count);
}

quilt remnants_join(worker *self, remnant *parts, int32_t count) {
  totals all = {0};
  for (const remnant *part = parts; part < parts + count; part++) {
    all.cells += (size_t)part->cells.count;
    all.seams += (size_t)part->seams.count;
    all.rows += (size_t)part->row_count;
    all.columns += (size_t)part->column_count;
  }
  worker_narrow(self, all.columns);
  arena *const pool = &self->stack;
  int32_t *const cell = arena_indices(pool, (size_t)worker_narrow(self, all.cells + 1));
  quilt whole = {.cell = cell};
  whole.problem.rows = arena_take(pool, all.rows, sizeof(span));
  whole.problem.columns = arena_take(pool, all.columns, sizeof(span));
  whole.problem.boundary.columns = arena_take(pool, all.columns, sizeof(span));
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *const same = match_seams(self, parts, count, all);
  for (remnant *part = parts; part < parts + count; part++) {
    if (part->row_count > 0) {
      sew(self, &whole, part, same);
      memcpy(cell + whole.count, part->cells.data, (size_t)part->cells.count * sizeof(int32_t));
      whole.count += part->cells.count;
    }
    buffer_free(self, &part->cells);
    buffer_free(self, &part->lists);
    buffer_free(self, &part->seams);
  }
  cell[whole.count] = NONE;
  arena_restore(&self->scratch, mark);
  return whole;
}
