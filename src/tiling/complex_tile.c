#include "tiling/complex_tile.h"

/* Numbers indices in the order in which they first come. It lives in the scratch arena. */
typedef struct {
  int32_t index, number; /* the number is NONE in an empty slot */
} slot;

typedef struct {
  worker *self;
  buffer indices;
  slot *slots;
  size_t mask;
} numbering;

static inline slot *slot_of(const numbering *known, int32_t index) {
  size_t at = (size_t)bits_mix((uint64_t)index) & known->mask;
  while (known->slots[at].number != NONE && known->slots[at].index != index) {
    at = (at + 1) & known->mask;
  }
  return &known->slots[at];
}

static void grow(numbering *known) {
  known->mask = 4 * known->mask + 3;
  known->slots = (slot *)arena_nones(&known->self->scratch, 2 * (known->mask + 1));
  const int32_t *const index = known->indices.data;
  for (int32_t i = 0; i < known->indices.count; i++) {
    *slot_of(known, index[i]) = (slot){index[i], i};
  }
}

static inline int32_t number_of(numbering *known, int32_t index) {
  if (2 * (size_t)known->indices.count >= known->mask) {
    grow(known);
  }
  slot *const place = slot_of(known, index);
  if (place->number == NONE) {
    *place = (slot){index, known->indices.count};
    buffer_add_index_in(&known->self->scratch, &known->indices, index);
  }
  return place->number;
}

/* Each cell of a layer has a list of `width` indices. Returns those of some cells, numbered. A
 * connector's list holds NONE. */
static const int32_t *renumber_lists(arena *pool, numbering *known, const int32_t *lists,
                                     int32_t width, span cells) {
  int32_t *const all = arena_indices(pool, (size_t)cells.count * (size_t)width);
  int32_t *next = all;
  for (const int32_t *cell = cells.item; cell < cells.item + cells.count; cell++) {
    for (size_t i = 0; i < (size_t)width; i++) {
      *next++ = number_of(known, *cell < 0 ? NONE : lists[(size_t)*cell * (size_t)width + i]);
    }
    worker_spend(known->self, 10 * (int64_t)width);
  }
  return all;
}

static homology renumber_cycle_parts(arena *pool, numbering *known, const buffer *cycle_parts) {
  span *const all = arena_copy(pool, cycle_parts->data, (size_t)cycle_parts->count, sizeof(span));
  for (span *cycle_part = all; cycle_part < all + cycle_parts->count; cycle_part++) {
    int32_t *const item = arena_indices(pool, (size_t)cycle_part->count);
    for (int32_t i = 0; i < cycle_part->count; i++) {
      item[i] = number_of(known, cycle_part->item[i]);
    }
    cycle_part->item = item;
    worker_spend(known->self, 10 * (int64_t)cycle_part->count);
  }
  return (homology){cycle_parts->count, all};
}

static const int32_t *keep(arena *pool, const numbering *known) {
  return arena_copy(pool, known->indices.data, (size_t)known->indices.count, sizeof(int32_t));
}

complex_tile complex_tile_create(worker *self, const complex *cells, int32_t degrees,
                                 const owned_cells *given) {
  const arena_mark mark = arena_save(&self->scratch);
  arena lasting = {.owner = self};
  tile_layer *const layers = arena_zeros(&lasting, (size_t)degrees + 1, sizeof(tile_layer));
  numbering values = {.self = self};
  for (int32_t q = degrees; q >= 0; q--) {
    tile_layer *const made = &layers[q];
    numbering known = {.self = self};
    for (int32_t j = 0; j < given[q].cells.count; j++) {
      made->own = number_of(&known, given[q].cells.item[j]) + 1;
    }
    if (q < degrees) {
      const layer above = complex_layer(cells, q + 1);
      made[1].cells.faces =
          renumber_lists(&lasting, &known, above.faces, above.face_count, given[q + 1].cells);
    }
    made->cycle_parts = renumber_cycle_parts(&lasting, &known, &given[q].cycle_parts);
    made->index = keep(&lasting, &known);
    made->cells = complex_layer(cells, q);
    made->cells.count = known.indices.count;
    made->cells.functions =
        renumber_lists(&lasting, &values, made->cells.functions, made->cells.function_count,
                       (span){made->index, made->cells.count, 0});
  }
  const int32_t count = values.indices.count;
  buffer_add_index_in(&self->scratch, &values.indices, NONE);
  const int32_t *const cell = keep(&lasting, &values);
  const complex_tile whole = {layers, count, cell, lasting};
  arena_restore(&self->scratch, mark);
  return whole;
}
