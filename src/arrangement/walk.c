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
} walk_step;

typedef struct {
  worker *self;
  arrangements *all;
  indexing *state;
  uint64_t **seen; /* per base simplex: a bit per polygon, which stays in the cache */
  buffer path;
} dual_graph_walk;

static void arrive(dual_graph_walk *with, int32_t simplex, int32_t entry, int32_t from_facet) {
  simplex_arrangement *const here = &with->all->simplices[simplex];
  const size_t degrees = (size_t)with->all->degrees;
  if (here->templates == NULL) {
    const size_t polygons = (size_t)here->map.polygon_count;
    here->templates = arena_indices(&with->self->stack, polygons * degrees);
    with->seen[simplex] = arena_zeros(&with->self->stack, polygons / 64 + 1, sizeof(uint64_t));
    worker_advance(with->self, 1);
  }
  const int32_t polygon = dcel_edge(&here->map, entry)->polygon;
  with->seen[simplex][polygon / 64] |= bits_single(polygon);
  memcpy(here->templates + (size_t)polygon * degrees, with->state->templates,
         degrees * sizeof(int32_t));
  *(walk_step *)buffer_add(with->self, &with->path, 1, sizeof(walk_step)) =
      (walk_step){simplex, entry, entry, from_facet};
}

static bool try_facet(dual_graph_walk *with, int32_t simplex, int32_t edge) {
  const arrangements *const all = with->all;
  const dcel *const map = &all->simplices[simplex].map;
  const int32_t own = simplex * all->width - 1 - dcel_edge(map, edge)->line;
  for (int32_t f = all->facets[own].next; f != own; f = all->facets[f].next) {
    const simplex_arrangement *const next = &all->simplices[f / all->width];
    if (next->templates == NULL) {
      int32_t place = dcel_facet_place(map, edge);
      if (all->facets[f].reversed != all->facets[own].reversed) {
        place = all->facets[own].swaps->count - place;
      }
      indexing_cross_facet(with->state, &next->functions, f % all->width);
      arrive(with, f / all->width, dcel_facet_edge(&next->map, f % all->width, place), own);
      return true;
    }
  }
  return false;
}

/* A polygon's edges lie far apart in memory, and can be on their way while a line is crossed. */
SPECIALISED void expect_polygon(const dcel *map, const half_edge *edge) {
  PREFETCH_TO_READ(dcel_edge(map, edge->next & ~1));
  PREFETCH_TO_READ(&dcel_edge(map, edge->next | 1)->line);
  PREFETCH_TO_READ(dcel_edge(map, edge->previous & ~1));
  PREFETCH_TO_READ(&dcel_edge(map, edge->previous | 1)->line);
}

/* Steps through a half-edge if an unseen polygon lies beyond it. */
static bool try_edge(dual_graph_walk *with, int32_t simplex, int32_t edge) {
  const simplex_arrangement *const here = &with->all->simplices[simplex];
  const half_edge *const beyond = dcel_edge(&here->map, edge ^ 1);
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

static void step_back(dual_graph_walk *with, walk_step last) {
  const arrangements *const all = with->all;
  const dcel *const map = &all->simplices[last.simplex].map;
  if (last.from_facet != NONE) {
    indexing_cross_facet(with->state, &all->simplices[last.from_facet / all->width].functions,
                         last.from_facet % all->width);
  } else {
    expect_polygon(map, dcel_edge(map, last.entry ^ 1));
    indexing_cross_line(with->state, &map->lines[dcel_edge(map, last.entry)->line]);
  }
}

void arrangements_walk(worker *self, arrangements *all, indexing *state) {
  dual_graph_walk with = {.self = self, .all = all, .state = state};
  with.seen = arena_zeros(&self->stack, (size_t)all->count, sizeof(uint64_t *));
  for (int32_t simplex = 0; simplex < all->count; simplex++) {
    if (all->simplices[simplex].templates == NULL) {
      indexing_start(state, &all->simplices[simplex].functions);
      arrive(&with, simplex, 0, NONE);
    }
    while (with.path.count > 0) {
      walk_step *const here = (walk_step *)with.path.data + with.path.count - 1;
      if (here->edge == NONE) {
        if (--with.path.count > 0) {
          step_back(&with, *here);
        }
      } else if (!try_edge(&with, here->simplex, here->edge)) {
        const int32_t next = dcel_edge(&all->simplices[here->simplex].map, here->edge)->next;
        here->edge = next == here->entry ? NONE : next;
      }
    }
  }
  buffer_free(self, &with.path);
}
