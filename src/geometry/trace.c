/* Following a polyline through the simplices of a base. */
#include "geometry/base.h"

#include <math.h>

#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  const base *space;
  const double *from, *to;
  double offset; /* the position of `from` */
  buffer *legs;
} stretch;

static void point_at(const stretch *line, double share, double *point) {
  for (int32_t a = 0; a < line->space->axes; a++) {
    point[a] = share == 1 ? line->to[a] : line->from[a] + share * (line->to[a] - line->from[a]);
  }
}

/* Returns how far the point is from the simplex, in tolerances. */
static double weigh(const stretch *line, int32_t simplex, double share, double *weight) {
  double point[AXIS_LIMIT];
  point_at(line, share, point);
  mesh_weights(line->space, simplex, point, weight);
  return mesh_settle(line->space, simplex, point, weight);
}

/* Where the line, going forwards, leaves the simplex. A face counts only if the line ends clearly
 * beyond it, so that a line along a face stays inside. */
static double exit_share(const stretch *line, int32_t simplex) {
  double start[WIDTH_LIMIT];
  double end[WIDTH_LIMIT];
  if (weigh(line, simplex, 1, end) < 1) {
    return 1;
  }
  mesh_weights(line->space, simplex, line->from, start);
  mesh_weights(line->space, simplex, line->to, end);
  double steepest = 0;
  for (int32_t i = 0; i < line->space->simplices.width; i++) {
    steepest = fmax(steepest, fabs(end[i] - start[i]));
  }
  double share = 1;
  for (int32_t i = 0; i < line->space->simplices.width; i++) {
    if (start[i] - end[i] > 1e-9 * steepest) {
      share = fmin(share, start[i] / (start[i] - end[i]));
    }
  }
  return fmax(share, 0);
}

/* Each leg is the longest that starts where the last one ended. Candidates are sorted by their
 * exits, and those that hold the point reached come soon after it. */
static void trace_flat(const stretch *line) {
  worker *const self = line->self;
  const buffer near = mesh_candidates(self, line->space, line->from, line->to);
  keyed *const order = arena_take(&self->scratch, (size_t)near.count, sizeof(keyed));
  double *const exit = arena_take(&self->scratch, (size_t)near.count, sizeof(double));
  for (int32_t i = 0; i < near.count; i++) {
    exit[i] = exit_share(line, ((const int32_t *)near.data)[i]);
    order[i] = (keyed){bits_of_value(exit[i]), i};
    worker_spend(self, 500);
  }
  sort_keyed(self, order, near.count);
  double reached = 0;
  for (int32_t i = 0; i < near.count && reached < 1; i++) {
    const double next = exit[order[i].item];
    leg part = {.simplex = ((const int32_t *)near.data)[order[i].item],
                .position = {line->offset + reached, line->offset + next},
                .size = {1, 1}};
    if (next > reached + 0x1p-46 || next == 1) {
      if (weigh(line, part.simplex, reached, part.weight[0]) < 1 &&
          weigh(line, part.simplex, next, part.weight[1]) < 1) {
        *(leg *)buffer_add_in(&self->stack, line->legs, 1, sizeof(leg)) = part;
        reached = next;
      }
    }
    worker_spend(self, 500);
  }
  if (reached < 1) {
    worker_fail(self, STATUS_PATH_OUTSIDE, line->offset + reached);
  }
}

static double sign_change(const stretch *line, int32_t axis) {
  const double from = line->from[axis];
  const double to = line->to[axis];
  return from != 0 && (from < 0) != (to < 0) ? from / (from - to) : 1;
}

/* The chord between two directions is cut where a coordinate changes sign. */
static void trace_sphere(const stretch *line) {
  const int32_t axes = line->space->axes;
  for (double reached = 0; reached < 1;) {
    double next = 1;
    for (int32_t a = 0; a < axes; a++) {
      next = sign_change(line, a) > reached ? fmin(next, sign_change(line, a)) : next;
    }
    leg part = {.position = {line->offset + reached, line->offset + next}};
    double point[AXIS_LIMIT];
    for (int32_t end = 0; end < 2; end++) {
      const double share = end == 0 ? reached : next;
      point_at(line, share, point);
      for (int32_t a = 0; a < axes; a++) {
        point[a] = share < 1 && sign_change(line, a) == share ? 0 : point[a];
        part.size[end] += fabs(point[a]);
        part.simplex |= (point[a] < 0) << a;
      }
      if (base_locate(line->self, line->space, point, part.weight[end]) == NONE) {
        worker_fail(line->self, STATUS_PATH_OUTSIDE, part.position[end]);
      }
    }
    *(leg *)buffer_add_in(&line->self->stack, line->legs, 1, sizeof(leg)) = part;
    reached = next;
  }
}

buffer base_trace(worker *self, const base *space, const double *points, int32_t count) {
  buffer legs = {0};
  for (int32_t i = 0; i + 1 < count; i++) {
    const double *const from = points + (size_t)i * (size_t)space->axes;
    const stretch line = {self, space, from, from + space->axes, i, &legs};
    const arena_mark mark = arena_save(&self->scratch);
    if (space->kind == BASE_SPHERE) {
      trace_sphere(&line);
    } else {
      trace_flat(&line);
    }
    arena_restore(&self->scratch, mark);
  }
  return legs;
}
