/* Cell complexes over Z/2, and the functions that give their cells values.
 *
 * On one base simplex a function is a linear function, and a cell's value is the maximum of its
 * functions. Neither struct owns its arrays. */
#ifndef PDBUNDLE_COMPLEX_H
#define PDBUNDLE_COMPLEX_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/job.h"

/* Cell numbers stay below this, so that doubles hold them and their sums exactly. */
#define CELL_LIMIT 0x1p50

/* The cells of one dimension. All have the same number of faces, and of functions. */
typedef struct {
  int32_t count, face_count, function_count;
  const int32_t *faces; /* indices into the layer below */
  const int32_t *functions;
} layer;

typedef struct {
  int32_t count;
  const layer *layers;
} complex;

/* The last function is infinite, and is the value of what never happens. Masked pixels are
 * infinite too. */
typedef struct {
  int32_t count, width;
  const double *values;
  const int32_t *cell;     /* the cell number that users see; NULL if it is the index */
  const double *wide_cell; /* NULL, or those numbers where they may pass the 32-bit integers */
} function_table;

static inline layer complex_layer(const complex *cells, int32_t dimension) {
  return dimension < cells->count ? cells->layers[dimension] : (layer){0};
}

static inline const int32_t *layer_faces(const layer *cells, int32_t cell) {
  return cells->faces + (size_t)cell * (size_t)cells->face_count;
}

static inline const int32_t *layer_functions(const layer *cells, int32_t cell) {
  return cells->functions + (size_t)cell * (size_t)cells->function_count;
}

static inline const double *function_values(const function_table *table, int32_t function_id) {
  return table->values + (size_t)function_id * (size_t)table->width;
}

static inline bool function_is_infinite(const function_table *table, int32_t function_id) {
  return function_values(table, function_id)[0] == INFINITY;
}

static inline int32_t function_cell(const function_table *table, int32_t function_id) {
  return table->cell == NULL ? function_id : table->cell[function_id];
}

static inline int64_t function_wide_cell(const function_table *table, int32_t function_id) {
  return table->wide_cell == NULL ? function_cell(table, function_id)
                                  : (int64_t)table->wide_cell[function_id];
}

/* Room for count functions and the infinite one, which is set. */
static inline double *function_table_allocate(arena *pool, function_table *table, int32_t count,
                                              int32_t width) {
  const int32_t total = worker_narrow(pool->owner, (size_t)count + 1);
  double *const values = arena_take(pool, (size_t)total * (size_t)width, sizeof(double));
  for (int32_t i = 0; i < width; i++) {
    values[(size_t)count * (size_t)width + (size_t)i] = INFINITY;
  }
  *table = (function_table){.count = total, .width = width, .values = values};
  return values;
}

#endif
