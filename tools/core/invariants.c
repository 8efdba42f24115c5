#include "invariants.h"

#include "arrangement/dcel.h"
#include "arrangement/vineyard.h"
#include "host.h"
#include "support/bits.h"

void real_transpose(vineyard *state, int32_t i) __asm__("__real_vineyard_transpose");
void checked_transpose(vineyard *state, int32_t i) __asm__("__wrap_vineyard_transpose");
void real_arrange(arena *pool, dcel *map) __asm__("__real_dcel_arrange");
void checked_arrange(arena *pool, dcel *map) __asm__("__wrap_dcel_arrange");

static invariant_counts counts;

invariant_counts invariants_checked(void) {
  return counts;
}

/* A complex is checked if its columns fit a word each. */
enum { MOST_CELLS = 64 };

static uint64_t by_position(const vineyard *state, const int32_t *cell, int32_t count,
                            int32_t offset) {
  uint64_t column = 0;
  for (int32_t i = 0; i < count; i++) {
    column ^= bits_single(state->position[offset + cell[i]]);
  }
  return column;
}

static uint64_t boundary_of(const vineyard *state, int32_t cell) {
  const int32_t q = state->dimension[cell];
  const layer *const own = &state->cells->layers[q];
  return q == 0 ? 0
                : by_position(state, layer_faces(own, cell - state->first[q]), own->face_count,
                              state->first[q - 1]);
}

static void check_decomposition(const vineyard *state) {
  uint64_t product[MOST_CELLS] = {0};
  uint64_t pivots = 0;
  for (int32_t i = 0; i < state->count; i++) {
    const int32_t cell = state->at[i];
    const uint64_t r =
        by_position(state, state->r_column[cell].data, state->r_column[cell].count, 0);
    const uint64_t u = by_position(state, state->u_row[cell].data, state->u_row[cell].count, 0);
    host_check(u == 0 || bits_lowest(u) > i, "U is upper triangular");
    for (uint64_t rest = u | bits_single(i); rest != 0; rest &= rest - 1) {
      product[bits_lowest(rest)] ^= r;
    }
    host_check(product[i] == boundary_of(state, cell), "D = RU");
    host_check(state->low[cell] == (r == 0 ? NONE : state->at[bits_highest(r)]), "lows are known");
    if (r != 0) {
      host_check((pivots & bits_single(bits_highest(r))) == 0, "R is reduced");
      pivots |= bits_single(bits_highest(r));
    }
  }
}

void checked_transpose(vineyard *state, int32_t i) {
  real_transpose(state, i);
  if (state->count <= MOST_CELLS) {
    check_decomposition(state);
    counts.transpositions++;
  }
}

void checked_arrange(arena *pool, dcel *map) {
  real_arrange(pool, map);
  if (map->table.width < 3) {
    return;
  }
  for (int32_t e = 0; e < map->edge_count; e++) {
    const half_edge *const edge = dcel_edge(map, e);
    const half_edge *const next = edge->polygon == NONE ? NULL : dcel_edge(map, edge->next);
    host_check(next == NULL || (next->previous == e && next->polygon == edge->polygon &&
                                next->origin == dcel_edge(map, e ^ 1)->origin),
               "half-edges go round their polygon");
  }
  host_check(map->point_count - map->edge_count / 2 + map->polygon_count == 1, "V - E + F = 1");
  host_check(map->polygon_count <= map->most_polygons, "polygons are within their bound");
  counts.dcels++;
}
