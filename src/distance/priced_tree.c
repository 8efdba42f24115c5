/* Searches in a k-d tree whose points have prices, after Kerber, Morozov and Nigmetov (2017),
 * "Geometry helps to compare persistence diagrams". */
#include "distance/matching.h"

priced_tree priced_tree_create(worker *self, const kd_tree *tree) {
  double *const price = arena_zeros(&self->stack, (size_t)tree->count, sizeof(double));
  return (priced_tree){tree, price,
                       arena_zeros(&self->stack, 2 * (size_t)tree->leaves, sizeof(double))};
}

static double least_below(const priced_tree *points, int32_t node) {
  if (node < points->tree->leaves) {
    const double *const child = points->least + 2 * (size_t)node;
    return child[0] < child[1] ? child[0] : child[1];
  }
  double least = INFINITY;
  const int32_t end = kd_leaf_start(points->tree, node + 1);
  for (int32_t i = kd_leaf_start(points->tree, node); i < end; i++) {
    least = points->price[i] < least ? points->price[i] : least;
  }
  return least;
}

void priced_tree_refresh(const priced_tree *points) {
  for (int32_t node = 2 * points->tree->leaves - 1; node > 0; node--) {
    points->least[node] = least_below(points, node);
  }
}

void priced_tree_set(const priced_tree *points, int32_t position, double price) {
  points->price[position] = price;
  for (int32_t node = kd_leaf_of(points->tree, position); node > 0; node /= 2) {
    const double least = least_below(points, node);
    if (least == points->least[node]) {
      break;
    }
    points->least[node] = least;
  }
}

typedef struct {
  const priced_tree *points;
  const double *from;
  cost_function cost;
  offers found;
} offer_search;

static void search_leaf(offer_search *with, int32_t node) {
  const kd_tree *const tree = with->points->tree;
  const int32_t end = kd_leaf_start(tree, node + 1);
  offers *const found = &with->found;
  for (int32_t i = kd_leaf_start(tree, node); i < end; i++) {
    const double offer = with->points->price[i] +
                         match_cost(with->cost, point_distance(kd_point(tree, i), with->from));
    if (offer < found->best) {
      *found = (offers){i, offer, found->best, found->work};
    } else if (offer < found->second) {
      found->second = offer;
    }
  }
  found->work += 100;
}

static void search_node(offer_search *with, int32_t node) {
  const kd_tree *const tree = with->points->tree;
  if (node >= tree->leaves) {
    search_leaf(with, node);
    return;
  }
  double bound[2];
  for (int32_t i = 0; i < 2; i++) {
    bound[i] = with->points->least[2 * node + i] +
               match_cost(with->cost, box_distance(kd_box(tree, 2 * node + i), with->from));
  }
  const int32_t nearer = bound[1] < bound[0];
  with->found.work += 20;
  if (bound[nearer] < with->found.second) {
    search_node(with, 2 * node + nearer);
  }
  if (bound[1 - nearer] < with->found.second) {
    search_node(with, 2 * node + 1 - nearer);
  }
}

void priced_tree_search(const priced_tree *points, const double *from, cost_function cost,
                        offers *found) {
  offer_search with = {points, from, cost, *found};
  search_node(&with, 1);
  *found = with.found;
}

static int32_t find_below(worker *self, const priced_tree *points, const double *from,
                          double radius, int32_t node) {
  const kd_tree *const tree = points->tree;
  int32_t found = NONE;
  worker_spend(self, 20);
  if (node >= tree->leaves) {
    const int32_t end = kd_leaf_start(tree, node + 1);
    for (int32_t i = kd_leaf_start(tree, node); i < end; i++) {
      const double distance = point_distance(kd_point(tree, i), from);
      if (points->price[i] < INFINITY && distance <= radius) {
        radius = distance;
        found = i;
      }
    }
    return found;
  }
  double distance[2];
  for (int32_t i = 0; i < 2; i++) {
    distance[i] = points->least[2 * node + i] + box_distance(kd_box(tree, 2 * node + i), from);
  }
  for (int32_t i = 0, child = distance[1] < distance[0]; i < 2 && found == NONE; i++, child ^= 1) {
    if (distance[child] <= radius) {
      found = find_below(self, points, from, radius, 2 * node + child);
    }
  }
  return found;
}

int32_t priced_tree_find(worker *self, const priced_tree *points, const double *from,
                         double radius) {
  return find_below(self, points, from, radius, 1);
}
