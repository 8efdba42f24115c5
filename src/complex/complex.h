/* Cell complexes over Z/2, and the generators that give their cells values.
 *
 * On one base simplex a generator is a linear function, and a cell's value is the maximum of its
 * generators. Neither struct owns its arrays. */
#ifndef PDBUNDLE_COMPLEX_H
#define PDBUNDLE_COMPLEX_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The cells of one dimension. All have the same number of faces, and of generators. */
typedef struct {
  int32_t count, face_count, generator_count;
  const int32_t *faces; /* indices into the layer below */
  const int32_t *generators;
} layer;

typedef struct {
  int32_t count;
  const layer *layers;
} complex;

/* The last generator is infinite, and is the value of what never happens. Masked pixels are
 * infinite too. */
typedef struct {
  int32_t count, width;
  const double *values;
  const int32_t *cell; /* the cell number that users see; NULL if it is the index */
} generators;

static inline layer complex_layer(const complex *cells, int32_t dimension) {
  return dimension < cells->count ? cells->layers[dimension] : (layer){0};
}

static inline const int32_t *layer_faces(const layer *cells, int32_t cell) {
  return cells->faces + (size_t)cell * (size_t)cells->face_count;
}

static inline const int32_t *layer_generators(const layer *cells, int32_t cell) {
  return cells->generators + (size_t)cell * (size_t)cells->generator_count;
}

static inline const double *generator_values(const generators *table, int32_t generator) {
  return table->values + (size_t)generator * (size_t)table->width;
}

static inline bool generator_is_infinite(const generators *table, int32_t generator) {
  return generator_values(table, generator)[0] == INFINITY;
}

static inline int32_t generator_cell(const generators *table, int32_t generator) {
  return table->cell == NULL ? generator : table->cell[generator];
}

#endif
