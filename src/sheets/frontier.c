/* Following clipped trees into smaller and smaller regions. */
#include "sheets/clipped_tree.h"

#include "support/bits.h"

enum { CUT_SAMPLES = 6 };

static void add_pointer(worker *self, buffer *list, const void *pointer) {
  memcpy(buffer_add_in(&self->stack, list, 1, sizeof(pointer)), &pointer, sizeof(pointer));
}

static void enter(worker *self, const clipped_node *node, const region *area, frontier *to);

static void meet(worker *self, const clipped_cut *cut, const region *area, frontier *to) {
  const region_side side = area == NULL ? REGION_CROSSED : region_classify(self, area, &cut->cut);
  if (side == REGION_CROSSED) {
    add_pointer(self, &to->cuts, cut);
  } else {
    enter(self, &cut->side[side], area, to);
  }
}

static void enter(worker *self, const clipped_node *node, const region *area, frontier *to) {
  for (const clipped_piece *piece = node->pieces; piece != NULL; piece = piece->next) {
    add_pointer(self, &to->pieces, piece);
  }
  for (const clipped_cut *cut = node->cuts; cut != NULL; cut = cut->next) {
    meet(self, cut, area, to);
  }
}

frontier frontier_of_node(worker *self, const clipped_node *node) {
  frontier all = {{0}, {0}};
  enter(self, node, NULL, &all);
  return all;
}

frontier frontier_beyond(worker *self, const frontier *from, const clipped_cut *taken, int32_t side,
                         const region *area) {
  frontier rest = {{0}, {0}};
  for (int32_t i = 0; i < from->cuts.count; i++) {
    if (frontier_cut(from, i) == taken) {
      enter(self, &taken->side[side], area, &rest);
    } else {
      meet(self, frontier_cut(from, i), area, &rest);
    }
  }
  return rest;
}

const clipped_cut *frontier_central_cut(const frontier *from, const region *area) {
  const int32_t count = from->cuts.count;
  const clipped_cut *best = frontier_cut(from, 0);
  double best_balance = -1;
  for (int32_t i = 0; count > 1 && i < count && i < CUT_SAMPLES; i++) {
    const clipped_cut *const cut = frontier_cut(
        from,
        count <= CUT_SAMPLES ? i : (int32_t)(bits_mix(bits_pair(count, i)) % (uint64_t)count));
    const double balance = region_balance(area, &cut->cut);
    if (balance > best_balance) {
      best = cut;
      best_balance = balance;
    }
  }
  return best;
}
