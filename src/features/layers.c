/* How many points a feature has in each diagram. Over each base simplex, the feature gets a tree of
 * its own, with only the cuts that change that number. Branch and bound then finds the greatest
 * number, and the share of the simplex on which it is not zero. */
#include "features/features.h"

typedef struct {
  int32_t count; /* of pieces */
  struct count_cut *cuts;
} count_node;

typedef struct count_cut {
  const clipped_cut *source;
  count_node side[2];
  int32_t most; /* that it can add to its node's count */
  struct count_cut *next;
} count_cut;

/* The way from a node of a clipped tree up to the root. */
typedef struct ancestry {
  const clipped_cut *cut;
  int32_t side;
  const struct ancestry *above;
} ancestry;

typedef struct {
  worker *self;
  const feature_set *found;
  const int32_t *feature_of_number;
  count_node *roots; /* per feature */
} tree_sorter;

/* Nodes are visited in order, so a cut that the feature already has is its latest. */
static count_node *node_at(worker *self, count_node *root, const ancestry *way) {
  if (way == NULL) {
    return root;
  }
  count_node *const parent = node_at(self, root, way->above);
  if (parent->cuts == NULL || parent->cuts->source != way->cut) {
    const count_cut made = {.source = way->cut, .next = parent->cuts};
    parent->cuts = arena_copy(&self->stack, &made, 1, sizeof(count_cut));
  }
  return &parent->cuts->side[way->side];
}

static void sort_pieces(const tree_sorter *with, const clipped_node *node, const ancestry *way) {
  for (const clipped_piece *piece = node->pieces; piece != NULL; piece = piece->next) {
    const int32_t own = with->feature_of_number[piece->number];
    if (own != NONE) {
      node_at(with->self, &with->roots[own], way)->count++;
    }
    worker_spend(with->self, 50);
  }
  for (const clipped_cut *cut = node->cuts; cut != NULL; cut = cut->next) {
    for (int32_t side = 0; side < 2; side++) {
      sort_pieces(with, &cut->side[side], &(ancestry){cut, side, way});
    }
  }
}

/* Lifts what both sides of a cut have, and drops cuts that add nothing. Returns the most that the
 * node's count can come to. */
static int32_t simplify(count_node *node) {
  int32_t extra = 0;
  for (count_cut **place = &node->cuts; *place != NULL;) {
    count_cut *const cut = *place;
    const int32_t most[2] = {simplify(&cut->side[0]), simplify(&cut->side[1])};
    const int32_t common = cut->side[cut->side[1].count < cut->side[0].count].count;
    node->count += common;
    cut->side[0].count -= common;
    cut->side[1].count -= common;
    cut->most = most[most[1] > most[0]] - common;
    extra += cut->most;
    if (cut->most == 0) {
      *place = cut->next;
    } else {
      place = &cut->next;
    }
  }
  return node->count + extra;
}

/* On a region: the pieces that cover it, the cuts that cross it, and the most that those can add.
 */
typedef struct {
  int32_t count, extra;
  buffer cuts;
} count_frontier;

static const count_cut *cut_at(const count_frontier *from, int32_t i) {
  return ((const count_cut *const *)from->cuts.data)[i];
}

static void enter(worker *self, const count_node *node, const region *area, count_frontier *to);

static void meet(worker *self, const count_cut *cut, const region *area, count_frontier *to) {
  const region_side side = region_classify(self, area, &cut->source->cut);
  if (side == REGION_CROSSED) {
    *(const count_cut **)buffer_add_in(&self->stack, &to->cuts, 1, sizeof(count_cut *)) = cut;
    to->extra += cut->most;
  } else {
    enter(self, &cut->side[side], area, to);
  }
}

static void enter(worker *self, const count_node *node, const region *area, count_frontier *to) {
  to->count += node->count;
  for (const count_cut *cut = node->cuts; cut != NULL; cut = cut->next) {
    meet(self, cut, area, to);
  }
}

/* Of a few cuts, one that is near the middle and may add much. */
static const count_cut *choose_cut(const count_frontier *from, const region *area) {
  const count_cut *best = cut_at(from, 0);
  double best_worth = -1;
  const int32_t step = from->cuts.count / 12 + 1;
  for (int32_t i = 0; from->cuts.count > 1 && i < from->cuts.count; i += step) {
    const count_cut *const cut = cut_at(from, i);
    const double worth = cut->most * region_balance(area, &cut->source->cut);
    best = worth > best_worth ? cut : best;
    best_worth = fmax(worth, best_worth);
  }
  return best;
}

typedef struct {
  worker *self;
  bool spherical;
  double share;
  feature *own;
} layer_search;

static void search(const layer_search *with, const count_frontier *from, const region *area,
                   int32_t depth) {
  worker *const self = with->self;
  feature *const own = with->own;
  own->layers = from->count > own->layers ? from->count : own->layers;
  if (from->cuts.count == 0 || (from->count > 0 && from->count + from->extra <= own->layers)) {
    own->share +=
        from->count == 0 ? 0 : with->share * region_measure(self, area, with->spherical).size;
    return;
  }
  if (depth > DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  const arena_mark mark = arena_save(&self->stack);
  const count_cut *const taken = choose_cut(from, area);
  const halves parts = region_cut(&self->stack, area, &taken->source->cut);
  count_frontier sides[2] = {{.count = from->count}, {.count = from->count}};
  for (int32_t s = 0; s < 2; s++) {
    enter(self, &taken->side[s], &parts.side[s], &sides[s]);
    for (int32_t i = 0; i < from->cuts.count; i++) {
      if (cut_at(from, i) != taken) {
        meet(self, cut_at(from, i), &parts.side[s], &sides[s]);
      }
    }
  }
  const int32_t first = 2 * sides[1].count + sides[1].extra > 2 * sides[0].count + sides[0].extra;
  search(with, &sides[first], &parts.side[first], depth + 1);
  search(with, &sides[1 - first], &parts.side[1 - first], depth + 1);
  arena_restore(&self->stack, mark);
}

/* The pieces from `first` up to `end` are those of one base simplex. */
static void measure_simplex(tree_sorter *sorter, layer_search with, const region *area,
                            int32_t first, int32_t end) {
  worker *const self = sorter->self;
  const feature_set *const found = sorter->found;
  const arena_mark mark = arena_save(&self->stack);
  int32_t last = 0;
  for (int32_t i = first; i < end; i++) {
    const int32_t number = total_space_piece(&found->space, i)->piece->number;
    last = number > last ? number : last;
  }
  int32_t *const feature_of_number = arena_nones(&self->stack, (size_t)last + 1);
  for (int32_t i = first; i < end; i++) {
    feature_of_number[total_space_piece(&found->space, i)->piece->number] = found->of_piece[i];
  }
  sorter->feature_of_number = feature_of_number;
  sort_pieces(sorter, &found->space.roots[total_space_piece(&found->space, first)->simplex], NULL);
  for (int32_t i = first; i < end; i++) {
    count_node *const root = found->of_piece[i] == NONE ? NULL : &sorter->roots[found->of_piece[i]];
    if (root != NULL && (root->count > 0 || root->cuts != NULL)) {
      count_frontier all = {0};
      simplify(root);
      enter(self, root, area, &all);
      with.own = &found->list[found->of_piece[i]];
      search(&with, &all, area, 0);
      *root = (count_node){0};
    }
  }
  arena_restore(&self->stack, mark);
}

void features_measure(worker *self, const bundle *whole, const double *share, feature_set *found) {
  const total_space *const space = &found->space;
  const region area = region_of_simplex(&self->stack, whole->base.width);
  tree_sorter sorter = {self, found, NULL,
                        arena_zeros(&self->stack, (size_t)found->count, sizeof(count_node))};
  for (int32_t first = 0, end = 0; first < space->pieces.count; first = end) {
    const int32_t simplex = total_space_piece(space, first)->simplex;
    while (end < space->pieces.count && total_space_piece(space, end)->simplex == simplex) {
      end++;
    }
    measure_simplex(&sorter, (layer_search){self, whole->spherical, share[simplex], NULL}, &area,
                    first, end);
  }
}
