#include "polygons/overlay.h"

#include "support/bits.h"

/* A face with its corners, edges and rows of the result. */
static const double FACE_BYTES = 1200;
/* Below this many cuts, an overlay costs less than estimating it. */
enum { WORTH_ESTIMATING = 100, PROBES = 24 };

void template_hash_add(template_hash *sum, int32_t degree, const double *birth, const double *death,
                       int32_t width) {
  for (int32_t i = 0; i < 2; i++) {
    const uint64_t hash = bits_hash_values(bits_mix(bits_pair(i, degree)), birth, width);
    sum->word[i] += death == NULL ? hash : bits_hash_values(hash, death, width);
  }
}

typedef struct {
  worker *self;
  overlay *map;
  int32_t simplex;
} overlay_builder;

static void add_sheets(const overlay_builder *with, const frontier *ahead, overlay_face *so_far) {
  const int32_t count = ahead->pieces.count;
  if (count == 0) {
    return;
  }
  sheet_list *const list = arena_take(&with->map->pool, 1, sizeof(sheet_list));
  *list = (sheet_list){count, count + (so_far->sheets == NULL ? 0 : so_far->sheets->total),
                       arena_copy(&with->map->pool, ahead->pieces.data, (size_t)count,
                                  sizeof(const clipped_piece *)),
                       so_far->sheets};
  so_far->sheets = list;
  for (int32_t i = 0; i < count; i++) {
    const clipped_piece *const piece = list->piece[i];
    const double cells[2] = {(double)piece->birth_cell, (double)piece->death_cell};
    template_hash_add(&so_far->by_function, piece->degree, piece->birth, piece->death,
                      with->map->whole->base.width);
    template_hash_add(&so_far->by_cell, piece->degree, cells, NULL, 2);
  }
}

/* Returns the cut, or -1 - face, that stands for the region. */
static int32_t subdivide(const overlay_builder *with, const region *area, const frontier *ahead,
                         overlay_face so_far, int32_t depth) {
  worker *const self = with->self;
  overlay *const map = with->map;
  add_sheets(with, ahead, &so_far);
  if (ahead->cuts.count == 0) {
    so_far.count = area->count;
    so_far.corner = area->corner;
    so_far.facet = area->facet;
    *(overlay_face *)buffer_add(self, &map->faces, 1, sizeof(overlay_face)) = so_far;
    return -map->faces.count;
  }
  if (depth > DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const clipped_cut *const taken = frontier_central_cut(ahead, area);
  overlay_cut *const made = arena_take(&map->pool, 1, sizeof(overlay_cut));
  made->cut = taken->cut;
  made->number = map->cuts.count;
  *(overlay_cut **)buffer_add(self, &map->cuts, 1, sizeof(overlay_cut *)) = made;
  const halves parts = region_cut(&map->pool, area, &made->cut);
  for (int32_t i = 0; i < parts.fresh_count; i++) {
    parts.fresh[i]->tag = map->points.count;
    *(overlay_point *)buffer_add(self, &map->points, 1, sizeof(overlay_point)) =
        (overlay_point){with->simplex, parts.fresh[i]};
  }
  for (int32_t side = 0; side < 2; side++) {
    const arena_mark mark = arena_save(&self->stack);
    const frontier beyond = frontier_beyond(self, ahead, taken, side, &parts.side[side]);
    made->child[side] = subdivide(with, &parts.side[side], &beyond, so_far, depth + 1);
    arena_restore(&self->stack, mark);
  }
  return made->number;
}

/* Knuth's estimate of a tree's leaves: the mean of 2^depth over random descents. */
static double estimate_faces(worker *self, const clipped_node *root, int32_t width) {
  double total = 0;
  for (int32_t probe_number = 0; probe_number < PROBES; probe_number++) {
    const arena_mark mark = arena_save(&self->stack);
    region area = region_of_simplex(&self->stack, width);
    frontier ahead = frontier_of_node(self, root);
    int32_t depth = 0;
    for (; ahead.cuts.count > 0; depth++) {
      const int32_t side = (int32_t)(bits_mix(bits_pair(probe_number, depth)) & 1);
      const clipped_cut *const taken = frontier_central_cut(&ahead, &area);
      area = region_cut(&self->stack, &area, &taken->cut).side[side];
      ahead = frontier_beyond(self, &ahead, taken, side, &area);
    }
    total += ldexp(1, depth);
    arena_restore(&self->stack, mark);
  }
  return total / PROBES;
}

static void add_lines(tree_clipper *clipper, const line_set *lines, const region *area,
                      clipped_node *root) {
  for (int32_t i = 0; i < lines->count; i++) {
    const double *const values = lines->values + 2 * (size_t)i * (size_t)area->width;
    clipped_cut *const made = arena_take(clipper->pool, 1, sizeof(clipped_cut));
    *made = (clipped_cut){.cut = {values, values + area->width, NULL}, .next = root->cuts};
    worker_require(clipper->self,
                   region_classify(clipper->self, area, &made->cut) == REGION_CROSSED);
    root->cuts = made;
    clipper->cut_count++;
  }
}

static const clipped_node *clip_all_trees(worker *self, selection wanted, const line_set *lines,
                                          arena *pool) {
  const base_simplices *const simplices = &wanted.whole->base;
  clipped_node *const roots =
      arena_zeros(&self->stack, (size_t)simplices->count, sizeof(clipped_node));
  const region area = region_of_simplex(&self->stack, simplices->width);
  tree_clipper clipper = tree_clipper_create(self, wanted, pool);
  double faces = 0;
  for (int32_t s = 0; s < simplices->count; s++) {
    clipper.cut_count = 0;
    for (int32_t d = 0; d < wanted.count; d++) {
      clip_tree(&clipper, s, wanted.degree[d], &area, &roots[s]);
    }
    if (lines != NULL) {
      add_lines(&clipper, &lines[s], &area, &roots[s]);
    }
    faces += clipper.cut_count < WORTH_ESTIMATING || area.dimension == 1
                 ? (double)clipper.cut_count + 1
                 : estimate_faces(self, &roots[s], simplices->width);
    if (faces * FACE_BYTES > worker_memory_limit(self)) {
      worker_fail(self, STATUS_OVER_LIMIT, faces * FACE_BYTES / (s + 1) * simplices->count);
    }
  }
  return roots;
}

void overlay_build(worker *self, selection wanted, const line_set *lines, overlay *result) {
  const base_simplices *const simplices = &wanted.whole->base;
  worker_require(self, simplices->width <= 3);
  base_check_simplices(self, simplices);
  *result = (overlay){.whole = wanted.whole, .pool = {.owner = self}};
  result->root = arena_indices(&result->pool, (size_t)simplices->count);
  buffer_add(self, &result->points, (size_t)simplices->vertex_count, sizeof(overlay_point));
  const clipped_node *const roots = clip_all_trees(self, wanted, lines, &result->pool);
  for (int32_t s = 0; s < simplices->count; s++) {
    const region area = region_of_simplex(&result->pool, simplices->width);
    for (int32_t i = 0; i < area.count; i++) {
      area.corner[i]->tag = base_vertex(simplices, s, i);
      ((overlay_point *)result->points.data)[area.corner[i]->tag] =
          (overlay_point){s, area.corner[i]};
    }
    const arena_mark mark = arena_save(&self->stack);
    const overlay_builder with = {self, result, s};
    const frontier ahead = frontier_of_node(self, &roots[s]);
    result->root[s] = subdivide(&with, &area, &ahead, (overlay_face){.simplex = s}, 0);
    arena_restore(&self->stack, mark);
  }
}

int32_t overlay_find(worker *self, const overlay *map, int32_t simplex, const double *weight) {
  const arena_mark mark = arena_save(&self->stack);
  const corner *const point = corner_given(&self->stack, map->whole->base.width, weight);
  int32_t next = map->root[simplex];
  while (next >= 0) {
    const overlay_cut *const cut = ((overlay_cut *const *)map->cuts.data)[next];
    next = cut->child[corner_sign(self, point, &cut->cut) > 0];
    worker_spend(self, 20);
  }
  arena_restore(&self->stack, mark);
  return -1 - next;
}
