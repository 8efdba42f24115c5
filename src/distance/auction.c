/* Bertsekas's auction with epsilon-scaling, forward and then reverse (Bertsekas and Castanon,
 * 1992).
 *
 * In each phase the points of one diagram bid for those of the other, and then the points that are
 * left bid the other way. Any point may take the diagonal instead, which bounds all prices. Each
 * bid raises a price by at least epsilon, so a phase ends, and its matching costs at most epsilon a
 * point more than the best. The last epsilon is a fixed share of the mean cost, far above rounding.
 */
#include "distance/matching.h"

static const double EPSILON_DIVISOR = 5;

typedef struct {
  worker *self;
  priced_tree side[2];
  int32_t *mate[2];
  cost_function cost;
  double epsilon;
  double ceiling; /* no cost above this can be in a good matching */
} auction;

static double diagonal_cost(const auction *with, int32_t s, int32_t i) {
  return match_cost(with->cost, diagonal_distance(kd_point(with->side[s].tree, i)));
}

/* Returns the bidder that this one displaces, or NONE. A bidder's own price is minus what it pays.
 */
static int32_t bid(const auction *with, int32_t s, int32_t bidder) {
  const priced_tree *const goods = &with->side[1 - s];
  const double fallback = fmin(diagonal_cost(with, s, bidder), with->ceiling);
  offers found = {DIAGONAL, fallback, fallback, 0};
  priced_tree_search(goods, kd_point(with->side[s].tree, bidder), with->cost, &found);
  worker_spend(with->self, found.work);
  with->mate[s][bidder] = found.position;
  if (found.position == DIAGONAL) {
    with->side[s].price[bidder] = -fallback;
    return NONE;
  }
  priced_tree_set(goods, found.position,
                  goods->price[found.position] + (found.second - found.best) + with->epsilon);
  with->side[s].price[bidder] = -(found.second + with->epsilon);
  const int32_t displaced = with->mate[1 - s][found.position];
  with->mate[1 - s][found.position] = bidder;
  return displaced < 0 ? NONE : displaced;
}

static double run_phase(const auction *with) {
  for (int32_t s = 0; s < 2; s++) {
    memset(with->mate[s], 0xff, (size_t)with->side[s].tree->count * sizeof(int32_t));
  }
  for (int32_t j = 0; j < with->side[1].tree->count; j++) {
    with->side[1].price[j] =
        larger(with->side[1].price[j], -fmin(diagonal_cost(with, 1, j), with->ceiling));
  }
  for (int32_t s = 0; s < 2; s++) {
    priced_tree_refresh(&with->side[1 - s]);
    for (int32_t i = 0; i < with->side[s].tree->count; i++) {
      for (int32_t bidder = with->mate[s][i] == NONE ? i : NONE; bidder != NONE;) {
        bidder = bid(with, s, bidder);
      }
    }
  }
  double total = 0;
  for (int32_t s = 0; s < 2; s++) {
    for (int32_t i = 0; i < with->side[s].tree->count; i++) {
      const int32_t mate = with->mate[s][i];
      if (mate == DIAGONAL) {
        total += diagonal_cost(with, s, i);
      } else if (s == 0) {
        total += match_cost(with->cost, point_distance(kd_point(with->side[0].tree, i),
                                                       kd_point(with->side[1].tree, mate)));
      }
    }
  }
  return total;
}

double auction_cost(worker *self, const kd_tree side[2], cost_function cost, double excess) {
  const arena_mark mark = arena_save(&self->stack);
  const double points = (double)side[0].count + side[1].count;
  auction with = {.self = self, .cost = cost, .epsilon = 1 / EPSILON_DIVISOR};
  for (int32_t s = 0; s < 2; s++) {
    with.side[s] = priced_tree_create(self, &side[s]);
    with.mate[s] = arena_indices(&self->stack, (size_t)side[s].count);
  }
  /* The bottleneck matching gives the first bounds on the least cost. */
  double lower = 1;
  double upper = points;
  for (bool last = false; !last && upper > (1 + excess) * lower;) {
    const double enough = excess * lower / points;
    last = with.epsilon <= enough;
    with.epsilon = larger(with.epsilon, enough);
    with.ceiling = 2 * upper;
    const double total = run_phase(&with);
    upper = fmin(upper, total);
    lower = total < with.ceiling ? larger(lower, total - points * with.epsilon) : lower;
    with.epsilon /= EPSILON_DIVISOR;
  }
  arena_restore(&self->stack, mark);
  return upper;
}
