#include "complex/cubical_basins.h"

#include "support/bits.h"
#include "support/buffer.h"
#include "support/specialised.h"

typedef struct {
  int32_t basin[2], pixel[2]; /* the pixels are one if it is surely the later */
} saddle;

typedef struct {
  worker *self;
  const pixel_grid *grid;
  const pixel_order *order;
  bool dual;
  uint32_t directions;
  /* Per pixel: a surely earlier neighbour, itself, or the number of pixels for the outside. Later
   * it is where that leads in the end. */
  int32_t *drain;
  const function_table *pixels;
  buffer saddles;
  int32_t *latest; /* by a hash of two basins: their last saddle */
  uint64_t hash_mask;
} watershed;

/* Among equal pixels the smaller index is the earlier, so drains never loop. */
static inline uint32_t earlier_neighbours(const watershed *state, int32_t p) {
  const uint32_t *const sets = state->order->neighbours[p];
  return sets[state->dual] & ~(sets[!state->dual] >> CENTRE << CENTRE) & state->directions;
}

/* Drains follow the steepest descent, which keeps basins compact. */
SPECIALISED void drain_run(const watershed *state, pixel_run run, uint32_t allowed, int32_t count) {
  int32_t direction[DIRECTIONS] = {0};
  int32_t offset[DIRECTIONS] = {0};
  uint32_t rest = state->directions;
  for (int32_t k = 0; k < count; k++, rest &= rest - 1) {
    offset[k] = direction_offset(state->grid, direction[k] = bits_lowest(rest));
  }
  const double sign = state->dual ? -1 : 1;
  static const double BARRED[2] = {INFINITY, 0};
  for (int32_t p = run.first; p < run.end; p++) {
    const uint32_t earlier = earlier_neighbours(state, p) & allowed;
    const double *const level = state->order->level + p;
    double lowest = INFINITY;
    int32_t step = 0;
#pragma GCC unroll 8
    for (int32_t k = 0; k < count; k++) {
      const double there = sign * level[offset[k]] + BARRED[earlier >> direction[k] & 1];
      step ^= (step ^ offset[k]) & -(int32_t)(there < lowest);
      lowest = there < lowest ? there : lowest;
    }
    state->drain[p] = p + step;
  }
}

/* Tiles must agree on the drain of a pixel that they share, so it stays on its seams. The pixels of
 * a run lie on the same faces of the box. */
static void drain_on_faces(const watershed *state, pixel_run run, const int32_t at[3]) {
  const pixel_grid *const grid = state->grid;
  const uint32_t faces = pixel_grid_faces(grid, at);
  if (state->dual && (faces & ~grid->seams) != 0) {
    for (int32_t p = run.first; p < run.end; p++) {
      state->drain[p] = grid->pixels;
    }
    return;
  }
  /* Per axis: the directions that do not move along it. */
  static const uint32_t ACROSS[3] = {0222222222, 0070070070, 0000777000};
  uint32_t allowed = UINT32_MAX;
  for (int32_t axis = 0; axis < 3; axis++) {
    allowed &= ((faces & grid->seams) >> 2 * axis & 3) != 0 ? ACROSS[axis] : UINT32_MAX;
  }
  const int32_t count = bits_count(state->directions);
  if (count == 4) {
    drain_run(state, run, allowed, 4);
  } else if (count == 8) {
    drain_run(state, run, allowed, 8);
  } else {
    drain_run(state, run, allowed, count);
  }
}

static watershed drain_pixels(worker *self, const pixel_grid *grid, const pixel_order *order,
                              bool dual) {
  watershed state = {.self = self, .grid = grid, .order = order, .dual = dual};
  state.directions = grid_directions(grid, dual);
  state.drain = arena_indices(&self->scratch, (size_t)grid->pixels + 1);
  state.drain[grid->pixels] = grid->pixels;
  const int32_t length = grid->extent[0];
  const int32_t bounds[4] = {0, 1, length > 1 ? length - 1 : 1, length};
  for (int32_t line = 0; line < grid->extent[1] * grid->extent[2]; line++) {
    for (int32_t i = 0; i < 3; i++) {
      const int32_t at[3] = {bounds[i], line % grid->extent[1], line / grid->extent[1]};
      drain_on_faces(&state, (pixel_run){line * length + bounds[i], line * length + bounds[i + 1]},
                     at);
    }
    worker_spend(self, 100 + 20 * (int64_t)length);
  }
  return state;
}

/* Pointer jumping, forwards and backwards in turn, names each basin by its lowest pixel. */
static void follow_drains(const watershed *state) {
  int32_t *const drain = state->drain;
  const int32_t count = state->grid->pixels;
  for (int32_t changed = 1; changed != 0;) {
    for (int32_t p = 0; p < count; p++) {
      drain[p] = drain[drain[p]];
    }
    changed = 0;
    for (int32_t p = count - 1; p >= 0; p--) {
      const int32_t next = drain[drain[p]];
      drain[p] = drain[next];
      changed |= drain[next] ^ next;
    }
    worker_spend(state->self, 4 * (int64_t)count);
  }
}

static inline bool pixel_no_later(const watershed *state, int32_t a, int32_t b) {
  const double *const low = function_values(state->pixels, state->dual ? b : a);
  const double *const high = function_values(state->pixels, state->dual ? a : b);
  bool sure = true;
  for (int32_t i = 0; i < state->pixels->width; i++) {
    sure &= low[i] <= high[i];
  }
  return sure;
}

/* A saddle enters with the later of its two pixels. */
static inline bool saddle_no_later(const watershed *state, const int32_t a[2], const int32_t b[2]) {
  return (pixel_no_later(state, a[0], b[0]) ||
          (b[1] != b[0] && pixel_no_later(state, a[0], b[1]))) &&
         (a[1] == a[0] || pixel_no_later(state, a[1], b[0]) || pixel_no_later(state, a[1], b[1]));
}

/* Of two saddles between the same basins, one that is surely no earlier is needless. Such saddles
 * lie close together, so a small table of recent ones finds most. */
static void add_saddle(watershed *state, int32_t p, int32_t q, int32_t direction) {
  const uint32_t *const sets = state->order->neighbours[p];
  const int32_t ends[2] = {state->drain[p], state->drain[q]};
  saddle made = {{ends[ends[0] > ends[1]], ends[ends[0] < ends[1]]}, {p, q}};
  made.pixel[0] = (sets[!state->dual] >> direction & 1) != 0 ? q : p;
  made.pixel[1] = (sets[state->dual] >> direction & 1) != 0 ? made.pixel[0] : q;
  int32_t *const latest =
      &state->latest[bits_mix(bits_pair(made.basin[0], made.basin[1])) & state->hash_mask];
  saddle *const all = state->saddles.data;
  if (all != NULL && *latest != NONE &&
      memcmp(all[*latest].basin, made.basin, sizeof(made.basin)) == 0) {
    saddle *const other = &all[*latest];
    if (saddle_no_later(state, other->pixel, made.pixel)) {
      return;
    }
    if (saddle_no_later(state, made.pixel, other->pixel)) {
      *other = made;
      return;
    }
  }
  *latest = state->saddles.count;
  *(saddle *)buffer_add(state->self, &state->saddles, 1, sizeof(saddle)) = made;
}

/* The directions to the other pixels of the cube that a diagonal spans. */
static uint32_t detours_of(int32_t direction) {
  uint32_t detours = 0;
  for (int32_t d = 0; d < DIRECTIONS; d++) {
    bool within = d != direction && d != CENTRE;
    for (int32_t axis = 0; axis < 3; axis++) {
      const int32_t along = direction_along(d, axis);
      within = within && (along == 0 || along == direction_along(direction, axis));
    }
    detours |= (uint32_t)within << d;
  }
  return detours;
}

/* A diagonal is needless if the way round through another pixel of its cube is surely no later. */
static int32_t list_crossings(const watershed *state, pixel_run run, int32_t offset,
                              const uint32_t detours[2], int32_t *list) {
  const int32_t *const basin = state->drain;
  uint32_t(*const neighbours)[2] = state->order->neighbours;
  const size_t side = state->dual;
  int32_t count = 0;
  for (int32_t p = run.first; p < run.end; p++) {
    const uint32_t round =
        (neighbours[p][side] & detours[0]) | (neighbours[p + offset][side] & detours[1]);
    list[count] = p;
    count += (basin[p] != basin[p + offset]) & (round == 0);
  }
  return count;
}

/* Along a ridge, a pair is needless if the pair beside it is earlier and joins the same basins. */
static int32_t drop_beside_earlier(const watershed *state, int32_t offset, int32_t aside,
                                   int32_t *list, int32_t count) {
  const int32_t *const basin = state->drain;
  const int32_t shift = direction_offset(state->grid, aside);
  int32_t kept = 0;
  for (int32_t i = 0; i < count; i++) {
    const int32_t p = list[i];
    const int32_t q = p + offset;
    const int32_t earlier =
        (int32_t)((earlier_neighbours(state, p) & earlier_neighbours(state, q)) >> aside & 1);
    list[kept] = p;
    kept += !(earlier & (basin[p + earlier * shift] == basin[p]) &
              (basin[q + earlier * shift] == basin[q]));
  }
  return kept;
}

static void find_saddles(watershed *state) {
  const pixel_grid *const grid = state->grid;
  /* Some slots for each pixel of a slice across the last axis. */
  const int32_t slice = grid->axes < 2 ? 1 : grid->step[grid->axes - 1];
  const size_t slots = (size_t)8 << bits_highest((uint64_t)slice);
  state->latest = arena_nones(&state->self->scratch, slots);
  state->hash_mask = slots - 1;
  int32_t *const list = arena_indices(&state->self->scratch, (size_t)grid->extent[0]);
  const uint32_t straight = grid_directions(grid, false);
  const uint32_t forward = state->directions >> CENTRE << CENTRE;
  uint32_t detours[DIRECTIONS][2] = {{0}};
  for (uint32_t rest = forward & ~straight; rest != 0; rest &= rest - 1) {
    detours[bits_lowest(rest)][0] = detours_of(bits_lowest(rest));
    detours[bits_lowest(rest)][1] = detours_of(direction_opposite(bits_lowest(rest)));
  }
  for (int32_t line = 0; line < grid->extent[1] * grid->extent[2]; line++) {
    for (uint32_t rest = forward; rest != 0; rest &= rest - 1) {
      const int32_t d = bits_lowest(rest);
      const int32_t offset = direction_offset(grid, d);
      int32_t count =
          list_crossings(state, pixels_with_neighbour(grid, line, d), offset, detours[d], list);
      const uint32_t own = 1U << d | 1U << direction_opposite(d);
      for (uint32_t aside = straight & own ? straight ^ own : 0; aside != 0; aside &= aside - 1) {
        count = drop_beside_earlier(state, offset, bits_lowest(aside), list, count);
      }
      for (int32_t i = 0; i < count; i++) {
        add_saddle(state, list[i], list[i] + offset, d);
      }
      worker_spend(state->self, 20 * (int64_t)grid->extent[0]);
    }
  }
}

const bool *cubical_drains(worker *self, const pixel_grid *grid, const pixel_order *order,
                           const layer *edges) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *const drain = drain_pixels(self, grid, order, false).drain;
  bool *const drains = arena_take(&self->stack, (size_t)edges->count, sizeof(bool));
  for (int32_t e = 0; e < edges->count; e++) {
    const int32_t *const end = layer_functions(edges, e);
    drains[e] = drain[end[0]] == end[1] || drain[end[1]] == end[0];
  }
  arena_restore(&self->scratch, mark);
  return drains;
}

/* Basin i has function i, and the saddles' other pixels follow. */
static basin_graph list_graph(const watershed *state) {
  arena *const pool = &state->self->stack;
  const int32_t pixels = state->grid->pixels;
  const size_t room = 2 * (size_t)state->saddles.count;
  int32_t *const number = arena_nones(&state->self->scratch, (size_t)pixels + 1);
  int32_t *const pixel = arena_indices(pool, (size_t)pixels + 1);
  int32_t count = 0;
  for (int32_t p = 0; p < pixels; p++) {
    pixel[count] = p;
    count += state->drain[p] == p;
  }
  for (int32_t i = 0; i < count; i++) {
    number[pixel[i]] = i;
  }
  int32_t *const faces = arena_indices(pool, room);
  int32_t *const functions = arena_indices(pool, room);
  basin_graph graph = {
      {count, 0, 1, NULL, arena_sequence(pool, count)}, {0, 2, 2, faces, functions}, 0, pixel};
  for (int32_t s = 0; s < state->saddles.count; s++) {
    const saddle *const own = (const saddle *)state->saddles.data + s;
    for (int32_t i = 0; i < 2; i++) {
      const int32_t p = pixel[count] = own->pixel[i];
      number[p] = number[p] == NONE ? count++ : number[p];
      faces[2 * (size_t)graph.saddles.count + (size_t)i] = number[own->basin[i]];
      functions[2 * (size_t)graph.saddles.count + (size_t)i] = number[p];
    }
    graph.saddles.count++;
  }
  graph.function_count = count;
  return graph;
}

basin_graph cubical_basins(worker *self, const pixel_grid *grid, const function_table *pixels,
                           const pixel_order *order, bool dual) {
  const arena_mark mark = arena_save(&self->scratch);
  watershed state = drain_pixels(self, grid, order, dual);
  state.pixels = pixels;
  follow_drains(&state);
  find_saddles(&state);
  const basin_graph graph = list_graph(&state);
  buffer_free(self, &state.saddles);
  arena_restore(&self->scratch, mark);
  return graph;
}
