#include "summary/summary.h"

#include <math.h>

typedef struct {
  worker *self;
  const statistic *summary;
  bool spherical;
  double share;
  double *values;
  double constant_offset; /* of each finite bar's length, where that is no linear function */
} integrator;

static void add_integral(const integrator *with, const region *area, const double *function) {
  const measure size = region_measure(with->self, area, with->spherical);
  for (int32_t i = 0; i < area->width; i++) {
    *with->values += with->share * size.moment[i] * function[i];
  }
}

/* A bar covers a level where it is born and not yet dead. */
static void add_betti(const integrator *with, const clipped_piece *piece, const region *area) {
  const int32_t width = area->width;
  double sunk[WIDTH_LIMIT];
  for (int32_t i = 0; i < width; i++) {
    sunk[i] = -piece->birth[i];
  }
  const double first = -region_peak(area, with->spherical, sunk).value;
  const double last =
      piece->death == NULL ? INFINITY : region_peak(area, with->spherical, piece->death).value;
  const double margin = 1e-9 * (fabs(first) + (piece->death == NULL ? 0 : fabs(last)));
  for (int32_t l = 0; l < with->summary->level_count; l++) {
    const double level = with->summary->level[l];
    if (level >= first - margin && level <= last + margin) {
      const double dead =
          piece->death == NULL
              ? 0
              : region_size_below(with->self, area, with->spherical, piece->death, level);
      with->values[l] +=
          with->share *
          (region_size_below(with->self, area, with->spherical, piece->birth, level) - dead);
    }
  }
  worker_spend(with->self, with->summary->level_count);
}

static void integrate_betti(worker *self, void *context, const clipped_piece *piece,
                            const region *area) {
  (void)self;
  add_betti(context, piece, area);
}

static void integrate_count(worker *self, void *context, const clipped_piece *piece,
                            const region *area) {
  (void)piece;
  const integrator *const with = context;
  *with->values += with->share * region_measure(self, area, with->spherical).size;
}

static void integrate_length(worker *self, void *context, const clipped_piece *piece,
                             const region *area) {
  const integrator *const with = context;
  double persistence[WIDTH_LIMIT];
  piece_persistence(piece, area->width, persistence);
  add_integral(with, area, persistence);
  if (with->constant_offset > 0 && piece->death != NULL) {
    *with->values -=
        with->share * with->constant_offset * region_measure(self, area, with->spherical).size;
  }
}

/* What each piece adds to a statistic that is a sum over bars. NULL for the longest persistence. */
static piece_visitor piece_integral(worker *self, statistic_kind kind) {
  switch (kind) {
  case STATISTIC_COUNT:
    return integrate_count;
  case STATISTIC_TOTAL:
  case STATISTIC_EXCESS:
    return integrate_length;
  case STATISTIC_BETTI:
    return integrate_betti;
  case STATISTIC_MAX:
    return NULL;
  case STATISTIC_ENTROPY:
  case STATISTIC_SILHOUETTE:
  case STATISTIC_LANDSCAPE:
    break;
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

/* The persistences that may be the longest somewhere on a region, and a value that the longest
 * surely reaches. */
typedef struct {
  buffer functions;
  double lower_bound;
} candidates;

static const double *candidate(const candidates *leading, int32_t i, int32_t width) {
  return (const double *)leading->functions.data + (size_t)i * (size_t)width;
}

static void admit(worker *self, candidates *leading, const region *area, const double *function) {
  const size_t width = (size_t)area->width;
  double least = INFINITY;
  double greatest = -INFINITY;
  for (int32_t i = 0; i < area->count; i++) {
    least = fmin(least, corner_value(area->corner[i], function));
    greatest = fmax(greatest, corner_value(area->corner[i], function));
  }
  if (greatest > leading->lower_bound || leading->functions.count == 0) {
    double *const place =
        buffer_add_in(&self->stack, &leading->functions, 1, width * sizeof(double));
    memcpy(place, function, width * sizeof(double));
    leading->lower_bound = fmax(leading->lower_bound, least);
  }
}

static candidates narrow_candidates(worker *self, const candidates *before, const frontier *ahead,
                                    const region *area) {
  candidates all = {.lower_bound = -INFINITY};
  admit(self, &all, area, candidate(before, 0, area->width));
  for (int32_t i = 1; i < before->functions.count; i++) {
    admit(self, &all, area, candidate(before, i, area->width));
  }
  for (int32_t i = 0; i < ahead->pieces.count; i++) {
    double persistence[WIDTH_LIMIT];
    piece_persistence(frontier_piece(ahead, i), area->width, persistence);
    admit(self, &all, area, persistence);
  }
  worker_spend(self, 50 * ((int64_t)before->functions.count + ahead->pieces.count));
  return all;
}

/* Makes `minus`, which starts as any candidate, the leader at the centre, and `plus` one that
 * overtakes it. Returns false if it leads throughout. */
static bool find_overtaking(worker *self, const candidates *leading, const region *area,
                            plane *cut) {
  double centre[WIDTH_LIMIT];
  region_centre(area, centre);
  const corner *const middle = corner_given(&self->stack, area->width, centre);
  for (int32_t i = 1; i < leading->functions.count; i++) {
    cut->plus = candidate(leading, i, area->width);
    cut->minus = corner_sign(self, middle, cut) > 0 ? cut->plus : cut->minus;
  }
  plane best = *cut;
  double best_balance = -1;
  for (int32_t i = 0; i < leading->functions.count; i++) {
    cut->plus = candidate(leading, i, area->width);
    if (region_classify(self, area, cut) == REGION_CROSSED &&
        region_balance(area, cut) > best_balance) {
      best = *cut;
      best_balance = region_balance(area, cut);
    }
  }
  *cut = best;
  return best_balance >= 0;
}

/* Only cuts that hide something longer than the floor are followed, the most promising first. */
static void integrate_longest(const integrator *with, const region *area, frontier ahead,
                              const candidates *before, int32_t depth) {
  worker *const self = with->self;
  const candidates leading = narrow_candidates(self, before, &ahead, area);
  const clipped_cut **const cuts = ahead.cuts.data;
  const clipped_cut *taken = NULL;
  int32_t kept = 0;
  for (int32_t i = 0; i < ahead.cuts.count; i++) {
    if (cuts[i]->longest > leading.lower_bound) {
      taken = taken == NULL || cuts[i]->longest > taken->longest ? cuts[i] : taken;
      cuts[kept++] = cuts[i];
    }
  }
  ahead.cuts.count = kept;
  /* A central cut now and then keeps the recursion shallow. */
  taken = kept > 0 && depth % 4 == 3 ? frontier_central_cut(&ahead, area) : taken;
  plane overtaking = {NULL, candidate(&leading, 0, area->width), NULL};
  if (taken == NULL && !find_overtaking(self, &leading, area, &overtaking)) {
    add_integral(with, area, overtaking.minus);
    return;
  }
  if (depth > DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const halves parts = region_cut(&self->stack, area, taken == NULL ? &overtaking : &taken->cut);
  for (int32_t side = 0; side < 2; side++) {
    const arena_mark mark = arena_save(&self->stack);
    integrate_longest(with, &parts.side[side],
                      frontier_beyond(self, &ahead, taken, side, &parts.side[side]), &leading,
                      depth + 1);
    arena_restore(&self->stack, mark);
  }
}

void summary_mean(worker *self, selection wanted, const statistic *summary, const double *share,
                  double *values) {
  arena pool = {.owner = self};
  integrator with = {self, summary, wanted.whole->spherical, 0, values, 0};
  tree_clipper clipper = tree_clipper_create(self, wanted, &pool);
  clipper.visit = piece_integral(self, summary->kind);
  clipper.context = &with;
  if (summary->kind == STATISTIC_EXCESS) {
    with.constant_offset = with.spherical ? wanted.min_persistence : 0;
    clipper.excess = with.constant_offset == 0;
  }
  const region area = region_of_simplex(&self->stack, wanted.whole->base.width);
  double zero[WIDTH_LIMIT] = {0};
  const candidates nothing = {{zero, 1, 1}, 0};
  memset(values, 0, (size_t)wanted.count * (size_t)summary->level_count * sizeof(double));
  for (int32_t d = 0; d < wanted.count; d++, with.values += summary->level_count) {
    for (int32_t s = 0; s < wanted.whole->base.count; s++) {
      const arena_mark mark = arena_save(&self->stack);
      clipped_node root = {0};
      with.share = share[s];
      clip_tree(&clipper, s, wanted.degree[d], &area, &root);
      if (clipper.visit == NULL) {
        integrate_longest(&with, &area, frontier_of_node(self, &root), &nothing, 0);
      }
      arena_restore(&self->stack, mark);
      arena_restore(&pool, (arena_mark){0});
    }
  }
  arena_free(&pool);
}
