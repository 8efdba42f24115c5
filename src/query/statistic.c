#include "query/statistic.h"

#include <math.h>

static double finite_length(const diagram *bars, int32_t i) {
  return bars->death[i] == INFINITY ? 0 : bars->death[i] - bars->birth[i];
}

static double total_length(const diagram *bars) {
  double total = 0;
  for (int32_t i = 0; i < bars->count; i++) {
    total += finite_length(bars, i);
  }
  return total;
}

static double excess_length(const diagram *bars, double least_length) {
  double total = 0;
  for (int32_t i = 0; i < bars->count; i++) {
    total += fmax(finite_length(bars, i) - least_length, 0);
  }
  return total;
}

static double longest(const diagram *bars) {
  double most = 0;
  for (int32_t i = 0; i < bars->count; i++) {
    most = finite_length(bars, i) > most ? finite_length(bars, i) : most;
  }
  return most;
}

static double entropy(const diagram *bars) {
  const double total = total_length(bars);
  double sum = 0;
  for (int32_t i = 0; total > 0 && i < bars->count; i++) {
    const double share = finite_length(bars, i) / total;
    sum -= share > 0 ? share * log(share) : 0;
  }
  return sum;
}

static int32_t levels_below(const statistic *summary, double value) {
  int32_t low = 0;
  int32_t length = summary->level_count;
  for (; length > 1; length -= length / 2) {
    low += summary->level[low + length / 2] < value ? length / 2 : 0;
  }
  return low + (length == 1 && summary->level[low] < value);
}

static void betti_curve(const statistic *summary, const diagram *bars, double *values) {
  memset(values, 0, (size_t)summary->level_count * sizeof(double));
  for (int32_t i = 0; i < bars->count; i++) {
    const int32_t start = levels_below(summary, bars->birth[i]);
    const int32_t end = levels_below(summary, bars->death[i]);
    if (start < summary->level_count) {
      values[start]++;
    }
    if (end < summary->level_count) {
      values[end]--;
    }
  }
  for (int32_t l = 1; l < summary->level_count; l++) {
    values[l] += values[l - 1];
  }
}

/* Keeps the highest tents at each level, in decreasing order. */
static void landscape(worker *self, const statistic *summary, const diagram *bars, double *values) {
  const size_t depth = (size_t)(summary->rank > bars->count ? 1 : summary->rank);
  const arena_mark mark = arena_save(&self->scratch);
  double *const top =
      arena_zeros(&self->scratch, (size_t)summary->level_count * depth, sizeof(double));
  for (int32_t i = 0; summary->rank <= bars->count && i < bars->count; i++) {
    for (int32_t l = levels_below(summary, bars->birth[i]);
         l < summary->level_count && summary->level[l] < bars->death[i]; l++) {
      const double tent =
          fmin(summary->level[l] - bars->birth[i], bars->death[i] - summary->level[l]);
      double *const list = top + (size_t)l * depth;
      size_t place = depth - 1;
      if (tent > list[place]) {
        for (; place > 0 && list[place - 1] < tent; place--) {
          list[place] = list[place - 1];
        }
        list[place] = tent;
      }
      worker_spend(self, 4 + (int64_t)(depth - place));
    }
  }
  for (size_t l = 0; l < (size_t)summary->level_count; l++) {
    values[l] = top[l * depth + depth - 1];
  }
  arena_restore(&self->scratch, mark);
}

/* The mean of the finite bars' tents, weighted by their lengths. */
static void silhouette(worker *self, const statistic *summary, const diagram *bars,
                       double *values) {
  memset(values, 0, (size_t)summary->level_count * sizeof(double));
  const double total = total_length(bars);
  for (int32_t i = 0; total > 0 && i < bars->count; i++) {
    const double share = finite_length(bars, i) / total;
    for (int32_t l = levels_below(summary, bars->birth[i]);
         share > 0 && l < summary->level_count && summary->level[l] < bars->death[i]; l++) {
      values[l] +=
          share * fmin(summary->level[l] - bars->birth[i], bars->death[i] - summary->level[l]);
      worker_spend(self, 4);
    }
  }
}

static void summarise(worker *self, const statistic *summary, const diagram *bars,
                      double least_length, double *values) {
  switch (summary->kind) {
  case STATISTIC_COUNT:
    *values = bars->count;
    break;
  case STATISTIC_TOTAL:
    *values = total_length(bars);
    break;
  case STATISTIC_MAX:
    *values = longest(bars);
    break;
  case STATISTIC_ENTROPY:
    *values = entropy(bars);
    break;
  case STATISTIC_EXCESS:
    *values = excess_length(bars, least_length);
    break;
  case STATISTIC_SILHOUETTE:
    silhouette(self, summary, bars, values);
    break;
  case STATISTIC_BETTI:
    betti_curve(summary, bars, values);
    break;
  case STATISTIC_LANDSCAPE:
    landscape(self, summary, bars, values);
    break;
  }
  worker_spend(self, summary->level_count + 10 * (int64_t)bars->count);
}

typedef struct {
  const batch *all;
  const statistic *summary;
  double *values;
} statistic_task;

static void summarise_group(worker *self, const statistic_task *with, const group_query *query) {
  const arena_mark mark = arena_save(&self->stack);
  const active_pieces active = batch_walk(self, query);
  diagram_reader reader =
      diagram_reader_create(&self->stack, query->stored, &query->group, &active);
  diagram bars = {.birth = arena_take(&self->stack, (size_t)active.count, sizeof(double))};
  bars.death = arena_take(&self->stack, (size_t)active.count, sizeof(double));
  for (int32_t m = 0; m < query->group.count; m++) {
    bars.count = active_bar_count(&active, m);
    if (with->summary->kind != STATISTIC_COUNT) {
      diagram_read(self, &reader, m, 1, &bars);
    }
    const size_t index = batch_index(with->all, query, m);
    double least_length = 0;
    if (with->summary->kind == STATISTIC_EXCESS) {
      const point_group *const group = &query->group;
      const int32_t width = group->whole->base.width;
      const evaluation_point point =
          evaluation_point_at(group->whole, group->weight + (size_t)m * (size_t)width, width);
      least_length = least_length_at(group, &point);
    }
    summarise(self, with->summary, &bars, least_length,
              with->values + index * (size_t)with->summary->level_count);
  }
  arena_restore(&self->stack, mark);
}

static void summarise_share(worker *self, void *context, int64_t share) {
  const statistic_task *const with = context;
  for (int32_t i = with->all->first[share]; i < with->all->first[share + 1]; i++) {
    summarise_group(self, with, &with->all->queries[i]);
  }
}

void statistic_compute(worker *self, const batch *all, const statistic *summary, double *values) {
  statistic_task with = {all, summary, NULL};
  with.values = values;
  worker_for(self, all->task_count, summarise_share, &with);
}
