/* signs <rounds>
 *
 * Cuts base simplices by nearly degenerate planes of all sizes, and checks each exact decision at
 * the corners against GMP's rationals. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "complex/ranking.h"
#include "geometry/region.h"
#include "geometry/triangle_line.h"
#include "support/bits.h"

enum { FUNCTIONS = 10, CUTS = 4 };

typedef struct {
  worker *self;
  uint64_t random;
  int32_t width;
  double values[FUNCTIONS * WIDTH_LIMIT];
  int64_t decisions, zeros, unknown, wrong;
} trial;

static int32_t below(trial *with, int32_t limit) {
  return (int32_t)(bits_mix(with->random++) % (uint64_t)limit);
}

static double nudge(trial *with, double value) {
  for (int32_t steps = below(with, 3); steps > 0; steps--) {
    value = nextafter(value, below(with, 2) == 0 ? -INFINITY : INFINITY);
  }
  return value;
}

static double *function_of(trial *with, int32_t index) {
  return with->values + (size_t)index * (size_t)with->width;
}

/* Functions are small integers or full mantissas, of one size or of many. Later ones are rounded
 * mixtures of earlier ones, so that their planes nearly meet in the same places. */
static void draw_functions(trial *with) {
  const int32_t common = below(with, 2090) - 1074;
  const int32_t style = below(with, 4);
  for (int32_t f = 0; f < FUNCTIONS; f++) {
    const double *const a = function_of(with, f == 0 ? 0 : below(with, f));
    const double *const b = function_of(with, f == 0 ? 0 : below(with, f));
    const double share = below(with, 7) / 6.0;
    for (int32_t i = 0; i < with->width; i++) {
      const double digits = style == 0 ? below(with, 5) - 2 : below(with, INT32_MAX) / 1e9 - 1;
      const double fresh = ldexp(digits, style == 1 ? below(with, 2090) - 1074 : common);
      const double mixed = f <= with->width ? fresh : share * a[i] + (1 - share) * b[i];
      function_of(with, f)[i] = style == 3 ? nudge(with, mixed) : mixed;
    }
  }
}

static const plane *draw_plane(trial *with) {
  plane *const cut = arena_take(&with->self->stack, 1, sizeof(plane));
  cut->plus = function_of(with, below(with, FUNCTIONS));
  cut->minus = function_of(with, below(with, FUNCTIONS));
  cut->offset = below(with, 5) == 0 ? function_of(with, below(with, FUNCTIONS)) : NULL;
  return cut;
}

typedef struct {
  mpq_t at[WIDTH_LIMIT + 1];
} rationals;

static void open_row(rationals *row) {
  for (int32_t i = 0; i <= WIDTH_LIMIT; i++) {
    mpq_init(row->at[i]);
  }
}

static void close_row(rationals *row) {
  for (int32_t i = 0; i <= WIDTH_LIMIT; i++) {
    mpq_clear(row->at[i]);
  }
}

/* The last element of a row is spare. */
static void set_plane(rationals *row, const plane *cut, int32_t width) {
  for (int32_t i = 0; i < width; i++) {
    mpq_set_d(row->at[i], cut->plus[i]);
    mpq_set_d(row->at[WIDTH_LIMIT], cut->minus[i]);
    mpq_sub(row->at[i], row->at[i], row->at[WIDTH_LIMIT]);
    mpq_set_d(row->at[WIDTH_LIMIT], cut->offset == NULL ? 0 : cut->offset[i]);
    mpq_sub(row->at[i], row->at[i], row->at[WIDTH_LIMIT]);
  }
  mpq_set_ui(row->at[WIDTH_LIMIT], 0, 1);
}

/* Gauss-Jordan elimination, with the right-hand sides in the last elements. */
static void solve_rows(rationals *rows, int32_t width, rationals *weight) {
  mpq_ptr term = weight->at[WIDTH_LIMIT];
  for (int32_t j = 0; j < width; j++) {
    int32_t pivot = j;
    while (pivot + 1 < width && mpq_sgn(rows[pivot].at[j]) == 0) {
      pivot++;
    }
    for (int32_t k = 0; k <= WIDTH_LIMIT; k++) {
      mpq_swap(rows[j].at[k], rows[pivot].at[k]);
    }
    for (int32_t i = 0; i < width; i++) {
      mpq_div(weight->at[0], rows[i].at[j], rows[j].at[j]);
      for (int32_t k = j; i != j && k <= WIDTH_LIMIT; k++) {
        mpq_mul(term, weight->at[0], rows[j].at[k]);
        mpq_sub(rows[i].at[k], rows[i].at[k], term);
      }
    }
  }
  for (int32_t i = 0; i < width; i++) {
    mpq_div(weight->at[i], rows[i].at[WIDTH_LIMIT], rows[i].at[i]);
  }
}

/* A corner between two others is here always on a base simplex of width two. */
static void true_weights(const corner *point, rationals *weight) {
  rationals rows[WIDTH_LIMIT];
  for (int32_t i = 0; i < point->width; i++) {
    open_row(&rows[i]);
    mpq_set_ui(rows[0].at[i], 1, 1);
    mpq_set_d(weight->at[i], point->weight[i]);
  }
  mpq_set_ui(rows[0].at[WIDTH_LIMIT], 1, 1);
  for (int32_t i = 1; point->kind != CORNER_GIVEN && i < point->width; i++) {
    const bool meeting = point->kind == CORNER_MEETING;
    set_plane(&rows[i], meeting ? point->from.planes[i - 1] : point->from.crossing->cut,
              point->width);
  }
  if (point->kind != CORNER_GIVEN) {
    solve_rows(rows, point->width, weight);
  }
  for (int32_t i = 0; i < point->width; i++) {
    close_row(&rows[i]);
  }
}

static int32_t true_sign(const rationals *weight, const plane *cut, int32_t width) {
  rationals row;
  open_row(&row);
  set_plane(&row, cut, width);
  for (int32_t i = 0; i < width; i++) {
    mpq_mul(row.at[i], row.at[i], weight->at[i]);
    mpq_add(row.at[WIDTH_LIMIT], row.at[WIDTH_LIMIT], row.at[i]);
  }
  const int32_t sign = mpq_sgn(row.at[WIDTH_LIMIT]);
  close_row(&row);
  return sign;
}

static void group_summary(trial *with, int32_t found, int32_t truth) {
  with->decisions++;
  with->zeros += truth == 0;
  with->wrong += (found > 0) != (truth > 0) || (found < 0) != (truth < 0);
}

static void check_straight(trial *with, const corner *point, const plane *cut, int32_t truth) {
  if (with->width != 3 || point->kind != CORNER_MEETING) {
    return;
  }
  const plane *const planes[3] = {point->from.planes[0], point->from.planes[1], cut};
  triangle_line lines[3];
  for (int32_t i = 0; i < 3; i++) {
    if (planes[i]->offset != NULL) {
      return;
    }
    lines[i] = triangle_line_between(planes[i]->plus, planes[i]->minus);
  }
  group_summary(with, triangle_line_sign(with->self, &lines[0], &lines[1], &lines[2]), truth);
}

static void check_corner(trial *with, const corner *point, const corner *other) {
  rationals weight[2];
  open_row(&weight[0]);
  open_row(&weight[1]);
  true_weights(point, &weight[0]);
  true_weights(other, &weight[1]);
  for (int32_t i = 0; i < with->width; i++) {
    group_summary(with, corner_compare(with->self, point, i, other, i),
                  mpq_cmp(weight[0].at[i], weight[1].at[i]));
    with->wrong += mpq_sgn(weight[0].at[i]) < 0;
  }
  int32_t rank[FUNCTIONS];
  const function_table table = {FUNCTIONS, with->width, with->values, NULL, NULL};
  ranking_at_corner(with->self, &table, &(ranking){.count = FUNCTIONS}, point, rank);
  for (int32_t f = 0; f < FUNCTIONS; f++) {
    const plane *const cut = draw_plane(with);
    const int32_t truth = true_sign(weight, cut, with->width);
    group_summary(with, corner_sign(with->self, point, cut), truth);
    check_straight(with, point, cut, truth);
    with->unknown += corner_quick_sign(point, cut) == SIGN_UNKNOWN;
    const int32_t g = below(with, FUNCTIONS);
    const plane between = {function_of(with, f), function_of(with, g), NULL};
    group_summary(with, rank[f] - rank[g], true_sign(weight, &between, with->width));
  }
  close_row(&weight[0]);
  close_row(&weight[1]);
}

static void run_round(worker *self, void *context, int64_t index) {
  trial *const with = context;
  with->width = index % 16 == 15 ? 5 + below(with, WIDTH_LIMIT - 4) : 2 + below(with, 3);
  draw_functions(with);
  region area = region_of_simplex(&self->stack, with->width);
  for (int32_t tries = 0, cuts = 0; tries < 40 && cuts < CUTS; tries++) {
    const plane *const cut = draw_plane(with);
    if (region_classify(self, &area, cut) == REGION_CROSSED) {
      const halves parts = region_cut(&self->stack, &area, cut);
      area = parts.side[below(with, 2)];
      for (int32_t i = 0; i < parts.fresh_count && i < 2; i++) {
        check_corner(with, parts.fresh[i], area.corner[below(with, area.count)]);
      }
      cuts++;
    }
  }
}

static void run_all(worker *self, void *context, int64_t index) {
  (void)index;
  trial *const with = context;
  with->self = self;
  worker_for(self, (int64_t)with->random, run_round, with);
}

int main(int count, char **words) {
  trial with = {.random = count > 1 ? strtoull(words[1], NULL, 10) : 1000};
  job *const work = job_create(&(job_options){.threads = 1, .memory_limit = 1e9});
  const status outcome = job_run(work, run_all, &with);
  job_destroy(work);
  printf("%lld decisions, %lld of them zeros and %lld past the filter: %lld wrong\n",
         (long long)with.decisions, (long long)with.zeros, (long long)with.unknown,
         (long long)with.wrong);
  return outcome != STATUS_OK || with.wrong > 0 || with.zeros == 0 || with.unknown == 0;
}
