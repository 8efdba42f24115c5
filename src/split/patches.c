#include "split/patches.h"

#include "complex/bisection.h"
#include "support/buffer.h"

/* Patches pay if at most one cell in so many is borrowed. */
enum { PATCH_CELLS = 1 << 16, CELLS_PER_BORROWED = 4 };

/* The cells of one dimension, patch by patch. */
typedef struct {
  const int32_t *first, *cell;
} roll;

typedef struct {
  const complex *cells;
  int32_t degrees, count;
  const homology *bases;
  int32_t *part; /* per vertex */
  holders **held;
  roll *owned;
  patch *patches;
} surveyor;

static void find_homology_or_parts(worker *self, void *context, int64_t index) {
  surveyor *const with = context;
  if (index == 0) {
    arena lasting = {.owner = self};
    with->bases = complex_homology(&lasting, with->cells, with->degrees);
  } else {
    complex_bisect(self, with->cells, with->count, with->part);
  }
}

/* Sets the owners in a dimension, and the borrowers in the one below. */
static void find_holders(worker *self, const surveyor *with, int32_t q) {
  const layer cells = complex_layer(with->cells, q);
  holders *const held = with->held[q] =
      arena_take(&self->stack, (size_t)cells.count, sizeof(holders));
  for (int32_t j = 0; j < cells.count; j++) {
    int32_t owner = q == 0 ? with->part[j] : with->count;
    for (int32_t i = 0; q > 0 && i < cells.face_count; i++) {
      const int32_t other = with->held[q - 1][layer_faces(&cells, j)[i]].owner;
      owner = other < owner ? other : owner;
    }
    for (int32_t i = 0; q > 0 && i < cells.face_count; i++) {
      int32_t *const first = &with->held[q - 1][layer_faces(&cells, j)[i]].first;
      *first = owner < *first ? owner : *first;
    }
    held[j] = (holders){owner, owner};
    worker_spend(self, 10 + 8 * (int64_t)cells.face_count);
  }
  for (int32_t c = 0; q < with->degrees && c < with->bases[q].count; c++) {
    const span cycle = with->bases[q].cycle[c];
    for (int32_t i = 0; i < cycle.count; i++) {
      held[cycle.item[i]].first = 0;
    }
    worker_spend(self, cycle.count);
  }
}

static bool are_seams_few(const surveyor *with) {
  int64_t spare = 0;
  for (int32_t q = 0; q < with->degrees; q++) {
    const int32_t count = complex_layer(with->cells, q).count;
    spare += count;
    for (const holders *held = with->held[q]; held < with->held[q] + count; held++) {
      spare -= held->first != held->owner ? CELLS_PER_BORROWED : 0;
    }
  }
  return spare >= 0;
}

static roll list_owned(worker *self, const surveyor *with, int32_t q) {
  const int32_t count = complex_layer(with->cells, q).count;
  int32_t *const first = arena_zeros(&self->scratch, (size_t)with->count + 1, sizeof(int32_t));
  int32_t *const cell = arena_indices(&self->scratch, (size_t)count);
  for (int32_t j = 0; j < count; j++) {
    first[with->held[q][j].owner]++;
  }
  for (int32_t p = 0; p < with->count; p++) {
    first[p + 1] += first[p];
  }
  for (int32_t j = count - 1; j >= 0; j--) {
    cell[--first[with->held[q][j].owner]] = j;
  }
  worker_spend(self, 4 * (int64_t)count);
  return (roll){first, cell};
}

/* Numbers indices in the order in which they first come. It lives in the scratch arena. */
typedef struct {
  worker *self;
  buffer index;
  int32_t *slot;
  size_t mask;
} numbering;

static int32_t *slot_of(const numbering *known, int32_t index) {
  size_t at = (size_t)bits_mix((uint64_t)index) & known->mask;
  while (known->slot[at] != NONE &&
         ((const int32_t *)known->index.data)[known->slot[at]] != index) {
    at = (at + 1) & known->mask;
  }
  return &known->slot[at];
}

static int32_t number_of(numbering *known, int32_t index) {
  if (2 * (size_t)known->index.count >= known->mask) {
    known->mask = 4 * known->mask + 3;
    known->slot = arena_nones(&known->self->scratch, known->mask + 1);
    for (int32_t i = 0; i < known->index.count; i++) {
      *slot_of(known, ((const int32_t *)known->index.data)[i]) = i;
    }
  }
  int32_t *const slot = slot_of(known, index);
  if (*slot == NONE) {
    *slot = known->index.count;
    buffer_add_index_in(&known->self->scratch, &known->index, index);
  }
  worker_spend(known->self, 10);
  return *slot;
}

/* For some cells that each have a list of `width` indices: those lists, numbered. */
static const int32_t *renumber(arena *pool, numbering *known, const int32_t *lists, int32_t width,
                               const int32_t *cell, int32_t count) {
  int32_t *const all = arena_indices(pool, (size_t)count * (size_t)width);
  for (size_t j = 0, next = 0; j < (size_t)count; j++) {
    for (size_t i = 0; i < (size_t)width; i++) {
      all[next++] = number_of(known, lists[(size_t)cell[j] * (size_t)width + i]);
    }
  }
  return all;
}

static homology borrow_cycles(arena *pool, numbering *known, homology whole) {
  span *const cycle = arena_take(pool, (size_t)whole.count, sizeof(span));
  for (int32_t c = 0; c < whole.count; c++) {
    const span old = whole.cycle[c];
    cycle[c] = (span){renumber(pool, known, old.item, old.count, &(int32_t){0}, 1), old.count, 0};
  }
  return (homology){whole.count, cycle};
}

static void cut_patch(worker *self, void *context, int64_t p) {
  const surveyor *const with = context;
  arena lasting = {.owner = self};
  patch_layer *const layers = arena_zeros(&lasting, (size_t)with->degrees + 1, sizeof(patch_layer));
  numbering values = {.self = self};
  for (int32_t q = with->degrees; q >= 0; q--) {
    const roll owned = with->owned[q];
    patch_layer *const made = &layers[q];
    numbering known = {.self = self};
    for (int32_t j = owned.first[p]; j < owned.first[p + 1]; j++) {
      made->own = number_of(&known, owned.cell[j]) + 1;
    }
    if (q < with->degrees) {
      const layer above = complex_layer(with->cells, q + 1);
      made[1].cells.faces =
          renumber(&lasting, &known, above.faces, above.face_count, made[1].index, made[1].own);
      made->essential = borrow_cycles(&lasting, &known, p == 0 ? with->bases[q] : (homology){0});
    }
    const layer whole = complex_layer(with->cells, q);
    const int32_t count = known.index.count;
    made->index = arena_copy(&lasting, known.index.data, (size_t)count, sizeof(int32_t));
    made->cells = (layer){
        count, whole.face_count, whole.generator_count, NULL,
        renumber(&lasting, &values, whole.generators, whole.generator_count, made->index, count)};
  }
  const int32_t count = values.index.count;
  buffer_add_index_in(&self->scratch, &values.index, NONE);
  with->patches[p] = (patch){
      layers, count, arena_copy(&lasting, values.index.data, (size_t)count + 1, sizeof(int32_t))};
}

static int32_t count_patches(const complex *cells, int32_t degrees, int32_t size) {
  double total = 0;
  for (int32_t q = 0; q <= degrees; q++) {
    total += complex_layer(cells, q).count;
  }
  int32_t count = 1;
  while (total > (double)size * count && count <= complex_layer(cells, 0).count / 2) {
    count *= 2;
  }
  return count;
}

survey complex_survey(worker *self, const complex *cells, int32_t degrees, int32_t size) {
  surveyor with = {.cells = cells, .degrees = degrees};
  with.count = count_patches(cells, degrees, size > 0 ? size : PATCH_CELLS);
  if (with.count == 1) {
    return (survey){complex_homology(&self->stack, cells, degrees), NULL};
  }
  const arena_mark stack = arena_save(&self->stack);
  with.part = arena_indices(&self->stack, (size_t)complex_layer(cells, 0).count);
  worker_for(self, 2, find_homology_or_parts, &with);
  with.held = arena_take(&self->stack, (size_t)degrees + 1, sizeof(holders *));
  for (int32_t q = 0; q <= degrees; q++) {
    find_holders(self, &with, q);
  }
  if (size <= 0 && !are_seams_few(&with)) {
    arena_restore(&self->stack, stack);
    return (survey){with.bases, NULL};
  }
  const arena_mark scratch = arena_save(&self->scratch);
  with.owned = arena_take(&self->scratch, (size_t)degrees + 1, sizeof(roll));
  for (int32_t q = 0; q <= degrees; q++) {
    with.owned[q] = list_owned(self, &with, q);
  }
  with.patches = arena_take(&self->stack, (size_t)with.count, sizeof(patch));
  worker_for(self, with.count, cut_patch, &with);
  arena_restore(&self->scratch, scratch);
  const patchwork parts = {with.count, with.patches, (const holders *const *)with.held};
  return (survey){with.bases, arena_copy(&self->stack, &parts, 1, sizeof(patchwork))};
}
