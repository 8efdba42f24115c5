/* The exact bottleneck distance.
 *
 * By the Mendelsohn-Dulmage theorem, two diagrams can be matched within a radius if, for each
 * alone, its points that are farther than that from the diagonal can be given distinct mates within
 * it. So each side is a problem of its own. The least radius is found by bisection between bounds
 * that are themselves distances. A trial grows a matching by depth-first searches with lookahead
 * (Pothen and Fan, 1990), in which a k-d tree stands for the edges (Efrat, Itai and Katz, 2001). */
#include "distance/matching.h"

typedef struct {
  worker *self;
  const kd_tree *seekers;
  priced_tree vacant, unseen; /* of the other diagram: a point that is not so has infinite price */
  int32_t *mate;              /* per seeker */
  int32_t *holder;            /* per point of the other diagram: its seeker, or NONE */
  int32_t *path;
  double radius;
} bottleneck_trial;

static bool needs_mate(const bottleneck_trial *with, int32_t seeker) {
  return diagonal_distance(kd_point(with->seekers, seeker)) > with->radius;
}

static bool augment(const bottleneck_trial *with, int32_t root) {
  int32_t depth = 0;
  with->path[0] = root;
  for (bool fresh = true; depth >= 0;) {
    const double *const from = kd_point(with->seekers, with->path[depth]);
    int32_t point = fresh ? priced_tree_find(with->self, &with->vacant, from, with->radius) : NONE;
    if (point != NONE) {
      priced_tree_set(&with->vacant, point, INFINITY);
      priced_tree_set(&with->unseen, point, INFINITY);
      for (; depth >= 0; depth--) {
        const int32_t given_up = with->mate[with->path[depth]];
        with->mate[with->path[depth]] = point;
        with->holder[point] = with->path[depth];
        point = given_up;
      }
      return true;
    }
    point = priced_tree_find(with->self, &with->unseen, from, with->radius);
    fresh = point != NONE;
    if (fresh) {
      priced_tree_set(&with->unseen, point, INFINITY);
      with->path[++depth] = with->holder[point];
    } else {
      depth--;
    }
  }
  return false;
}

/* Keeps of the last trial's matching what is needed and allowed at this radius. */
static void start_trial(bottleneck_trial *with, double radius) {
  const kd_tree *const other = with->vacant.tree;
  with->radius = radius;
  for (int32_t j = 0; j < other->count; j++) {
    const int32_t seeker = with->holder[j];
    if (seeker != NONE &&
        (!needs_mate(with, seeker) ||
         point_distance(kd_point(with->seekers, seeker), kd_point(other, j)) > radius)) {
      with->holder[j] = with->mate[seeker] = NONE;
    }
    with->vacant.price[j] = with->holder[j] == NONE ? 0 : INFINITY;
  }
  priced_tree_refresh(&with->vacant);
}

/* Returns a seeker that cannot be matched, or NONE. No search sees a point twice in one round, so
 * only the first of a round is complete. `unseen` then lacks just the points that it reached. */
static int32_t match_all(const bottleneck_trial *with) {
  for (bool waiting = true; waiting;) {
    const kd_tree *const other = with->unseen.tree;
    memset(with->unseen.price, 0, (size_t)other->count * sizeof(double));
    memset(with->unseen.least, 0, 2 * (size_t)other->leaves * sizeof(double));
    worker_spend(with->self, (int64_t)other->count + with->seekers->count);
    waiting = false;
    bool first = true;
    for (int32_t i = 0; i < with->seekers->count; i++) {
      if (with->mate[i] == NONE && needs_mate(with, i)) {
        const bool matched = augment(with, i);
        if (!matched && first) {
          return i;
        }
        waiting = waiting || !matched;
        first = false;
      }
    }
  }
  return NONE;
}

/* The distance to the diagonal or to the nearest unseen point, but no more than the bound. */
static double nearest_unseen(const bottleneck_trial *with, int32_t seeker, double bound) {
  const double *const from = kd_point(with->seekers, seeker);
  bound = fmin(bound, diagonal_distance(from));
  offers found = {NONE, bound, bound, 0};
  priced_tree_search(&with->unseen, from, (cost_function){1, 1}, &found);
  worker_spend(with->self, found.work);
  return found.best;
}

/* The seekers that a failed search reached are too many for the points that it saw, until one of
 * them can reach another point or the diagonal. */
static double next_possible_radius(const bottleneck_trial *with, int32_t root) {
  double least = nearest_unseen(with, root, INFINITY);
  for (int32_t j = 0; j < with->unseen.tree->count; j++) {
    if (with->unseen.price[j] == INFINITY) {
      least = nearest_unseen(with, with->holder[j], least);
    }
  }
  return least;
}

static double longest_match(const bottleneck_trial *with) {
  double longest = 0;
  for (int32_t i = 0; i < with->seekers->count; i++) {
    const double *const from = kd_point(with->seekers, i);
    longest =
        larger(longest, with->mate[i] == NONE
                            ? diagonal_distance(from)
                            : point_distance(from, kd_point(with->vacant.tree, with->mate[i])));
  }
  return longest;
}

/* The least radius, from `low` on, at which the seekers can be matched. */
static double one_sided_radius(worker *self, const kd_tree *seekers, const kd_tree *other,
                               double low) {
  bottleneck_trial with = {.self = self, .seekers = seekers};
  with.vacant = priced_tree_create(self, other);
  with.unseen = priced_tree_create(self, other);
  with.mate = arena_nones(&self->stack, (size_t)seekers->count);
  with.holder = arena_nones(&self->stack, (size_t)other->count);
  with.path = arena_indices(&self->stack, (size_t)seekers->count);
  double high = longest_match(&with);
  for (int32_t i = 0; i < seekers->count; i++) {
    const double *const from = kd_point(seekers, i);
    if (diagonal_distance(from) > low && priced_tree_find(self, &with.unseen, from, low) == NONE) {
      low = nearest_unseen(&with, i, INFINITY);
    }
  }
  /* The first lower bound is often the answer, and is seldom far from it. */
  for (double radius = low; low < high;) {
    start_trial(&with, radius);
    const int32_t unmatched = match_all(&with);
    if (unmatched == NONE) {
      high = longest_match(&with);
    } else {
      low = next_possible_radius(&with, unmatched);
    }
    radius = fmin(low + (high - low) / 2, 2 * low);
    radius = radius < high ? radius : low;
  }
  return low;
}

double bottleneck_distance(worker *self, const kd_tree side[2]) {
  const arena_mark mark = arena_save(&self->stack);
  const double first = one_sided_radius(self, &side[0], &side[1], 0);
  const double both = one_sided_radius(self, &side[1], &side[0], first);
  arena_restore(&self->stack, mark);
  return both;
}
