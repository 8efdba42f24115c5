/* Convex regions of a base simplex, in any dimension, and how a plane cuts them.
 *
 * A region is closed and has an interior in its own dimension. It is immutable, lives in the arena
 * that made it, and shares corners and planes with the region that it was cut from. */
#ifndef PDBUNDLE_REGION_H
#define PDBUNDLE_REGION_H

#include "geometry/corner.h"

typedef struct {
  int32_t dimension, width;
  int32_t count;
  corner **corner; /* from start to end in dimension one, and around the region in two */
  int32_t facet_count;
  const plane **facet;   /* in dimension two, facet i runs from corner i to the next */
  const bool *touch;     /* above two: corner i lies on facet j at i * facet_count + j */
  const corner *line[2]; /* in dimension one: the given corners that span the whole segment */
} region;

/* The two sides of a plane: first where its function is not positive, then where not negative. */
typedef struct {
  region side[2];
  int32_t fresh_count;
  corner **fresh; /* the new corners, which both sides share */
  /* For each corner of a side: its index in the whole, or the whole's count plus that in fresh. */
  int32_t *origin[2];
} halves;

static inline bool region_touches(const region *whole, int32_t point, int32_t facet) {
  return whole->touch[(size_t)point * (size_t)whole->facet_count + (size_t)facet];
}

region region_of_simplex(arena *pool, int32_t width);
region region_of_segment(arena *pool, corner *start, corner *end);

/* Sets the plane's sign at each corner, and returns what they say of the region. */
typedef enum { REGION_BELOW, REGION_ABOVE, REGION_CROSSED } region_side;
region_side region_signs(worker *self, const region *whole, const plane *cut, int32_t *sign);
/* A region that lies in the plane counts as below it. */
region_side region_classify(worker *self, const region *whole, const plane *cut);

/* The plane must cross the region and outlive the halves. The pool is not the scratch arena. */
halves region_cut_by_signs(arena *pool, const region *whole, const plane *cut, const int32_t *sign);
halves region_cut(arena *pool, const region *whole, const plane *cut);

/* The mean of its corners. Rounded. */
void region_centre(const region *area, double *weight);

/* Near 1 for a plane through the middle, and near 0 for one that shaves a corner. Rounded. */
double region_balance(const region *whole, const plane *cut);

/* A vertex whose weight differs between two distinct corners, and so orders their line. */
int32_t segment_varying_vertex(worker *self, const corner *a, const corner *b);

#endif
