/* Features, which are the connected parts of the total space, and singular points. */
#ifndef PDBUNDLE_FEATURES_H
#define PDBUNDLE_FEATURES_H

#include "features/total_space.h"

typedef struct {
  int32_t best; /* the piece that has its peak */
  int32_t layers;
  double share;
} feature;

typedef struct {
  total_space space;
  int32_t *of_piece; /* NONE for a speck that rounding has cut off */
  int32_t count;
  feature *list;
} feature_set;

/* For the first wanted degree, in the stack arena. Layers and shares are left at zero. */
void features_find(worker *self, selection wanted, const base_faces *faces, feature_set *found);

/* Sets them. `share` weighs the base simplices. */
void features_measure(worker *self, const bundle *whole, const double *share, feature_set *found);

typedef struct {
  int32_t simplex, piece; /* the number of one that meets it */
  double weight[3];
  double birth, death;
} singular_point;

/* Over a surface, for the first wanted degree. The list is on the job's heap. */
buffer singular_points_find(worker *self, selection wanted, const base_faces *faces);

#endif
