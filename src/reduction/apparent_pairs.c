/* Apparent pairs (Bauer, 2021, "Ripser"), on a whole region.
 *
 * Entry (r, c) is a persistence pair everywhere on the region if all other rows of c are surely no
 * later than r, and c is surely no later than all other columns of r. A round finds all such
 * entries at once, and replaces each r, in the columns that remain, by the rest of its c. That is
 * the reduction of discrete Morse theory, and may make further pairs apparent. */
#include "reduction/block.h"

static bool has_free_pivot(const block *problem, span column) {
  for (int32_t i = 1; i < column.count; i++) {
    if (!cell_no_later(&problem->ranks, problem->rows[column.item[i]],
                       problem->rows[column.item[0]])) {
      return false;
    }
  }
  return !row_is_shared(problem->rows[column.item[0]]);
}

/* Sets each row's partner to its column, or to a negative number. Returns how many have one. */
static int32_t match(worker *self, const block *problem, int32_t *partner) {
  enum { REFUSED = -2 };
  int32_t count = 0;
  for (int32_t j = 0; j < problem->boundary.column_count; j++) {
    const span column = problem->boundary.columns[j];
    for (int32_t i = 0; i < column.count; i++) {
      int32_t *const first = &partner[column.item[i]];
      if (*first == NONE) {
        *first = i == 0 && has_free_pivot(problem, column) ? j : REFUSED;
        count += *first == j;
      } else if (*first != REFUSED &&
                 !cell_no_later(&problem->ranks, problem->columns[*first], problem->columns[j])) {
        *first = REFUSED;
        count--;
      }
    }
    worker_spend(self, 10 * (int64_t)column.count);
  }
  return count;
}

/* The sum of the images of some rows. */
static span substitute(worker *self, const int32_t *row, int32_t count, const span *image,
                       accumulator *sum) {
  if (count == 1) {
    return image[row[0]];
  }
  if (count == 2 && image[row[0]].count == 1 && image[row[1]].count == 1) {
    const int32_t a = image[row[0]].item[0];
    const int32_t b = image[row[1]].item[0];
    return span_copy(&self->scratch, (const int32_t[2]){a > b ? a : b, a > b ? b : a},
                     a == b ? 0 : 2);
  }
  for (int32_t i = 0; i < count; i++) {
    accumulator_add(sum, image[row[i]]);
    worker_spend(self, 4 + 4 * (int64_t)image[row[i]].count);
  }
  return accumulator_take(&self->scratch, sum);
}

static void eliminate(worker *self, block *problem, const int32_t *partner, int32_t pairs) {
  const matrix old = problem->boundary;
  span *const image = arena_take(&self->stack, (size_t)old.row_count, sizeof(span));
  int32_t *const number = arena_indices(&self->scratch, (size_t)(old.row_count - pairs));
  accumulator sum = accumulator_create(&self->stack, old.row_count);
  matrix rest = {.columns = old.columns};
  for (int32_t r = 0; r < old.row_count; r++) {
    if (partner[r] >= 0) {
      const span column = old.columns[partner[r]];
      image[r] = substitute(self, column.item + 1, column.count - 1, image, &sum);
    } else {
      number[rest.row_count] = rest.row_count;
      image[r] = (span){number + rest.row_count, 1, 0};
      problem->rows[rest.row_count++] = problem->rows[r];
    }
  }
  for (int32_t j = 0; j < old.column_count; j++) {
    const span column = old.columns[j];
    if (column.count > 0 && partner[column.item[0]] != j) {
      rest.columns[rest.column_count] = substitute(self, column.item, column.count, image, &sum);
      problem->columns[rest.column_count] = problem->columns[j];
      rest.column_count += rest.columns[rest.column_count].count > 0;
    }
  }
  problem->boundary = rest;
}

static void record(worker *self, const block *problem, const int32_t *partner, buffer *pairs,
                   bool *paired) {
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (partner[r] < 0) {
      continue;
    }
    const cell_pair pair = {problem->rows[r], problem->columns[partner[r]]};
    if (!cell_no_later(&problem->ranks, pair.late, pair.early)) {
      *(cell_pair *)buffer_add_in(&self->scratch, pairs, 1, sizeof(cell_pair)) = pair;
    }
    if (paired != NULL && pair.late.name != NONE) {
      paired[pair.late.name] = true;
    }
  }
}

void block_remove_apparent_pairs(worker *self, block *problem, buffer *pairs, bool *paired) {
  /* A round costs as much as the whole matrix, so it must remove a fair share of it. */
  for (bool worthwhile = true; worthwhile;) {
    const arena_mark mark = arena_save(&self->stack);
    const int32_t rows = problem->boundary.row_count;
    int32_t *const partner = arena_nones(&self->stack, (size_t)rows);
    const int32_t count = match(self, problem, partner);
    if (count > 0) {
      record(self, problem, partner, pairs, paired);
      eliminate(self, problem, partner, count);
    }
    arena_restore(&self->stack, mark);
    worthwhile = count > rows / 4;
  }
}
