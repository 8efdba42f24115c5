#include "features/total_space.h"

typedef struct {
  total_space *space;
  const tree_clipper *clipper;
  facet_lists facets;
  int32_t simplex;
} piece_collector;

static void add_piece(worker *self, void *context, const clipped_piece *piece, const region *area) {
  piece_collector *const with = context;
  const bool spherical = with->clipper->wanted.whole->spherical;
  double height[WIDTH_LIMIT];
  for (int32_t i = 0; i < area->width; i++) {
    height[i] = (piece->death == NULL ? 0 : piece->death[i]) - piece->birth[i];
  }
  placed_piece made = {.piece = piece, .simplex = with->simplex};
  made.goes_on = facets_add(with->clipper, &with->facets, with->space->pieces.count, with->simplex,
                            piece, area);
  made.size = region_measure(self, area, spherical).size;
  made.top = region_peak(area, spherical, height);
  region_centre(area, made.centre);
  *(placed_piece *)buffer_add(self, &with->space->pieces, 1, sizeof(placed_piece)) = made;
}

void total_space_build(worker *self, selection wanted, const base_faces *faces, link_visitor visit,
                       void *context, total_space *space) {
  const base_simplices *const simplices = &wanted.whole->base;
  *space = (total_space){.pool = {.owner = self}};
  space->roots = arena_zeros(&self->stack, (size_t)simplices->count, sizeof(clipped_node));
  arena cut_pool = {.owner = self};
  arena face_pool = {.owner = self};
  tree_clipper clipper = tree_clipper_create(self, wanted, &space->pool);
  piece_collector with = {space, &clipper, {faces, {0}, {0}, &cut_pool, &face_pool}, 0};
  clipper.visit = add_piece;
  clipper.context = &with;
  const region area = region_of_simplex(&self->stack, simplices->width);
  for (; with.simplex < simplices->count; with.simplex++) {
    clip_tree(&clipper, with.simplex, wanted.degree[0], &area, &space->roots[with.simplex]);
    facets_link(self, &with.facets.on_cuts, simplices->width, visit, context);
    with.facets.on_cuts.count = 0;
    arena_restore(&cut_pool, (arena_mark){0});
  }
  facets_link(self, &with.facets.on_faces, simplices->width, visit, context);
  buffer_free(self, &with.facets.on_cuts);
  buffer_free(self, &with.facets.on_faces);
  arena_free(&cut_pool);
  arena_free(&face_pool);
}
