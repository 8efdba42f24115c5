/* Linking compares rounded values, since the two ends of a link may lie in different base
 * simplices. It decides only which number a vine carries, never a birth or a death. */
#include "sheets/vine_segments.h"

#include <math.h>

#include "support/bits.h"
#include "support/sort.h"

/* Shares of a piece's largest value: what rounding can do within a simplex, and between two. */
static const double ROUNDING_SHARE = 1e-13;
static const double CROSSING_SHARE = 1e-8;

/* One end of a strand. A class that never dies has the threshold as its death, if there is one. */
typedef struct {
  int32_t strand;
  double birth, death, size;
  bool immortal;
} tip;

static tip tip_of(const bundle *whole, const strand *all, int32_t index, int32_t end) {
  const view_piece *const piece = all[index].piece;
  const corner *const where = all[index].end[end];
  tip made = {.strand = index, .birth = corner_value(where, piece->birth)};
  made.immortal = piece->death == NULL && whole->threshold == INFINITY;
  if (!made.immortal) {
    made.death = piece->death == NULL ? whole->threshold : corner_value(where, piece->death);
  }
  made.size = fabs(made.death);
  for (int32_t i = 0; i < where->width; i++) {
    made.size = fmax(made.size, fabs(piece->birth[i]));
    made.size = piece->death == NULL ? made.size : fmax(made.size, fabs(piece->death[i]));
  }
  return made;
}

static double order_of(const tip *end) {
  return 0.618 * end->birth + 0.382 * end->death;
}

typedef struct {
  int32_t count;
  tip *tips;
  keyed *order;
} tip_list;

/* The tips of some strands that are off the diagonal. */
static tip_list gather(worker *self, const bundle *whole, const strand *all, const keyed *which,
                       int32_t count, int32_t end) {
  tip_list list = {.tips = arena_take(&self->scratch, (size_t)count, sizeof(tip))};
  list.order = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    const tip made = tip_of(whole, all, which[i].item, end);
    const view_piece *const piece = all[made.strand].piece;
    /* A class born right at the threshold is in the diagram, and may go on from there. */
    if (piece->death == NULL || made.death - made.birth > ROUNDING_SHARE * made.size) {
      list.order[list.count] = (keyed){bits_pair(piece->birth_cell, piece->death_cell), list.count};
      list.tips[list.count++] = made;
    }
  }
  sort_keyed(self, list.order, list.count);
  return list;
}

static void connect_strands(strand *all, int32_t before, int32_t after) {
  all[before].next = after;
  all[after].previous = before;
}

static void link_same_cells(strand *all, const tip_list *ending, const tip_list *starting) {
  for (int32_t a = 0, b = 0; a < ending->count && b < starting->count;) {
    const keyed first = ending->order[a];
    const keyed second = starting->order[b];
    if (first.key == second.key) {
      connect_strands(all, ending->tips[first.item].strand, starting->tips[second.item].strand);
    }
    a += first.key <= second.key;
    b += second.key <= first.key;
  }
}

static void keep_loose(worker *self, const strand *all, tip_list *list, int32_t end) {
  int32_t count = 0;
  for (int32_t i = 0; i < list->count; i++) {
    const strand *const own = &all[list->tips[i].strand];
    if ((end == 0 ? own->previous : own->next) == NONE) {
      list->order[count++] = (keyed){bits_of_value(order_of(&list->tips[i])), i};
    }
  }
  list->count = count;
  sort_keyed(self, list->order, count);
}

/* Lower is better, and infinite if the two are different points. Below zero they coincide. */
static double mismatch(const strand *all, const tip *a, const tip *b) {
  const double distance = fmax(fabs(a->birth - b->birth), fabs(a->death - b->death));
  const double size = fmax(a->size, b->size);
  if (a->immortal != b->immortal || distance > CROSSING_SHARE * size) {
    return INFINITY;
  }
  const view_piece *const first = all[a->strand].piece;
  const view_piece *const second = all[b->strand].piece;
  if (distance > ROUNDING_SHARE * size) {
    return distance;
  }
  return -1.0 - 4 * ((first->death == NULL) == (second->death == NULL)) -
         2 * (first->birth_cell == second->birth_cell) - (first->death_cell == second->death_cell);
}

/* Both lists are sorted along a direction in the diagram, so a tip's match is in a window. Only
 * mismatches below the bound are linked. */
static void link_same_points(worker *self, strand *all, const tip_list *ending,
                             const tip_list *starting, double bound) {
  double window = 0;
  for (int32_t i = 0; i < ending->count + starting->count; i++) {
    const tip_list *const list = i < ending->count ? ending : starting;
    const tip *const end = &list->tips[list->order[i < ending->count ? i : i - ending->count].item];
    window = fmax(window, CROSSING_SHARE * end->size);
  }
  for (int32_t a = 0, from = 0; a < ending->count; a++) {
    const tip *const end = &ending->tips[ending->order[a].item];
    int32_t best = NONE;
    double least = bound;
    for (int32_t b = from; all[end->strand].next == NONE && b < starting->count; b++) {
      const tip *const start = &starting->tips[starting->order[b].item];
      const bool passed =
          all[start->strand].previous != NONE || order_of(start) < order_of(end) - window;
      from += passed && from == b;
      if (order_of(start) > order_of(end) + window) {
        break;
      }
      if (!passed && mismatch(all, end, start) < least) {
        least = mismatch(all, end, start);
        best = start->strand;
      }
      worker_spend(self, 20);
    }
    if (best != NONE) {
      connect_strands(all, end->strand, best);
    }
  }
}

void strands_link(worker *self, const bundle *whole, strand *all, int32_t count) {
  const arena_mark outer = arena_save(&self->scratch);
  keyed *by_station[2];
  for (int32_t end = 0; end < 2; end++) {
    by_station[end] = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
    for (int32_t i = 0; i < count; i++) {
      by_station[end][i] = (keyed){(uint64_t)all[i].station[end], i};
    }
    sort_keyed(self, by_station[end], count);
  }
  for (int32_t next[2] = {0, 0}; next[1] < count;) {
    const uint64_t station = by_station[1][next[1]].key;
    const arena_mark mark = arena_save(&self->scratch);
    tip_list tips[2];
    for (int32_t end = 0; end < 2; end++) {
      int32_t first = next[end];
      for (; next[end] < count && by_station[end][next[end]].key <= station; next[end]++) {
        first += by_station[end][next[end]].key < station;
      }
      tips[end] = gather(self, whole, all, by_station[end] + first, next[end] - first, end);
    }
    link_same_cells(all, &tips[1], &tips[0]);
    keep_loose(self, all, &tips[0], 0);
    keep_loose(self, all, &tips[1], 1);
    /* The better matches of all tips come before the worse of any. */
    static const double BOUNDS[] = {-6, -5, -4, -2, INFINITY};
    for (size_t i = 0; i < sizeof(BOUNDS) / sizeof(BOUNDS[0]); i++) {
      link_same_points(self, all, &tips[1], &tips[0], BOUNDS[i]);
    }
    arena_restore(&self->scratch, mark);
    worker_spend(self, 200);
  }
  arena_restore(&self->scratch, outer);
}
