/* Making corners. The weights of a meeting are the cofactors of its planes' coefficients. */
#include "geometry/corner.h"

#include "geometry/rounding.h"
#include "support/bits.h"

/* Rounded weights worse than this, or smaller than that, are taken from the exact ones. */
#define WORST_SLACK 0x1p-36
#define LEAST_WEIGHT 0x1p-960

static const double UNIT[2 * WIDTH_LIMIT] = {[WIDTH_LIMIT - 1] = 1};
#define ZERO (UNIT + WIDTH_LIMIT)
static const plane FACES[WIDTH_LIMIT] = {
    {UNIT + 6, ZERO, NULL}, {UNIT + 5, ZERO, NULL}, {UNIT + 4, ZERO, NULL}, {UNIT + 3, ZERO, NULL},
    {UNIT + 2, ZERO, NULL}, {UNIT + 1, ZERO, NULL}, {UNIT, ZERO, NULL}};

const plane *plane_of_face(int32_t vertex) {
  return &FACES[vertex];
}

exact exact_coefficient(arena *pool, const plane *cut, int32_t vertex) {
  const exact difference = exact_subtract(pool, exact_from(pool, cut->plus[vertex]),
                                          exact_from(pool, cut->minus[vertex]));
  return cut->offset == NULL
             ? difference
             : exact_subtract(pool, difference, exact_from(pool, cut->offset[vertex]));
}

exact exact_value(arena *pool, const exact *weight, const double *function, int32_t width) {
  exact sum = {0};
  for (int32_t i = 0; i < width; i++) {
    if (weight[i].sign != 0) {
      sum = exact_add(pool, sum, exact_multiply(pool, weight[i], exact_from(pool, function[i])));
    }
  }
  return sum;
}

exact exact_plane_value(arena *pool, const exact *weight, const plane *cut, int32_t width) {
  exact sum = {0};
  for (int32_t i = 0; i < width; i++) {
    if (weight[i].sign != 0) {
      sum = exact_add(pool, sum, exact_multiply(pool, weight[i], exact_coefficient(pool, cut, i)));
    }
  }
  return sum;
}

static corner *new_corner(arena *pool, corner_kind kind, int32_t width) {
  corner *const point = arena_take(pool, 1, sizeof(corner) + (size_t)width * sizeof(double));
  point->kind = (int16_t)kind;
  point->width = (int16_t)width;
  point->tag = NONE;
  point->slack = DOT_ROUNDING;
  point->fuzz = 0;
  return point;
}

corner *corner_given(arena *pool, int32_t width, const double *weight) {
  corner *const point = new_corner(pool, CORNER_GIVEN, width);
  memcpy(point->weight, weight, (size_t)width * sizeof(double));
  return point;
}

corner *corner_of_vertex(arena *pool, int32_t width, int32_t vertex) {
  return corner_given(pool, width, FACES[vertex].plus);
}

/* Minors are indexed by their set of columns. Given those of the first `row` planes, this sets
 * those of one plane more, and tells whether any is not zero. */
static bool extend_minors(arena *pool, exact *minor, int32_t width, int32_t row, const plane *cut) {
  exact coefficient[WIDTH_LIMIT];
  for (int32_t i = 0; i < width; i++) {
    coefficient[i] = exact_coefficient(pool, cut, i);
  }
  bool independent = false;
  for (uint32_t set = 1; set < 1U << width; set++) {
    if (bits_count(set) != row + 1) {
      continue;
    }
    exact sum = {0};
    for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
      const int32_t i = bits_lowest(rest);
      const exact term =
          row == 0 ? coefficient[i] : exact_multiply(pool, coefficient[i], minor[set ^ 1U << i]);
      sum = exact_subtract(pool, term, sum);
    }
    minor[set] = sum;
    independent = independent || sum.sign != 0;
  }
  return independent;
}

static void exact_meeting(arena *pool, const corner *point, exact *weight) {
  exact minor[1 << WIDTH_LIMIT];
  for (int32_t row = 0; row + 1 < point->width; row++) {
    extend_minors(pool, minor, point->width, row, point->from.planes[row]);
  }
  /* No weight is negative, so the cofactors' signs tell nothing. */
  for (int32_t i = 0; i < point->width; i++) {
    weight[i] = exact_abs(minor[((1U << point->width) - 1) ^ 1U << i]);
  }
}

/* Returns the share of the way, rounded. */
static double exact_crossing(arena *pool, const crossing *made, exact *weight) {
  const int32_t width = made->start->width;
  exact start[WIDTH_LIMIT] = {{0}};
  exact end[WIDTH_LIMIT] = {{0}};
  corner_exact(pool, made->start, start);
  corner_exact(pool, made->end, end);
  const exact at_start = exact_abs(exact_plane_value(pool, start, made->cut, width));
  const exact at_end = exact_abs(exact_plane_value(pool, end, made->cut, width));
  for (int32_t i = 0; i < width; i++) {
    weight[i] = exact_add(pool, exact_multiply(pool, at_end, start[i]),
                          exact_multiply(pool, at_start, end[i]));
  }
  return exact_ratio(at_start, exact_add(pool, at_start, at_end));
}

void corner_exact(arena *pool, const corner *point, exact *weight) {
  if (point->kind == CORNER_MEETING) {
    exact_meeting(pool, point, weight);
  } else if (point->kind == CORNER_BETWEEN) {
    exact_crossing(pool, point->from.crossing, weight);
  } else {
    for (int32_t i = 0; i < point->width; i++) {
      weight[i] = exact_from(pool, point->weight[i]);
    }
  }
}

static void round_weights(arena *pool, corner *point, const exact *weight) {
  exact total = {0};
  for (int32_t i = 0; i < point->width; i++) {
    total = exact_add(pool, total, weight[i]);
  }
  point->slack = DOT_ROUNDING;
  for (int32_t i = 0; i < point->width; i++) {
    point->weight[i] = exact_ratio(weight[i], total);
    if (weight[i].sign != 0 && point->weight[i] < LEAST_WEIGHT) {
      point->fuzz = LEAST_WEIGHT;
    }
  }
}

static bool estimate_crossing(corner *point, crossing *made) {
  const estimate start = estimate_plane(made->start, made->cut);
  const estimate end = estimate_plane(made->end, made->cut);
  const double total = fabs(start.value) + fabs(end.value);
  made->along = fabs(start.value) / total;
  const double rest = fabs(end.value) / total;
  point->slack =
      2 * (start.error / fabs(start.value) + end.error / fabs(end.value)) + 2 * DOT_ROUNDING;
  bool sound = point->slack <= WORST_SLACK && made->along >= LEAST_WEIGHT && rest >= LEAST_WEIGHT;
  for (int32_t i = 0; i < point->width; i++) {
    const double a = made->start->weight[i];
    const double b = made->end->weight[i];
    point->weight[i] = rest * a + made->along * b;
    sound = sound && (point->weight[i] >= LEAST_WEIGHT || a + b == 0);
  }
  return sound;
}

corner *corner_between(arena *pool, const corner *start, const corner *end, const plane *cut) {
  corner *const point = new_corner(pool, CORNER_BETWEEN, start->width);
  crossing *const made = arena_take(pool, 1, sizeof(crossing));
  *made = (crossing){start, end, cut, 0};
  point->from.crossing = made;
  if (!estimate_crossing(point, made)) {
    arena *const scratch = &pool->owner->scratch;
    const arena_mark mark = arena_save(scratch);
    exact weight[WIDTH_LIMIT];
    made->along = exact_crossing(scratch, made, weight);
    round_weights(scratch, point, weight);
    arena_restore(scratch, mark);
  }
  return point;
}

/* Scales a plane to size one. A small size is raised so that no product of sizes underflows: a
 * cofactor whose bound is zero is then exactly zero. */
static void scale_plane(const plane *cut, int32_t width, double *value, double *size) {
  const double least = width <= 3 ? 0x1p-450 : 0x1p-150;
  double largest = 0;
  for (int32_t i = 0; i < width; i++) {
    value[i] = rounded_coefficient(cut, i, &size[i]);
    largest = size[i] > largest ? size[i] : largest;
  }
  const double scale = 1 / largest;
  for (int32_t i = 0; i < width; i++) {
    value[i] *= scale;
    size[i] = size[i] == 0 ? 0 : size[i] * scale + least;
  }
}

/* Sets the weights to the sizes of the cofactors, and bound to the sums of their terms' sizes. */
static void estimate_cofactors(corner *point, double *bound) {
  const int32_t width = point->width;
  double value[WIDTH_LIMIT - 1][WIDTH_LIMIT];
  double size[WIDTH_LIMIT - 1][WIDTH_LIMIT];
  for (int32_t row = 0; row + 1 < width; row++) {
    scale_plane(point->from.planes[row], width, value[row], size[row]);
  }
  if (width == 3) {
    for (int32_t i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
      point->weight[i] = fabs(value[0][j] * value[1][k] - value[0][k] * value[1][j]);
      bound[i] = size[0][j] * size[1][k] + size[0][k] * size[1][j];
    }
    return;
  }
  const uint32_t all = (1U << width) - 1;
  estimate minor[1 << WIDTH_LIMIT];
  minor[0] = (estimate){1, 1};
  for (uint32_t set = 1; set < all; set++) {
    const int32_t row = bits_count(set) - 1;
    minor[set] = (estimate){0, 0};
    for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
      const int32_t i = bits_lowest(rest);
      minor[set].value = value[row][i] * minor[set ^ 1U << i].value - minor[set].value;
      minor[set].error += size[row][i] * minor[set ^ 1U << i].error;
    }
  }
  for (int32_t i = 0; i < width; i++) {
    point->weight[i] = fabs(minor[all ^ 1U << i].value);
    bound[i] = minor[all ^ 1U << i].error;
  }
}

static bool estimate_meeting(corner *point) {
  double bound[WIDTH_LIMIT];
  estimate_cofactors(point, bound);
  /* Row r adds three roundings in its coefficient, one in a product and r in a sum. */
  const int32_t rows = point->width - 1;
  const double rounding = (5 * rows + rows * rows) * ROUNDING;
  double total = 0;
  double spread = 0;
  for (int32_t i = 0; i < point->width; i++) {
    total += point->weight[i];
    spread += bound[i] == 0 ? 0 : bound[i] / point->weight[i];
  }
  point->slack = 2 * rounding * spread + DOT_ROUNDING;
  const double scale = 1 / total;
  for (int32_t i = 0; i < point->width; i++) {
    point->weight[i] *= scale;
  }
  return point->slack <= WORST_SLACK && total > 0;
}

static void choose_independent(arena *scratch, corner *point, const plane *const *planes,
                               int32_t count) {
  exact minor[1 << WIDTH_LIMIT];
  for (int32_t i = 0, row = 0; i < count && row + 1 < point->width; i++) {
    if (extend_minors(scratch, minor, point->width, row, planes[i])) {
      point->from.planes[row++] = planes[i];
    }
  }
}

corner *corner_meeting(arena *pool, int32_t width, const plane *const *planes, int32_t count) {
  corner *const point = new_corner(pool, CORNER_MEETING, width);
  point->from.planes = arena_copy(pool, planes, (size_t)width - 1, sizeof(const plane *));
  arena *const scratch = &pool->owner->scratch;
  const arena_mark mark = arena_save(scratch);
  if (count >= width) {
    choose_independent(scratch, point, planes, count);
  }
  if (!estimate_meeting(point)) {
    exact weight[WIDTH_LIMIT];
    exact_meeting(scratch, point, weight);
    round_weights(scratch, point, weight);
  }
  arena_restore(scratch, mark);
  return point;
}
