/* The diagram at a single point. That meets a small part of a tree, so the walk checks what it
 * reads, in place of a check of the whole. The bars and their order are those of a batch. */
#ifndef PDBUNDLE_ONE_POINT_H
#define PDBUNDLE_ONE_POINT_H

#include "query/diagram.h"

/* For a group of one, and a tree whose contents are not yet checked. In the stack arena. */
diagram one_point_diagram(worker *self, const tree *stored, const point_group *group);

#endif
