#include "geometry/frame.h"

#include <math.h>

/* Weights are never taken to be surer than the first, nor less sure than the second. */
static const double LEAST_UNCERTAINTY = 0x1p-42;
static const double GREATEST_UNCERTAINTY = 0x1p-20;

static double dot(const double *a, const double *b, int32_t count) {
  double sum = 0;
  for (int32_t i = 0; i < count; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

static double corner_coordinate(const base *space, int32_t simplex, int32_t i, int32_t axis) {
  return base_coordinate(space, base_vertex(&space->simplices, simplex, i), axis);
}

/* Takes from a vector its part along edge i, and returns that part's coefficient. */
static double project_out(const simplex_frame *own, int32_t i, double *vector) {
  const double along = dot(own->edge[i], vector, own->space->axes) / own->square[i];
  for (int32_t a = 0; a < own->space->axes; a++) {
    vector[a] -= along * own->edge[i][a];
  }
  return along;
}

/* By modified Gram-Schmidt. A simplex that does not fill its space may have no extent along an
 * axis, and is scaled as the whole base is. */
void frame_create(simplex_frame *result, const base *space, int32_t simplex) {
  const int32_t last = space->simplices.width - 1;
  result->space = space;
  result->simplex = simplex;
  for (int32_t a = 0; a < space->axes; a++) {
    double extent = 0;
    for (int32_t i = 0; i < last; i++) {
      result->edge[i][a] =
          corner_coordinate(space, simplex, i + 1, a) - corner_coordinate(space, simplex, 0, a);
      extent = fmax(extent, fabs(result->edge[i][a]));
    }
    result->exponent[a] = 0;
    frexp(space->continuous_count == last && extent > 0 ? extent : space->tolerance[a],
          &result->exponent[a]);
    for (int32_t i = 0; i < last; i++) {
      result->edge[i][a] = ldexp(result->edge[i][a], -result->exponent[a]);
    }
  }
  for (int32_t i = 0; i < last; i++) {
    result->square[i] = dot(result->edge[i], result->edge[i], space->axes);
    for (int32_t j = i + 1; j < last; j++) {
      result->along[i][j] = project_out(result, i, result->edge[j]);
    }
  }
}

void frame_solve(const simplex_frame *own, double *vector, double *weight) {
  const int32_t last = own->space->simplices.width - 1;
  for (int32_t a = 0; a < own->space->axes; a++) {
    vector[a] = ldexp(vector[a], -own->exponent[a]);
  }
  for (int32_t i = 0; i < last; i++) {
    weight[i + 1] = project_out(own, i, vector);
  }
  weight[0] = 1;
  for (int32_t i = last - 1; i >= 0; i--) {
    for (int32_t j = i + 1; j < last; j++) {
      weight[i + 1] -= own->along[i][j] * weight[j + 1];
    }
    weight[0] -= weight[i + 1];
  }
  for (int32_t a = 0; a < own->space->axes; a++) {
    vector[a] = own->space->axes == last ? 0 : ldexp(vector[a], own->exponent[a]);
  }
}

bool point_in_shared_face(const base *space, const base_point *point, int32_t simplex,
                          double *weight) {
  const base_simplices *const all = &space->simplices;
  memset(weight, 0, (size_t)all->width * sizeof(double));
  for (int32_t i = 0; i < all->width; i++) {
    if (point->weight[i] != 0) {
      int32_t j = 0;
      while (j < all->width &&
             base_vertex(all, simplex, j) != base_vertex(all, point->simplex, i)) {
        j++;
      }
      if (j == all->width) {
        return false;
      }
      weight[j] += point->weight[i];
    }
  }
  return true;
}

double frame_weights(const simplex_frame *own, const base_point *point, double *weight) {
  const base *const space = own->space;
  if (point_in_shared_face(space, point, own->simplex, weight)) {
    return 0;
  }
  double vector[AXIS_LIMIT] = {0};
  for (int32_t a = 0; a < space->axes; a++) {
    const double origin = corner_coordinate(space, own->simplex, 0, a);
    for (int32_t i = 0; i < space->simplices.width; i++) {
      vector[a] += point->weight[i] * (corner_coordinate(space, point->simplex, i, a) - origin);
    }
  }
  frame_solve(own, vector, weight);
  double away = 0;
  for (int32_t a = 0; a < space->axes; a++) {
    away = fmax(away, fabs(vector[a]) / space->tolerance[a]);
  }
  return away;
}

void frame_uncertainty(const simplex_frame *own, double *uncertainty) {
  const base *const space = own->space;
  const int32_t width = space->simplices.width;
  for (int32_t i = 0; i < width; i++) {
    uncertainty[i] = LEAST_UNCERTAINTY;
  }
  for (int32_t a = 0; a < space->axes; a++) {
    double size[AXIS_LIMIT] = {0};
    for (int32_t i = 0; i < width; i++) {
      size[a] = fmax(size[a], fabs(corner_coordinate(space, own->simplex, i, a)));
    }
    double weight[WIDTH_LIMIT] = {0};
    frame_solve(own, size, weight);
    for (int32_t i = 0; i < width; i++) {
      uncertainty[i] =
          fmin(uncertainty[i] + 0x1p-51 * fabs(weight[i] - (i == 0)), GREATEST_UNCERTAINTY);
    }
  }
}

double weights_apart(const base *space, int32_t simplex, const double *a, const double *b) {
  double apart = 0;
  for (int32_t axis = 0; axis < space->axes; axis++) {
    const double origin = corner_coordinate(space, simplex, 0, axis);
    double difference = 0;
    for (int32_t i = 1; i < space->simplices.width; i++) {
      difference += (a[i] - b[i]) * (corner_coordinate(space, simplex, i, axis) - origin);
    }
    const double own = fabs(difference) / space->tolerance[axis];
    apart = own <= apart ? apart : isnan(own) ? INFINITY : own;
  }
  return apart;
}

void weights_snap(double *weight, const double *bound, int32_t width) {
  double total = 0;
  for (int32_t i = 0; i < width; i++) {
    weight[i] = weight[i] > bound[i] ? weight[i] : 0;
    total += weight[i];
  }
  for (int32_t i = 0; i < width; i++) {
    weight[i] /= total;
  }
}
