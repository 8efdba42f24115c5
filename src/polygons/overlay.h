/* The overlay of all sheets over a curve or a surface: convex tiles, each with one template. They
 * are the leaves of a tree of fences per base simplex. Polygons are tiles joined up. */
#ifndef PDBUNDLE_OVERLAY_H
#define PDBUNDLE_OVERLAY_H

#include "complex/filtration.h"
#include "sheets/clipped_tree.h"

/* A template is a list of lists, so that tiles share what they have in common. */
typedef struct template_link {
  int32_t count, total;
  const view_piece **piece;
  const struct template_link *rest;
} template_link;

/* Templates are compared by a 128-bit sum of hashes of their sheets. */
typedef struct {
  uint64_t word[2];
} fingerprint;

typedef struct {
  int32_t simplex, count;
  corner **corner;     /* each tagged with its number among the overlay's points */
  const plane **facet; /* a face of the base simplex, or the plane of a fence */
  const template_link *sheets;
  fingerprint by_function; /* of the sheets' values on this base simplex */
  fingerprint by_cell;
} tile;

typedef struct {
  plane cut; /* first, so that a facet leads to its fence */
  int32_t number;
  int32_t child[2]; /* a fence, or -1 - tile */
} fence;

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
  buffer tiles, fences; /* the second of pointers */
  buffer points;        /* the base's vertices come first */
  int32_t *root;        /* per base simplex, as a fence's child */
} overlay;

/* With `lines`, one set per base simplex, tiles are also cut along those. Fails early if the
 * overlay would pass the job's limit. */
void overlay_build(worker *self, selection wanted, const line_set *lines, overlay *result);
int32_t overlay_find(worker *self, const overlay *map, int32_t simplex, const double *weight);

static inline const tile *overlay_tile(const overlay *map, int32_t index) {
  return (const tile *)map->tiles.data + index;
}

void fingerprint_add(fingerprint *sum, int32_t degree, const double *birth, const double *death,
                     int32_t width);

/* Where tiles touch. Over a surface a seam is a segment between two points of the overlay, with no
 * other point on it, and over a curve it is a point. */
typedef struct {
  int32_t seam, tile;
} contact;

typedef struct {
  int32_t from, to, line;
} seam;

typedef struct {
  buffer seams;
  buffer contacts; /* by seam */
  int32_t *same;   /* a partition of the overlay's points into those that coincide */
} stitching;

stitching overlay_stitch(worker *self, const overlay *map);

typedef struct {
  int32_t count;
  int32_t *of_tile;
  int32_t *model; /* per polygon: a tile whose template holds all over it */
} polygons;

/* Each tile alone, or the maximal connected sets of one template. With the filtration, templates
 * also join across base simplices where their cells differ but have the same values. */
polygons polygons_of_tiles(worker *self, const overlay *map);
polygons polygons_merge(worker *self, const overlay *map, const stitching *joints,
                        const filtration *input);

/* A corner a row. Buffers are on the job's heap. */
typedef struct {
  buffer polygon, ring; /* both counted from 1 */
  buffer coordinates;   /* a corner after another */
} outlines;

/* Without `joints`, each tile is a ring of its polygon. */
outlines polygons_trace(worker *self, const overlay *map, const base *space, const polygons *found,
                        const stitching *joints);

#endif
