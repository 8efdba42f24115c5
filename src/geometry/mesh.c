/* Finding simplices of a mesh through its tree of bounding boxes. */
#include "geometry/frame.h"

#include <math.h>

static bool meets_box(const base *space, int32_t node, const double *lower, const double *upper) {
  const double *const box = space->boxes + 2 * (size_t)space->axes * (size_t)(node - 1);
  int32_t a = 0;
  while (a < space->axes && box[a] - space->tolerance[a] <= upper[a] &&
         box[space->axes + a] + space->tolerance[a] >= lower[a]) {
    a++;
  }
  return a == space->axes;
}

buffer mesh_candidates(worker *self, const base *space, const double *lower, const double *upper) {
  const base_simplices *const simplices = &space->simplices;
  buffer found = {0};
  int32_t pending[64] = {1};
  for (int32_t count = 1; count > 0;) {
    const int32_t node = pending[--count];
    worker_spend(self, 10);
    if (!meets_box(space, node, lower, upper)) {
      continue;
    }
    if (node < space->leaves) {
      pending[count++] = 2 * node + 1;
      pending[count++] = 2 * node;
      continue;
    }
    worker_require(self, node - space->leaves < simplices->count);
    const int32_t simplex = space->leaf[node - space->leaves];
    worker_require(self, simplex > 0 && simplex <= simplices->count);
    for (int32_t i = 0; i < simplices->width; i++) {
      const int32_t vertex =
          simplices->vertices[(size_t)i * (size_t)simplices->count + (size_t)simplex - 1];
      worker_require(self, vertex > 0 && vertex <= simplices->vertex_count);
    }
    buffer_add_index_in(&self->scratch, &found, simplex - 1);
  }
  return found;
}

static bool is_at_vertex(const base *space, int32_t vertex, const double *point) {
  int32_t a = 0;
  while (a < space->axes && base_coordinate(space, vertex, a) == point[a]) {
    a++;
  }
  return a == space->axes;
}

/* Sets the weights of a point of the simplex near the given one. Returns INFINITY if that is
 * farther than the tolerance, and otherwise a measure of how far, which is zero for a point inside.
 */
static double fit_point(const base *space, int32_t simplex, const double *point, double *weight) {
  /* A weight that is only the rounding of the solution would keep a point off its face. */
  static const double ROUNDING_BOUND[WIDTH_LIMIT] = {0x1p-50, 0x1p-50, 0x1p-50, 0x1p-50,
                                                     0x1p-50, 0x1p-50, 0x1p-50};
  const int32_t width = space->simplices.width;
  for (int32_t i = 0; i < width; i++) {
    if (is_at_vertex(space, base_vertex(&space->simplices, simplex, i), point)) {
      memcpy(weight, plane_of_face(i)->plus, (size_t)width * sizeof(double));
      return 0;
    }
  }
  double vector[AXIS_LIMIT];
  for (int32_t a = 0; a < space->axes; a++) {
    vector[a] = point[a] - base_coordinate(space, base_vertex(&space->simplices, simplex, 0), a);
  }
  simplex_frame own;
  double raw[WIDTH_LIMIT] = {0};
  frame_create(&own, space, simplex);
  frame_solve(&own, vector, raw);
  memcpy(weight, raw, (size_t)width * sizeof(double));
  weights_snap(weight, ROUNDING_BOUND, width);
  double away = 0;
  for (int32_t a = 0; a < space->axes; a++) {
    away = fmax(away, fabs(vector[a]) / space->tolerance[a]);
  }
  /* Simplices may be far smaller than the tolerance, so among close ones the weights decide. */
  double outside = 1e-10 * away;
  for (int32_t i = 0; i < width; i++) {
    outside += fmax(-raw[i], 0);
  }
  return away + weights_apart(space, simplex, raw, weight) < 1 ? outside : INFINITY;
}

int32_t mesh_locate(worker *self, const base *space, const double *point, double *weight) {
  const arena_mark mark = arena_save(&self->scratch);
  const buffer near = mesh_candidates(self, space, point, point);
  int32_t best = NONE;
  double least = INFINITY;
  for (int32_t i = 0; i < near.count && least > 0; i++) {
    const int32_t simplex = ((const int32_t *)near.data)[i];
    double trial[WIDTH_LIMIT];
    const double outside = fit_point(space, simplex, point, trial);
    if (outside < least) {
      least = outside;
      best = simplex;
      memcpy(weight, trial, (size_t)space->simplices.width * sizeof(double));
    }
    worker_spend(self, 200);
  }
  arena_restore(&self->scratch, mark);
  return best;
}
