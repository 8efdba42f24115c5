#include "geometry/measure.h"

#include <math.h>

/* The determinant of barycentric weights is a simplex's share of the base simplex. */
static void add_simplex(const region *area, const int32_t *chosen, measure *sum) {
  const int32_t width = area->width;
  double row[WIDTH_LIMIT][WIDTH_LIMIT];
  for (int32_t i = 0; i < width; i++) {
    memcpy(row[i], area->corner[chosen[i]]->weight, (size_t)width * sizeof(double));
  }
  double size = 1;
  for (int32_t j = 0; j < width && size > 0; j++) {
    int32_t best = j;
    for (int32_t i = j + 1; i < width; i++) {
      best = fabs(row[i][j]) > fabs(row[best][j]) ? i : best;
    }
    double pivot[WIDTH_LIMIT];
    memcpy(pivot, row[best], sizeof(pivot));
    memmove(row[best], row[j], sizeof(pivot));
    size *= fabs(pivot[j]);
    for (int32_t i = j + 1; i < width && size > 0; i++) {
      const double factor = row[i][j] / pivot[j];
      for (int32_t k = j + 1; k < width; k++) {
        row[i][k] -= factor * pivot[k];
      }
    }
  }
  sum->size += size;
  for (int32_t i = 0; i < width; i++) {
    for (int32_t k = 0; k < width; k++) {
      sum->moment[k] += size / width * area->corner[chosen[i]]->weight[k];
    }
  }
}

typedef struct {
  worker *self;
  const region *area;
  int32_t chosen[WIDTH_LIMIT];
  measure sum;
} triangulation;

static bool meet_alike(const region *area, const int32_t *face, int32_t count, int32_t f,
                       int32_t g) {
  int32_t i = 0;
  while (i < count && region_touches(area, face[i], f) == region_touches(area, face[i], g)) {
    i++;
  }
  return i == count;
}

/* A face is the union of the cones from its first corner over its facets that miss that corner. A
 * subset that is no facet runs out of corners, and adds nothing. */
static void pull(triangulation *with, const int32_t *face, int32_t count, int32_t depth) {
  const region *const area = with->area;
  if (count < area->width - depth) {
    return;
  }
  with->chosen[depth] = face[0];
  if (depth + 1 == area->width) {
    add_simplex(area, with->chosen, &with->sum);
    return;
  }
  const arena_mark mark = arena_save(&with->self->scratch);
  int32_t *const part = arena_indices(&with->self->scratch, (size_t)count);
  for (int32_t f = 0; f < area->facet_count; f++) {
    bool fresh = !region_touches(area, face[0], f);
    for (int32_t g = 0; fresh && g < f; g++) {
      fresh = !meet_alike(area, face, count, f, g);
    }
    int32_t size = 0;
    for (int32_t i = 1; fresh && i < count; i++) {
      part[size] = face[i];
      size += region_touches(area, face[i], f);
    }
    pull(with, part, size, depth + 1);
  }
  worker_spend(with->self, 4 * (int64_t)count * area->facet_count);
  arena_restore(&with->self->scratch, mark);
}

measure region_measure(worker *self, const region *area, bool spherical) {
  if (spherical) {
    return sphere_measure(area);
  }
  triangulation with = {.self = self, .area = area};
  if (area->dimension == 1) {
    add_simplex(area, (const int32_t[WIDTH_LIMIT]){0, 1}, &with.sum);
  } else if (area->dimension == 2) {
    for (int32_t i = 2; i < area->count; i++) {
      add_simplex(area, (const int32_t[WIDTH_LIMIT]){0, i - 1, i}, &with.sum);
    }
  } else {
    const arena_mark mark = arena_save(&self->scratch);
    pull(&with, arena_sequence(&self->scratch, area->count), area->count, 0);
    arena_restore(&self->scratch, mark);
  }
  return with.sum;
}

double region_size_below(worker *self, const region *area, bool spherical, const double *function,
                         double level) {
  if (spherical) {
    return sphere_size_below(area, function, level);
  }
  double constant[WIDTH_LIMIT];
  for (int32_t i = 0; i < area->width; i++) {
    constant[i] = level;
  }
  const plane cut = {function, constant, NULL};
  const region_side side = region_classify(self, area, &cut);
  if (side != REGION_CROSSED) {
    return side == REGION_BELOW ? region_measure(self, area, false).size : 0;
  }
  const arena_mark mark = arena_save(&self->stack);
  const halves parts = region_cut(&self->stack, area, &cut);
  const double size = region_measure(self, &parts.side[0], false).size;
  arena_restore(&self->stack, mark);
  return size;
}

peak region_peak(const region *area, bool spherical, const double *function) {
  if (spherical) {
    return sphere_peak(area, function);
  }
  peak best = {.value = -INFINITY};
  for (int32_t i = 0; i < area->count; i++) {
    const double value = corner_value(area->corner[i], function);
    if (value > best.value) {
      best.value = value;
      memcpy(best.weight, area->corner[i]->weight, (size_t)area->width * sizeof(double));
    }
  }
  return best;
}
