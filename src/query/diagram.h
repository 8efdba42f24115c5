/* The diagrams of a group of points, evaluated from its active pieces. */
#ifndef PDBUNDLE_DIAGRAM_H
#define PDBUNDLE_DIAGRAM_H

#include "query/active_pieces.h"

/* Values are those of sublevel sets, and a class that never dies has death INFINITY. */
typedef struct {
  int32_t count;
  double *birth, *death;
} diagram;

/* Holds the terms of the active pieces, in a table for each 64 of them. They serve until a
 * member has another heaviest vertex. */
typedef struct {
  const tree *stored;
  const point_group *group;
  const active_pieces *active;
  int32_t heaviest;
  double *terms;
} diagram_reader;

diagram_reader diagram_reader_create(arena *pool, const tree *stored, const point_group *group,
                                     const active_pieces *active);

/* Fills the diagrams of `count` members from `first` on. Each has its count from
 * active_bar_count(), and room for that many. */
void diagram_read(worker *self, diagram_reader *reader, int32_t first, int32_t count,
                  const diagram *result);

#endif
