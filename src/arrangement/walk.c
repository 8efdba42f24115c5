/* The path through the dual graph: depth first, with its own stack, since it can be as deep as
 * there are polygons. It crosses a base edge only into a base simplex that it has not yet seen. */
#include "arrangement/simplex_arrangement.h"

#include "support/bits.h"
#include "support/prefetch.h"
#include "support/specialised.h"

/* A polygon on the way, by the half-edge through which it was entered and the next to try. */
typedef struct {
  int32_t simplex, entry, edge;
  int32_t from_facet; /* the facet that was left to enter it, or NONE if a line was crossed */
} step;

typedef struct {
  worker *self;
  atlas *book;
  indexing *state;
  uint64_t **seen; /* per base simplex: a bit per polygon, which stays in the cache */
  buffer path;
} walker;

static void arrive(walker *with, int32_t simplex, int32_t entry, int32_t from_facet) {
  page *const here = &with->book->pages[simplex];
  const size_t degrees = (size_t)with->book->degrees;
  if (here->sheets == NULL) {
    const size_t polygons = (size_t)here->map.polygon_count;
    here->sheets = arena_indices(&with->self->stack, polygons * degrees);
    with->seen[simplex] = arena_zeros(&with->self->stack, polygons / 64 + 1, sizeof(uint64_t));
    worker_advance(with->self, 1);
  }
  const int32_t polygon = chart_edge(&here->map, entry)->polygon;
  with->seen[simplex][polygon / 64] |= bits_single(polygon);
  memcpy(here->sheets + (size_t)polygon * degrees, with->state->sheets, degrees * sizeof(int32_t));
  *(step *)buffer_add(with->self, &with->path, 1, sizeof(step)) =
      (step){simplex, entry, entry, from_facet};
}

static bool try_facet(walker *with, int32_t simplex, int32_t edge) {
  const atlas *const book = with->book;
  const chart *const map = &book->pages[simplex].map;
  const int32_t own = simplex * book->width - 1 - chart_edge(map, edge)->line;
  for (int32_t f = book->facets[own].next; f != own; f = book->facets[f].next) {
    const page *const next = &book->pages[f / book->width];
    if (next->sheets == NULL) {
      int32_t place = chart_facet_place(map, edge);
      if (book->facets[f].reversed != book->facets[own].reversed) {
        place = book->facets[own].swaps->count - place;
      }
      indexing_cross_facet(with->state, &next->ground, f % book->width);
      arrive(with, f / book->width, chart_facet_edge(&next->map, f % book->width, place), own);
      return true;
    }
  }
  return false;
}

/* A polygon's edges lie far apart in memory, and can be on their way while a line is crossed. */
SPECIALISED void expect_polygon(const chart *map, const half_edge *edge) {
  PREFETCH_TO_READ(chart_edge(map, edge->next & ~1));
  PREFETCH_TO_READ(&chart_edge(map, edge->next | 1)->line);
  PREFETCH_TO_READ(chart_edge(map, edge->previous & ~1));
  PREFETCH_TO_READ(&chart_edge(map, edge->previous | 1)->line);
}

/* Steps through a half-edge if an unseen polygon lies beyond it. */
static bool try_edge(walker *with, int32_t simplex, int32_t edge) {
  const page *const here = &with->book->pages[simplex];
  const half_edge *const beyond = chart_edge(&here->map, edge ^ 1);
  if (beyond->line < 0) {
    return try_facet(with, simplex, edge);
  }
  if ((with->seen[simplex][beyond->polygon / 64] & bits_single(beyond->polygon)) != 0) {
    return false;
  }
  expect_polygon(&here->map, beyond);
  indexing_cross_line(with->state, &here->map.lines[beyond->line]);
  arrive(with, simplex, edge ^ 1, NONE);
  return true;
}

static void step_back(walker *with, step last) {
  const atlas *const book = with->book;
  const chart *const map = &book->pages[last.simplex].map;
  if (last.from_facet != NONE) {
    indexing_cross_facet(with->state, &book->pages[last.from_facet / book->width].ground,
                         last.from_facet % book->width);
  } else {
    expect_polygon(map, chart_edge(map, last.entry ^ 1));
    indexing_cross_line(with->state, &map->lines[chart_edge(map, last.entry)->line]);
  }
}

void atlas_walk(worker *self, atlas *book, indexing *state) {
  walker with = {.self = self, .book = book, .state = state};
  with.seen = arena_zeros(&self->stack, (size_t)book->count, sizeof(uint64_t *));
  for (int32_t simplex = 0; simplex < book->count; simplex++) {
    if (book->pages[simplex].sheets == NULL) {
      indexing_start(state, &book->pages[simplex].ground);
      arrive(&with, simplex, 0, NONE);
    }
    while (with.path.count > 0) {
      step *const here = (step *)with.path.data + with.path.count - 1;
      if (here->edge == NONE) {
        if (--with.path.count > 0) {
          step_back(&with, *here);
        }
      } else if (!try_edge(&with, here->simplex, here->edge)) {
        const int32_t next = chart_edge(&book->pages[here->simplex].map, here->edge)->next;
        here->edge = next == here->entry ? NONE : next;
      }
    }
  }
  buffer_free(self, &with.path);
}
