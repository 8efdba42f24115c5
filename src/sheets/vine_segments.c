/* Linking compares rounded values, since the two ends of a link may lie in different base
 * simplices. It decides only which number a vine carries, never a birth or a death. */
#include "sheets/vine_segments.h"

#include <math.h>

#include "support/bits.h"
#include "support/sort.h"

/* Shares of a piece's largest value: what rounding can do within a simplex, and between two. */
static const double ROUNDING_SHARE = 1e-13;
static const double CROSSING_SHARE = 1e-8;

/* One end of a segment. A class that never dies has the threshold as its death, if there is one. */
typedef struct {
  int32_t vine_segment;
  double birth, death, size;
  bool essential;
} segment_end;

static segment_end segment_end_of(const bundle *whole, const vine_segment *all, int32_t index,
                                  int32_t end) {
  const clipped_piece *const piece = all[index].piece;
  const corner *const where = all[index].end[end];
  segment_end made = {.vine_segment = index, .birth = corner_value(where, piece->birth)};
  made.essential = piece->death == NULL && whole->threshold == INFINITY;
  if (!made.essential) {
    made.death = piece->death == NULL ? whole->threshold : corner_value(where, piece->death);
  }
  made.size = fabs(made.death);
  for (int32_t i = 0; i < where->width; i++) {
    made.size = fmax(made.size, fabs(piece->birth[i]));
    made.size = piece->death == NULL ? made.size : fmax(made.size, fabs(piece->death[i]));
  }
  return made;
}

static double order_of(const segment_end *end) {
  return 0.618 * end->birth + 0.382 * end->death;
}

typedef struct {
  int32_t count;
  segment_end *ends;
  keyed *order;
} segment_end_list;

/* The ends of some segments that are off the diagonal. */
static segment_end_list gather(worker *self, const bundle *whole, const vine_segment *all,
                               const keyed *which, int32_t count, int32_t end) {
  segment_end_list list = {.ends = arena_take(&self->scratch, (size_t)count, sizeof(segment_end))};
  list.order = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
  for (int32_t i = 0; i < count; i++) {
    const segment_end made = segment_end_of(whole, all, which[i].item, end);
    const clipped_piece *const piece = all[made.vine_segment].piece;
    /* A class born right at the threshold is in the diagram, and may go on from there. */
    if (piece->death == NULL || made.death - made.birth > ROUNDING_SHARE * made.size) {
      list.order[list.count] =
          (keyed){bits_wide_pair(piece->birth_cell, piece->death_cell), list.count};
      list.ends[list.count++] = made;
    }
  }
  sort_keyed(self, list.order, list.count);
  return list;
}

static void connect_segments(vine_segment *all, int32_t before, int32_t after) {
  all[before].next = after;
  all[after].previous = before;
}

static void link_same_cells(vine_segment *all, const segment_end_list *ending,
                            const segment_end_list *starting) {
  for (int32_t a = 0, b = 0; a < ending->count && b < starting->count;) {
    const keyed first = ending->order[a];
    const keyed second = starting->order[b];
    if (first.key == second.key) {
      connect_segments(all, ending->ends[first.item].vine_segment,
                       starting->ends[second.item].vine_segment);
    }
    a += first.key <= second.key;
    b += second.key <= first.key;
  }
}

static void keep_unlinked(worker *self, const vine_segment *all, segment_end_list *list,
                          int32_t end) {
  int32_t count = 0;
  for (int32_t i = 0; i < list->count; i++) {
    const vine_segment *const own = &all[list->ends[i].vine_segment];
    if ((end == 0 ? own->previous : own->next) == NONE) {
      list->order[count++] = (keyed){bits_of_value(order_of(&list->ends[i])), i};
    }
  }
  list->count = count;
  sort_keyed(self, list->order, count);
}

/* Lower is better, and infinite if the two are different points. Below zero they coincide. */
static double mismatch(const vine_segment *all, const segment_end *a, const segment_end *b) {
  const double distance = fmax(fabs(a->birth - b->birth), fabs(a->death - b->death));
  const double size = fmax(a->size, b->size);
  if (a->essential != b->essential || distance > CROSSING_SHARE * size) {
    return INFINITY;
  }
  const clipped_piece *const first = all[a->vine_segment].piece;
  const clipped_piece *const second = all[b->vine_segment].piece;
  if (distance > ROUNDING_SHARE * size) {
    return distance;
  }
  return -1.0 - 4 * ((first->death == NULL) == (second->death == NULL)) -
         2 * (first->birth_cell == second->birth_cell) - (first->death_cell == second->death_cell);
}

/* Both lists are sorted along a direction in the diagram, so an end's match is in a window. Only
 * mismatches below the bound are linked. */
static void link_same_points(worker *self, vine_segment *all, const segment_end_list *ending,
                             const segment_end_list *starting, double bound) {
  double window = 0;
  for (int32_t i = 0; i < ending->count + starting->count; i++) {
    const segment_end_list *const list = i < ending->count ? ending : starting;
    const segment_end *const end =
        &list->ends[list->order[i < ending->count ? i : i - ending->count].item];
    window = fmax(window, CROSSING_SHARE * end->size);
  }
  for (int32_t a = 0, from = 0; a < ending->count; a++) {
    const segment_end *const end = &ending->ends[ending->order[a].item];
    int32_t best = NONE;
    double least = bound;
    for (int32_t b = from; all[end->vine_segment].next == NONE && b < starting->count; b++) {
      const segment_end *const start = &starting->ends[starting->order[b].item];
      const bool passed =
          all[start->vine_segment].previous != NONE || order_of(start) < order_of(end) - window;
      from += passed && from == b;
      if (order_of(start) > order_of(end) + window) {
        break;
      }
      if (!passed && mismatch(all, end, start) < least) {
        least = mismatch(all, end, start);
        best = start->vine_segment;
      }
      worker_spend(self, 20);
    }
    if (best != NONE) {
      connect_segments(all, end->vine_segment, best);
    }
  }
}

void vine_segments_link(worker *self, const bundle *whole, vine_segment *all, int32_t count) {
  const arena_mark outer = arena_save(&self->scratch);
  keyed *by_event[2];
  for (int32_t end = 0; end < 2; end++) {
    by_event[end] = arena_take(&self->scratch, (size_t)count, sizeof(keyed));
    for (int32_t i = 0; i < count; i++) {
      by_event[end][i] = (keyed){(uint64_t)all[i].event[end], i};
    }
    sort_keyed(self, by_event[end], count);
  }
  for (int32_t next[2] = {0, 0}; next[1] < count;) {
    const uint64_t event = by_event[1][next[1]].key;
    const arena_mark mark = arena_save(&self->scratch);
    segment_end_list ends[2];
    for (int32_t end = 0; end < 2; end++) {
      int32_t first = next[end];
      for (; next[end] < count && by_event[end][next[end]].key <= event; next[end]++) {
        first += by_event[end][next[end]].key < event;
      }
      ends[end] = gather(self, whole, all, by_event[end] + first, next[end] - first, end);
    }
    link_same_cells(all, &ends[1], &ends[0]);
    keep_unlinked(self, all, &ends[0], 0);
    keep_unlinked(self, all, &ends[1], 1);
    /* The better matches of all ends come before the worse of any. */
    static const double BOUNDS[] = {-6, -5, -4, -2, INFINITY};
    for (size_t i = 0; i < sizeof(BOUNDS) / sizeof(BOUNDS[0]); i++) {
      link_same_points(self, all, &ends[1], &ends[0], BOUNDS[i]);
    }
    arena_restore(&self->scratch, mark);
    worker_spend(self, 200);
  }
  arena_restore(&self->scratch, outer);
}
