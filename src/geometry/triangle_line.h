/* Lines of a base triangle, and on which side of one two others meet. That takes no corner, so an
 * arrangement need neither keep its points nor fetch them from memory. */
#ifndef PDBUNDLE_TRIANGLE_LINE_H
#define PDBUNDLE_TRIANGLE_LINE_H

#include "geometry/corner.h"

typedef struct {
  plane cut;
  double normal[3]; /* its rounded coefficients, scaled by a power of two to less than one */
} triangle_line;

/* The line on which two functions are equal. */
triangle_line triangle_line_between(const double *plus, const double *minus);

/* The exact sign of a line's function at the one point of the triangle that lies on a and b. */
int32_t triangle_line_sign(worker *self, const triangle_line *a, const triangle_line *b,
                           const triangle_line *line);

#endif
