/* The rings of one polygon, put in order and written as coordinates. */
#ifndef PDBUNDLE_RINGS_H
#define PDBUNDLE_RINGS_H

#include "polygons/overlay.h"

/* A point of the overlay, and the line by which the ring arrives at it. */
typedef struct {
  int32_t point, line;
} ring_step;

typedef struct {
  worker *self;
  const overlay *map;
  const base *space;
  buffer rings; /* of the polygon in hand, in the scratch arena */
  outlines *out;
} ring_writer;

/* Leaves out corners at which the ring runs straight on. */
void rings_add(ring_writer *writer, const ring_step *steps, int32_t count, bool closed);

/* Writes the rings, the largest first. In a plane, that one turns anticlockwise, and with `holes`
 * the others turn clockwise. */
void rings_write(ring_writer *writer, int32_t polygon, bool holes);

#endif
