/* A triangulated base, and finding points in it. Nothing here owns its arrays, which
 * are the host's: matrices go column by column, and stored indices count from 1. */
#ifndef PDBUNDLE_BASE_H
#define PDBUNDLE_BASE_H

#include "geometry/corner.h"
#include "support/buffer.h"

typedef struct {
  int32_t count, width, vertex_count;
  const int32_t *vertices; /* a simplex per row */
} base_simplices;

static inline int32_t base_vertex(const base_simplices *simplices, int32_t simplex, int32_t i) {
  return simplices->vertices[(size_t)i * (size_t)simplices->count + (size_t)simplex] - 1;
}

void base_check_simplices(worker *self, const base_simplices *simplices);

typedef enum { BASE_GRID, BASE_MESH, BASE_SIMPLEX, BASE_SPHERE } base_kind;

/* The most coordinates that a base may have. */
enum { AXIS_LIMIT = 32 };

typedef struct {
  base_kind kind;
  base_simplices simplices;
  int32_t axes;
  const double *coordinates; /* a vertex per row */
  const double *tolerance;   /* per axis: how far rounding may put a point outside */
  /* The axes along which simplices extend. On a grid the others are discrete, and have the
   * coordinates 1, 2 and so on. If all are, each simplex is a segment from a vertex to itself. */
  int32_t continuous_count, continuous[AXIS_LIMIT];
  /* A grid: the increasing values of each axis, or NULL for a discrete one. Simplices go by their
   * discrete values, then by box, the first axis fastest in both, and within a box by the order in
   * which they climb the axes, lexicographically. */
  const double *ticks[AXIS_LIMIT];
  int32_t tick_count[AXIS_LIMIT];
  /* A mesh: a complete binary tree of bounding boxes, in
   * heap order from 1, whose leaves hold the simplices in `leaf`. */
  int32_t leaves;
  const int32_t *leaf;
  const double *boxes; /* per node: the lower ends of all axes, then the upper */
} base;

static inline double base_coordinate(const base *space, int32_t vertex, int32_t axis) {
  return space->coordinates[(size_t)axis * (size_t)space->simplices.vertex_count + (size_t)vertex];
}

/* Returns a simplex that holds the point, and sets the point's weights; NONE if it is outside. At a
 * vertex the weights are exactly 0 and 1. */
int32_t base_locate(worker *self, const base *space, const double *point, double *weight);
/* The same for the points from `first` up to `end` of a column for each axis. A point with a
 * coordinate that is not finite is outside. */
void base_locate_all(worker *self, const base *space, const double *const *column, size_t first,
                     size_t end, int32_t *simplex, double *weight);

/* The coordinates of a point. On a sphere they are a unit vector. */
void base_place(const base *space, int32_t simplex, const double *weight, double *point);

/* On a sphere, the length of the vector whose coordinates have these sizes. */
double base_weight_length(const double *weight, int32_t width);

static inline int32_t heaviest_vertex(const double *weight, int32_t width) {
  int32_t heaviest = 0;
  double most = weight[0];
  for (int32_t i = 1; i < width; i++) {
    heaviest = weight[i] > most ? i : heaviest;
    most = weight[i] > most ? weight[i] : most;
  }
  return heaviest;
}

#endif
