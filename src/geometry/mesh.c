/* Points and segments against the simplices of a mesh, in floating point. */
#include "geometry/base.h"

#include <math.h>

static double dot(const double *a, const double *b, int32_t count) {
  double sum = 0;
  for (int32_t i = 0; i < count; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

static bool is_at_vertex(const base *space, int32_t vertex, const double *point) {
  int32_t a = 0;
  while (a < space->axes && base_coordinate(space, vertex, a) == point[a]) {
    a++;
  }
  return a == space->axes;
}

/* Sets the edges from the first vertex, then the point, with each axis brought to a common size:
 * the simplex's own extent if it is a solid, and otherwise the base's. */
static void scale_edges(const base *space, int32_t simplex, const double *point,
                        double edge[WIDTH_LIMIT][AXIS_LIMIT]) {
  const int32_t last = space->simplices.width - 1;
  for (int32_t a = 0; a < space->axes; a++) {
    const double origin = base_coordinate(space, base_vertex(&space->simplices, simplex, 0), a);
    double extent = 0;
    for (int32_t i = 0; i < last; i++) {
      edge[i][a] =
          base_coordinate(space, base_vertex(&space->simplices, simplex, i + 1), a) - origin;
      extent = fmax(extent, fabs(edge[i][a]));
    }
    edge[last][a] = point[a] - origin;
    int exponent = 0;
    frexp(space->axes == last ? extent : space->tolerance[a], &exponent);
    for (int32_t i = 0; i <= last; i++) {
      edge[i][a] = ldexp(edge[i][a], -exponent);
    }
  }
}

/* Least squares by modified Gram-Schmidt. */
void mesh_weights(const base *space, int32_t simplex, const double *point, double *weight) {
  const int32_t last = space->simplices.width - 1;
  for (int32_t i = 0; i <= last; i++) {
    if (is_at_vertex(space, base_vertex(&space->simplices, simplex, i), point)) {
      memcpy(weight, plane_of_face(i)->plus, ((size_t)last + 1) * sizeof(double));
      return;
    }
  }
  double edge[WIDTH_LIMIT][AXIS_LIMIT];
  double along[WIDTH_LIMIT][WIDTH_LIMIT] = {{0}};
  scale_edges(space, simplex, point, edge);
  for (int32_t i = 0; i < last; i++) {
    const double square = dot(edge[i], edge[i], space->axes);
    for (int32_t j = i + 1; j <= last; j++) {
      along[i][j] = dot(edge[i], edge[j], space->axes) / square;
      for (int32_t a = 0; a < space->axes; a++) {
        edge[j][a] -= along[i][j] * edge[i][a];
      }
    }
  }
  weight[0] = 1;
  for (int32_t i = last - 1; i >= 0; i--) {
    weight[i + 1] = along[i][last];
    for (int32_t j = i + 1; j < last; j++) {
      weight[i + 1] -= along[i][j] * weight[j + 1];
    }
    weight[0] -= weight[i + 1];
  }
}

double mesh_settle(const base *space, int32_t simplex, const double *point, double *weight) {
  double total = 0;
  for (int32_t i = 0; i < space->simplices.width; i++) {
    /* A weight that is only the rounding of the solution would keep a point off its face. */
    weight[i] = weight[i] > 0x1p-50 ? weight[i] : 0;
    total += weight[i];
  }
  if (!(total > 0 && total < INFINITY)) {
    return INFINITY;
  }
  for (int32_t i = 0; i < space->simplices.width; i++) {
    weight[i] /= total;
  }
  double place[AXIS_LIMIT];
  base_place(space, simplex, weight, place);
  double miss = 0;
  for (int32_t a = 0; a < space->axes; a++) {
    miss = fmax(miss, fabs(place[a] - point[a]) / space->tolerance[a]);
  }
  return miss;
}

static bool meets_box(const base *space, int32_t node, const double *from, const double *to) {
  const double *const lower = space->boxes + 2 * (size_t)space->axes * (size_t)(node - 1);
  double enter = 0;
  double leave = 1;
  for (int32_t a = 0; a < space->axes; a++) {
    const double low = lower[a] - space->tolerance[a] - from[a];
    const double high = lower[space->axes + a] + space->tolerance[a] - from[a];
    const double step = to[a] - from[a];
    if (!(low <= high) || (step == 0 && (low > 0 || high < 0))) {
      return false;
    }
    if (step != 0) {
      enter = fmax(enter, (step > 0 ? low : high) / step);
      leave = fmin(leave, (step > 0 ? high : low) / step);
    }
  }
  return enter <= leave;
}

buffer mesh_candidates(worker *self, const base *space, const double *from, const double *to) {
  const base_simplices *const simplices = &space->simplices;
  buffer found = {0};
  int32_t pending[64] = {1};
  for (int32_t count = 1; count > 0;) {
    const int32_t node = pending[--count];
    worker_spend(self, 10);
    if (!meets_box(space, node, from, to)) {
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
