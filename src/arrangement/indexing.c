#include "arrangement/indexing.h"

#include "support/bits.h"
#include "support/sort.h"

static const function_pair NO_PIECE = {NONE, NONE};

indexing indexing_create(worker *self, const complex *cells, int32_t function_count,
                         int32_t degrees) {
  arena *const pool = &self->stack;
  indexing state = {.pairing = vineyard_create(self, cells), .degrees = degrees};
  const size_t count = (size_t)state.pairing.count;
  state.store = templates_create(self, state.pairing.count);
  state.templates = arena_zeros(pool, (size_t)degrees, sizeof(int32_t));
  state.rank = arena_indices(pool, (size_t)function_count);
  state.shift = arena_zeros(pool, (size_t)function_count, sizeof(int32_t));
  state.moved = arena_zeros(pool, (size_t)function_count, sizeof(bool));
  state.home = arena_nones(pool, (size_t)function_count);
  state.top = arena_indices(pool, count);
  state.piece = (function_pair *)arena_nones(pool, 2 * count);
  for (int32_t q = 0; q < cells->count; q++) {
    for (int32_t i = 0; cells->layers[q].function_count == 1 && i < cells->layers[q].count; i++) {
      state.home[*layer_functions(&cells->layers[q], i)] = state.pairing.first[q] + i;
    }
  }
  return state;
}

static int32_t level_of(const indexing *state, int32_t function_id) {
  return state->rank[state->first_equal[function_id]];
}

static uint64_t key_of(const indexing *state, int32_t cell) {
  return bits_pair(level_of(state, state->top[cell]), cell);
}

static void find_top(indexing *state, int32_t cell) {
  const vineyard *const pairing = &state->pairing;
  const layer *const own = &pairing->cells->layers[pairing->dimension[cell]];
  const int32_t *const function_id =
      layer_functions(own, cell - pairing->first[pairing->dimension[cell]]);
  int32_t top = function_id[0];
  for (int32_t i = 1; i < own->function_count; i++) {
    top = level_of(state, function_id[i]) > level_of(state, top) ? function_id[i] : top;
  }
  state->top[cell] = top;
}

/* Brings the template up to date for a cell that may be a birth. */
static void refresh(indexing *state, int32_t cell) {
  const vineyard *const pairing = &state->pairing;
  const int32_t degree = pairing->dimension[cell];
  if (degree >= state->degrees) {
    return;
  }
  const int32_t killer = pairing->owner[cell];
  function_pair piece = {state->top[cell],
                         killer == NONE ? state->table->count - 1 : state->top[killer]};
  if (pairing->low[cell] != NONE ||
      state->first_equal[piece.first] == state->first_equal[piece.second]) {
    piece = NO_PIECE;
  }
  if (piece.first != state->piece[cell].first || piece.second != state->piece[cell].second) {
    state->piece[cell] = piece;
    state->templates[degree] = template_set(&state->store, state->templates[degree], cell, piece);
  }
}

static void refresh_changed(indexing *state) {
  vineyard *const pairing = &state->pairing;
  for (int32_t i = 0; i < pairing->changed.count; i++) {
    const int32_t cell = ((const int32_t *)pairing->changed.data)[i];
    refresh(state, cell);
    if (pairing->low[cell] != NONE) {
      refresh(state, pairing->low[cell]);
    }
  }
  pairing->changed.count = 0;
}

/* Sorts the cells at some positions by insertion. That exchanges each pair whose order differs
 * between the two polygons once, when they are neighbours, as the paper's last lemma asks. */
static void resort(indexing *state, int32_t from, int32_t to) {
  vineyard *const pairing = &state->pairing;
  for (int32_t i = from; i < to; i++) {
    const int32_t cell = pairing->at[i];
    find_top(state, cell);
    buffer_add_index(pairing->self, &pairing->changed, cell);
    for (int32_t j = i; j > from && key_of(state, pairing->at[j - 1]) > key_of(state, cell); j--) {
      vineyard_transpose(pairing, j - 1);
    }
  }
  worker_spend(pairing->self, 20 * (int64_t)(to - from));
}

void indexing_start(indexing *state, const simplex_values *home) {
  vineyard *const pairing = &state->pairing;
  worker *const self = pairing->self;
  const arena_mark mark = arena_save(&self->scratch);
  state->table = home->table;
  state->first_equal = home->first_equal;
  const int32_t *const order =
      order_by_values(self, home->values, home->table->width, home->table->count);
  for (int32_t i = 0; i < home->table->count; i++) {
    state->rank[order[i]] = i;
  }
  keyed *const cells = arena_take(&self->scratch, (size_t)pairing->count, sizeof(keyed));
  for (int32_t cell = 0; cell < pairing->count; cell++) {
    find_top(state, cell);
    cells[cell] = (keyed){key_of(state, cell), cell};
  }
  sort_keyed(self, cells, pairing->count);
  for (int32_t i = 0; i < pairing->count; i++) {
    pairing->at[i] = cells[i].item;
  }
  arena_restore(&self->scratch, mark);
  vineyard_reduce(pairing);
  refresh_changed(state);
}

static bool has_moved(const indexing *state, int32_t position) {
  return position >= 0 && position < state->pairing.count &&
         state->moved[state->top[state->pairing.at[position]]];
}

/* The cells whose latest function has moved lie in runs. This sorts the run of one function. */
static void resort_around(indexing *state, int32_t function_id) {
  if (!state->moved[function_id] || state->home[function_id] == NONE) {
    return;
  }
  int32_t from = state->pairing.position[state->home[function_id]];
  int32_t to = from;
  while (has_moved(state, from - 1)) {
    from--;
  }
  while (has_moved(state, to)) {
    to++;
  }
  resort(state, from, to);
  for (int32_t i = from; i < to; i++) {
    state->moved[state->top[state->pairing.at[i]]] = false;
  }
}

void indexing_cross_line(indexing *state, const dcel_line *line) {
  for (int32_t i = 0; i < line->count; i++) {
    const function_pair pair = line->pairs[i];
    const int32_t step = state->rank[pair.first] < state->rank[pair.second] ? 1 : -1;
    state->shift[pair.first] += step;
    state->shift[pair.second] -= step;
    state->moved[pair.first] = state->moved[pair.second] = true;
  }
  for (int32_t i = 0; i < 2 * line->count; i++) {
    const int32_t function_id = i % 2 == 0 ? line->pairs[i / 2].first : line->pairs[i / 2].second;
    state->rank[function_id] += state->shift[function_id];
    state->shift[function_id] = 0;
  }
  for (int32_t i = 0; i < line->count; i++) {
    resort_around(state, line->pairs[i].first);
    resort_around(state, line->pairs[i].second);
  }
  refresh_changed(state);
  worker_spend(state->pairing.self, 50 + 10 * (int64_t)line->count);
}

/* A pair swaps along a base edge if it is tied all along the edge, and is ordered differently on
 * its two sides: by the values at the opposite vertices, or by number where those are equal too.
 * That covers cases 1.1 to 2.3 of the appendix. Such pairs are taken a whole tied group at a time,
 * and each group holds consecutive positions. */
void indexing_cross_facet(indexing *state, const simplex_values *next, int32_t opposite) {
  worker *const self = state->pairing.self;
  const int32_t width = next->table->width;
  const int32_t count = next->table->count;
  const double *values[3] = {0};
  for (int32_t i = 0; i < width; i++) {
    values[i] = next->values[(opposite + 1 + i) % width];
  }
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *const order = order_by_values(self, values, width, count);
  const double *const other = values[width == 3];
  for (int32_t start = 0, end = 0; start < count; start = end) {
    int32_t first = count;
    for (; end < count && values[0][order[end]] == values[0][order[start]] &&
           other[order[end]] == other[order[start]];
         end++) {
      first = state->rank[order[end]] < first ? state->rank[order[end]] : first;
    }
    for (int32_t i = start; i < end; i++) {
      state->rank[order[i]] = first + (i - start);
    }
  }
  arena_restore(&self->scratch, mark);
  state->table = next->table;
  state->first_equal = next->first_equal;
  resort(state, 0, state->pairing.count);
  refresh_changed(state);
}
