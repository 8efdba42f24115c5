#include "sheets/clipped_tree.h"

#include <math.h>

/* The length of a vector is the greatest of its dot products with unit vectors. These many steps
 * along each edge of the orthant bring the greatest within 0.5% of it. */
enum { SPHERE_STEPS = 16 };

static const double *constant(arena *pool, double value, int32_t width) {
  double *const function = arena_take(pool, (size_t)width, sizeof(double));
  for (int32_t i = 0; i < width; i++) {
    function[i] = value;
  }
  return function;
}

static void set_tangent_lengths(tree_clipper *clipper, int32_t width) {
  buffer least_lengths = {0};
  for (int32_t a = 0; a <= SPHERE_STEPS; a++) {
    for (int32_t b = width == 2 ? SPHERE_STEPS - a : 0; a + b <= SPHERE_STEPS; b++) {
      const double towards[WIDTH_LIMIT] = {a, b, SPHERE_STEPS - a - b};
      double *const least_length =
          buffer_add_in(&clipper->self->stack, &least_lengths, (size_t)width, sizeof(double));
      for (int32_t i = 0; i < width; i++) {
        least_length[i] =
            towards[i] / base_weight_length(towards, 3) * clipper->wanted.min_persistence;
      }
    }
  }
  clipper->least_lengths = least_lengths.data;
  clipper->least_length_count = least_lengths.count / width;
}

tree_clipper tree_clipper_create(worker *self, selection wanted, arena *pool) {
  const int32_t width = wanted.whole->base.width;
  tree_clipper clipper = {.self = self, .wanted = wanted, .pool = pool, .least_length_count = 1};
  if (wanted.whole->threshold < INFINITY) {
    clipper.threshold = constant(&self->stack, wanted.whole->threshold, width);
  }
  if (wanted.min_persistence > 0 && wanted.whole->spherical) {
    set_tangent_lengths(&clipper, width);
  } else if (wanted.min_persistence > 0) {
    clipper.least_lengths = constant(&self->stack, wanted.min_persistence, width);
  }
  return clipper;
}

void piece_persistence(const clipped_piece *piece, int32_t width, double *function) {
  for (int32_t i = 0; i < width; i++) {
    const double offset = piece->offset == NULL ? 0 : piece->offset[i];
    function[i] = piece->death == NULL ? 0 : piece->death[i] - piece->birth[i] - offset;
  }
}

/* What is still to be placed: a node of the tree, or a piece and the next test that it must pass.
 * Tests 0 and 1 are the threshold, for birth and for death, and the rest are the least lengths. */
typedef struct {
  const tree *stored;
  int32_t depth;
  int32_t node;
  clipped_piece piece;
  int32_t test;
} clip_task;

static double place(tree_clipper *clipper, const clip_task *pending, const region *area,
                    clipped_node *node);

/* Each side has a task, or NULL if nothing is to be placed there. Returns the greatest finite
 * persistence placed. */
static double branch(tree_clipper *clipper, plane cut, const clip_task *const pending[2],
                     const region *area, clipped_node *node) {
  const region_side side = region_classify(clipper->self, area, &cut);
  if (side != REGION_CROSSED) {
    return pending[side] == NULL ? 0 : place(clipper, pending[side], area, node);
  }
  const arena_mark kept = arena_save(clipper->pool);
  const arena_mark passing = arena_save(&clipper->self->stack);
  clipped_cut *const made = arena_take(clipper->pool, 1, sizeof(clipped_cut));
  *made = (clipped_cut){.cut = cut, .next = node->cuts};
  const halves parts =
      region_cut(clipper->keep_regions ? clipper->pool : &clipper->self->stack, area, &made->cut);
  bool empty = true;
  for (int32_t s = 0; s < 2; s++) {
    if (pending[s] != NULL) {
      made->longest =
          fmax(made->longest, place(clipper, pending[s], &parts.side[s], &made->side[s]));
      empty = empty && made->side[s].pieces == NULL && made->side[s].cuts == NULL;
    }
  }
  arena_restore(&clipper->self->stack, passing);
  if (empty) {
    arena_restore(clipper->pool, kept);
    return 0;
  }
  clipper->cut_count++;
  node->cuts = made;
  return made->longest;
}

bool piece_is_longer(const clipped_piece *piece, const region *area, double least_length,
                     const double *band) {
  bool found = piece->death == NULL;
  for (int32_t i = 0; !found && i < area->count; i++) {
    found = bar_is_longer(area->corner[i]->weight, piece->birth, piece->death, area->width,
                          least_length + corner_value(area->corner[i], band));
  }
  return found;
}

static double admit(tree_clipper *clipper, clipped_piece piece, const region *area,
                    clipped_node *node) {
  const double least_length =
      clipper->wanted.whole->spherical ? 0 : clipper->wanted.min_persistence;
  if (!piece_is_longer(&piece, area, least_length, clipper->band)) {
    return 0;
  }
  piece.next = node->pieces;
  piece.number += piece.death_cell == NONE;
  piece.offset = clipper->excess ? clipper->least_lengths : NULL;
  node->pieces = arena_copy(clipper->pool, &piece, 1, sizeof(clipped_piece));
  if (clipper->visit != NULL) {
    clipper->visit(clipper->self, clipper->context, node->pieces, area);
  }
  double persistence[WIDTH_LIMIT];
  piece_persistence(&piece, area->width, persistence);
  double longest = 0;
  for (int32_t i = 0; i < area->count; i++) {
    longest = fmax(longest, corner_value(area->corner[i], persistence));
  }
  return longest;
}

static double place_piece(tree_clipper *clipper, const clip_task *pending, const region *area,
                          clipped_node *node) {
  const clipped_piece *const piece = &pending->piece;
  clip_task next = *pending;
  next.test++;
  if (pending->test == 0) {
    return branch(clipper, (plane){piece->birth, clipper->threshold, NULL},
                  (const clip_task *[2]){&next, NULL}, area, node);
  }
  if (pending->test == 1) {
    clip_task alive = next;
    alive.piece.death = clipper->wanted.capped ? clipper->threshold : NULL;
    alive.piece.death_cell = NONE;
    if (piece->death == NULL) {
      return place_piece(clipper, &alive, area, node);
    }
    return branch(clipper, (plane){piece->death, clipper->threshold, NULL},
                  (const clip_task *[2]){&next, &alive}, area, node);
  }
  if (piece->death == NULL) {
    return admit(clipper, *piece, area, node);
  }
  /* Most least lengths are cleared outright, and need no recursion. */
  for (int32_t i = pending->test - 2; i < clipper->least_length_count; i++) {
    const plane cut = {piece->death, piece->birth,
                       clipper->least_lengths == NULL
                           ? NULL
                           : clipper->least_lengths + (size_t)i * (size_t)area->width};
    const region_side side = region_classify(clipper->self, area, &cut);
    if (side != REGION_ABOVE) {
      next.test = i + 3;
      return side == REGION_BELOW
                 ? 0
                 : branch(clipper, cut, (const clip_task *[2]){NULL, &next}, area, node);
    }
  }
  return admit(clipper, *piece, area, node);
}

static const double *function_of(const tree *stored, int32_t function_id, int32_t width) {
  return function_id == NONE ? NULL : tree_function(stored, function_id, width);
}

static double place_node(tree_clipper *clipper, const clip_task *pending, const region *area,
                         clipped_node *node) {
  const tree *const stored = pending->stored;
  if (pending->depth > DEPTH_LIMIT) {
    worker_fail(clipper->self, STATUS_DAMAGED, 0);
  }
  double longest = 0;
  clip_task next[2] = {*pending, *pending};
  next[0].node = NONE;
  for (int32_t i = tree_first_piece(stored, pending->node);
       i < tree_first_piece(stored, pending->node + 1); i++) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)i;
    next[0].piece.birth = function_of(stored, pair[0], area->width);
    next[0].piece.death = function_of(stored, pair[1], area->width);
    next[0].piece.number = worker_narrow(clipper->self, 2 * (size_t)i + 1) - 1;
    next[0].piece.birth_cell = tree_cell(stored, pair[0]);
    next[0].piece.death_cell = pair[1] == NONE ? NONE : tree_cell(stored, pair[1]);
    longest = fmax(longest, place_piece(clipper, &next[0], area, node));
  }
  next[0].depth = next[1].depth = pending->depth + 1;
  for (int32_t i = tree_first_cut(stored, pending->node);
       i < tree_first_cut(stored, pending->node + 1); i++) {
    const plane cut = {function_of(stored, stored->cuts[2 * (size_t)i], area->width),
                       function_of(stored, stored->cuts[2 * (size_t)i + 1], area->width), NULL};
    next[0].node = 2 * i + 1;
    next[1].node = 2 * i + 2;
    longest =
        fmax(longest, branch(clipper, cut, (const clip_task *[2]){&next[0], &next[1]}, area, node));
  }
  return longest;
}

static double place(tree_clipper *clipper, const clip_task *pending, const region *area,
                    clipped_node *node) {
  return pending->node == NONE ? place_piece(clipper, pending, area, node)
                               : place_node(clipper, pending, area, node);
}

void clip_tree(tree_clipper *clipper, int32_t simplex, int32_t degree, const region *area,
               clipped_node *node) {
  const tree stored = bundle_tree(clipper->self, clipper->wanted.whole, simplex, degree);
  clipper->band = selection_band(clipper->pool, &clipper->wanted, simplex);
  if (clipper->wanted.band != NULL) {
    worker_require(clipper->self, clipper->wanted.min_persistence == 0);
    clipper->least_lengths = clipper->band;
  }
  const clip_task root = {
      .stored = &stored, .piece = {.degree = degree}, .test = clipper->threshold == NULL ? 2 : 0};
  place(clipper, &root, area, node);
}
