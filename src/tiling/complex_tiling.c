#include "tiling/complex_tiling.h"

#include "support/sort.h"
#include "tiling/graph_partition.h"

/* Patches pay if at most one row in so many is shared, and the cycles that never die, which
 * seams cut too, are together no longer than the complex. */
enum { TILE_CELLS = 1 << 16, ROWS_PER_SHARED = 4 };

typedef struct {
  const complex *cells;
  int32_t degrees;
  const homology *bases;
  arena pool;
  int32_t *part; /* per vertex */
  complex_tiling parts;
  owned_cells *owned; /* tile by tile, then dimension by dimension */
} tiling_builder;

static int32_t count_tiles(const complex *cells, int32_t degrees, int32_t size) {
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

static void find_homology_or_parts(worker *self, void *context, int64_t index) {
  tiling_builder *const with = context;
  if (index == 0) {
    with->pool = (arena){.owner = self};
    with->bases = complex_homology(&with->pool, with->cells, with->degrees);
  } else {
    complex_partition(self, with->cells, with->parts.count, with->part);
  }
}

/* The last tile that has a cell owns it. This also sets the first tile that has each face. */
static tile_range *find_tile_ranges(worker *self, const tiling_builder *with, int32_t q) {
  const layer cells = complex_layer(with->cells, q);
  tile_range *const held = arena_take(&self->stack, (size_t)cells.count, sizeof(tile_range));
  for (int32_t j = 0; j < cells.count; j++) {
    int32_t owner = q == 0 ? with->part[j] : with->parts.count;
    for (int32_t i = 0; q > 0 && i < cells.face_count; i++) {
      const int32_t other = with->parts.of_cells[q - 1][layer_faces(&cells, j)[i]].last;
      owner = other < owner ? other : owner;
    }
    for (int32_t i = 0; q > 0 && i < cells.face_count; i++) {
      int32_t *const first = &with->parts.of_cells[q - 1][layer_faces(&cells, j)[i]].first;
      *first = owner < *first ? owner : *first;
    }
    held[j] = (tile_range){owner, owner};
    worker_spend(self, 10 + 8 * (int64_t)cells.face_count);
  }
  return held;
}

static bool do_tiles_pay(const tiling_builder *with) {
  int64_t spare_rows = 0;
  int64_t spare_cells = 0;
  for (int32_t q = 0; q < with->degrees; q++) {
    const tile_range *const held = with->parts.of_cells[q];
    const int32_t rows = complex_layer(with->cells, q).count;
    for (int32_t j = 0; complex_layer(with->cells, q + 1).count > 0 && j < rows; j++) {
      spare_rows += held[j].first == held[j].last ? 1 : 1 - ROWS_PER_SHARED;
    }
    spare_cells += rows;
    for (int32_t c = 0; c < with->bases[q].count; c++) {
      spare_cells -= with->bases[q].cycle[c].count;
    }
  }
  return spare_rows >= 0 && spare_cells >= 0;
}

static owned_cells *owned_by(const tiling_builder *with, int64_t owner, int32_t q) {
  return with->owned + owner * (with->degrees + 1) + q;
}

static void assign_cells(worker *self, const tiling_builder *with, int32_t q) {
  const tile_range *const held = with->parts.of_cells[q];
  const int32_t count = complex_layer(with->cells, q).count;
  int32_t *const next = arena_zeros(&self->scratch, (size_t)with->parts.count, sizeof(int32_t));
  int32_t *const cell = arena_indices(&self->scratch, (size_t)count);
  for (int32_t j = 0; j < count; j++) {
    next[held[j].last]++;
  }
  for (int32_t p = 0, start = 0; p < with->parts.count; p++) {
    const span own = owned_by(with, p, q)->cells = (span){cell + start, next[p], 0};
    next[p] = start;
    start += own.count;
  }
  for (int32_t j = 0; j < count; j++) {
    cell[next[held[j].last]++] = j;
  }
  worker_spend(self, 4 * (int64_t)count);
}

static void assign_cycle(worker *self, tiling_builder *with, int32_t q, span cycle) {
  const arena_mark mark = arena_save(&self->stack);
  keyed *const list = arena_take(&self->stack, (size_t)cycle.count, sizeof(keyed));
  for (int32_t i = 0; i < cycle.count; i++) {
    list[i] = (keyed){(uint64_t)with->parts.of_cells[q][cycle.item[i]].last, cycle.item[i]};
  }
  sort_keyed(self, list, cycle.count);
  buffer *const connectors = &with->parts.of_connectors;
  for (int32_t start = 0, end = 0; start < cycle.count; start = end) {
    while (end < cycle.count && list[end].key == list[start].key) {
      end++;
    }
    const int32_t owner = (int32_t)list[start].key;
    int32_t *const item = arena_indices(&self->scratch, (size_t)(end - start) + 2);
    int32_t count = 0;
    for (int32_t i = start; i < end; i++) {
      item[count++] = list[i].item;
    }
    if (start > 0) {
      item[count++] = FIRST_CONNECTOR - (connectors->count - 1);
    }
    if (end < cycle.count) {
      item[count++] = FIRST_CONNECTOR - connectors->count;
      *(tile_range *)buffer_add(self, connectors, 1, sizeof(tile_range)) =
          (tile_range){owner, (int32_t)list[end].key};
    }
    buffer *const cycle_parts = &owned_by(with, owner, q)->cycle_parts;
    *(span *)buffer_add_in(&self->scratch, cycle_parts, 1, sizeof(span)) = (span){item, count, 0};
  }
  worker_spend(self, 20 * (int64_t)cycle.count);
  arena_restore(&self->stack, mark);
}

static void make_tile(worker *self, void *context, int64_t index) {
  const tiling_builder *const with = context;
  with->parts.tiles[index] =
      complex_tile_create(self, with->cells, with->degrees, owned_by(with, index, 0));
}

static void make_tiles(worker *self, tiling_builder *with) {
  const arena_mark mark = arena_save(&self->scratch);
  const size_t count = (size_t)with->parts.count;
  with->owned =
      arena_zeros(&self->scratch, count * ((size_t)with->degrees + 1), sizeof(owned_cells));
  for (int32_t q = 0; q <= with->degrees; q++) {
    assign_cells(self, with, q);
    for (int32_t c = 0; q < with->degrees && c < with->bases[q].count; c++) {
      assign_cycle(self, with, q, with->bases[q].cycle[c]);
    }
  }
  with->parts.tiles = arena_take(&self->stack, count, sizeof(complex_tile));
  worker_for(self, with->parts.count, make_tile, with);
  arena_restore(&self->scratch, mark);
}

prepared_complex complex_prepare(worker *self, const complex *cells, int32_t degrees,
                                 int32_t size) {
  tiling_builder with = {.cells = cells, .degrees = degrees};
  with.parts.count = count_tiles(cells, degrees, size > 0 ? size : TILE_CELLS);
  if (with.parts.count == 1) {
    return (prepared_complex){complex_homology(&self->stack, cells, degrees), {0}, NULL};
  }
  const arena_mark mark = arena_save(&self->stack);
  with.part = arena_indices(&self->stack, (size_t)complex_layer(cells, 0).count);
  worker_for(self, 2, find_homology_or_parts, &with);
  with.parts.of_cells = arena_take(&self->stack, (size_t)degrees + 1, sizeof(tile_range *));
  for (int32_t q = 0; q <= degrees; q++) {
    with.parts.of_cells[q] = find_tile_ranges(self, &with, q);
  }
  if (size <= 0 && !do_tiles_pay(&with)) {
    arena_restore(&self->stack, mark);
    return (prepared_complex){with.bases, with.pool, NULL};
  }
  make_tiles(self, &with);
  return (prepared_complex){with.bases, with.pool,
                            arena_copy(&self->stack, &with.parts, 1, sizeof(complex_tiling))};
}

void prepared_complex_free(worker *self, prepared_complex *found) {
  found->pool.owner = self;
  arena_free(&found->pool);
  if (found->parts == NULL) {
    return;
  }
  for (int32_t t = 0; t < found->parts->count; t++) {
    found->parts->tiles[t].pool.owner = self;
    arena_free(&found->parts->tiles[t].pool);
  }
  buffer_free(self, &found->parts->of_connectors);
}
