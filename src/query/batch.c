#include "query/batch.h"

#include "support/buffer.h"
#include "support/sort.h"

/* A task meets about this many pieces and cuts, if each of its points walks a whole tree. */
enum { TASK_SIZE = 1 << 16 };
enum { SAMPLE_SIZE = 32, FEW_POINTS = GROUP_LIMIT / 2 };

/* Seven bits of a weight up to a half, with a zero before each. */
static uint64_t spread_bits(double weight) {
  uint64_t bits = (uint32_t)(weight * 255) & 0x7f;
  bits = (bits | bits << 4) & 0x0f0f;
  bits = (bits | bits << 2) & 0x3333;
  return (bits | bits << 1) & 0x5555;
}

/* Z-order among the points with one heaviest vertex, so that those of a group are close. */
static void sort_by_place(worker *self, const placed_points *at, int32_t width, keyed *list,
                          int32_t count) {
  const int32_t heaviest = (int32_t)(list->key % (uint64_t)width);
  for (int32_t i = 0; i < count; i++) {
    const double *const weight = at->weight + (size_t)list[i].item * (size_t)width;
    list[i].key = spread_bits(weight[other_vertex(heaviest, 1)]) << 1 |
                  spread_bits(weight[other_vertex(heaviest, width - 1)]);
  }
  sort_keyed(self, list, count);
}

/* The points that are not left out, by base simplex and then by heaviest vertex. */
typedef struct {
  int32_t count;
  int32_t *point;
  double *weight;
} sorted_points;

static sorted_points sort_points(worker *self, placed_points at, int32_t width) {
  const arena_mark mark = arena_save(&self->scratch);
  keyed *const list = arena_take(&self->scratch, (size_t)at.count, sizeof(keyed));
  sorted_points line = {0};
  for (int32_t p = 0; p < at.count; p++) {
    if (at.simplex[p] != NONE) {
      const double *const weight = at.weight + (size_t)p * (size_t)width;
      const int64_t key = (int64_t)at.simplex[p] * width + heaviest_vertex(weight, width);
      list[line.count++] = (keyed){(uint64_t)key, p};
    }
  }
  sort_keyed(self, list, line.count);
  for (int32_t first = 0, end = 0; first < line.count; first = end) {
    while (end < line.count && list[end].key == list[first].key) {
      end++;
    }
    if (end - first > FEW_POINTS) {
      sort_by_place(self, &at, width, list + first, end - first);
    }
  }
  line.point = arena_indices(&self->stack, (size_t)line.count);
  line.weight = arena_take(&self->stack, (size_t)line.count, (size_t)width * sizeof(double));
  for (size_t i = 0; i < (size_t)line.count; i++) {
    const size_t p = (size_t)(line.point[i] = list[i].item);
    for (size_t v = 0; v < (size_t)width; v++) {
      line.weight[i * (size_t)width + v] = at.weight[p * (size_t)width + v];
    }
  }
  arena_restore(&self->scratch, mark);
  return line;
}

/* The points from `first` up to `end` lie in one base simplex. Their groups are of even sizes. */
static void add_queries(worker *self, const batch *all, const sorted_points *line, int32_t first,
                        int32_t end, buffer *queries) {
  const bundle *const whole = all->wanted.whole;
  const int32_t simplex = all->at.simplex[line->point[first]];
  const int32_t groups = (end - first - 1) / GROUP_LIMIT + 1;
  const double *const band = selection_band(&self->stack, &all->wanted, simplex);
  for (int32_t d = 0; d < all->wanted.count; d++) {
    tree *const stored = arena_take(&self->stack, 1, sizeof(tree));
    *stored = bundle_tree(self, whole, simplex, all->wanted.degree[d]);
    group_query *const query = buffer_add(self, queries, (size_t)groups, sizeof(group_query));
    for (int32_t i = 0, next = first; i < groups; next += query[i++].group.count) {
      const point_group group = {whole,
                                 all->wanted.min_persistence,
                                 band,
                                 all->wanted.capped,
                                 (end - next) / (groups - i),
                                 line->weight + (size_t)next * (size_t)whole->base.width};
      query[i] = (group_query){group, line->point + next, d, stored};
    }
  }
}

static void assign_tasks(worker *self, batch *all) {
  int32_t *const first = arena_zeros(&self->stack, (size_t)all->count + 1, sizeof(int32_t));
  int64_t load = 0;
  for (int32_t i = 0; i < all->count; i++) {
    const group_query *const query = &all->queries[i];
    load +=
        query->group.count * ((int64_t)8 + query->stored->piece_count + query->stored->cut_count);
    if (load >= TASK_SIZE || i + 1 == all->count) {
      first[++all->task_count] = i + 1;
      load = 0;
    }
  }
  all->first = first;
}

batch batch_create(worker *self, selection wanted, placed_points at) {
  batch all = {.wanted = wanted, .at = at};
  const sorted_points line = sort_points(self, at, wanted.whole->base.width);
  buffer queries = {0};
  for (int32_t first = 0, end = 0; first < line.count; first = end) {
    while (end < line.count && at.simplex[line.point[end]] == at.simplex[line.point[first]]) {
      end++;
    }
    add_queries(self, &all, &line, first, end, &queries);
  }
  all.count = queries.count;
  all.queries = queries.data;
  assign_tasks(self, &all);
  return all;
}

double batch_most_bars(const batch *all) {
  double bars = 0;
  for (int32_t i = 0; i < all->count; i++) {
    bars += (double)all->queries[i].group.count * all->queries[i].stored->piece_count;
  }
  return bars;
}

/* Degrees differ widely in their numbers of bars, so each has a sample of its own. */
static double estimate_degree(worker *self, const batch *all, int32_t place) {
  const int32_t step = all->count / all->wanted.count / SAMPLE_SIZE + 1;
  double points = 0;
  double sampled = 0;
  double bars = 0;
  for (int32_t i = 0, seen = 0; i < all->count; i++) {
    const group_query *const query = &all->queries[i];
    const int32_t members = query->place == place ? query->group.count : 0;
    points += members;
    if (members > 0 && seen++ % step == 0) {
      const arena_mark mark = arena_save(&self->stack);
      const active_pieces active = batch_walk(self, query);
      for (int32_t m = 0; m < members; m++) {
        bars += active_bar_count(&active, m);
      }
      sampled += members;
      arena_restore(&self->stack, mark);
    }
  }
  return sampled == 0 ? 0 : bars * points / sampled;
}

double batch_estimate_bars(worker *self, const batch *all) {
  double bars = 0;
  for (int32_t place = 0; place < all->wanted.count; place++) {
    bars += estimate_degree(self, all, place);
  }
  return bars;
}
