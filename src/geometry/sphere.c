/* Regions of one orthant of the circle or the sphere. A circle lies in the plane z = 0. */
#include "geometry/measure.h"

#include <math.h>

/* The size of an orthant, of the circle and of the sphere alike. */
static const double ORTHANT = 1.57079632679489661923;

typedef struct {
  double x, y, z;
} vector;

static double dot(vector a, vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static vector cross(vector a, vector b) {
  return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static vector combine(double s, vector a, double t, vector b) {
  return (vector){s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z};
}

static double length(vector a) {
  return hypot(hypot(a.x, a.y), a.z);
}

static vector unit(vector a) {
  const double size = length(a);
  return size == 0 ? a : (vector){a.x / size, a.y / size, a.z / size};
}

static vector vector_of(const double *values, int32_t width) {
  return (vector){values[0], values[1], width > 2 ? values[2] : 0};
}

static vector direction(const region *area, int32_t i) {
  return unit(vector_of(area->corner[i % area->count]->weight, area->width));
}

/* The points start * cos(t) + ahead * sin(t), for t from 0 to angle. */
typedef struct {
  vector start, ahead;
  double angle;
} arc;

static int32_t count_arcs(const region *area) {
  return area->dimension == 1 ? 1 : area->count;
}

static arc arc_of(const region *area, int32_t i) {
  const vector start = direction(area, i);
  const vector end = direction(area, i + 1);
  const vector normal = cross(start, combine(1, end, -1, start));
  return (arc){start, unit(cross(normal, start)), atan2(length(normal), dot(start, end))};
}

static vector along(arc edge, double t) {
  return combine(cos(t), edge.start, sin(t), edge.ahead);
}

/* Positive if the corners turn anticlockwise, as a region's do. */
static double triangle_area(vector a, vector b, vector c) {
  const double volume = dot(a, cross(combine(1, b, -1, a), combine(1, c, -1, a)));
  return 2 * atan2(volume, 1 + dot(a, b) + dot(b, c) + dot(c, a));
}

/* By Stokes's theorem, the integral of the position over a polygon is half the sum over its edges
 * of their length times the normal of their plane. */
measure sphere_measure(const region *area) {
  double size = 0;
  vector moment = {0, 0, 0};
  for (int32_t i = 0; i < count_arcs(area); i++) {
    const arc edge = arc_of(area, i);
    if (area->dimension == 1) {
      size = edge.angle;
      moment = combine(sin(size), edge.start, 2 * sin(size / 2) * sin(size / 2), edge.ahead);
    } else {
      size += triangle_area(direction(area, 0), edge.start, direction(area, i + 1));
      moment = combine(1, moment, edge.angle / 2, cross(edge.start, edge.ahead));
    }
  }
  return (measure){size / ORTHANT, {moment.x / ORTHANT, moment.y / ORTHANT, moment.z / ORTHANT}};
}

/* The cap holds the points whose cosine with the pole is at least `rim`, which is not negative. */
typedef struct {
  vector pole;
  double rim;
} cap;

static double sector_area(cap top, vector a, vector b) {
  return (1 - top.rim) *
         atan2(dot(top.pole, cross(a, b)), dot(a, b) - dot(top.pole, a) * dot(top.pole, b));
}

/* The polygon is the signed sum of the triangles from the pole to its edges. Within the cap, such
 * a triangle is a smaller one between two sectors. */
static double size_in_cap(const region *area, cap top) {
  bool reached = false;
  double size = 0;
  for (int32_t i = 0; i < count_arcs(area); i++) {
    const arc edge = arc_of(area, i);
    const double a = dot(top.pole, edge.start);
    const double b = dot(top.pole, edge.ahead);
    const double half = hypot(a, b) > top.rim ? acos(top.rim / hypot(a, b)) : 0;
    const double enter = fmin(fmax(atan2(b, a) - half, 0), edge.angle);
    const double leave = fmin(fmax(atan2(b, a) + half, 0), edge.angle);
    if (area->dimension == 1) {
      return leave - enter;
    }
    reached = reached || a > 0;
    size += sector_area(top, edge.start, along(edge, enter)) +
            triangle_area(top.pole, along(edge, enter), along(edge, leave)) +
            sector_area(top, along(edge, leave), direction(area, i + 1));
  }
  /* Otherwise the polygon is in the far hemisphere, and might wind around the opposite pole. */
  return reached ? size : 0;
}

double sphere_size_below(const region *area, const double *function, double level) {
  const vector slope = vector_of(function, area->width);
  if (length(slope) <= fabs(level)) {
    return level >= 0 ? sphere_measure(area).size : 0;
  }
  const double rim = level / length(slope);
  if (rim < 0) {
    return size_in_cap(area, (cap){combine(-1, unit(slope), 0, slope), -rim}) / ORTHANT;
  }
  return sphere_measure(area).size - size_in_cap(area, (cap){unit(slope), rim}) / ORTHANT;
}

static void consider(peak *best, vector slope, vector point) {
  if (dot(slope, point) > best->value) {
    const vector inside = {fmax(point.x, 0), fmax(point.y, 0), fmax(point.z, 0)};
    const double sum = inside.x + inside.y + inside.z;
    *best = (peak){dot(slope, point), {inside.x / sum, inside.y / sum, inside.z / sum}};
  }
}

/* The greatest value is at a corner, where an edge passes nearest the slope's own direction, or in
 * that direction itself. */
peak sphere_peak(const region *area, const double *function) {
  const vector slope = vector_of(function, area->width);
  peak best = {.value = -INFINITY};
  for (int32_t i = 0; i < area->count; i++) {
    consider(&best, slope, direction(area, i));
  }
  /* Rounding can put any point inside all edges of a sliver, but not nearer its centre. */
  double centre[WIDTH_LIMIT];
  region_centre(area, centre);
  bool inside = area->dimension == 2 &&
                dot(unit(slope), unit(vector_of(centre, area->width))) >= sphere_spread(area);
  for (int32_t i = 0; i < count_arcs(area); i++) {
    const arc edge = arc_of(area, i);
    const double nearest = atan2(dot(slope, edge.ahead), dot(slope, edge.start));
    if (nearest > 0 && nearest < edge.angle) {
      consider(&best, slope, along(edge, nearest));
    }
    inside = inside && (edge.angle < 1e-9 || dot(slope, cross(edge.start, edge.ahead)) >= 0);
  }
  if (inside) {
    consider(&best, slope, unit(slope));
  }
  return best;
}

double sphere_spread(const region *area) {
  double centre[WIDTH_LIMIT];
  region_centre(area, centre);
  const vector middle = unit(vector_of(centre, area->width));
  double least = 1;
  for (int32_t i = 0; i < area->count; i++) {
    least = fmin(least, dot(middle, direction(area, i)));
  }
  return least;
}
