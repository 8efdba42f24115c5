#include "complex/link_test.h"

#include "support/specialised.h"

/* The points that served in one link often serve in the next, so some are remembered. */
enum { REMEMBERED = 4 };
enum { APEX_TRIALS = 8 };

/* A set of points, as the intersection of two rows of bits. */
typedef struct {
  const uint64_t *first, *second;
} point_set;

/* The link of the simplex of `size` points, or a part of it. */
typedef struct {
  int32_t size;
  point_set points;
  point_set core;               /* those with early edges to all of the simplex */
  uint64_t *left;               /* those that are yet to be added */
  uint64_t *added, *added_core; /* kept only where the links of its points are tested */
  int32_t served[REMEMBERED];
} link;

struct link_test {
  worker *self;
  bit_graph present, early;
  edge_order order;
  bool compares;
  int32_t top, words;
  int32_t *point, *edge; /* of the simplex, with the edges in colexicographic order */
  link *links;           /* by the size of the simplex, from 2 */
};

static inline uint64_t word_of(point_set set, int32_t i) {
  return set.first[i] & set.second[i];
}

static inline bool row_has(const uint64_t *row, int32_t x) {
  return (row[x >> 6] >> (x & 63) & 1) != 0;
}

static inline bool set_has(point_set set, int32_t x) {
  return (word_of(set, x >> 6) >> (x & 63) & 1) != 0;
}

static inline int32_t edge_between(const link_test *test, int32_t a, int32_t b) {
  return test->order.ranks == NULL
             ? packed_edge(a, b)
             : test->order.function_id[(size_t)a * (size_t)test->present.points + (size_t)b];
}

/* Makes x the point after the first `size`. */
static inline void extend_simplex(const link_test *test, int32_t size, int32_t x) {
  test->point[size] = x;
  for (int32_t i = 0; test->compares && i < size; i++) {
    test->edge[size * (size - 1) / 2 + i] = edge_between(test, test->point[i], x);
  }
}

/* Whether the edge from a to b is surely there when the simplex is. */
static inline bool is_present(const link_test *test, int32_t size, int32_t a, int32_t b) {
  if (row_has(bit_graph_row(&test->early, a), b)) {
    return true;
  }
  const edge_order *const order = &test->order;
  const int32_t edge = edge_between(test, a, b);
  for (int32_t i = size * (size - 1) / 2 - 1; i >= 0; i--) {
    if (order->ranks != NULL ? ranking_no_later(order->ranks, edge, test->edge[i])
                             : order->no_later(order->context, edge, test->edge[i])) {
      return true;
    }
  }
  return false;
}

static inline bool enters_with_simplex(const link_test *test, int32_t size, int32_t y) {
  int32_t i = 0;
  while (i < size && is_present(test, size, test->point[i], y)) {
    i++;
  }
  return i == size;
}

/* Counts the early edges from a point into the link. */
static int32_t reach_of(const link_test *test, const link *own, int32_t y) {
  const uint64_t *const near = bit_graph_row(&test->early, y);
  int32_t count = 0;
  for (int32_t i = 0; i < test->words; i++) {
    count += bits_count(near[i] & word_of(own->points, i));
  }
  return count;
}

/* Where each point outside the cone costs a test of its own, a wide cone is worth a search. */
static int32_t widen_apex(const link_test *test, const link *own, int32_t apex) {
  int32_t widest = reach_of(test, own, apex);
  for (int32_t trial = 0; trial < APEX_TRIALS; trial++) {
    const int32_t i = trial % test->words;
    const uint64_t word = word_of(own->core, i);
    const int32_t skip = (int32_t)(bits_mix(bits_pair(test->point[1], trial)) & 63);
    if (word != 0) {
      const int32_t y =
          64 * i + (word >> skip != 0 ? skip + bits_lowest(word >> skip) : bits_lowest(word));
      const int32_t reach = reach_of(test, own, y);
      apex = reach > widest ? y : apex;
      widest = reach > widest ? reach : widest;
    }
  }
  return apex;
}

/* A point that enters the link with the simplex, or NONE. */
static inline int32_t find_apex(const link_test *test, const link *own) {
  for (int32_t k = 0; k < REMEMBERED; k++) {
    if (set_has(own->core, own->served[k])) {
      return own->served[k];
    }
  }
  for (int32_t i = 0; i < test->words; i++) {
    if (word_of(own->core, i) != 0) {
      return 64 * i + bits_lowest(word_of(own->core, i));
    }
  }
  for (int32_t i = 0; test->compares && i < test->words; i++) {
    for (uint64_t rest = word_of(own->points, i); rest != 0; rest &= rest - 1) {
      if (enters_with_simplex(test, own->size, 64 * i + bits_lowest(rest))) {
        return 64 * i + bits_lowest(rest);
      }
    }
  }
  return NONE;
}

/* Sets what is left of a set without the early neighbours of y, and returns whether anything is.
 * Compilers turn the pairs of words into vector instructions. */
SPECIALISED bool leave_out_neighbours(const link_test *test, point_set from, int32_t y,
                                      uint64_t *left) {
  const uint64_t *const near = bit_graph_row(&test->early, y);
  uint64_t any[2] = {0, 0};
  for (size_t i = 0; i < (size_t)test->words; i += 2) {
    const uint64_t pair[2] = {from.first[i] & from.second[i] & ~near[i],
                              from.first[i + 1] & from.second[i + 1] & ~near[i + 1]};
    memcpy(left + i, pair, sizeof(pair));
    any[0] |= pair[0];
    any[1] |= pair[1];
  }
  return (any[0] | any[1]) != 0;
}

static inline bool is_empty(const link_test *test, const uint64_t *row) {
  uint64_t any = 0;
  for (int32_t i = 0; i < test->words; i++) {
    any |= row[i];
  }
  return any == 0;
}

/* An added point of the core with an early edge to x, or NONE. Points with near numbers tend to lie
 * near, and one near x brings its neighbours too, so the search starts there. */
static inline int32_t find_early_neighbour(const link_test *test, const link *own, int32_t x) {
  const uint64_t *const near = bit_graph_row(&test->early, x);
  for (int32_t i = x >> 6, step = 0; step < test->words; step++) {
    const uint64_t word = near[i] & word_of(own->core, i) & ~own->left[i];
    if (word != 0) {
      return 64 * i + bits_lowest(word);
    }
    i = i + 1 == test->words ? 0 : i + 1;
  }
  return NONE;
}

/* Whether some added neighbour is there, with its edge, when x enters. */
static bool can_join(const link_test *test, const link *own, int32_t x) {
  const uint64_t *const near = bit_graph_row(&test->present, x);
  extend_simplex(test, own->size, x);
  for (int32_t i = 0; i < test->words; i++) {
    for (uint64_t rest = near[i] & word_of(own->points, i) & ~own->left[i]; rest != 0;
         rest &= rest - 1) {
      if (enters_with_simplex(test, own->size + 1, 64 * i + bits_lowest(rest))) {
        return true;
      }
      worker_spend(test->self, 30);
    }
  }
  return false;
}

static inline void remember(link *own, int32_t *count, int32_t y) {
  own->served[*count < REMEMBERED ? (*count)++ : REMEMBERED - 1] = y;
}

/* A point of the core, once added, brings all its early neighbours. */
static bool is_connected(const link_test *test, link *own, int32_t apex) {
  uint64_t *const left = own->left;
  int32_t served[REMEMBERED];
  memcpy(served, own->served, sizeof(served));
  int32_t count = 0;
  remember(own, &count, apex);
  if (!leave_out_neighbours(test, own->points, apex, left)) {
    return true;
  }
  for (int32_t k = 0; k < REMEMBERED; k++) {
    if (served[k] != apex && set_has(own->core, served[k]) && !row_has(left, served[k])) {
      remember(own, &count, served[k]);
      if (!leave_out_neighbours(test, (point_set){left, left}, served[k], left)) {
        return true;
      }
    }
  }
  /* Comparing is slow, so a round compares only after one that added nothing. */
  for (bool comparing = false;;) {
    bool grown = false;
    for (int32_t i = 0; i < test->words; i++) {
      for (uint64_t rest = left[i]; rest != 0; rest &= (rest - 1) & left[i]) {
        const int32_t x = 64 * i + bits_lowest(rest);
        const int32_t y = find_early_neighbour(test, own, x);
        if (y != NONE) {
          remember(own, &count, y);
          if (!leave_out_neighbours(test, (point_set){left, left}, y, left)) {
            return true;
          }
          grown = true;
        } else if (comparing && can_join(test, own, x)) {
          left[i] &= ~bits_single(x);
          grown = true;
        }
        worker_spend(test->self, 10 + test->words);
      }
    }
    if (comparing && is_empty(test, left)) {
      return true;
    }
    if (!grown && (comparing || !test->compares)) {
      return false;
    }
    comparing = comparing || !grown;
  }
}

static bool is_acyclic(const link_test *test, link *own);

static bool can_add(const link_test *test, const link *own, int32_t x) {
  link *const inner = &test->links[own->size - 1];
  extend_simplex(test, own->size, x);
  inner->points = (point_set){own->added, bit_graph_row(&test->present, x)};
  inner->core = (point_set){own->added_core, bit_graph_row(&test->early, x)};
  return is_acyclic(test, inner);
}

/* Starts from the cone on the apex. */
static bool is_built_from_cone(const link_test *test, link *own, int32_t apex) {
  uint64_t *const left = own->left;
  own->served[0] = apex;
  leave_out_neighbours(test, own->points, apex, left);
  const uint64_t *const near = bit_graph_row(&test->present, apex);
  for (int32_t i = 0; i < test->words; i++) {
    for (uint64_t rest = test->compares ? left[i] & near[i] : 0; rest != 0; rest &= rest - 1) {
      const int32_t x = 64 * i + bits_lowest(rest);
      extend_simplex(test, own->size, x);
      left[i] &= is_present(test, own->size + 1, apex, x) ? ~bits_single(x) : UINT64_MAX;
    }
    own->added[i] = word_of(own->points, i) & ~left[i];
    own->added_core[i] = word_of(own->core, i) & ~left[i];
  }
  for (bool grown = true; grown && !is_empty(test, left);) {
    grown = false;
    for (int32_t i = 0; i < test->words; i++) {
      for (uint64_t rest = left[i]; rest != 0; rest &= rest - 1) {
        const int32_t x = 64 * i + bits_lowest(rest);
        if (can_add(test, own, x)) {
          left[i] &= ~bits_single(x);
          own->added[i] |= bits_single(x);
          own->added_core[i] |= bits_single(x) & word_of(own->core, i);
          grown = true;
        }
      }
    }
  }
  return is_empty(test, left);
}

static bool is_acyclic(const link_test *test, link *own) {
  const int32_t degree = test->top - (own->size - 2);
  const int32_t apex = find_apex(test, own);
  worker_spend(test->self, 40 + 4 * test->words);
  if (apex == NONE || degree == 0) {
    return apex != NONE;
  }
  return degree == 1 ? is_connected(test, own, apex)
                     : is_built_from_cone(test, own, widen_apex(test, own, apex));
}

link_test *link_test_create(worker *self, bit_graph present, bit_graph early, edge_order order,
                            int32_t top) {
  arena *const pool = &self->scratch;
  const size_t most = (size_t)top + 3;
  const size_t words = (size_t)present.words;
  link_test *const test = arena_take(pool, 1, sizeof(link_test));
  *test = (link_test){.self = self, .present = present, .early = early, .order = order};
  test->compares = order.ranks != NULL || order.no_later != NULL;
  test->top = top;
  test->words = present.words;
  test->point = arena_indices(pool, most);
  test->edge = arena_indices(pool, most * most / 2);
  test->links = arena_take(pool, (size_t)top + 1, sizeof(link));
  for (int32_t i = 0; i <= top; i++) {
    uint64_t *const rows = arena_take(pool, 3 * words, sizeof(uint64_t));
    test->links[i] =
        (link){.size = i + 2, .left = rows, .added = rows + words, .added_core = rows + 2 * words};
  }
  return test;
}

bool link_test_passes(link_test *test, int32_t u, int32_t v) {
  link *const own = test->links;
  extend_simplex(test, 0, u);
  extend_simplex(test, 1, v);
  own->points = (point_set){bit_graph_row(&test->present, u), bit_graph_row(&test->present, v)};
  own->core = (point_set){bit_graph_row(&test->early, u), bit_graph_row(&test->early, v)};
  return is_acyclic(test, own);
}
