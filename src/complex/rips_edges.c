#include "complex/rips_edges.h"

#include <float.h>

#include "geometry/kd_tree.h"
#include "support/bits.h"
#include "support/buffer.h"

enum { FEW_POINTS = 256, SAMPLE_SIZE = 4096 };
enum { LEAVES_PER_TASK = 256, PAIRS_PER_TASK = 1 << 18 };
/* A tree over some of the axes still bounds distances from below. */
enum { TREE_AXES = 16 };
/* Its ends, lengths and ranks, and its places in a sort and in two adjacency lists. */
static const double EDGE_BYTES = 100;

void rips_sampled_pair(int32_t points, int32_t place, int32_t end[2]) {
  const uint64_t word = bits_mix((uint64_t)place);
  end[0] = (int32_t)((word >> 32) % (uint64_t)points);
  end[1] = (int32_t)((word & UINT32_MAX) % (uint64_t)(points - 1));
  end[1] += end[1] >= end[0];
}

double rips_estimate_edges(worker *self, const rips_fibers *from) {
  const int32_t points = from->input->size;
  const double pairs = 0.5 * points * (points - 1.0);
  if (points <= FEW_POINTS || from->input->threshold == INFINITY) {
    return pairs;
  }
  int32_t within = 0;
  for (int32_t i = 0; i < SAMPLE_SIZE; i++) {
    int32_t end[2];
    double values[WIDTH_LIMIT];
    rips_sampled_pair(points, i, end);
    within += rips_measure(self, from, end[0], end[1], values);
    worker_spend(self, 10 * rips_measure_work(from));
  }
  /* Among very many pairs, a few that are found say little. */
  return within < 16 ? 0 : pairs * within / SAMPLE_SIZE;
}

/* Each task lists its edges apart, and they are joined in order. */
typedef struct {
  const rips_fibers *from;
  buffer *found;
  int32_t rows_per_task;
  int32_t vertex; /* whose coordinates the tree holds */
  kd_tree tree;
  const int32_t *point; /* of each item of the tree */
  double per_reach;
} edge_search;

static void add_edge(worker *self, buffer *ends, int32_t a, int32_t b) {
  int32_t *const end = buffer_add(self, ends, 2, sizeof(int32_t));
  end[0] = a < b ? a : b;
  end[1] = a < b ? b : a;
}

static void search_rows(worker *self, void *context, int64_t index) {
  const edge_search *const with = context;
  const int64_t end = (index + 1) * with->rows_per_task;
  buffer ends = {0};
  for (int32_t b = (int32_t)index * with->rows_per_task; b < end && b < with->from->input->size;
       b++) {
    for (int32_t a = 0; a < b; a++) {
      double values[WIDTH_LIMIT];
      if (rips_measure(self, with->from, a, b, values)) {
        add_edge(self, &ends, a, b);
      }
    }
    worker_spend(self, b * rips_measure_work(with->from));
  }
  with->found[index] = ends;
}

/* In units of the reach, which is a little more than the threshold, nothing overflows that counts.
 * On a sphere the coordinates give chords, which are shorter than the arcs. */
static bool are_boxes_near(const edge_search *with, const double *a, const double *b,
                           int32_t step) {
  double sum = 0;
  for (int32_t i = 0; i < with->tree.axes; i++) {
    const double below = a[i] - b[with->tree.axes + i];
    const double above = b[i] - a[step + i];
    const double gap = (below > above ? below : above) * with->per_reach;
    sum += gap > 0 ? gap * gap : 0;
  }
  return sum <= 1;
}

/* An edge is listed for the first base vertex at which it is within the threshold. */
static bool is_first_within(const edge_search *with, int32_t a, int32_t b) {
  const filtration *const input = with->from->input;
  for (int32_t i = with->vertex; i >= 0; i--) {
    const double length = rips_length(input, with->from->given[i], (size_t)a, (size_t)b);
    if ((length <= input->threshold) != (i == with->vertex)) {
      return false;
    }
  }
  return true;
}

static void join_leaves(worker *self, const edge_search *with, int32_t leaf, int32_t other,
                        buffer *ends) {
  const kd_tree *const tree = &with->tree;
  const int32_t end = kd_leaf_start(tree, leaf + 1);
  const int32_t other_first = kd_leaf_start(tree, other);
  const int32_t other_end = kd_leaf_start(tree, other + 1);
  for (int32_t i = kd_leaf_start(tree, leaf); i < end; i++) {
    if (!are_boxes_near(with, kd_point(tree, i), kd_box(tree, other), 0)) {
      continue;
    }
    /* The tree's own coordinates lie together in memory, and rule out most pairs. */
    int32_t near[KD_LEAF_POINTS + 1] = {0};
    int32_t count = 0;
    for (int32_t j = other_first; j < other_end && j < i; j++) {
      double sum = 0;
      for (int32_t axis = 0; axis < tree->axes; axis++) {
        const double gap = (kd_point(tree, i)[axis] - kd_point(tree, j)[axis]) * with->per_reach;
        sum += gap * gap;
      }
      near[count] = j;
      count += sum <= 1;
    }
    const int32_t a = with->point[tree->item[i]];
    for (int32_t k = 0; k < count; k++) {
      const int32_t b = with->point[tree->item[near[k]]];
      if (is_first_within(with, a, b)) {
        add_edge(self, ends, a, b);
      }
    }
  }
  worker_spend(self, 100 * rips_measure_work(with->from));
}

/* Joins a leaf to itself and to the earlier ones under a node, which covers `span` leaves. */
static void search_node(worker *self, const edge_search *with, int32_t leaf, int32_t node,
                        int32_t span, buffer *ends) {
  const kd_tree *const tree = &with->tree;
  if (node * span > leaf ||
      !are_boxes_near(with, kd_box(tree, leaf), kd_box(tree, node), tree->axes)) {
    return;
  }
  if (span == 1) {
    join_leaves(self, with, leaf, node, ends);
    return;
  }
  search_node(self, with, leaf, 2 * node, span / 2, ends);
  search_node(self, with, leaf, 2 * node + 1, span / 2, ends);
}

static void search_leaves(worker *self, void *context, int64_t index) {
  const edge_search *const with = context;
  const int32_t leaves = with->tree.leaves;
  buffer ends = {0};
  for (int64_t i = index * LEAVES_PER_TASK; i < (index + 1) * LEAVES_PER_TASK && i < leaves; i++) {
    search_node(self, with, leaves + (int32_t)i, 1, leaves, &ends);
  }
  with->found[index] = ends;
}

static void run_search(worker *self, edge_search *with, int32_t tasks, task search, buffer *ends) {
  with->found = arena_take(&self->stack, (size_t)tasks, sizeof(buffer));
  worker_for(self, tasks, search, with);
  for (buffer *part = with->found; part < with->found + tasks; part++) {
    if (part->count > 0) {
      memcpy(buffer_add(self, ends, (size_t)part->count, sizeof(int32_t)), part->data,
             (size_t)part->count * sizeof(int32_t));
    }
    buffer_free(self, part);
    worker_spend(self, 1000);
  }
}

/* An absent point is left out of the tree. */
static void search_tree(worker *self, const rips_fibers *from, int32_t vertex, buffer *ends) {
  const arena_mark mark = arena_save(&self->stack);
  const fiber *const given = from->given[vertex];
  const size_t points = (size_t)from->input->size;
  const size_t axes = given->length / points < TREE_AXES ? given->length / points : TREE_AXES;
  int32_t *const point = arena_indices(&self->stack, points);
  double *const coordinates = arena_take(&self->stack, points, axes * sizeof(double));
  const double *column[TREE_AXES] = {0};
  int32_t count = 0;
  for (size_t p = 0; p < points; p++) {
    bool finite = true;
    for (size_t a = 0; a < axes; a++) {
      column[a] = coordinates + a * points;
      coordinates[a * points + (size_t)count] = given->data[a * points + p];
      finite = finite && isfinite(given->data[a * points + p]);
    }
    point[count] = (int32_t)p;
    count += finite;
  }
  if (count > 1) {
    edge_search with = {.from = from, .vertex = vertex, .point = point};
    with.tree = kd_tree_create(self, column, (int32_t)axes, count);
    with.per_reach = 1 / (from->input->threshold * (1 + 0x1p-30) + DBL_MIN);
    run_search(self, &with, (with.tree.leaves - 1) / LEAVES_PER_TASK + 1, search_leaves, ends);
  }
  arena_restore(&self->stack, mark);
}

static void search_listed(worker *self, const rips_fibers *from, buffer *ends) {
  const filtration *const input = from->input;
  for (int32_t e = 0; e < input->edge_count; e++) {
    int32_t point[RIPS_POINT_LIMIT];
    double values[WIDTH_LIMIT];
    worker_require(self,
                   input->listed[e] > (e == 0 ? 0 : input->listed[e - 1]) &&
                       input->listed[e] < CELL_LIMIT &&
                       rips_cell_points(self, input->size, (int64_t)input->listed[e], point) == 2);
    if (rips_measure(self, from, point[0], point[1], values)) {
      add_edge(self, ends, point[0], point[1]);
    }
    worker_spend(self, 300);
  }
}

typedef struct {
  const rips_fibers *from;
  const int32_t *ends;
  double *values;
} edge_measurer;

static void measure_edges(worker *self, void *context, size_t first, size_t end) {
  const edge_measurer *const with = context;
  for (size_t e = first; e < end; e++) {
    rips_measure(self, with->from, with->ends[2 * e], with->ends[2 * e + 1],
                 with->values + e * (size_t)with->from->width);
    worker_spend(self, rips_measure_work(with->from));
  }
}

function_table rips_lengths(worker *self, const rips_fibers *from, edge_list edges) {
  double *const values =
      arena_take(&self->scratch, (size_t)edges.count, (size_t)from->width * sizeof(double));
  worker_for_ranges(self, (size_t)edges.count, measure_edges,
                    &(edge_measurer){from, edges.ends, values});
  return (function_table){.count = edges.count, .width = from->width, .values = values};
}

/* Few points have room for all their pairs, so each is measured once. */
static edge_list edges_of_few_points(worker *self, const rips_fibers *from,
                                     function_table *lengths) {
  const int32_t points = from->input->size;
  const size_t room = (size_t)points * (size_t)(points - 1) / 2;
  const size_t width = (size_t)from->width;
  int32_t *const ends = arena_indices(&self->scratch, 2 * room);
  double *const values = arena_take(&self->scratch, room, width * sizeof(double));
  size_t count = 0;
  for (int32_t b = 1; b < points; b++) {
    for (int32_t a = 0; a < b; a++) {
      ends[2 * count] = a;
      ends[2 * count + 1] = b;
      count += rips_measure(self, from, a, b, values + count * width);
    }
    worker_spend(self, b * rips_measure_work(from));
  }
  *lengths = (function_table){.count = (int32_t)count, .width = from->width, .values = values};
  return (edge_list){points, (int32_t)count, ends, 0, NULL};
}

edge_list rips_edges(worker *self, const rips_fibers *from, function_table *lengths) {
  const filtration *const input = from->input;
  if (input->size <= FEW_POINTS) {
    return edges_of_few_points(self, from, lengths);
  }
  const double estimate = rips_estimate_edges(self, from);
  worker_expect(self, EDGE_BYTES * estimate);
  bool coordinates = input->threshold < INFINITY;
  for (int32_t i = 0; i < from->width; i++) {
    coordinates = coordinates && from->given[i]->form == FIBER_COORDINATES;
  }
  const arena_mark mark = arena_save(&self->stack);
  buffer ends = {0};
  if (input->listed != NULL) {
    search_listed(self, from, &ends);
  } else if (coordinates) {
    for (int32_t i = 0; i < from->width; i++) {
      search_tree(self, from, i, &ends);
    }
  } else {
    edge_search with = {.from = from, .rows_per_task = PAIRS_PER_TASK / input->size + 1};
    run_search(self, &with, (input->size - 1) / with.rows_per_task + 1, search_rows, &ends);
  }
  arena_restore(&self->stack, mark);
  const edge_list edges = {
      input->size, ends.count / 2,
      arena_copy(&self->scratch, ends.data, (size_t)ends.count, sizeof(int32_t)), 0, NULL};
  buffer_free(self, &ends);
  *lengths = rips_lengths(self, from, edges);
  return edges;
}
