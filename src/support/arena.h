/* An arena hands out memory in stack order: arena_restore() gives back all that was taken since
 * the matching arena_save(). Its chunks belong to the job. A zeroed arena with an owner is empty.
 */
#ifndef PDBUNDLE_ARENA_H
#define PDBUNDLE_ARENA_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Under AddressSanitizer each request gets a chunk of its own, so that overruns show. */
#if defined(__SANITIZE_ADDRESS__)
#define ARENA_IS_CHECKED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ARENA_IS_CHECKED 1
#endif
#endif
#ifndef ARENA_IS_CHECKED
#define ARENA_IS_CHECKED 0
#endif

struct worker;
struct chunk;

typedef struct {
  struct chunk *chunk;
  char *next, *end;
} arena_mark;

typedef struct {
  struct worker *owner;
  arena_mark top;
  struct chunk *spares;
  size_t spare_bytes;
} arena;

void *arena_take_chunk(arena *pool, size_t count, size_t size);
void arena_unwind(arena *pool, const struct chunk *keep);
/* Returns all of the arena's memory to the job. */
void arena_free(arena *pool);

/* Room for count elements, aligned to 8 bytes and never NULL. */
static inline void *arena_take(arena *pool, size_t count, size_t size) {
  const size_t bytes = (count * size + 7) & ~(size_t)7;
  if (ARENA_IS_CHECKED || count > INT32_MAX / size ||
      bytes >= (uintptr_t)pool->top.end - (uintptr_t)pool->top.next) {
    return arena_take_chunk(pool, count, size);
  }
  char *const memory = pool->top.next;
  pool->top.next += bytes;
  return memory;
}

static inline void *arena_zeros(arena *pool, size_t count, size_t size) {
  return memset(arena_take(pool, count, size), 0, count * size);
}

static inline void *arena_copy(arena *pool, const void *from, size_t count, size_t size) {
  void *const to = arena_take(pool, count, size);
  return count == 0 ? to : memcpy(to, from, count * size);
}

/* Indices count from 0, and NONE stands for no index. */
enum { NONE = -1 };

static inline int32_t *arena_indices(arena *pool, size_t count) {
  return arena_take(pool, count, sizeof(int32_t));
}

static inline int32_t *arena_nones(arena *pool, size_t count) {
  return memset(arena_indices(pool, count), 0xff, count * sizeof(int32_t));
}

/* 0, 1, 2 and so on. */
static inline int32_t *arena_sequence(arena *pool, int32_t count) {
  int32_t *const list = arena_indices(pool, (size_t)count);
  for (int32_t i = 0; i < count; i++) {
    list[i] = i;
  }
  return list;
}

static inline arena_mark arena_save(const arena *pool) {
  return pool->top;
}

static inline void arena_restore(arena *pool, arena_mark mark) {
  if (pool->top.chunk != mark.chunk) {
    arena_unwind(pool, mark.chunk);
  }
  pool->top = mark;
}

#endif
