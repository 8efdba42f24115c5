#include "arrangement/vineyard.h"

vineyard vineyard_create(worker *self, const complex *cells) {
  arena *const pool = &self->stack;
  vineyard state = {
      .self = self, .cells = cells, .first = arena_indices(pool, (size_t)cells->count)};
  for (int32_t q = 0; q < cells->count; q++) {
    state.first[q] = state.count;
    state.count = worker_narrow(self, (size_t)state.count + (size_t)cells->layers[q].count);
  }
  const size_t count = (size_t)state.count;
  state.dimension = arena_indices(pool, count);
  for (int32_t q = 0; q < cells->count; q++) {
    for (int32_t i = 0; i < cells->layers[q].count; i++) {
      state.dimension[state.first[q] + i] = q;
    }
  }
  state.at = arena_sequence(pool, state.count);
  state.position = arena_indices(pool, count);
  state.low = arena_indices(pool, count);
  state.owner = arena_indices(pool, count);
  state.r_column = arena_zeros(pool, count, sizeof(buffer));
  state.u_row = arena_zeros(pool, count, sizeof(buffer));
  return state;
}

static bool contains(const buffer *set, int32_t member) {
  const int32_t *const item = set->data;
  int32_t low = 0;
  for (int32_t length = set->count; length > 1; length -= length / 2) {
    low += item[low + length / 2] <= member ? length / 2 : 0;
  }
  return set->count > 0 && item[low] == member;
}

/* The sum over Z/2 of two increasing lists. */
static void add_list(vineyard *state, buffer *to, const int32_t *item, int32_t count) {
  state->spare.count = 0;
  int32_t *const sum =
      buffer_add(state->self, &state->spare, (size_t)to->count + (size_t)count, sizeof(int32_t));
  const int32_t *const own = to->data;
  int32_t size = 0;
  for (int32_t a = 0, b = 0; a < to->count || b < count;) {
    const int32_t first = a < to->count ? own[a] : INT32_MAX;
    const int32_t second = b < count ? item[b] : INT32_MAX;
    sum[size] = first < second ? first : second;
    size += first != second;
    a += first <= second;
    b += second <= first;
  }
  worker_spend(state->self, 10 + 2 * (int64_t)state->spare.count);
  to->count = 0;
  memcpy(buffer_add(state->self, to, (size_t)size, sizeof(int32_t)), sum,
         (size_t)size * sizeof(int32_t));
}

/* Adding a column of R to another keeps the product if the other's row of U is added to its own. */
static void add_column(vineyard *state, int32_t from, int32_t to) {
  add_list(state, &state->r_column[to], state->r_column[from].data, state->r_column[from].count);
  add_list(state, &state->u_row[from], state->u_row[to].data, state->u_row[to].count);
  add_list(state, &state->u_row[from], &to, 1);
}

static int32_t find_low(const vineyard *state, int32_t column) {
  const int32_t *const row = state->r_column[column].data;
  int32_t low = NONE;
  for (int32_t i = 0; i < state->r_column[column].count; i++) {
    low = low == NONE || state->position[row[i]] > state->position[low] ? row[i] : low;
  }
  return low;
}

/* The row of U of an empty column multiplies nothing, so it is emptied too. */
static void set_low(vineyard *state, int32_t column, int32_t row) {
  state->low[column] = row;
  buffer_add_index(state->self, &state->changed, column);
  if (row == NONE) {
    state->u_row[column].count = 0;
  } else {
    state->owner[row] = column;
    buffer_add_index(state->self, &state->changed, row);
  }
}

void vineyard_reduce(vineyard *state) {
  for (int32_t i = 0; i < state->count; i++) {
    state->position[state->at[i]] = i;
    state->owner[i] = NONE;
    state->r_column[i].count = state->u_row[i].count = 0;
  }
  for (int32_t i = 0; i < state->count; i++) {
    const int32_t cell = state->at[i];
    const int32_t q = state->dimension[cell];
    const layer *const own = &state->cells->layers[q];
    for (int32_t k = 0; k < own->face_count; k++) {
      const int32_t face = state->first[q - 1] + layer_faces(own, cell - state->first[q])[k];
      add_list(state, &state->r_column[cell], &face, 1);
    }
    int32_t low = find_low(state, cell);
    for (; low != NONE && state->owner[low] != NONE; low = find_low(state, cell)) {
      add_column(state, state->owner[low], cell);
    }
    set_low(state, cell, low);
  }
}

/* As columns: U would not stay triangular if it had the entry (early, late). Clearing that entry
 * may give the two columns one low, and one more addition, after the swap, mends that. */
static void transpose_columns(vineyard *state, int32_t early, int32_t late) {
  if (!contains(&state->u_row[early], late)) {
    return;
  }
  add_column(state, early, late);
  const int32_t first = state->low[early];
  const int32_t second = state->low[late];
  if (first != NONE && (second == NONE || state->position[first] > state->position[second])) {
    add_column(state, late, early);
    set_low(state, late, first);
    set_low(state, early, second);
  }
}

/* As rows: the column that ended in `late` now ends in `early` if it holds both. If another ends
 * there too, the earlier of the two is added to the later. */
static void transpose_rows(vineyard *state, int32_t early, int32_t late) {
  const int32_t column = state->owner[late];
  if (column == NONE || !contains(&state->r_column[column], early)) {
    return;
  }
  const int32_t rival = state->owner[early];
  if (rival != NONE && state->position[rival] < state->position[column]) {
    add_column(state, rival, column);
    return;
  }
  state->owner[late] = NONE;
  buffer_add_index(state->self, &state->changed, late);
  if (rival != NONE) {
    add_column(state, column, rival);
    set_low(state, rival, late);
  }
  set_low(state, column, early);
}

void vineyard_transpose(vineyard *state, int32_t i) {
  const int32_t early = state->at[i];
  const int32_t late = state->at[i + 1];
  state->at[state->position[late] = i] = late;
  state->at[state->position[early] = i + 1] = early;
  if (state->dimension[early] == state->dimension[late]) {
    transpose_columns(state, early, late);
    transpose_rows(state, early, late);
  }
  worker_spend(state->self, 10);
}
