/* Exact decisions at corners: the bound first, then what the corner's making proves, then exact
 * arithmetic. */
#include "geometry/corner.h"

#include "geometry/rounding.h"

static bool agree_where_weighted(const corner *point, const double *a, const double *b) {
  for (int32_t i = 0; i < point->width; i++) {
    if (a[i] != b[i] && (point->weight[i] != 0 || point->fuzz != 0)) {
      return false;
    }
  }
  return true;
}

/* Whether the planes that made the corner chain function a to function b. Each step uses up a
 * plane, marked in `used`. */
static bool are_chained(const corner *point, const double *a, const double *b, uint32_t used) {
  if (agree_where_weighted(point, a, b)) {
    return true;
  }
  const bool meeting = point->kind == CORNER_MEETING;
  const int32_t count = meeting ? point->width - 1 : point->kind == CORNER_BETWEEN;
  for (int32_t i = 0; i < count; i++) {
    const plane *const made = meeting ? point->from.planes[i] : point->from.crossing->cut;
    const double *const other = made->plus == a ? made->minus : made->plus;
    if ((made->plus == a || made->minus == a) && made->offset == NULL && !(used >> i & 1) &&
        are_chained(point, other, b, used | 1U << i)) {
      return true;
    }
  }
  return false;
}

int32_t corner_quick_sign(const corner *point, const plane *cut) {
  const estimate rounded = estimate_plane(point, cut);
  if (fabs(rounded.value) > rounded.error) {
    return rounded.value > 0 ? 1 : -1;
  }
  return cut->offset == NULL && are_chained(point, cut->plus, cut->minus, 0) ? 0 : SIGN_UNKNOWN;
}

int32_t corner_sign(worker *self, const corner *point, const plane *cut) {
  int32_t sign = corner_quick_sign(point, cut);
  if (sign == SIGN_UNKNOWN) {
    const arena_mark mark = arena_save(&self->scratch);
    exact weight[WIDTH_LIMIT];
    corner_exact(&self->scratch, point, weight);
    sign = exact_plane_value(&self->scratch, weight, cut, point->width).sign;
    arena_restore(&self->scratch, mark);
    worker_spend(self, 500);
  }
  return sign;
}

/* Returns the exact weight of one vertex, and sets the sum of all. */
static exact exact_share(arena *pool, const corner *point, int32_t vertex, exact *total) {
  exact weight[WIDTH_LIMIT];
  corner_exact(pool, point, weight);
  *total = (exact){0};
  for (int32_t i = 0; i < point->width; i++) {
    *total = exact_add(pool, *total, weight[i]);
  }
  return weight[vertex];
}

int32_t corner_compare(worker *self, const corner *a, int32_t i, const corner *b, int32_t j) {
  const double difference = a->weight[i] - b->weight[j];
  if (fabs(difference) > rounding_bound(a, a->weight[i], 1) + rounding_bound(b, b->weight[j], 1)) {
    return difference > 0 ? 1 : -1;
  }
  if (a == b && i == j) {
    return 0;
  }
  arena *const pool = &self->scratch;
  const arena_mark mark = arena_save(pool);
  exact a_total;
  exact b_total;
  const exact a_share = exact_share(pool, a, i, &a_total);
  const exact b_share = exact_share(pool, b, j, &b_total);
  const int32_t sign =
      exact_compare(exact_multiply(pool, a_share, b_total), exact_multiply(pool, b_share, a_total));
  arena_restore(pool, mark);
  worker_spend(self, 1000);
  return sign;
}
