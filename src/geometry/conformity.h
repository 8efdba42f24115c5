/* Whether the simplices of a mesh meet in whole faces. */
#ifndef PDBUNDLE_CONFORMITY_H
#define PDBUNDLE_CONFORMITY_H

#include "geometry/base.h"

/* `across` has a row per simplex and a column per vertex: the one other simplex, counted from 1,
 * that has the facet opposite that vertex, or else 0. For each simplex this sets another that
 * touches a facet of it without sharing it. Unless `overlapping` is NULL, it also sets one whose
 * interior meets its own, for at least one simplex if there is any overlap. Both count from 1, and
 * are 0 for none. */
void mesh_find_faults(worker *self, const base *space, const int32_t *across, int32_t *touching,
                      int32_t *overlapping);

#endif
