#include "arrangement/templates.h"

#include "support/bits.h"

static function_pair node_of(const template_store *store, int32_t number) {
  return ((const function_pair *)store->nodes.data)[number];
}

static int32_t *find_slot(const template_store *store, function_pair node) {
  size_t slot = (size_t)bits_mix(bits_pair(node.first, node.second)) & (store->slot_count - 1);
  while (store->slots[slot] != NONE && (node_of(store, store->slots[slot]).first != node.first ||
                                        node_of(store, store->slots[slot]).second != node.second)) {
    slot = (slot + 1) & (store->slot_count - 1);
  }
  return &store->slots[slot];
}

static int32_t intern(template_store *store, function_pair node) {
  if (2 * (size_t)store->nodes.count >= store->slot_count) {
    store->slot_count = store->slot_count == 0 ? 1024 : 2 * store->slot_count;
    store->slots = heap_resize(store->self, store->slots, store->slot_count, sizeof(int32_t));
    memset(store->slots, 0xff, store->slot_count * sizeof(int32_t));
    for (int32_t number = 0; number < store->nodes.count; number++) {
      *find_slot(store, node_of(store, number)) = number;
      worker_spend(store->self, 20);
    }
  }
  int32_t *const slot = find_slot(store, node);
  if (*slot == NONE) {
    *slot = store->nodes.count;
    *(function_pair *)buffer_add(store->self, &store->nodes, 1, sizeof(function_pair)) = node;
  }
  worker_spend(store->self, 20);
  return *slot;
}

template_store templates_create(worker *self, int32_t cells) {
  template_store store = {.self = self, .depth = bits_highest((uint64_t)cells | 1) + 1};
  intern(&store, (function_pair){0, 0});
  return store;
}

/* A leaf holds its birth plus one, so that only an empty node is (0, 0). */
static int32_t set_below(template_store *store, int32_t template_id, int32_t depth, int32_t cell,
                         function_pair piece) {
  if (depth == 0) {
    return piece.first == NONE ? 0 : intern(store, (function_pair){piece.first + 1, piece.second});
  }
  function_pair node = node_of(store, template_id);
  int32_t *const child = cell >> (depth - 1) & 1 ? &node.second : &node.first;
  *child = set_below(store, *child, depth - 1, cell, piece);
  return intern(store, node);
}

int32_t template_set(template_store *store, int32_t template_id, int32_t cell,
                     function_pair piece) {
  return set_below(store, template_id, store->depth, cell, piece);
}

static int32_t common_below(template_store *store, int32_t a, int32_t b, int32_t depth) {
  if (a == b || a == 0 || b == 0 || depth == 0) {
    return a == b ? a : 0;
  }
  function_pair node = node_of(store, a);
  const function_pair other = node_of(store, b);
  node.first = common_below(store, node.first, other.first, depth - 1);
  node.second = common_below(store, node.second, other.second, depth - 1);
  return intern(store, node);
}

int32_t template_common(template_store *store, int32_t a, int32_t b) {
  return common_below(store, a, b, store->depth);
}

static void write_below(const template_store *store, int32_t whole, int32_t part, int32_t depth,
                        draft *out) {
  if (whole == part) {
    return;
  }
  const function_pair node = node_of(store, whole);
  if (depth == 0) {
    draft_add_piece(store->self, out, node.first - 1, node.second);
    return;
  }
  write_below(store, node.first, node_of(store, part).first, depth - 1, out);
  write_below(store, node.second, node_of(store, part).second, depth - 1, out);
}

void template_write_rest(const template_store *store, int32_t whole, int32_t part, draft *out) {
  write_below(store, whole, part, store->depth, out);
}
