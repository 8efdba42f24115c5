/* The history of a DCEL's splits locates points, and becomes the stored tree. Each node keeps
 * what all polygons below it share and its parent does not, so templates are stored as
 * differences. Where all polygons below a node have one template, they merge into that node. */
#include "arrangement/simplex_arrangement.h"

#include "store/finish.h"

typedef struct {
  worker *self;
  const simplex_arrangement *own;
  template_store *store;
  int32_t degree, degrees;
  int32_t *common; /* per split */
  int32_t *itself; /* per function: cells that tie stay distinct, as in the paper's pairs */
  draft out;
} tree_writer;

static const dcel_split *split_of(const tree_writer *with, int32_t node) {
  return &with->own->map.splits[node];
}

static int32_t common_of(const tree_writer *with, int32_t node) {
  return node >= 0
             ? with->common[node]
             : with->own
                   ->templates[(size_t)(-1 - node) * (size_t)with->degrees + (size_t)with->degree];
}

static void find_common(tree_writer *with, int32_t node, int32_t depth) {
  if (node < 0) {
    return;
  }
  if (depth >= DEPTH_LIMIT) {
    worker_fail(with->self, STATUS_TOO_DEEP, 0);
  }
  const int32_t *const child = split_of(with, node)->child;
  find_common(with, child[0], depth + 1);
  find_common(with, child[1], depth + 1);
  with->common[node] =
      template_common(with->store, common_of(with, child[0]), common_of(with, child[1]));
}

static void write_node(tree_writer *with, int32_t node, int32_t inherited) {
  template_write_rest(with->store, common_of(with, node), inherited, &with->out);
  worker_spend(with->self, 50);
  if (node < 0) {
    return;
  }
  const dcel_split *const split = split_of(with, node);
  draft_height start[2];
  for (int32_t side = 0; side < 2; side++) {
    start[side] = draft_now(&with->out);
    write_node(with, split->child[side], with->common[node]);
  }
  draft_join(with->self, &with->out, with->own->map.lines[split->line].pairs[0], start,
             with->itself);
}

tree simplex_arrangement_tree(worker *self, const simplex_arrangement *own, template_store *store,
                              int32_t degree, int32_t degrees) {
  const arena_mark mark = arena_save(&self->stack);
  tree_writer with = {
      .self = self, .own = own, .store = store, .degree = degree, .degrees = degrees};
  with.common = arena_indices(&self->stack, (size_t)own->map.polygon_count);
  with.itself = arena_sequence(&self->stack, own->map.table.count);
  find_common(&with, own->map.root, 0);
  write_node(&with, own->map.root, 0);
  arena_restore(&self->stack, mark);
  return draft_finish(self, &with.out, &own->map.table, NULL);
}
