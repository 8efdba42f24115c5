/* The longest persistence is greatest at the peak of some piece. The total is found by branch and
 * bound: taking at each cut the greater of its two sides gives a convex function above the total,
 * and a convex function is greatest at a corner. */
#include "summary/summary.h"

#include <math.h>

/* A region is searched only if its bound beats the best by this share, which rounding could not. */
static const double WORTHWHILE = 1e-13;

typedef struct {
  worker *self;
  bool spherical;
  int32_t simplex;
  maximum *best;
} maximum_search;

static void try_peak(const maximum_search *with, const region *area, const double *function) {
  const peak top = region_peak(area, with->spherical, function);
  if (top.value > with->best->top.value * (1 + WORTHWHILE)) {
    with->best->simplex = with->simplex;
    with->best->top = top;
    region_centre(area, with->best->inside);
  }
}

static void try_piece(worker *self, void *context, const clipped_piece *piece, const region *area) {
  (void)self;
  double persistence[WIDTH_LIMIT];
  piece_persistence(piece, area->width, persistence);
  try_peak(context, area, persistence);
}

static void add_persistence(const clipped_piece *piece, int32_t width, double *function) {
  double persistence[WIDTH_LIMIT];
  piece_persistence(piece, width, persistence);
  for (int32_t i = 0; i < width; i++) {
    function[i] += persistence[i];
  }
}

static void bound_cut(worker *self, const clipped_cut *cut, const region *area, double *bound);

/* Adds the node's bound at each corner. */
static void bound_node(worker *self, const clipped_node *node, const region *area, double *bound) {
  double sum[WIDTH_LIMIT] = {0};
  for (const clipped_piece *piece = node->pieces; piece != NULL; piece = piece->next) {
    add_persistence(piece, area->width, sum);
  }
  for (int32_t i = 0; node->pieces != NULL && i < area->count; i++) {
    bound[i] += corner_value(area->corner[i], sum);
  }
  for (const clipped_cut *cut = node->cuts; cut != NULL; cut = cut->next) {
    const region_side side = region_classify(self, area, &cut->cut);
    if (side == REGION_CROSSED) {
      bound_cut(self, cut, area, bound);
    } else {
      bound_node(self, &cut->side[side], area, bound);
    }
  }
}

static void bound_cut(worker *self, const clipped_cut *cut, const region *area, double *bound) {
  const arena_mark mark = arena_save(&self->scratch);
  double *const sides = arena_zeros(&self->scratch, 2 * (size_t)area->count, sizeof(double));
  bound_node(self, &cut->side[0], area, sides);
  bound_node(self, &cut->side[1], area, sides + area->count);
  for (int32_t i = 0; i < area->count; i++) {
    bound[i] += sides[i] > sides[area->count + i] ? sides[i] : sides[area->count + i];
  }
  arena_restore(&self->scratch, mark);
}

typedef struct {
  const region *area;
  frontier ahead;
  double covered[WIDTH_LIMIT]; /* the total of the pieces that cover the region */
  double bound;
} bounded_region;

/* On a sphere, a mix of unit corners is shorter than one by at most the region's spread. */
static bounded_region bound_region(const maximum_search *with, const region *area, frontier ahead,
                                   const double *covered) {
  bounded_region made = {area, ahead, {0}, 0};
  memcpy(made.covered, covered, sizeof(made.covered));
  for (int32_t i = 0; i < ahead.pieces.count; i++) {
    add_persistence(frontier_piece(&ahead, i), area->width, made.covered);
  }
  double *const bound = arena_zeros(&with->self->stack, (size_t)area->count, sizeof(double));
  for (int32_t i = 0; i < ahead.cuts.count; i++) {
    bound_cut(with->self, frontier_cut(&ahead, i), area, bound);
  }
  for (int32_t i = 0; i < area->count; i++) {
    const corner *const point = area->corner[i];
    const double length = with->spherical ? base_weight_length(point->weight, area->width) : 1;
    made.bound = fmax(made.bound, (bound[i] + corner_value(point, made.covered)) / length);
  }
  made.bound /= with->spherical ? sphere_spread(area) : 1;
  return made;
}

static void branch_and_bound(const maximum_search *with, const bounded_region *from,
                             int32_t depth) {
  worker *const self = with->self;
  if (from->bound <= with->best->top.value * (1 + WORTHWHILE)) {
    return;
  }
  if (from->ahead.cuts.count == 0) {
    try_peak(with, from->area, from->covered);
    return;
  }
  if (depth > DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const arena_mark mark = arena_save(&self->stack);
  const clipped_cut *const taken = frontier_central_cut(&from->ahead, from->area);
  const halves parts = region_cut(&self->stack, from->area, &taken->cut);
  bounded_region sides[2];
  for (int32_t s = 0; s < 2; s++) {
    sides[s] =
        bound_region(with, &parts.side[s],
                     frontier_beyond(self, &from->ahead, taken, s, &parts.side[s]), from->covered);
  }
  const int32_t first = sides[1].bound > sides[0].bound;
  branch_and_bound(with, &sides[first], depth + 1);
  branch_and_bound(with, &sides[1 - first], depth + 1);
  arena_restore(&self->stack, mark);
}

/* Whether a statistic is a sum over bars, or else the greatest over them. */
static bool is_sum(worker *self, statistic_kind kind) {
  switch (kind) {
  case STATISTIC_TOTAL:
  case STATISTIC_EXCESS:
    return true;
  case STATISTIC_MAX:
    return false;
  case STATISTIC_COUNT:
  case STATISTIC_ENTROPY:
  case STATISTIC_SILHOUETTE:
  case STATISTIC_BETTI:
  case STATISTIC_LANDSCAPE:
    break;
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

void summary_maximum(worker *self, selection wanted, statistic_kind kind, maximum *best) {
  const bundle *const whole = wanted.whole;
  arena pool = {.owner = self};
  maximum_search with = {self, whole->spherical, 0, best};
  tree_clipper clipper = tree_clipper_create(self, wanted, &pool);
  clipper.visit = is_sum(self, kind) ? NULL : try_piece;
  clipper.context = &with;
  clipper.excess = kind == STATISTIC_EXCESS;
  const region area = region_of_simplex(&self->stack, whole->base.width);
  for (; with.simplex < whole->base.count; with.simplex++) {
    const arena_mark mark = arena_save(&self->stack);
    clipped_node root = {0};
    clip_tree(&clipper, with.simplex, wanted.degree[0], &area, &root);
    if (clipper.visit == NULL) {
      const bounded_region all =
          bound_region(&with, &area, frontier_of_node(self, &root), (const double[WIDTH_LIMIT]){0});
      branch_and_bound(&with, &all, 0);
    }
    arena_restore(&self->stack, mark);
    arena_restore(&pool, (arena_mark){0});
  }
  arena_free(&pool);
}
