#include "distance/distance.h"

#include "distance/matching.h"
#include "support/bits.h"
#include "support/sort.h"

static int32_t compare_bars(bar_list a, int32_t i, bar_list b, int32_t j) {
  if (a.birth[i] != b.birth[j]) {
    return a.birth[i] < b.birth[j] ? -1 : 1;
  }
  return (a.death[i] > b.death[j]) - (a.death[i] < b.death[j]);
}

static int32_t compare_own_bars(void *bars, int32_t i, int32_t j) {
  return compare_bars(*(const bar_list *)bars, i, *(const bar_list *)bars, j);
}

/* For the power 1, the triangle inequality lets a point be matched with its double in the other
 * diagram. Data of whole numbers has many such, over which an auction would haggle. */
static void remove_common_bars(worker *self, bar_list pair[2]) {
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t *order[2];
  double *rest[2];
  for (int32_t s = 0; s < 2; s++) {
    order[s] = sort_order(self, pair[s].count, compare_own_bars, &pair[s]);
    rest[s] = arena_take(&self->stack, 2 * (size_t)pair[s].count, sizeof(double));
  }
  int32_t kept[2] = {0, 0};
  for (int32_t next[2] = {0, 0}; next[0] < pair[0].count || next[1] < pair[1].count;) {
    const int32_t sign = next[0] == pair[0].count ? 1
                         : next[1] == pair[1].count
                             ? -1
                             : compare_bars(pair[0], order[0][next[0]], pair[1], order[1][next[1]]);
    if (sign != 0) {
      const int32_t s = sign > 0;
      rest[s][kept[s]] = pair[s].birth[order[s][next[s]]];
      rest[s][pair[s].count + kept[s]++] = pair[s].death[order[s][next[s]]];
    }
    next[0] += sign <= 0;
    next[1] += sign >= 0;
  }
  for (int32_t s = 0; s < 2; s++) {
    pair[s] = (bar_list){kept[s], rest[s], rest[s] + pair[s].count};
  }
  arena_restore(&self->scratch, mark);
}

/* Any fixed order of diagrams makes the result symmetric, rounding included. */
static bool comes_after(bar_list a, bar_list b) {
  for (int32_t i = 0; a.count == b.count && i < a.count; i++) {
    if (compare_bars(a, i, b, i) != 0) {
      return compare_bars(a, i, b, i) > 0;
    }
  }
  return a.count > b.count;
}

/* Returns the finite bars as a tree, and sets the others' indices in order of birth. */
static kd_tree separate_bars(worker *self, bar_list bars, keyed *essential) {
  double *const birth = arena_take(&self->stack, (size_t)bars.count, sizeof(double));
  double *const death = arena_take(&self->stack, (size_t)bars.count, sizeof(double));
  int32_t finite = 0;
  for (int32_t i = 0; i < bars.count; i++) {
    if (bars.death[i] == INFINITY) {
      essential[i - finite] = (keyed){bits_of_value(bars.birth[i]), i};
    } else {
      birth[finite] = bars.birth[i];
      death[finite++] = bars.death[i];
    }
  }
  sort_keyed(self, essential, bars.count - finite);
  return kd_tree_create(self, (const double *const[2]){birth, death}, 2, finite);
}

static double finite_distance(worker *self, const kd_tree side[2], double power, double tolerance,
                              double exact_limit) {
  const bool exact = (double)side[0].count * side[1].count <= exact_limit;
  if (exact && power == 1) {
    return hungarian_cost(self, side, (cost_function){1, 1});
  }
  const cost_function cost = {bottleneck_distance(self, side), power};
  if (power == INFINITY || cost.scale == 0) {
    return cost.scale;
  }
  const double total = exact ? hungarian_cost(self, side, cost)
                             : auction_cost(self, side, cost, pow(1 + tolerance, power) - 1);
  return cost.scale * pow(total, 1 / power);
}

/* The norm of a pair, without overflow. */
static double join_distances(double a, double b, double power) {
  const double most = larger(a, b);
  if (power == INFINITY || a == 0 || b == 0 || most == INFINITY) {
    return most;
  }
  return power == 1 ? a + b : most * pow(1 + pow(fmin(a, b) / most, power), 1 / power);
}

double diagram_distance(worker *self, bar_list a, bar_list b, double power, double tolerance,
                        double exact_limit) {
  if (comes_after(a, b)) {
    return diagram_distance(self, b, a, power, tolerance, exact_limit);
  }
  const arena_mark mark = arena_save(&self->stack);
  if (power == 1 && (double)a.count * b.count > exact_limit) {
    bar_list pair[2] = {a, b};
    remove_common_bars(self, pair);
    a = pair[0];
    b = pair[1];
  }
  keyed *const first = arena_take(&self->stack, (size_t)a.count, sizeof(keyed));
  keyed *const second = arena_take(&self->stack, (size_t)b.count, sizeof(keyed));
  kd_tree side[2];
  side[0] = separate_bars(self, a, first);
  side[1] = separate_bars(self, b, second);
  const int32_t essential = a.count - side[0].count;
  double distance = INFINITY;
  if (essential == b.count - side[1].count) {
    distance = finite_distance(self, side, power, tolerance, exact_limit);
    for (int32_t i = 0; i < essential; i++) {
      distance =
          join_distances(distance, fabs(a.birth[first[i].item] - b.birth[second[i].item]), power);
    }
  }
  arena_restore(&self->stack, mark);
  worker_spend(self, 100 + 50 * (int64_t)essential);
  return distance;
}
