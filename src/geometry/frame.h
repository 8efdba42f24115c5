/* Barycentric coordinates with respect to one base simplex, in floating point.
 *
 * Everything is measured from the simplex's first vertex and in its own extent along each axis, so
 * neither the offset nor the unit of an axis costs precision. */
#ifndef PDBUNDLE_FRAME_H
#define PDBUNDLE_FRAME_H

#include "geometry/base.h"

/* A point of the base, known by its weights alone. */
typedef struct {
  int32_t simplex;
  double weight[WIDTH_LIMIT];
} base_point;

/* The QR decomposition of the simplex's edges. */
typedef struct {
  const base *space;
  int32_t simplex;
  int exponent[AXIS_LIMIT]; /* of the power of two by which each axis is divided */
  double edge[WIDTH_LIMIT][AXIS_LIMIT];
  double square[WIDTH_LIMIT], along[WIDTH_LIMIT][WIDTH_LIMIT];
} simplex_frame;

void frame_create(simplex_frame *result, const base *space, int32_t simplex);

/* Takes a vector from the first vertex. Sets the weights, which may be negative, of the nearest
 * point of the simplex's affine hull, and leaves in the vector what remains. */
void frame_solve(const simplex_frame *own, double *vector, double *weight);

/* The same for a point of any simplex, and exact if this one holds it by sharing its vertices.
 * Returns how far the point is from the hull, in tolerances. */
double frame_weights(const simplex_frame *own, const base_point *point, double *weight);

/* For each weight, how much the rounding of coordinates could change it within the simplex. */
void frame_uncertainty(const simplex_frame *own, double *uncertainty);

/* Sets a point's weights in a simplex, if that has all the vertices on which it has any. */
bool point_in_shared_face(const base *space, const base_point *point, int32_t simplex,
                          double *weight);

/* The greatest coordinate, in tolerances, of the vector between two sets of weights. */
double weights_apart(const base *space, int32_t simplex, const double *a, const double *b);

/* Makes zero the weights that are no greater than their bounds, and the sum of all one. */
void weights_snap(double *weight, const double *bound, int32_t width);

/* Lists, in the scratch arena, the simplices of a mesh whose boxes meet a box. */
buffer mesh_candidates(worker *self, const base *space, const double *lower, const double *upper);

/* As base_locate(). */
int32_t mesh_locate(worker *self, const base *space, const double *point, double *weight);

#endif
