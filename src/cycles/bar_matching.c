/* The values of a bar and of its pair may differ by rounding. Both are sorted along a direction in
 * the diagram, so a bar's match is in a window. */
#include "cycles/cycles.h"

#include "support/sort.h"
#include "support/union_find.h"

/* Rounding may put a death on either side of the threshold. */
static double capped(const diagram *bars, int32_t i, double threshold) {
  return fmin(bars->death[i], threshold);
}

static double place_of(const diagram *bars, int32_t i, double threshold) {
  const double death = capped(bars, i, threshold);
  return 0.618 * bars->birth[i] + 0.382 * (death == INFINITY ? bars->birth[i] : death);
}

static keyed *sort_bars(worker *self, const diagram *bars, double threshold) {
  keyed *const order = arena_take(&self->stack, (size_t)bars->count, sizeof(keyed));
  for (int32_t i = 0; i < bars->count; i++) {
    order[i] = (keyed){bits_of_value(place_of(bars, i, threshold)), i};
  }
  sort_keyed(self, order, bars->count);
  return order;
}

typedef struct {
  worker *self;
  const diagram *bars, *pairs;
  double threshold;
  const keyed *order; /* of the pairs */
  /* Two union-finds that pass over taken pairs: to the left with places counted from 1, and to the
   * right with places counted from the end. In both, 0 is past the last. */
  int32_t *free[2];
} bar_matcher;

static double mismatch(const bar_matcher *with, int32_t bar, int32_t pair) {
  const double first = capped(with->bars, bar, with->threshold);
  const double second = capped(with->pairs, pair, with->threshold);
  const double apart = fmax(fabs(with->bars->birth[bar] - with->pairs->birth[pair]),
                            first == second ? 0 : fabs(first - second));
  const bool across = isinf(with->bars->death[bar]) != isinf(with->pairs->death[pair]);
  return apart + (across ? 0x1p-52 * with->threshold : 0);
}

/* `next` is the first place that is not before the bar's. */
static int32_t take_nearest(const bar_matcher *with, int32_t bar, int32_t next) {
  const int32_t count = with->pairs->count;
  const double own = place_of(with->bars, bar, with->threshold);
  int32_t best = NONE;
  double least = INFINITY;
  for (int32_t side = 1; side >= 0; side--) {
    int32_t *const skip = with->free[side];
    for (int32_t i = union_find_root(skip, side == 0 ? next : count - next); i > 0 && least > 0;
         i = union_find_root(skip, i - 1)) {
      const int32_t place = side == 0 ? i - 1 : count - i;
      const int32_t pair = with->order[place].item;
      if (fabs(place_of(with->pairs, pair, with->threshold) - own) > 2 * least) {
        break;
      }
      best = mismatch(with, bar, pair) < least ? place : best;
      least = fmin(least, mismatch(with, bar, pair));
      worker_spend(with->self, 20);
    }
  }
  if (best == NONE) {
    return NONE;
  }
  union_find_join(with->free[0], best, best + 1);
  union_find_join(with->free[1], count - best - 1, count - best);
  return with->order[best].item;
}

int32_t *bars_match(worker *self, const diagram *bars, const diagram *pairs, double threshold) {
  arena *const pool = &self->stack;
  int32_t *const match = arena_indices(pool, (size_t)bars->count);
  const bar_matcher with = {
      self,
      bars,
      pairs,
      threshold,
      sort_bars(self, pairs, threshold),
      {union_find_create(pool, pairs->count + 1), union_find_create(pool, pairs->count + 1)}};
  const keyed *const order = sort_bars(self, bars, threshold);
  for (int32_t i = 0, next = 0; i < bars->count; i++) {
    while (next < pairs->count && with.order[next].key < order[i].key) {
      next++;
    }
    match[order[i].item] = take_nearest(&with, order[i].item, next);
  }
  return match;
}
