#include "complex/rips_bands.h"

#include "complex/link_test.h"
#include "complex/rips_edges.h"
#include "support/buffer.h"
#include "support/sort.h"

enum { FEWEST_POINTS = 256, PAIRS_PER_EDGE = 32 };
/* Band 0 has about so many edges for each point, and stays as it is. */
enum { BAND_LIMIT = 256, POINTS_PER_BAND = 8, EDGES_LEFT = 8, SAMPLES_PER_BAND = 64 };
enum { RANKED_EDGES = 1 << 21, EDGES_PER_FAILURE = 8 };
enum { ROWS_PER_TASK = 64 };
enum { LEAST, GREATEST };

/* A row has the edges from one point to those before it, once by the band of their least length and
 * once by that of their greatest. Band k runs from first[k] up to first[k + 1]. */
typedef struct {
  uint16_t *first[2], *other[2];
  int32_t failed; /* so many of the band in hand, which then come first in it */
} row;

typedef struct {
  const rips_fibers *from;
  int32_t points, top;
  int32_t *point; /* the bits number the points in this order */
  int32_t bands, band;
  double (*start)[BAND_LIMIT]; /* per base vertex: the length at which each band starts */
  row *rows;
  arena *pools; /* per task: where its rows are */
  bit_graph present, early;
} band_collapse;

bool rips_suits_bands(worker *self, const rips_fibers *from) {
  const int32_t points = from->input->size;
  return points >= FEWEST_POINTS && points <= PACKED_POINTS && from->input->listed == NULL &&
         PAIRS_PER_EDGE * rips_estimate_edges(self, from) >= 0.5 * points * points;
}

static double first_length(const rips_fibers *from, int32_t a, int32_t b) {
  return a == b ? 0
                : fmin(rips_length(from->input, from->given[0], (size_t)a, (size_t)b), VALUE_LIMIT);
}

/* Gives near points near places, by halving them between two that lie far apart. */
static void order_points(worker *self, const rips_fibers *from, keyed *list, int32_t count) {
  if (count <= 4) {
    return;
  }
  int32_t pole[2] = {list[0].item, list[0].item};
  for (int32_t side = 0; side < 2; side++) {
    double farthest = -1;
    for (int32_t i = 0; i < count; i++) {
      const double length = first_length(from, pole[1 - side], list[i].item);
      pole[side] = length > farthest ? list[i].item : pole[side];
      farthest = length > farthest ? length : farthest;
    }
  }
  for (int32_t i = 0; i < count; i++) {
    list[i].key = bits_of_value(first_length(from, pole[1], list[i].item) -
                                first_length(from, pole[0], list[i].item));
  }
  worker_spend(self, 4 * rips_measure_work(from) * count);
  sort_keyed(self, list, count);
  order_points(self, from, list, count / 2);
  order_points(self, from, list + count / 2, count - count / 2);
}

static inline bool measure(worker *self, const band_collapse *with, int32_t u, int32_t v,
                           double *lengths) {
  return rips_measure(self, with->from, with->point[u], with->point[v], lengths);
}

/* Each band has the same share of the edges that are left, as far as a sample shows. */
static void choose_bands(worker *self, band_collapse *with) {
  const arena_mark mark = arena_save(&self->scratch);
  const size_t width = (size_t)with->from->width;
  const int32_t wanted = with->points / POINTS_PER_BAND;
  with->bands = wanted < BAND_LIMIT ? wanted : BAND_LIMIT;
  const int32_t size = SAMPLES_PER_BAND * with->bands;
  keyed *const order = arena_take(&self->scratch, (size_t)size, sizeof(keyed));
  double *const lengths = arena_take(&self->scratch, (size_t)size, width * sizeof(double));
  int32_t count = 0;
  for (int32_t i = 0; i < size; i++) {
    int32_t end[2];
    rips_sampled_pair(with->points, i, end);
    count += measure(self, with, end[0], end[1], lengths + (size_t)count * width);
    worker_spend(self, 10 * rips_measure_work(with->from));
  }
  const double share = fmin(2.0 * EDGES_LEFT / with->points * size / (count + 1), 1);
  with->start = arena_take(&self->stack, width, sizeof(*with->start));
  for (size_t i = 0; i < width; i++) {
    for (int32_t e = 0; e < count; e++) {
      order[e] = (keyed){bits_of_value(lengths[(size_t)e * width + i]), e};
    }
    sort_keyed(self, order, count);
    for (int32_t k = 0; k < BAND_LIMIT; k++) {
      const int32_t place =
          (int32_t)((count - 1) * pow(share, 1 - fmin((double)k / with->bands, 1)));
      with->start[i][k] =
          k < with->bands && count > 0 ? lengths[(size_t)order[place].item * width + i] : INFINITY;
    }
  }
  arena_restore(&self->scratch, mark);
}

static inline uint8_t band_of(const double *start, double length) {
  size_t band = 0;
#pragma GCC unroll 8
  for (size_t step = BAND_LIMIT / 2; step > 0; step /= 2) {
    band += step & (0 - (size_t)(start[band + step] <= length));
  }
  return (uint8_t)band;
}

/* Sets the least and the greatest band of each edge. */
static void find_bands(const band_collapse *with, const double *lengths, size_t count,
                       uint8_t *const band[2]) {
  const size_t width = (size_t)with->from->width;
  memset(band[LEAST], UINT8_MAX, count);
  memset(band[GREATEST], 0, count);
  for (size_t i = 0; i < width; i++) {
    for (size_t e = 0; e < count; e++) {
      const uint8_t own = band_of(with->start[i], lengths[e * width + i]);
      band[LEAST][e] = own < band[LEAST][e] ? own : band[LEAST][e];
      band[GREATEST][e] = own > band[GREATEST][e] ? own : band[GREATEST][e];
    }
  }
}

static void fill_row(worker *self, const band_collapse *with, int32_t u, arena *pool) {
  const arena_mark mark = arena_save(&self->scratch);
  uint16_t *const other = arena_take(&self->scratch, (size_t)u, sizeof(uint16_t));
  const size_t width = (size_t)with->from->width;
  double *const lengths = arena_take(&self->scratch, (size_t)u, width * sizeof(double));
  uint8_t *const bands[2] = {arena_take(&self->scratch, (size_t)u, 1),
                             arena_take(&self->scratch, (size_t)u, 1)};
  uint64_t *const bits = bit_graph_row(&with->present, u);
  size_t count = 0;
  for (int32_t v = 0; v < u; v++) {
    const bool within = measure(self, with, u, v, lengths + count * width);
    bits[v >> 6] |= (uint64_t)within << (v & 63);
    other[count] = (uint16_t)v;
    count += within;
  }
  find_bands(with, lengths, count, bands);
  for (size_t side = 0; side < 2; side++) {
    const uint8_t *const band = bands[side];
    uint16_t *const first = arena_zeros(pool, (size_t)with->bands + 1, sizeof(uint16_t));
    uint16_t *const sorted = arena_take(pool, count, sizeof(uint16_t));
    for (size_t i = 0; i < count; i++) {
      first[band[i]]++;
    }
    for (int32_t k = 0; k < with->bands; k++) {
      first[k + 1] += first[k];
    }
    for (size_t i = count; i-- > 0;) {
      sorted[--first[band[i]]] = other[i];
    }
    with->rows[u].first[side] = first;
    with->rows[u].other[side] = sorted;
  }
  arena_restore(&self->scratch, mark);
  worker_spend(self, u * (20 + rips_measure_work(with->from)));
}

/* The longest rows go first, so that threads end together. */
static int32_t last_row(const band_collapse *with, int64_t index) {
  return with->points - 1 - (int32_t)index * ROWS_PER_TASK;
}

static void fill_rows(worker *self, void *context, int64_t index) {
  const band_collapse *const with = context;
  arena pool = {.owner = self};
  for (int32_t u = last_row(with, index); u >= 0 && u > last_row(with, index + 1); u--) {
    fill_row(self, with, u, &pool);
  }
  with->pools[index] = pool;
}

/* Copies a stripe of 64 columns below the diagonal into its rows above it. */
static void mirror_stripe(worker *self, void *context, int64_t stripe) {
  const band_collapse *const with = context;
  const int32_t first = 64 * (int32_t)stripe;
  for (int32_t u = first; u < with->points; u++) {
    for (uint64_t rest = bit_graph_row(&with->early, u)[stripe]; rest != 0; rest &= rest - 1) {
      bit_graph_row(&with->present, first + bits_lowest(rest))[u >> 6] |= bits_single(u);
    }
    worker_spend(self, 100);
  }
}

static void test_rows(worker *self, void *context, int64_t index) {
  const band_collapse *const with = context;
  link_test *const test =
      link_test_create(self, with->present, with->early, (edge_order){0}, with->top);
  for (int32_t u = last_row(with, index); u >= 0 && u > last_row(with, index + 1); u--) {
    row *const own = &with->rows[u];
    const uint16_t *const first = own->first[LEAST] + with->band;
    uint16_t *const other = own->other[LEAST] + first[0];
    own->failed = 0;
    for (int32_t i = 0; i < first[1] - first[0]; i++) {
      const uint16_t v = other[i];
      if (!link_test_passes(test, u, v)) {
        other[i] = other[own->failed];
        other[own->failed++] = v;
      }
    }
  }
}

/* Takes from the graph the edges of the band that passed, or from the early edges those that reach
 * into the next. */
static void remove_band(worker *self, void *context, int64_t side) {
  const band_collapse *const with = context;
  const int32_t band = with->band - (side == GREATEST);
  const bit_graph graph = side == LEAST ? with->present : with->early;
  for (int32_t u = 0; u < with->points; u++) {
    const row *const own = &with->rows[u];
    const uint16_t *const first = own->first[side] + band;
    for (int32_t i = first[0] + (side == LEAST ? own->failed : 0); i < first[1]; i++) {
      bit_graph_remove(&graph, u, own->other[side][i]);
    }
    worker_spend(self, 10 + 4 * (first[1] - first[0]));
  }
}

static bool is_no_later(const void *context, int32_t edge, int32_t other) {
  const band_collapse *const with = context;
  const int32_t *const point = with->point;
  for (int32_t i = 0; i < with->from->width; i++) {
    const fiber *const given = with->from->given[i];
    if (rips_length(with->from->input, given, (size_t)point[edge / PACKED_POINTS],
                    (size_t)point[edge % PACKED_POINTS]) >
        rips_length(with->from->input, given, (size_t)point[other / PACKED_POINTS],
                    (size_t)point[other % PACKED_POINTS])) {
      return false;
    }
  }
  return true;
}

/* How far an edge is past the start of its band, at the base vertex where that is least. */
static double place_in_band(worker *self, const band_collapse *with, int32_t u, int32_t v) {
  double lengths[WIDTH_LIMIT] = {0};
  measure(self, with, u, v, lengths);
  double least = INFINITY;
  for (int32_t i = 0; i < with->from->width; i++) {
    least = fmin(least, lengths[i] / with->start[i][with->band]);
  }
  return least;
}

static void retry_failures(worker *self, const band_collapse *with) {
  const arena_mark mark = arena_save(&self->scratch);
  buffer failures = {0};
  for (int32_t u = 0; u < with->points; u++) {
    const row *const own = &with->rows[u];
    for (int32_t i = 0; i < own->failed; i++) {
      const int32_t v = own->other[LEAST][own->first[LEAST][with->band] + i];
      *(keyed *)buffer_add_in(&self->scratch, &failures, 1, sizeof(keyed)) =
          (keyed){~bits_of_value(place_in_band(self, with, u, v)), packed_edge(u, v)};
      worker_spend(self, rips_measure_work(with->from));
    }
  }
  keyed *const order = failures.data;
  sort_keyed(self, order, failures.count);
  link_test *const test = link_test_create(self, with->present, with->early,
                                           (edge_order){NULL, NULL, is_no_later, with}, with->top);
  for (int32_t i = 0; i < failures.count; i++) {
    const int32_t u = order[i].item / PACKED_POINTS;
    const int32_t v = order[i].item % PACKED_POINTS;
    if (link_test_passes(test, u, v)) {
      bit_graph_remove(&with->present, u, v);
    }
  }
  arena_restore(&self->scratch, mark);
}

/* Ranks compare faster than lengths, so once many edges fail, the rest are left to be ranked, if
 * they are few enough. */
static bool is_better_ranked(const band_collapse *with) {
  int64_t failed = 0;
  int64_t left = 0;
  for (const row *own = with->rows; own < with->rows + with->points; own++) {
    failed += own->failed;
    left += own->first[LEAST][with->band];
  }
  return left <= RANKED_EDGES && failed * EDGES_PER_FAILURE * with->band > left;
}

static edge_list list_present(worker *self, const band_collapse *with) {
  buffer ends = {0};
  for (int32_t u = 0; u < with->points; u++) {
    for (int32_t i = 0; i <= u >> 6; i++) {
      for (uint64_t rest = bit_graph_row(&with->present, u)[i]; rest != 0; rest &= rest - 1) {
        const int32_t v = 64 * i + bits_lowest(rest);
        const int32_t a = with->point[u];
        const int32_t b = with->point[v];
        if (v < u) {
          buffer_add_index_in(&self->scratch, &ends, a < b ? a : b);
          buffer_add_index_in(&self->scratch, &ends, a < b ? b : a);
        }
      }
    }
    worker_spend(self, u);
  }
  return (edge_list){with->points, ends.count / 2, ends.data, 0, NULL};
}

edge_list rips_edges_by_bands(worker *self, const rips_fibers *from, int32_t top) {
  arena *const pool = &self->stack;
  const arena_mark mark = arena_save(pool);
  const int32_t points = from->input->size;
  worker_expect(self, 0.25 * points * points + 4 * rips_estimate_edges(self, from));
  band_collapse with = {.from = from, .points = points, .top = top};
  keyed *const order = arena_take(pool, (size_t)points, sizeof(keyed));
  for (int32_t p = 0; p < points; p++) {
    order[p].item = p;
  }
  order_points(self, from, order, points);
  with.point = arena_indices(pool, (size_t)points);
  for (int32_t p = 0; p < points; p++) {
    with.point[p] = order[p].item;
  }
  choose_bands(self, &with);
  const int32_t tasks = (points - 1) / ROWS_PER_TASK + 1;
  with.rows = arena_take(pool, (size_t)points, sizeof(row));
  with.pools = arena_take(pool, (size_t)tasks, sizeof(arena));
  with.present = bit_graph_create(pool, points);
  worker_for(self, tasks, fill_rows, &with);
  const arena_mark lower = arena_save(pool);
  with.early = bit_graph_copy(pool, with.present);
  worker_for(self, (points + 63) / 64, mirror_stripe, &with);
  arena_restore(pool, lower);
  with.early = bit_graph_with_loops(pool, with.present);
  with.band = with.bands;
  remove_band(self, &with, GREATEST);
  while (--with.band > 0) {
    worker_for(self, tasks, test_rows, &with);
    worker_for(self, with.band > 1 ? 2 : 1, remove_band, &with);
    if (is_better_ranked(&with)) {
      break;
    }
    retry_failures(self, &with);
  }
  for (int32_t t = 0; t < tasks; t++) {
    with.pools[t].owner = self;
    arena_free(&with.pools[t]);
  }
  const edge_list edges = list_present(self, &with);
  arena_restore(pool, mark);
  return edges;
}
