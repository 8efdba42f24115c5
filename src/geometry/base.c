#include "geometry/base.h"

#include <math.h>

#include "geometry/frame.h"

void base_check_simplices(worker *self, const base_simplices *simplices) {
  bool sound = true;
  for (size_t i = 0; i < (size_t)simplices->count * (size_t)simplices->width; i++) {
    sound =
        sound && simplices->vertices[i] > 0 && simplices->vertices[i] <= simplices->vertex_count;
  }
  worker_require(self, sound);
}

/* So many searches go in step, since each alone would wait for memory at every halving. */
enum { SEARCHES_AT_ONCE = 32 };

static void find_intervals(const base *space, int32_t place, const double *value, size_t count,
                           int32_t (*interval)[WIDTH_LIMIT]) {
  const int32_t axis = space->continuous[place];
  const double *const tick = space->ticks[axis];
  size_t low[SEARCHES_AT_ONCE] = {0};
  for (size_t length = (size_t)space->tick_count[axis] - 1; length > 1; length -= length / 2) {
    for (size_t p = 0; p < count; p++) {
      const size_t middle = low[p] + length / 2;
      low[p] = tick[middle] <= value[p] ? middle : low[p];
    }
  }
  for (size_t p = 0; p < count; p++) {
    interval[p][place] = (int32_t)low[p];
  }
}

/* The point's simplex climbs first the axis along which the point is furthest into its box. */
static int32_t locate_in_grid(const base *space, const double *point, const int32_t *interval,
                              double *weight) {
  double share[WIDTH_LIMIT];
  int64_t index = 0;
  for (int32_t a = space->axes - 1; space->continuous_count < space->axes && a >= 0; a--) {
    if (space->ticks[a] == NULL) {
      if (!(point[a] >= 1 && point[a] <= space->tick_count[a]) || point[a] != (int32_t)point[a]) {
        return NONE;
      }
      index = index * space->tick_count[a] + (int32_t)point[a] - 1;
    }
  }
  for (int32_t place = space->continuous_count - 1; place >= 0; place--) {
    const int32_t a = space->continuous[place];
    const double *const tick = space->ticks[a];
    const int32_t count = space->tick_count[a];
    if (!(point[a] >= tick[0] - space->tolerance[a] &&
          point[a] <= tick[count - 1] + space->tolerance[a])) {
      return NONE;
    }
    const int32_t i = interval[place];
    const double along = (point[a] - tick[i]) / (tick[i + 1] - tick[i]);
    share[place] = along > 0 ? (along < 1 ? along : 1) : 0;
    index = index * (count - 1) + i;
  }
  double above = 1;
  weight[1] = 0;
  for (int32_t left = space->continuous_count; left > 0; left--) {
    int32_t next = 0;
    for (int32_t a = 1; a < left; a++) {
      next = share[a] > share[next] ? a : next;
    }
    index = index * left + next;
    *weight++ = above - share[next];
    above = share[next];
    for (int32_t a = 0; a + 1 < left; a++) {
      share[a] = share[a + (a >= next)];
    }
  }
  *weight = above;
  return (int32_t)index;
}

static void normalise(double *weight, int32_t width) {
  double total = 0;
  for (int32_t i = 0; i < width; i++) {
    total += weight[i];
  }
  for (int32_t i = 0; i < width; i++) {
    weight[i] /= total;
  }
}

static int32_t locate_in_simplex(const base *space, const double *point, double *weight) {
  double total = 0;
  bool inside = true;
  for (int32_t i = 0; i < space->axes; i++) {
    inside = inside && point[i] >= -space->tolerance[i];
    weight[i] = fmax(point[i], 0);
    total += point[i];
  }
  normalise(weight, space->axes);
  return inside && fabs(total - 1) <= space->axes * space->tolerance[0] ? 0 : NONE;
}

/* Simplex s is the orthant in which coordinate i is negative if bit i of s is set. */
static int32_t locate_on_sphere(const base *space, const double *point, double *weight) {
  int32_t orthant = 0;
  double largest = 0;
  for (int32_t i = 0; i < space->axes; i++) {
    orthant |= (point[i] < 0) << i;
    largest = fmax(largest, fabs(point[i]));
  }
  for (int32_t i = 0; i < space->axes; i++) {
    weight[i] = fabs(point[i]) / largest;
  }
  normalise(weight, space->axes);
  return largest > 0 ? orthant : NONE;
}

static int32_t locate_one(worker *self, const base *space, const double *point,
                          const int32_t *interval, double *weight) {
  switch (space->kind) {
  case BASE_GRID:
    return locate_in_grid(space, point, interval, weight);
  case BASE_SIMPLEX:
    return locate_in_simplex(space, point, weight);
  case BASE_SPHERE:
    return locate_on_sphere(space, point, weight);
  case BASE_MESH:
    return mesh_locate(self, space, point, weight);
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

void base_locate_all(worker *self, const base *space, const double *const *column, size_t first,
                     size_t end, int32_t *simplex, double *weight) {
  for (; first < end; first += SEARCHES_AT_ONCE) {
    const size_t count = end - first < SEARCHES_AT_ONCE ? end - first : SEARCHES_AT_ONCE;
    int32_t interval[SEARCHES_AT_ONCE][WIDTH_LIMIT];
    for (int32_t a = 0; space->kind == BASE_GRID && a < space->continuous_count; a++) {
      find_intervals(space, a, column[space->continuous[a]] + first, count, interval);
    }
    for (size_t p = first; p < first + count; p++) {
      double point[AXIS_LIMIT];
      bool known = true;
      for (int32_t a = 0; a < space->axes; a++) {
        point[a] = column[a][p];
        known = known && isfinite(point[a]);
      }
      double *const own = weight + p * (size_t)space->simplices.width;
      simplex[p] = known ? locate_one(self, space, point, interval[p - first], own) : NONE;
    }
    worker_spend(self, 50 * (int64_t)count);
  }
}

int32_t base_locate(worker *self, const base *space, const double *point, double *weight) {
  const double *column[AXIS_LIMIT];
  for (int32_t a = 0; a < space->axes; a++) {
    column[a] = &point[a];
  }
  int32_t simplex = NONE;
  base_locate_all(self, space, column, 0, 1, &simplex, weight);
  return simplex;
}

double base_weight_length(const double *weight, int32_t width) {
  double sum = 0;
  for (int32_t i = 0; i < width; i++) {
    sum += weight[i] * weight[i];
  }
  return sqrt(sum);
}

/* Measured from the heaviest vertex, so that a coordinate which a face holds constant is exact. */
void base_place(const base *space, int32_t simplex, const double *weight, double *point) {
  const int32_t width = space->simplices.width;
  const int32_t heaviest = heaviest_vertex(weight, width);
  const double length = space->kind == BASE_SPHERE ? base_weight_length(weight, width) : 1;
  for (int32_t a = 0; a < space->axes; a++) {
    const double origin =
        base_coordinate(space, base_vertex(&space->simplices, simplex, heaviest), a);
    double shift = 0;
    for (int32_t i = 0; i < width; i++) {
      shift += weight[i] *
               (base_coordinate(space, base_vertex(&space->simplices, simplex, i), a) - origin);
    }
    point[a] = (origin + shift) / length;
  }
}
