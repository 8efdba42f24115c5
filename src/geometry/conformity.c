#include "geometry/conformity.h"

#include <math.h>

#include "geometry/frame.h"
#include "geometry/region.h"

/* An overlap must reach this far into a simplex, in its weights, beyond their uncertainty. */
static const double OVERLAP_DEPTH = 1e-9;

typedef struct {
  const base *space;
  const int32_t *across;
  int32_t *touching, *overlapping;
} conformity_check;

/* Cuts the other simplex down to its part inside each facet of this one in turn. */
static bool overlaps(worker *self, const simplex_frame *own, const double *uncertainty,
                     int32_t other) {
  static const double ZERO[WIDTH_LIMIT] = {0};
  const int32_t width = own->space->simplices.width;
  double depth[WIDTH_LIMIT][WIDTH_LIMIT];
  uint32_t entered = 0;
  worker_spend(self, 50 * (int64_t)width * width);
  for (int32_t j = 0; j < width; j++) {
    base_point vertex = {.simplex = other};
    double weight[WIDTH_LIMIT] = {0};
    vertex.weight[j] = 1;
    const double away = frame_weights(own, &vertex, weight);
    double size = 0;
    for (int32_t i = 0; i < width; i++) {
      size += fabs(weight[i]);
    }
    if (!(away < size && size < VALUE_LIMIT)) {
      return false;
    }
    for (int32_t i = 0; i < width; i++) {
      depth[i][j] = weight[i] - size * uncertainty[i] - OVERLAP_DEPTH;
      entered |= (uint32_t)(depth[i][j] > 0) << i;
    }
  }
  if (entered != (1U << width) - 1) {
    return false;
  }
  const arena_mark mark = arena_save(&self->stack);
  region part = region_of_simplex(&self->stack, width);
  plane facet[WIDTH_LIMIT];
  region_side side = REGION_ABOVE;
  for (int32_t i = 0; i < width && side != REGION_BELOW; i++) {
    facet[i] = (plane){depth[i], ZERO, NULL};
    side = region_classify(self, &part, &facet[i]);
    part = side == REGION_CROSSED ? region_cut(&self->stack, &part, &facet[i]).side[1] : part;
  }
  arena_restore(&self->stack, mark);
  return side != REGION_BELOW;
}

static buffer simplices_near(worker *self, const base *space, int32_t simplex) {
  double lower[AXIS_LIMIT];
  double upper[AXIS_LIMIT];
  for (int32_t a = 0; a < space->axes; a++) {
    lower[a] = INFINITY;
    upper[a] = -INFINITY;
    for (int32_t i = 0; i < space->simplices.width; i++) {
      const double value = base_coordinate(space, base_vertex(&space->simplices, simplex, i), a);
      lower[a] = fmin(lower[a], value);
      upper[a] = fmax(upper[a], value);
    }
  }
  return mesh_candidates(self, space, lower, upper);
}

/* If neighbours do not overlap, the number of simplices above a point changes only at unshared
 * facets. So in a mesh that fills its space, only their simplices are held against all others. */
static int32_t find_overlap(worker *self, const base *space, int32_t simplex,
                            const int32_t *neighbour, int32_t neighbours) {
  simplex_frame own;
  double uncertainty[WIDTH_LIMIT];
  frame_create(&own, space, simplex);
  frame_uncertainty(&own, uncertainty);
  if (neighbours < space->simplices.width || space->axes >= space->simplices.width) {
    const buffer near = simplices_near(self, space, simplex);
    neighbour = near.data;
    neighbours = near.count;
  }
  for (int32_t i = 0; i < neighbours; i++) {
    if (neighbour[i] != simplex && overlaps(self, &own, uncertainty, neighbour[i])) {
      return neighbour[i];
    }
  }
  return NONE;
}

/* A simplex that holds the centre of a facet, and lacks one of its vertices. */
static int32_t find_touch(worker *self, const base *space, int32_t simplex, int32_t opposite) {
  const int32_t width = space->simplices.width;
  base_point centre = {.simplex = simplex};
  for (int32_t i = 0; i < width; i++) {
    centre.weight[i] = i == opposite ? 0 : 1.0 / (width - 1);
  }
  double place[AXIS_LIMIT];
  base_place(space, simplex, centre.weight, place);
  const buffer near = mesh_candidates(self, space, place, place);
  for (int32_t k = 0; k < near.count; k++) {
    const int32_t other = ((const int32_t *)near.data)[k];
    double weight[WIDTH_LIMIT];
    worker_spend(self, 50 * (int64_t)width * width);
    if (!point_in_shared_face(space, &centre, other, weight)) {
      simplex_frame own;
      frame_create(&own, space, other);
      bool inside = frame_weights(&own, &centre, weight) < 1;
      for (int32_t i = 0; i < width; i++) {
        inside = inside && weight[i] >= -OVERLAP_DEPTH;
      }
      if (inside) {
        return other;
      }
    }
  }
  return NONE;
}

static void check_simplices(worker *self, void *context, size_t first, size_t end) {
  const conformity_check *const with = context;
  const base_simplices *const all = &with->space->simplices;
  for (int32_t s = (int32_t)first; s < (int32_t)end; s++) {
    const arena_mark mark = arena_save(&self->scratch);
    int32_t neighbour[WIDTH_LIMIT];
    int32_t neighbours = 0;
    with->touching[s] = 0;
    for (int32_t i = 0; i < all->width; i++) {
      const int32_t other = with->across[(size_t)i * (size_t)all->count + (size_t)s];
      worker_require(self, other >= 0 && other <= all->count);
      if (other > 0) {
        neighbour[neighbours++] = other - 1;
      } else if (with->touching[s] == 0) {
        with->touching[s] = find_touch(self, with->space, s, i) + 1;
      }
    }
    if (with->overlapping != NULL) {
      with->overlapping[s] = find_overlap(self, with->space, s, neighbour, neighbours) + 1;
    }
    arena_restore(&self->scratch, mark);
  }
}

void mesh_find_faults(worker *self, const base *space, const int32_t *across, int32_t *touching,
                      int32_t *overlapping) {
  conformity_check with = {.space = space, .across = across};
  with.touching = touching;
  with.overlapping = overlapping;
  worker_for_ranges(self, (size_t)space->simplices.count, check_simplices, &with);
}
