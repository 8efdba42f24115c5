/* What the three matching algorithms share. Each takes the finite points of two diagrams as k-d
 * trees of births and deaths, and knows a point by its position in its tree. */
#ifndef PDBUNDLE_MATCHING_H
#define PDBUNDLE_MATCHING_H

#include <math.h>

#include "geometry/kd_tree.h"

/* The mate of a point is a position in the other diagram, this, or NONE while it has none. */
enum { DIAGONAL = -2 };

/* Unlike fmax(), this is one instruction. No argument is NaN. */
static inline double larger(double a, double b) {
  return a > b ? a : b;
}

static inline double point_distance(const double *a, const double *b) {
  return larger(fabs(a[0] - b[0]), fabs(a[1] - b[1]));
}

static inline double diagonal_distance(const double *point) {
  return (point[1] - point[0]) / 2;
}

static inline double box_distance(const double *box, const double *point) {
  return larger(larger(larger(box[0] - point[0], point[0] - box[2]),
                       larger(box[1] - point[1], point[1] - box[3])),
                0);
}

/* The cost of a match is (distance / scale)^power. With the bottleneck distance as the scale, the
 * best matching costs from 1 to the number of points, so that nothing which matters overflows. */
typedef struct {
  double scale, power;
} cost_function;

static inline double match_cost(cost_function cost, double distance) {
  const double scaled = distance / cost.scale;
  return cost.power == 1 ? scaled : cost.power == 2 ? scaled * scaled : pow(scaled, cost.power);
}

/* A price for each point of a tree, and for each node the least price below it. */
typedef struct {
  const kd_tree *tree;
  double *price, *least;
} priced_tree;

/* In the stack arena, with all prices zero. */
priced_tree priced_tree_create(worker *self, const kd_tree *tree);
/* After any number of prices were written. */
void priced_tree_refresh(const priced_tree *points);
void priced_tree_set(const priced_tree *points, int32_t position, double price);

/* The two least sums of a point's price and the cost of reaching it. */
typedef struct {
  int32_t position; /* of the best */
  double best, second;
  int64_t work;
} offers;

/* Improves on the offers that `found` holds. */
void priced_tree_search(const priced_tree *points, const double *from, cost_function cost,
                        offers *found);

/* Some point of finite price within a distance, or NONE. */
int32_t priced_tree_find(worker *self, const priced_tree *points, const double *from,
                         double radius);

double bottleneck_distance(worker *self, const kd_tree side[2]);
/* The least total cost of a matching, by the Hungarian method. */
double hungarian_cost(worker *self, const kd_tree side[2], cost_function cost);
/* The cost of a matching that is at most (1 + excess) times the least. The scale of the cost must
 * be the bottleneck distance. */
double auction_cost(worker *self, const kd_tree side[2], cost_function cost, double excess);

#endif
