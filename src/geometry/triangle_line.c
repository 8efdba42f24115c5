#include "geometry/triangle_line.h"

#include "geometry/rounding.h"

/* A determinant of normals has six terms below one in size. Each is rounded at most eight times:
 * in its three factors, two products and three sums. The rest covers underflow. */
#define DETERMINANT_ERROR (64 * ROUNDING)

triangle_line triangle_line_between(const double *plus, const double *minus) {
  triangle_line line = {.cut = {plus, minus, NULL}};
  double largest = 0;
  for (int32_t i = 0; i < 3; i++) {
    largest = fmax(largest, fabs(plus[i] - minus[i]));
  }
  int exponent = 0;
  frexp(largest, &exponent);
  for (int32_t i = 0; i < 3; i++) {
    line.normal[i] = ldexp(plus[i] - minus[i], -exponent);
  }
  return line;
}

/* The cross product of two normals is a multiple of the weights where their lines meet, and its
 * sum has the sign of the factor. */
int32_t triangle_line_sign(worker *self, const triangle_line *a, const triangle_line *b,
                           const triangle_line *line) {
  const double *const p = a->normal;
  const double *const q = b->normal;
  const double weight[3] = {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2],
                            p[0] * q[1] - p[1] * q[0]};
  const double factor = weight[0] + weight[1] + weight[2];
  const double value =
      weight[0] * line->normal[0] + weight[1] * line->normal[1] + weight[2] * line->normal[2];
  if (fabs(factor) > DETERMINANT_ERROR && fabs(value) > DETERMINANT_ERROR) {
    return (factor > 0) == (value > 0) ? 1 : -1;
  }
  const arena_mark mark = arena_save(&self->stack);
  const plane *const planes[2] = {&a->cut, &b->cut};
  const int32_t sign = corner_sign(self, corner_meeting(&self->stack, 3, planes, 2), &line->cut);
  arena_restore(&self->stack, mark);
  return sign;
}
