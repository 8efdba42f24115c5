/* The distance to measure (Chazal, Cohen-Steiner and Merigot, 2011).
 *
 * The radius that holds the mass changes by at most one step between neighbouring grid points. So a
 * node of the k-d tree within the least possible radius is summed from its moments, one beyond the
 * greatest is passed over, and only the points in the shell between them are selected from. */
#include "estimators/estimator.h"

#include <math.h>

/* The weight of a node, its centroid, and the weighted sum of squared distances from that. */
typedef struct {
  double weight, spread, centre[3];
} moments;

typedef struct {
  double square, weight;
} shell_point;

typedef struct {
  const kd_tree *tree;
  const double *weight; /* in the order of the input */
  const moments *of_node;
  double from[3];
  double inner, outer; /* squared radii */
  double inside_weight, inside_sum;
  shell_point *shell;
  int32_t count;
} ball_search;

static double squared_distance(const double *a, const double *b, int32_t axes) {
  double sum = 0;
  for (int32_t i = 0; i < axes; i++) {
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  }
  return sum;
}

static void add_moments(moments *sum, double weight, double spread, const double *centre,
                        int32_t axes) {
  if (weight > 0) {
    const double share = weight / (sum->weight + weight);
    sum->spread += spread + sum->weight * share * squared_distance(sum->centre, centre, axes);
    sum->weight += weight;
    for (int32_t a = 0; a < axes; a++) {
      sum->centre[a] += share * (centre[a] - sum->centre[a]);
    }
  }
}

static const moments *find_moments(worker *self, const kd_tree *tree, const double *weight) {
  moments *const all = arena_zeros(&self->scratch, 2 * (size_t)tree->leaves, sizeof(moments));
  for (int32_t node = 2 * tree->leaves - 1; node > 1 || node == tree->leaves; node--) {
    const int32_t end = node < tree->leaves ? 0 : kd_leaf_start(tree, node + 1);
    for (int32_t i = node < tree->leaves ? 0 : kd_leaf_start(tree, node); i < end; i++) {
      add_moments(&all[node], weight[tree->item[i]], 0, kd_point(tree, i), tree->axes);
    }
    add_moments(&all[node / 2], all[node].weight, all[node].spread, all[node].centre, tree->axes);
    worker_spend(self, 100);
  }
  return all;
}

static void search_node(ball_search *with, int32_t node) {
  const kd_tree *const tree = with->tree;
  const double *const box = kd_box(tree, node);
  double nearest = 0;
  double farthest = 0;
  for (int32_t a = 0; a < tree->axes; a++) {
    const double below = box[a] - with->from[a];
    const double above = with->from[a] - box[tree->axes + a];
    const double gap = below > above ? below : above;
    const double reach = below > above ? above : below;
    nearest += gap > 0 ? gap * gap : 0;
    farthest += reach * reach;
  }
  const moments *const own = &with->of_node[node];
  if (nearest > with->outer) {
    return;
  }
  if (farthest < with->inner) {
    with->inside_weight += own->weight;
    with->inside_sum +=
        own->spread + own->weight * squared_distance(own->centre, with->from, tree->axes);
  } else if (node < tree->leaves) {
    search_node(with, 2 * node);
    search_node(with, 2 * node + 1);
  } else {
    const int32_t end = kd_leaf_start(tree, node + 1);
    for (int32_t i = kd_leaf_start(tree, node); i < end; i++) {
      const shell_point point = {squared_distance(kd_point(tree, i), with->from, tree->axes),
                                 with->weight[tree->item[i]]};
      const double inside = point.square < with->inner ? point.weight : 0;
      with->inside_weight += inside;
      with->inside_sum += inside * point.square;
      with->shell[with->count] = point;
      with->count += point.square >= with->inner && point.square <= with->outer && point.weight > 0;
    }
  }
}

/* Quickselect by weight. Adds the nearest points up to the wanted weight, the last of them in part,
 * and returns its squared distance. */
static double take_nearest(shell_point *list, int32_t count, double wanted, double *sum) {
  double pivot = 0;
  while (count > 0) {
    pivot = list[count / 2].square;
    int32_t below = 0;
    int32_t end = count;
    double weight_below = 0;
    double weight_at = 0;
    double sum_below = 0;
    for (int32_t i = 0; i < end;) {
      const shell_point point = list[i];
      if (point.square > pivot) {
        list[i] = list[--end];
        list[end] = point;
      } else if (point.square < pivot) {
        weight_below += point.weight;
        sum_below += point.weight * point.square;
        list[below++] = point;
        i++;
      } else {
        weight_at += point.weight;
        i++;
      }
    }
    if (weight_below >= wanted) {
      count = below;
      continue;
    }
    *sum += sum_below + pivot * fmin(weight_at, wanted - weight_below);
    wanted -= weight_below + weight_at;
    list += end;
    count = wanted > 0 ? count - end : 0;
  }
  return pivot;
}

/* `known` is the radius one step away, or INFINITY. Returns the radius here. */
static double measure_from(worker *self, ball_search *with, double known, double step,
                           double wanted, double *distance) {
  const double slack = step + 1e-9 * (known + step);
  with->inner = known > slack && known < INFINITY ? (known - slack) * (known - slack) : 0;
  with->outer = (known + slack) * (known + slack);
  with->inside_weight = with->inside_sum = 0;
  with->count = 0;
  search_node(with, 1);
  worker_spend(self, 200 + 30 * (int64_t)with->count);
  double sum = with->inside_sum;
  const double radius = take_nearest(with->shell, with->count, wanted - with->inside_weight, &sum);
  *distance = sqrt(sum / wanted);
  return sqrt(radius);
}

void dtm_add(worker *self, const sample_grid *grid, const kd_tree *sample, const double *weight,
             double mass, double factor, double *values) {
  const arena_mark mark = arena_save(&self->scratch);
  ball_search with = {.tree = sample, .weight = weight};
  with.of_node = find_moments(self, sample, weight);
  with.shell = arena_take(&self->scratch, (size_t)sample->count + 1, sizeof(shell_point));
  /* At the last grid point whose indices on the earlier axes were all zero. */
  double radius[3] = {INFINITY, INFINITY, INFINITY};
  int32_t at[3] = {0, 0, 0};
  for (size_t i = 0; i < sample_grid_size(grid); i++) {
    const int32_t moved = at[0] > 0 || i == 0 ? 0 : at[1] > 0 ? 1 : 2;
    for (int32_t a = 0; a < grid->axes && a < 3; a++) {
      with.from[a] = grid->ticks[a][at[a]];
    }
    const double step = i == 0 ? 0 : with.from[moved] - grid->ticks[moved][at[moved] - 1];
    double distance = 0;
    const double here =
        measure_from(self, &with, radius[moved], step, mass * with.of_node[1].weight, &distance);
    values[i] += factor * distance;
    for (int32_t a = 0; a <= (i == 0 ? 2 : moved); a++) {
      radius[a] = here;
    }
    for (int32_t a = 0; a < 3 && ++at[a] == grid->extent[a]; a++) {
      at[a] = 0;
    }
  }
  arena_restore(&self->scratch, mark);
}
