/* On a sphere a path follows great circles, and the simplices are the orthants. */
#include "geometry/path.h"

#include <math.h>

typedef struct {
  worker *self;
  const base *space;
  const double *from, *to;
  double offset; /* the position of `from` */
  buffer *path_segments;
} chord;

static void point_at(const chord *line, double share, double *point) {
  for (int32_t a = 0; a < line->space->axes; a++) {
    point[a] = share == 1 ? line->to[a] : line->from[a] + share * (line->to[a] - line->from[a]);
  }
}

static double sign_change(const chord *line, int32_t axis) {
  const double from = line->from[axis];
  const double to = line->to[axis];
  return from != 0 && (from < 0) != (to < 0) ? from / (from - to) : 1;
}

/* The chord between two directions is cut where a coordinate changes sign. */
static void trace_sphere(const chord *line) {
  const int32_t axes = line->space->axes;
  for (double reached = 0; reached < 1;) {
    double next = 1;
    for (int32_t a = 0; a < axes; a++) {
      next = sign_change(line, a) > reached ? fmin(next, sign_change(line, a)) : next;
    }
    path_segment part = {.position = {line->offset + reached, line->offset + next}};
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
    *(path_segment *)buffer_add_in(&line->self->stack, line->path_segments, 1,
                                   sizeof(path_segment)) = part;
    reached = next;
  }
}

buffer path_trace_sphere(worker *self, const base *space, const double *points, int32_t count) {
  buffer path_segments = {0};
  for (int32_t i = 0; i + 1 < count; i++) {
    const double *const from = points + (size_t)i * (size_t)space->axes;
    trace_sphere(&(chord){self, space, from, from + space->axes, i, &path_segments});
  }
  return path_segments;
}
