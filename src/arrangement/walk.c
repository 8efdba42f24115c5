/* The path through the dual graph: depth first, with its own stack, since it can be as deep as
 * there are polygons. It crosses a base edge only into a base simplex that it has not yet seen. */
#include "arrangement/atlas.h"

/* A polygon on the way, by the half-edge through which it was entered and the next to try. */
typedef struct {
  int32_t simplex, entry, edge;
  int32_t from_facet; /* the facet that was left to enter it, or NONE if a line was crossed */
} step;

typedef struct {
  worker *self;
  atlas *book;
  indexing *state;
  buffer path;
} walker;

static void arrive(walker *with, int32_t simplex, int32_t entry, int32_t from_facet) {
  page *const here = &with->book->pages[simplex];
  const size_t degrees = (size_t)with->book->degrees;
  if (here->sheets == NULL) {
    here->sheets = arena_nones(&with->self->stack, (size_t)here->map.polygon_count * degrees);
    worker_advance(with->self, 1);
  }
  memcpy(here->sheets + (size_t)chart_edge(&here->map, entry)->polygon * degrees,
         with->state->sheets, degrees * sizeof(int32_t));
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

/* Steps through a half-edge if an unseen polygon lies beyond it. */
static bool try_edge(walker *with, int32_t simplex, int32_t edge) {
  const page *const here = &with->book->pages[simplex];
  const half_edge *const beyond = chart_edge(&here->map, edge ^ 1);
  if (beyond->line < 0) {
    return try_facet(with, simplex, edge);
  }
  if (here->sheets[(size_t)beyond->polygon * (size_t)with->book->degrees] != NONE) {
    return false;
  }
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
    indexing_cross_line(with->state, &map->lines[chart_edge(map, last.entry)->line]);
  }
}

void atlas_walk(worker *self, atlas *book, indexing *state) {
  walker with = {self, book, state, {0}};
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
