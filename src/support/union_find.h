/* Union-find with path halving (Tarjan and van Leeuwen, 1984), over an array of parents. The least
 * member of a set names it. */
#ifndef PDBUNDLE_UNION_FIND_H
#define PDBUNDLE_UNION_FIND_H

#include "support/arena.h"

static inline int32_t *union_find_create(arena *pool, int32_t count) {
  return arena_sequence(pool, count);
}

static inline int32_t union_find_root(int32_t *parent, int32_t member) {
  while (parent[member] != member) {
    parent[member] = parent[parent[member]];
    member = parent[member];
  }
  return member;
}

/* Returns the name of the joined set. */
static inline int32_t union_find_join(int32_t *parent, int32_t a, int32_t b) {
  a = union_find_root(parent, a);
  b = union_find_root(parent, b);
  const int32_t least = a < b ? a : b;
  parent[a] = least;
  parent[b] = least;
  return least;
}

#endif
