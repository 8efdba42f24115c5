/* The overlay of all sheets over a curve or a surface: convex faces, each with one template. They
 * are the leaves of a tree of cuts per base simplex. Polygons are faces joined up. */
#ifndef PDBUNDLE_OVERLAY_H
#define PDBUNDLE_OVERLAY_H

#include "complex/filtration.h"
#include "sheets/clipped_tree.h"

/* A template is a list of lists, so that faces share what they have in common. */
typedef struct sheet_list {
  int32_t count, total;
  const clipped_piece **piece;
  const struct sheet_list *rest;
} sheet_list;

/* Templates are compared by a 128-bit sum of hashes of their sheets. */
typedef struct {
  uint64_t word[2];
} template_hash;

typedef struct {
  int32_t simplex, count;
  corner **corner;     /* each tagged with its number among the overlay's points */
  const plane **facet; /* a face of the base simplex, or the plane of a cut */
  const sheet_list *sheets;
  template_hash by_function; /* of the sheets' values on this base simplex */
  template_hash by_cell;
} overlay_face;

typedef struct {
  plane cut; /* first, so that a facet leads to its cut */
  int32_t number;
  int32_t child[2]; /* a cut, or -1 - face */
} overlay_cut;

typedef struct {
  int32_t simplex;
  const corner *where;
} overlay_point;

/* The lines of the paper's arrangement on one base simplex: two functions after another. */
typedef struct {
  int32_t count;
  const double *values;
} line_set;

/* It holds a pointer to itself, so it stays where it was built. The job owns its memory. */
typedef struct {
  const bundle *whole;
  arena pool;
  buffer faces, cuts; /* the second of pointers */
  buffer points;      /* the base's vertices come first */
  int32_t *root;      /* per base simplex, as a cut's child */
} overlay;

/* With `lines`, one set per base simplex, faces are also cut along those. Fails early if the
 * overlay would pass the job's limit. */
void overlay_build(worker *self, selection wanted, const line_set *lines, overlay *result);
int32_t overlay_find(worker *self, const overlay *map, int32_t simplex, const double *weight);

static inline const overlay_face *overlay_face_at(const overlay *map, int32_t index) {
  return (const overlay_face *)map->faces.data + index;
}

void template_hash_add(template_hash *sum, int32_t degree, const double *birth, const double *death,
                       int32_t width);

/* Where faces touch. Over a surface an edge is a segment between two points of the overlay, with no
 * other point on it, and over a curve it is a point. */
typedef struct {
  int32_t overlay_edge, overlay_face;
} edge_face;

typedef struct {
  int32_t from, to, line;
} overlay_edge;

typedef struct {
  buffer edges;
  buffer incidences; /* by edge */
  int32_t *same;     /* a partition of the overlay's points into those that coincide */
} face_adjacency;

face_adjacency overlay_find_adjacency(worker *self, const overlay *map);

typedef struct {
  int32_t count;
  int32_t *of_face;
  int32_t *model; /* per polygon: a face whose template holds all over it */
} polygons;

/* Each face alone, or the maximal connected sets of one template. With the filtration, templates
 * also join across base simplices where their cells differ but have the same values. */
polygons polygons_of_faces(worker *self, const overlay *map);
polygons polygons_merge(worker *self, const overlay *map, const face_adjacency *adjacency,
                        const filtration *input);

/* A corner a row. Buffers are on the job's heap. */
typedef struct {
  buffer polygon, ring; /* both counted from 1 */
  buffer coordinates;   /* a corner after another */
} outlines;

/* Without `adjacency`, each face is a ring of its polygon. */
outlines polygons_trace(worker *self, const overlay *map, const base *space, const polygons *found,
                        const face_adjacency *adjacency);

#endif
