/* The watershed of an image: each pixel drains to a surely earlier neighbour, the pixels that drain
 * to one minimum are a basin, and a saddle is a pair of neighbours in two basins. */
#include "complex/cubical.h"

#include "support/bits.h"
#include "support/buffer.h"

/* A move to a neighbour with a greater index. */
typedef struct {
  int32_t along[3];
  int32_t offset;
  uint32_t faces; /* of the box, which it leaves or reaches if it touches them */
  int32_t detour_count;
  int32_t detour[6]; /* the offsets of the other pixels of the cube that a diagonal move spans */
} move;

typedef struct {
  worker *self;
  const pixel_grid *grid;
  const ranking *ranks;
  bool dual;
  int32_t move_count;
  move moves[13];
  int32_t *drain; /* per pixel: a surely earlier neighbour, itself, or NONE for the outside */
  buffer faces, pixels;
  int32_t *recent; /* by a hash of two basins: where the last saddle between them starts */
  uint64_t recent_mask;
} watershed;

static void add_move(watershed *state, const int32_t along[3]) {
  move next = {.along = {along[0], along[1], along[2]}};
  uint32_t axes = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    axes |= (uint32_t)(along[axis] != 0) << axis;
    next.faces |= (uint32_t)(along[axis] != 0) * 3 << 2 * axis;
    next.offset += along[axis] * state->grid->step[axis];
  }
  if (axes >> state->grid->axes != 0 || (!state->dual && bits_count(axes) > 1)) {
    return;
  }
  for (uint32_t part = (axes - 1) & axes; part != 0; part = (part - 1) & axes) {
    for (int32_t axis = 0; axis < 3; axis++) {
      next.detour[next.detour_count] +=
          (int32_t)(part >> axis & 1) * along[axis] * state->grid->step[axis];
    }
    next.detour_count++;
  }
  state->moves[state->move_count++] = next;
}

static inline bool stays_inside(const pixel_grid *grid, const int32_t at[3], const move *way) {
  return (uint32_t)(at[0] + way->along[0]) < (uint32_t)grid->extent[0] &&
         (uint32_t)(at[1] + way->along[1]) < (uint32_t)grid->extent[1] &&
         (uint32_t)(at[2] + way->along[2]) < (uint32_t)grid->extent[2];
}

static inline void advance(const pixel_grid *grid, int32_t at[3]) {
  for (int32_t axis = 0; axis < 3 && ++at[axis] == grid->extent[axis]; axis++) {
    at[axis] = 0;
  }
}

/* Per pixel: the seams on which it lies, and the next bit if it lies on the image's border. */
enum { ON_BORDER = 1 << 6 };

static const uint8_t *mark_faces(const watershed *state) {
  const pixel_grid *const grid = state->grid;
  uint8_t *const marks = arena_take(&state->self->scratch, (size_t)grid->pixels, 1);
  int32_t at[3] = {0, 0, 0};
  for (int32_t p = 0; p < grid->pixels; p++, advance(grid, at)) {
    const uint32_t faces = pixel_grid_faces(grid, at);
    marks[p] = (uint8_t)((faces & grid->seams) | ((faces & ~grid->seams) != 0 ? ON_BORDER : 0));
  }
  return marks;
}

/* Drains follow the steepest descent, which keeps basins compact. Among equal pixels they lead to
 * the smaller index, so they never loop. Tiles must agree on the drain of a pixel that they share,
 * though their ranks differ, so it takes the first way down that stays on its seams. */
static void find_drains(watershed *state) {
  const pixel_grid *const grid = state->grid;
  const uint8_t *const marks = mark_faces(state);
  uint64_t *const lowest =
      arena_take(&state->self->scratch, (size_t)grid->pixels, sizeof(uint64_t));
  for (int32_t p = 0; p < grid->pixels; p++) {
    const bool outside = state->dual && (marks[p] & ON_BORDER) != 0;
    state->drain[p] = outside ? NONE : p;
    lowest[p] = outside ? 0 : UINT64_MAX;
  }
  int32_t at[3] = {0, 0, 0};
  for (int32_t p = 0; p < grid->pixels; p++, advance(grid, at)) {
    const uint64_t here = ranking_sum(state->ranks, p);
    for (const move *way = state->moves; way < state->moves + state->move_count; way++) {
      if (stays_inside(grid, at, way)) {
        const uint64_t there = ranking_sum(state->ranks, p + way->offset);
        const int32_t low = here <= there ? p : p + way->offset;
        const int32_t high = here <= there ? p + way->offset : p;
        const uint64_t level = here <= there ? here : there;
        if (level < lowest[high] && (marks[high] & way->faces) == 0 &&
            ranking_no_later(state->ranks, low, high)) {
          lowest[high] = (marks[high] & ~ON_BORDER) != 0 ? 0 : level;
          state->drain[high] = low;
        }
      }
    }
    worker_spend(state->self, 8 * (int64_t)state->move_count);
  }
}

/* Returns each pixel's basin, and lists the basins' lowest pixels. */
static int32_t *label_basins(const watershed *state, buffer *bottoms) {
  enum { UNSEEN = -2 };
  const int32_t *const drain = state->drain;
  int32_t *const basin = arena_indices(&state->self->scratch, (size_t)state->grid->pixels);
  for (int32_t p = 0; p < state->grid->pixels; p++) {
    basin[p] = drain[p] == NONE ? NONE : UNSEEN;
    if (drain[p] == p) {
      basin[p] = bottoms->count;
      buffer_add_index_in(&state->self->scratch, bottoms, p);
    }
  }
  for (int32_t p = 0; p < state->grid->pixels; p++) {
    int32_t known = p;
    while (basin[known] == UNSEEN) {
      known = drain[known];
    }
    for (int32_t q = p; q != known; q = drain[q]) {
      basin[q] = basin[known];
    }
  }
  return basin;
}

/* A diagonal is needless if the way round through another pixel of its cube is surely no later. */
static bool has_detour(const watershed *state, int32_t p, const move *way) {
  for (int32_t i = 0; i < way->detour_count; i++) {
    if (ranking_no_later(state->ranks, p + way->detour[i], p) ||
        ranking_no_later(state->ranks, p + way->detour[i], p + way->offset)) {
      return true;
    }
  }
  return false;
}

/* A saddle enters with the later of its two pixels. */
static bool saddle_no_later(const ranking *ranks, const int32_t a[2], const int32_t b[2]) {
  return (ranking_no_later(ranks, a[0], b[0]) || ranking_no_later(ranks, a[0], b[1])) &&
         (ranking_no_later(ranks, a[1], b[0]) || ranking_no_later(ranks, a[1], b[1]));
}

/* Of two saddles between the same basins, one that is surely no earlier is needless. Such saddles
 * lie close together, so a small table of recent ones finds most. */
static void add_saddle(watershed *state, const int32_t pixel[2], const int32_t *basin) {
  const int32_t ends[2] = {basin[pixel[0]], basin[pixel[1]]};
  const int32_t face[2] = {ends[ends[0] > ends[1]], ends[ends[0] < ends[1]]};
  int32_t *const recent =
      &state->recent[bits_mix(bits_pair(face[0], face[1])) & state->recent_mask];
  if (*recent != NONE && memcmp((int32_t *)state->faces.data + *recent, face, sizeof(face)) == 0) {
    int32_t *const earlier = (int32_t *)state->pixels.data + *recent;
    if (saddle_no_later(state->ranks, earlier, pixel)) {
      return;
    }
    if (saddle_no_later(state->ranks, pixel, earlier)) {
      memcpy(earlier, pixel, 2 * sizeof(int32_t));
      return;
    }
  }
  *recent = state->faces.count;
  memcpy(buffer_add(state->self, &state->faces, 2, sizeof(int32_t)), face, sizeof(face));
  memcpy(buffer_add(state->self, &state->pixels, 2, sizeof(int32_t)), pixel, 2 * sizeof(int32_t));
}

static void find_saddles(watershed *state, const int32_t *basin) {
  /* Some slots for each pixel of a slice across the last axis. */
  const int32_t slice = state->grid->axes < 2 ? 1 : state->grid->step[state->grid->axes - 1];
  const size_t slots = (size_t)8 << bits_highest((uint64_t)slice);
  state->recent = arena_nones(&state->self->scratch, slots);
  state->recent_mask = slots - 1;
  int32_t at[3] = {0, 0, 0};
  for (int32_t p = 0; p < state->grid->pixels; p++, advance(state->grid, at)) {
    for (const move *way = state->moves; way < state->moves + state->move_count; way++) {
      if (stays_inside(state->grid, at, way) && basin[p] != basin[p + way->offset] &&
          !has_detour(state, p, way)) {
        add_saddle(state, (const int32_t[2]){p, p + way->offset}, basin);
      }
    }
    worker_spend(state->self, 8 * (int64_t)state->move_count);
  }
}

static const int32_t *keep(worker *self, const buffer *list) {
  return arena_copy(&self->stack, list->data, (size_t)list->count, sizeof(int32_t));
}

static watershed drain_pixels(worker *self, const pixel_grid *grid, const ranking *ranks,
                              bool dual) {
  watershed state = {.self = self, .grid = grid, .ranks = ranks, .dual = dual};
  for (int32_t i = 14; i < 27; i++) {
    add_move(&state, (const int32_t[3]){i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1});
  }
  state.drain = arena_indices(&self->scratch, (size_t)grid->pixels);
  find_drains(&state);
  return state;
}

const bool *cubical_drains(worker *self, const pixel_grid *grid, const ranking *ranks,
                           const layer *edges) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *const drain = drain_pixels(self, grid, ranks, false).drain;
  bool *const drains = arena_take(&self->stack, (size_t)edges->count, sizeof(bool));
  for (int32_t e = 0; e < edges->count; e++) {
    const int32_t *const end = layer_functions(edges, e);
    drains[e] = drain[end[0]] == end[1] || drain[end[1]] == end[0];
  }
  arena_restore(&self->scratch, mark);
  return drains;
}

basin_graph cubical_basins(worker *self, const pixel_grid *grid, const ranking *ranks, bool dual) {
  const arena_mark mark = arena_save(&self->scratch);
  watershed state = drain_pixels(self, grid, ranks, dual);
  buffer bottoms = {0};
  find_saddles(&state, label_basins(&state, &bottoms));
  basin_graph graph = {.basins = {bottoms.count, 0, 1, NULL, keep(self, &bottoms)},
                       .saddles = {state.faces.count / 2, 2, 2, keep(self, &state.faces), NULL}};
  graph.saddles.functions = keep(self, &state.pixels);
  buffer_free(self, &state.faces);
  buffer_free(self, &state.pixels);
  arena_restore(&self->scratch, mark);
  return graph;
}
