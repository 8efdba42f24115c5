#include "polygons/rings.h"

#include <math.h>

#include "support/bits.h"
#include "support/sort.h"

typedef struct {
  int32_t count;
  double *coordinates;
  double size; /* the signed area in a plane, the rise along one axis, and otherwise the length */
} ring;

static bool is_planar(const base *space) {
  return space->simplices.width == 3 &&
         (space->continuous_count == 2 || space->kind == BASE_SIMPLEX);
}

/* Whether b lies between a and c, to well within the base's tolerance, which is the unit here. */
static bool is_between(const base *space, const double *a, const double *b, const double *c) {
  double span = 0;
  double reach = 0;
  for (int32_t i = 0; i < space->axes; i++) {
    const double step = (c[i] - a[i]) / space->tolerance[i];
    span += step * step;
    reach += step * (b[i] - a[i]) / space->tolerance[i];
  }
  const double share = span > 0 ? fmin(fmax(reach / span, 0), 1) : 0;
  for (int32_t i = 0; i < space->axes; i++) {
    if (fabs(a[i] + share * (c[i] - a[i]) - b[i]) > 1e-4 * space->tolerance[i]) {
      return false;
    }
  }
  return true;
}

static double *corner_of(const base *space, const ring *made, int32_t i) {
  return made->coordinates + (size_t)i * (size_t)space->axes;
}

static void straighten(const base *space, ring *made, bool closed) {
  int32_t kept = 0;
  for (int32_t i = 0; i < made->count; i++) {
    const bool last = i + 1 == made->count;
    const bool needed = closed ? kept + made->count - i <= 3 : i == 0 || last;
    if (needed ||
        !is_between(space, corner_of(space, made, (kept > 0 ? kept : made->count) - 1),
                    corner_of(space, made, i), corner_of(space, made, last ? 0 : i + 1))) {
      memmove(corner_of(space, made, kept++), corner_of(space, made, i),
              (size_t)space->axes * sizeof(double));
    }
  }
  made->count = kept;
}

static double size_of(const base *space, const ring *made) {
  const double *const origin = made->coordinates;
  const double *const unit = space->tolerance;
  const int32_t x = space->continuous[0];
  const int32_t y = space->continuous[1];
  double size = 0;
  for (int32_t i = 1; i < made->count; i++) {
    const double *const a = corner_of(space, made, i - 1);
    const double *const b = corner_of(space, made, i);
    if (is_planar(space)) {
      size += (a[x] - origin[x]) / unit[x] * ((b[y] - origin[y]) / unit[y]) -
              (a[y] - origin[y]) / unit[y] * ((b[x] - origin[x]) / unit[x]);
      continue;
    }
    double step = 0;
    for (int32_t k = 0; k < space->axes; k++) {
      step = hypot(step, b[k] - a[k]);
    }
    size += space->continuous_count == 1 ? b[x] - a[x] : step;
  }
  return size;
}

void rings_add(ring_writer *writer, const ring_step *steps, int32_t count, bool closed) {
  arena *const pool = &writer->self->scratch;
  ring made = {.coordinates =
                   arena_take(pool, (size_t)count * (size_t)writer->space->axes, sizeof(double))};
  for (int32_t i = 0; i < count; i++) {
    if (steps[i].line == NONE || steps[i].line != steps[(i + 1) % count].line || count <= 2) {
      const overlay_point *const point =
          (const overlay_point *)writer->map->points.data + steps[i].point;
      base_place(writer->space, point->simplex, point->where->weight,
                 corner_of(writer->space, &made, made.count++));
    }
  }
  if (writer->space->kind != BASE_SPHERE) {
    straighten(writer->space, &made, closed);
  }
  made.size = size_of(writer->space, &made);
  *(ring *)buffer_add_in(pool, &writer->rings, 1, sizeof(ring)) = made;
  worker_spend(writer->self, 100 * (int64_t)count);
}

void rings_write(ring_writer *writer, int32_t polygon, bool holes) {
  worker *const self = writer->self;
  const size_t axes = (size_t)writer->space->axes;
  const ring *const rings = writer->rings.data;
  keyed *const order = arena_take(&self->scratch, (size_t)writer->rings.count, sizeof(keyed));
  for (int32_t r = 0; r < writer->rings.count; r++) {
    order[r] = (keyed){bits_of_value(-fabs(rings[r].size)), r};
  }
  sort_keyed(self, order, writer->rings.count);
  for (int32_t r = 0; r < writer->rings.count; r++) {
    const ring *const made = &rings[order[r].item];
    const bool backwards = (made->size < 0) != (holes && r > 0 && is_planar(writer->space));
    for (int32_t i = 0; i < made->count; i++) {
      buffer_add_index(self, &writer->out->polygon, polygon + 1);
      buffer_add_index(self, &writer->out->ring, r + 1);
      memcpy(buffer_add(self, &writer->out->coordinates, axes, sizeof(double)),
             corner_of(writer->space, made, backwards ? made->count - 1 - i : i),
             axes * sizeof(double));
    }
  }
  writer->rings = (buffer){0};
}
