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

static void set_tangent_floors(viewer *lens, int32_t width) {
  buffer floors = {0};
  for (int32_t a = 0; a <= SPHERE_STEPS; a++) {
    for (int32_t b = width == 2 ? SPHERE_STEPS - a : 0; a + b <= SPHERE_STEPS; b++) {
      const double towards[WIDTH_LIMIT] = {a, b, SPHERE_STEPS - a - b};
      double *const floor =
          buffer_add_in(&lens->self->stack, &floors, (size_t)width, sizeof(double));
      for (int32_t i = 0; i < width; i++) {
        floor[i] = towards[i] / base_weight_length(towards, 3) * lens->wanted.min_persistence;
      }
    }
  }
  lens->floors = floors.data;
  lens->floor_count = floors.count / width;
}

viewer viewer_create(worker *self, selection wanted, arena *pool) {
  const int32_t width = wanted.whole->base.width;
  viewer lens = {.self = self, .wanted = wanted, .pool = pool, .floor_count = 1};
  if (wanted.whole->threshold < INFINITY) {
    lens.threshold = constant(&self->stack, wanted.whole->threshold, width);
  }
  if (wanted.min_persistence > 0 && wanted.whole->spherical) {
    set_tangent_floors(&lens, width);
  } else if (wanted.min_persistence > 0) {
    lens.floors = constant(&self->stack, wanted.min_persistence, width);
  }
  return lens;
}

void piece_persistence(const view_piece *piece, int32_t width, double *function) {
  for (int32_t i = 0; i < width; i++) {
    function[i] = piece->death == NULL ? 0 : piece->death[i] - piece->birth[i];
  }
}

/* What is still to be placed: a node of the tree, or a piece and the next test that it must pass.
 * Tests 0 and 1 are the threshold, for birth and for death, and the rest are the floors. */
typedef struct {
  const tree *stored;
  int32_t depth;
  int32_t node;
  view_piece piece;
  int32_t test;
} errand;

static double place(viewer *lens, const errand *chore, const region *area, view_node *node);

/* Each side has its errand, or NULL. Returns the greatest finite persistence placed. */
static double branch(viewer *lens, plane cut, const errand *const chore[2], const region *area,
                     view_node *node) {
  const region_side side = region_classify(lens->self, area, &cut);
  if (side != REGION_CROSSED) {
    return chore[side] == NULL ? 0 : place(lens, chore[side], area, node);
  }
  const arena_mark kept = arena_save(lens->pool);
  const arena_mark passing = arena_save(&lens->self->stack);
  view_cut *const made = arena_take(lens->pool, 1, sizeof(view_cut));
  *made = (view_cut){.cut = cut, .next = node->cuts};
  const halves parts =
      region_cut(lens->keep_regions ? lens->pool : &lens->self->stack, area, &made->cut);
  bool empty = true;
  for (int32_t s = 0; s < 2; s++) {
    if (chore[s] != NULL) {
      made->longest = fmax(made->longest, place(lens, chore[s], &parts.side[s], &made->side[s]));
      empty = empty && made->side[s].pieces == NULL && made->side[s].cuts == NULL;
    }
  }
  arena_restore(&lens->self->stack, passing);
  if (empty) {
    arena_restore(lens->pool, kept);
    return 0;
  }
  lens->cut_count++;
  node->cuts = made;
  return made->longest;
}

bool piece_is_longer(const view_piece *piece, const region *area, double floor) {
  bool found = piece->death == NULL;
  for (int32_t i = 0; !found && i < area->count; i++) {
    found = bar_is_longer(area->corner[i]->weight, piece->birth, piece->death, area->width, floor);
  }
  return found;
}

static double admit(viewer *lens, view_piece piece, const region *area, view_node *node) {
  const double floor = lens->wanted.whole->spherical ? 0 : lens->wanted.min_persistence;
  if (!piece_is_longer(&piece, area, floor)) {
    return 0;
  }
  piece.next = node->pieces;
  node->pieces = arena_copy(lens->pool, &piece, 1, sizeof(view_piece));
  if (lens->visit != NULL) {
    lens->visit(lens->self, lens->context, node->pieces, area);
  }
  double persistence[WIDTH_LIMIT];
  piece_persistence(&piece, area->width, persistence);
  double longest = 0;
  for (int32_t i = 0; i < area->count; i++) {
    longest = fmax(longest, corner_value(area->corner[i], persistence));
  }
  return longest;
}

static double place_piece(viewer *lens, const errand *chore, const region *area, view_node *node) {
  const view_piece *const piece = &chore->piece;
  errand next = *chore;
  next.test++;
  if (chore->test == 0) {
    return branch(lens, (plane){piece->birth, lens->threshold, NULL},
                  (const errand *[2]){&next, NULL}, area, node);
  }
  if (chore->test == 1) {
    errand alive = next;
    alive.piece.death = lens->wanted.capped ? lens->threshold : NULL;
    alive.piece.death_cell = NONE;
    if (piece->death == NULL) {
      return place_piece(lens, &alive, area, node);
    }
    return branch(lens, (plane){piece->death, lens->threshold, NULL},
                  (const errand *[2]){&next, &alive}, area, node);
  }
  if (piece->death == NULL) {
    return admit(lens, *piece, area, node);
  }
  /* Most floors are cleared outright, and need no recursion. */
  for (int32_t i = chore->test - 2; i < lens->floor_count; i++) {
    const plane cut = {piece->death, piece->birth,
                       lens->floors == NULL ? NULL
                                            : lens->floors + (size_t)i * (size_t)area->width};
    const region_side side = region_classify(lens->self, area, &cut);
    if (side != REGION_ABOVE) {
      next.test = i + 3;
      return side == REGION_BELOW ? 0
                                  : branch(lens, cut, (const errand *[2]){NULL, &next}, area, node);
    }
  }
  return admit(lens, *piece, area, node);
}

static const double *function_of(const tree *stored, int32_t generator, int32_t width) {
  return generator == NONE ? NULL : tree_function(stored, generator, width);
}

static double place_node(viewer *lens, const errand *chore, const region *area, view_node *node) {
  const tree *const stored = chore->stored;
  if (chore->depth > DEPTH_LIMIT) {
    worker_fail(lens->self, STATUS_DAMAGED, 0);
  }
  double longest = 0;
  errand next[2] = {*chore, *chore};
  next[0].node = NONE;
  for (int32_t i = tree_first_piece(stored, chore->node);
       i < tree_first_piece(stored, chore->node + 1); i++) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)i;
    next[0].piece.birth = function_of(stored, pair[0], area->width);
    next[0].piece.death = function_of(stored, pair[1], area->width);
    next[0].piece.birth_cell = stored->cells[pair[0]];
    next[0].piece.death_cell = pair[1] == NONE ? NONE : stored->cells[pair[1]];
    longest = fmax(longest, place_piece(lens, &next[0], area, node));
  }
  next[0].depth = next[1].depth = chore->depth + 1;
  for (int32_t i = tree_first_cut(stored, chore->node); i < tree_first_cut(stored, chore->node + 1);
       i++) {
    const plane cut = {function_of(stored, stored->cuts[2 * (size_t)i], area->width),
                       function_of(stored, stored->cuts[2 * (size_t)i + 1], area->width), NULL};
    next[0].node = 2 * i + 1;
    next[1].node = 2 * i + 2;
    longest = fmax(longest, branch(lens, cut, (const errand *[2]){&next[0], &next[1]}, area, node));
  }
  return longest;
}

static double place(viewer *lens, const errand *chore, const region *area, view_node *node) {
  return chore->node == NONE ? place_piece(lens, chore, area, node)
                             : place_node(lens, chore, area, node);
}

void view_add(viewer *lens, int32_t simplex, int32_t degree, const region *area, view_node *node) {
  const tree stored = bundle_tree(lens->self, lens->wanted.whole, simplex, degree);
  const errand root = {
      .stored = &stored, .piece = {.degree = degree}, .test = lens->threshold == NULL ? 2 : 0};
  place(lens, &root, area, node);
}
