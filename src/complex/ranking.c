#include "complex/ranking.h"

#include "geometry/rounding.h"
#include "support/bits.h"
#include "support/sort.h"

enum { WORTH_SHARING = 20000 };

typedef struct {
  const function_table *table;
  int32_t *rank; /* vertex by vertex, so that threads write apart */
  int32_t *first_equal;
  int32_t *result; /* function by function */
} vertex_ranker;

static void rank_vertex(worker *self, const vertex_ranker *with, int64_t vertex) {
  const int32_t count = with->table->count;
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t g = 0; g < count; g++) {
    list[g] = (keyed){bits_of_value(function_values(with->table, g)[vertex]), g};
  }
  sort_keyed(self, list, count);
  int32_t *const rank = with->rank + vertex * count;
  for (int32_t i = 0, level = 0; i < count; i++) {
    level = i > 0 && list[i].key != list[i - 1].key ? i : level;
    rank[list[i].item] = level;
  }
  arena_restore(&self->scratch, mark);
}

static void rank_or_find_equal(worker *self, void *context, int64_t index) {
  const vertex_ranker *const with = context;
  if (index > 0) {
    rank_vertex(self, with, index - 1);
  } else if (with->first_equal != NULL) {
    functions_find_equal(self, with->table, with->first_equal);
  }
}

static void gather_ranks(worker *self, void *context, size_t first, size_t end) {
  const vertex_ranker *const with = context;
  const size_t count = (size_t)with->table->count;
  const size_t width = (size_t)with->table->width;
  const size_t stride = (size_t)ranking_stride(with->table->width);
  for (size_t g = first; g < end; g++) {
    for (size_t i = 0; i < stride; i++) {
      with->result[g * stride + i] = i < width ? with->rank[i * count + g] : 0;
    }
  }
  worker_spend(self, 4 * (int64_t)(end - first));
}

ranking ranking_at_vertices(worker *self, const function_table *table, int32_t *first_equal) {
  const size_t count = (size_t)table->count;
  const int32_t stride = ranking_stride(table->width);
  int32_t *const rank = arena_indices(&self->stack, count * (size_t)stride);
  const arena_mark mark = arena_save(&self->scratch);
  vertex_ranker with = {.table = table, .result = rank};
  with.rank = arena_indices(&self->scratch, count * (size_t)table->width);
  with.first_equal = first_equal;
  if (count >= WORTH_SHARING) {
    worker_for(self, table->width + 1, rank_or_find_equal, &with);
  } else {
    for (int32_t index = 0; index <= table->width; index++) {
      rank_or_find_equal(self, &with, index);
    }
  }
  worker_for_ranges(self, count, gather_ranks, &with);
  arena_restore(&self->scratch, mark);
  return (ranking){.count = table->count, .stride = stride, .rank = rank};
}

ranking ranking_reversed(arena *pool, const ranking *ranks) {
  const size_t size = (size_t)ranks->count * (size_t)ranks->stride;
  int32_t *const rank = arena_indices(pool, size);
  for (size_t i = 0; i < size; i++) {
    rank[i] = ranks->count - ranks->rank[i];
  }
  return (ranking){ranks->count, ranks->stride, ranks->id, rank};
}

/* Compares functions whose rounded values are too close. Exact values are made on demand. */
typedef struct {
  worker *self;
  const function_table *table;
  const ranking *of;
  const corner *point;
  const keyed *run;
  exact *value; /* by position in the run; a negative count marks one not yet made */
  bool weighed;
  exact weight[WIDTH_LIMIT];
} exact_comparator;

static const double *function_at(const exact_comparator *comparator, int32_t position) {
  return function_values(comparator->table,
                         ranking_id(comparator->of, comparator->run[position].item));
}

static exact exact_at(exact_comparator *comparator, int32_t position) {
  if (comparator->value[position].count < 0) {
    comparator->value[position] =
        exact_value(&comparator->self->stack, comparator->weight, function_at(comparator, position),
                    comparator->table->width);
    worker_spend(comparator->self, 200);
  }
  return comparator->value[position];
}

static int32_t compare_close(void *context, int32_t a, int32_t b) {
  exact_comparator *const comparator = context;
  if (comparator->value[a].count < 0 || comparator->value[b].count < 0) {
    const plane difference = {function_at(comparator, a), function_at(comparator, b), NULL};
    const int32_t sign = corner_quick_sign(comparator->point, &difference);
    if (sign != SIGN_UNKNOWN) {
      return sign;
    }
  }
  if (!comparator->weighed) {
    corner_exact(&comparator->self->stack, comparator->point, comparator->weight);
    comparator->weighed = true;
  }
  const exact first = exact_at(comparator, a);
  return exact_compare(first, exact_at(comparator, b));
}

static void rank_run(exact_comparator *comparator, const keyed *list, int32_t start, int32_t end,
                     int32_t *rank) {
  worker *const self = comparator->self;
  const int32_t count = end - start;
  const arena_mark mark = arena_save(&self->scratch);
  comparator->run = list + start;
  comparator->value = arena_take(&self->scratch, (size_t)count, sizeof(exact));
  for (int32_t i = 0; i < count; i++) {
    comparator->value[i].count = -1;
  }
  if (count == 2) {
    const int32_t sign = compare_close(comparator, 0, 1);
    rank[comparator->run[0].item] = start + (sign > 0);
    rank[comparator->run[1].item] = start + (sign < 0);
  } else {
    const int32_t *const order = sort_order(self, count, compare_close, comparator);
    for (int32_t i = 0, level = start; i < count; i++) {
      level = i > 0 && compare_close(comparator, order[i - 1], order[i]) != 0 ? start + i : level;
      rank[comparator->run[order[i]].item] = level;
    }
  }
  arena_restore(&self->scratch, mark);
}

/* Each value lies in an interval. Only runs of overlapping intervals need a closer look. */
void ranking_at_corner(worker *self, const function_table *table, const ranking *of,
                       const corner *point, int32_t *rank) {
  const arena_mark scratch = arena_save(&self->scratch);
  const arena_mark stack = arena_save(&self->stack);
  keyed *const list = arena_take(&self->scratch, (size_t)of->count, sizeof(keyed));
  uint64_t *const upper = arena_take(&self->scratch, (size_t)of->count, sizeof(uint64_t));
  int32_t finite = 0;
  for (int32_t g = 0; g < of->count; g++) {
    if (function_is_infinite(table, ranking_id(of, g))) {
      rank[g] = of->count;
      continue;
    }
    const estimate rounded = estimate_function(point, function_values(table, ranking_id(of, g)));
    list[finite++] = (keyed){bits_of_value(rounded.value - rounded.error), g};
    upper[g] = bits_of_value(rounded.value + rounded.error);
  }
  sort_keyed(self, list, finite);
  exact_comparator comparator;
  comparator.self = self;
  comparator.table = table;
  comparator.of = of;
  comparator.point = point;
  comparator.weighed = false;
  for (int32_t start = 0, end = 0; start < finite; start = end) {
    uint64_t reach = upper[list[start].item];
    for (end = start + 1; end < finite && list[end].key <= reach; end++) {
      reach = upper[list[end].item] > reach ? upper[list[end].item] : reach;
    }
    if (end == start + 1) {
      rank[list[start].item] = start;
    } else {
      rank_run(&comparator, list, start, end, rank);
    }
  }
  arena_restore(&self->stack, stack);
  arena_restore(&self->scratch, scratch);
}

void functions_find_equal(worker *self, const function_table *table, int32_t *first_equal) {
  const arena_mark mark = arena_save(&self->scratch);
  const size_t slots = (size_t)4 << bits_highest((uint64_t)table->count);
  int32_t *const first = arena_nones(&self->scratch, slots);
  const size_t bytes = (size_t)table->width * sizeof(double);
  for (int32_t g = 0; g < table->count; g++) {
    const double *const values = function_values(table, g);
    size_t slot = (size_t)bits_hash_values(0, values, table->width) & (slots - 1);
    while (first[slot] != NONE && memcmp(function_values(table, first[slot]), values, bytes) != 0) {
      slot = (slot + 1) & (slots - 1);
    }
    first[slot] = first[slot] == NONE ? g : first[slot];
    first_equal[g] = first[slot];
    worker_spend(self, 20);
  }
  arena_restore(&self->scratch, mark);
}
