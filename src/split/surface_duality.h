/* A lower-star filtration of a closed surface with no handle needs degree 0 only. By Alexander
 * duality its loops are the components of the negated function, with births and deaths exchanged,
 * and its void is born at that function's minimum. For heights, the negated function is that of the
 * opposite direction, which is built anyway. */
#ifndef PDBUNDLE_SURFACE_DUALITY_H
#define PDBUNDLE_SURFACE_DUALITY_H

#include "complex/filtration.h"
#include "store/tree.h"

/* Of a listed complex. */
bool is_lower_star_of_sphere(worker *self, const filtration *input);

/* For each base simplex, one that has its values negated, in the stack arena. NULL unless all have
 * one. */
const int32_t *find_opposite_simplices(worker *self, const filtration *input);

/* The tree of a degree above 0, in the stack arena, from that of degree 0 of the negated function.
 */
tree dual_tree(worker *self, const tree *components, int32_t width, int32_t degree);

#endif
