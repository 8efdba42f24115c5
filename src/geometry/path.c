/* A walk from simplex to simplex. The point reached is kept as weights on the vertices of a face,
 * and the next simplex is one that shares that face. So each path segment starts exactly where the
 * last one ended, and no coordinates are formed that an axis's offset or spacing could round. A
 * path that passes a face or a vertex by no more than the rounding of its coordinates goes through
 * it. */
#include "geometry/path.h"

#include <math.h>

#include "geometry/frame.h"

/* The simplices at each vertex, in increasing order. */
typedef struct {
  const int32_t *first, *simplex;
} vertex_stars;

static vertex_stars list_stars(worker *self, const base_simplices *all) {
  const size_t entries = (size_t)worker_narrow(self, (size_t)all->count * (size_t)all->width);
  int32_t *const first = arena_zeros(&self->stack, (size_t)all->vertex_count + 2, sizeof(int32_t));
  int32_t *const simplex = arena_indices(&self->stack, entries);
  for (size_t i = 0; i < entries; i++) {
    first[all->vertices[i] + 1]++;
  }
  for (int32_t v = 0; v < all->vertex_count; v++) {
    first[v + 2] += first[v + 1];
  }
  for (int32_t s = 0; s < all->count; s++) {
    for (int32_t i = 0; i < all->width; i++) {
      simplex[first[base_vertex(all, s, i) + 1]++] = s;
    }
  }
  worker_spend(self, 4 * (int64_t)entries);
  return (vertex_stars){first, simplex};
}

typedef struct {
  worker *self;
  const base *space;
  vertex_stars stars;
  base_point here, target;
} path_walk;

/* A way to go on, through one simplex. */
typedef struct {
  path_segment part;
  double share;     /* of the way from here to the target */
  double deviation; /* from the direction of the target: zero, unless that points out of the base */
  bool arrives;
} path_step;

static double total_size(const double *weight, int32_t width) {
  double size = 0;
  for (int32_t i = 0; i < width; i++) {
    size += fabs(weight[i]);
  }
  return size;
}

static void move_towards(const double *start, const double *aim, double share, int32_t width,
                         double *end) {
  double total = 0;
  for (int32_t i = 0; i < width; i++) {
    end[i] = start[i] + share * (aim[i] - start[i]);
    total += end[i];
  }
  for (int32_t i = 0; i < width; i++) {
    end[i] /= total;
  }
}

/* Completes a step whose simplex and start are set. Where the target lies beyond a facet that the
 * start is on, the step slides along that facet. Returns false if it then gets nowhere, or strays
 * by more than the base's tolerance. */
static bool plan_step(const path_walk *walk, const simplex_frame *own, path_step *step) {
  const int32_t width = walk->space->simplices.width;
  const double *const start = step->part.weight[0];
  double *const end = step->part.weight[1];
  double uncertainty[WIDTH_LIMIT];
  double aim[WIDTH_LIMIT] = {0};
  double allowed[WIDTH_LIMIT] = {0};
  frame_uncertainty(own, uncertainty);
  const double away = frame_weights(own, &walk->target, aim);
  const double size = total_size(aim, width);
  step->share = 1;
  step->deviation = 1e-10 * away / size;
  for (int32_t i = 0; i < width; i++) {
    aim[i] = start[i] == 0 && fabs(aim[i]) <= uncertainty[i] * size ? 0 : aim[i];
    allowed[i] = start[i] == 0 ? fmax(aim[i], 0) : aim[i];
    step->deviation += (allowed[i] - aim[i]) / size;
    step->share = allowed[i] < 0 ? fmin(step->share, start[i] / (start[i] - aim[i])) : step->share;
  }
  double straight[WIDTH_LIMIT];
  move_towards(start, aim, step->share, width, straight);
  move_towards(start, allowed, step->share, width, end);
  const double stray = step->share * away + weights_apart(walk->space, own->simplex, straight, end);
  weights_snap(end, uncertainty, width);
  bool moves = false;
  for (int32_t i = 0; i < width; i++) {
    moves = moves || fabs(end[i] - start[i]) > uncertainty[i] || (end[i] == 0 && start[i] > 0);
  }
  return moves && stray < 1 && size < INFINITY;
}

/* With `by_position`, the simplex need not share the vertices of the point reached. */
static void consider_simplex(const path_walk *walk, int32_t simplex, bool by_position,
                             path_step *best) {
  const base *const space = walk->space;
  path_step step = {.part = {.simplex = simplex, .size = {1, 1}}, .share = 1};
  double *const start = step.part.weight[0];
  if (best->arrives ||
      (!by_position && !point_in_shared_face(space, &walk->here, simplex, start))) {
    return;
  }
  simplex_frame own;
  frame_create(&own, space, simplex);
  worker_spend(walk->self, 1000);
  if (by_position) {
    double raw[WIDTH_LIMIT] = {0};
    double uncertainty[WIDTH_LIMIT];
    const double away = frame_weights(&own, &walk->here, raw);
    frame_uncertainty(&own, uncertainty);
    memcpy(start, raw, sizeof(raw));
    weights_snap(start, uncertainty, space->simplices.width);
    bool inside = away < 1;
    for (int32_t i = 0; i < space->simplices.width; i++) {
      inside = inside && raw[i] >= -uncertainty[i];
    }
    if (!inside && !(away + weights_apart(space, simplex, raw, start) < 1)) {
      return;
    }
  }
  step.arrives = point_in_shared_face(space, &walk->target, simplex, step.part.weight[1]);
  if (step.arrives || (plan_step(walk, &own, &step) && step.deviation < best->deviation)) {
    *best = step;
  }
}

/* Its simplex is NONE if there is no way on. Simplices that touch without sharing a face, as a mesh
 * may have, are tried only then. */
static path_step choose_step(const path_walk *walk) {
  const base *const space = walk->space;
  path_step best = {.part = {.simplex = NONE}, .deviation = INFINITY};
  const int32_t vertex = base_vertex(&space->simplices, walk->here.simplex,
                                     heaviest_vertex(walk->here.weight, space->simplices.width));
  for (int32_t i = walk->stars.first[vertex]; i < walk->stars.first[vertex + 1]; i++) {
    consider_simplex(walk, walk->stars.simplex[i], false, &best);
  }
  if (best.part.simplex == NONE && space->kind == BASE_MESH) {
    const arena_mark mark = arena_save(&walk->self->scratch);
    double place[AXIS_LIMIT];
    base_place(space, walk->here.simplex, walk->here.weight, place);
    const buffer near = mesh_candidates(walk->self, space, place, place);
    for (int32_t i = 0; i < near.count; i++) {
      consider_simplex(walk, ((const int32_t *)near.data)[i], true, &best);
    }
    arena_restore(&walk->self->scratch, mark);
  }
  return best;
}

/* A last step of length zero, if the target is within the tolerance. */
static bool stay_in_place(const path_walk *walk, path_step *step) {
  *step = (path_step){.part = {.simplex = walk->here.simplex, .size = {1, 1}}, .arrives = true};
  memcpy(step->part.weight[0], walk->here.weight, sizeof(walk->here.weight));
  memcpy(step->part.weight[1], walk->here.weight, sizeof(walk->here.weight));
  simplex_frame own;
  double aim[WIDTH_LIMIT] = {0};
  frame_create(&own, walk->space, walk->here.simplex);
  const double away = frame_weights(&own, &walk->target, aim);
  return away + weights_apart(walk->space, own.simplex, aim, walk->here.weight) < 2;
}

static void walk_to_target(path_walk *walk, double position, buffer *path_segments) {
  const double last = position + 1;
  /* A straight line meets each simplex once. */
  for (int64_t steps = 2 * (int64_t)walk->space->simplices.count + 8;; steps--) {
    path_step step = choose_step(walk);
    if ((step.part.simplex == NONE || steps <= 0) && !stay_in_place(walk, &step)) {
      worker_fail(walk->self, STATUS_PATH_OUTSIDE, last - 0.5);
    }
    step.part.position[0] = position;
    position = step.arrives ? last : fmin(position + step.share * (last - position), last);
    step.part.position[1] = position;
    *(path_segment *)buffer_add_in(&walk->self->stack, path_segments, 1, sizeof(path_segment)) =
        step.part;
    walk->here.simplex = step.part.simplex;
    memcpy(walk->here.weight, step.part.weight[1], sizeof(walk->here.weight));
    if (step.arrives) {
      return;
    }
  }
}

static base_point locate_row(worker *self, const base *space, const double *points, int32_t row) {
  base_point found = {0};
  found.simplex =
      base_locate(self, space, points + (size_t)row * (size_t)space->axes, found.weight);
  if (found.simplex == NONE) {
    worker_fail(self, STATUS_PATH_OUTSIDE, row);
  }
  simplex_frame own;
  double uncertainty[WIDTH_LIMIT];
  frame_create(&own, space, found.simplex);
  frame_uncertainty(&own, uncertainty);
  bool doubtful = false;
  for (int32_t i = 0; i < space->simplices.width; i++) {
    worker_require(self, found.weight[i] >= 0 && found.weight[i] <= 1);
    doubtful = doubtful || (found.weight[i] > 0 && found.weight[i] <= uncertainty[i]);
  }
  if (doubtful) {
    weights_snap(found.weight, uncertainty, space->simplices.width);
  }
  return found;
}

buffer path_trace(worker *self, const base *space, const double *points, const int32_t *jumps,
                  int32_t count) {
  path_walk walk = {.self = self, .space = space, .stars = list_stars(self, &space->simplices)};
  walk.here = locate_row(self, space, points, 0);
  buffer path_segments = {0};
  for (int32_t row = 1; row < count; row++) {
    walk.target = locate_row(self, space, points, row);
    if (jumps[row] != 0) {
      walk.here = walk.target;
    } else {
      walk_to_target(&walk, row - 1, &path_segments);
    }
  }
  return path_segments;
}
