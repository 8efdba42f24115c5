/* Lines of a base triangle, and on which side of one two others meet. That takes no corner, so an
 * arrangement need neither keep its points nor fetch them from memory. */
#ifndef PDBUNDLE_TRIANGLE_LINE_H
#define PDBUNDLE_TRIANGLE_LINE_H

#include "geometry/corner.h"

typedef struct {
  plane cut;
  double normal[3]; /* its rounded coefficients, scaled by a power of two to less than one */
} straight;

/* The line on which two functions are equal. */
straight straight_between(const double *plus, const double *minus);

/* The exact sign of a line's function at the one point of the triangle that lies on a and b. */
int32_t straight_sign(worker *self, const straight *a, const straight *b, const straight *line);

#endif
