/* The algorithm of Hickok's "Computing Persistence Diagram Bundles", over a curve or a surface.
 *
 *   sweep.c          finds where functions swap along each base edge (section 3.1.1, step 3)
 *   lines.c          joins those points into lines, labelled with the pairs that swap
 *   dcel.c           arranges the lines into polygons (step 4)
 *   walk.c           visits every polygon (section 3.1.2), crossing base edges as in the appendix
 *   indexing.c       keeps the order of the cells, and turns a crossing into transpositions
 *   vineyard.c       keeps D = RU through each transposition
 *   templates.c      stores each polygon's template as its difference from others
 *   point_location.c merges polygons of one template, and writes the tree
 *
 * In the paper each simplex is its own function. Where a cell takes the maximum of several, the
 * lines are those on which functions swap, since they fix the order of all cells. */
#ifndef PDBUNDLE_ARRANGEMENT_H
#define PDBUNDLE_ARRANGEMENT_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Sets `degrees` trees for each base simplex in turn, and a buffer of its lines, each the values of
 * two functions, all on the job's heap. Fails early if the arrangement is too large. */
void arrangement_build(worker *self, const filtration *input, int32_t degrees, tree *trees,
                       buffer *lines);

#endif
