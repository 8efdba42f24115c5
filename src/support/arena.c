#include "support/arena.h"

#include "support/job.h"
#include "support/pages.h"

typedef struct chunk {
  struct chunk *below;
  char *memory;
  size_t bytes;
} chunk;

enum { SMALLEST_CHUNK = 1 << 14, LARGEST_SHARED_CHUNK = 1 << 22, MOST_SPARE_BYTES = 1 << 25 };

static size_t free_spare(arena *pool) {
  chunk *const spare = pool->spares;
  const size_t bytes = spare->bytes;
  pool->spares = spare->below;
  pool->spare_bytes -= bytes;
  heap_free(pool->owner, spare);
  return bytes;
}

/* Spares are reused because fresh pages cost more than the work done on them. If all are too small,
 * as many bytes of them are freed, which keeps an arena close to its fullest moment. */
static chunk *reuse_spare(arena *pool, size_t bytes) {
  for (chunk **link = &pool->spares; *link != NULL; link = &(*link)->below) {
    chunk *const spare = *link;
    if (spare->bytes >= bytes) {
      *link = spare->below;
      pool->spare_bytes -= spare->bytes;
      return spare;
    }
  }
  for (size_t freed = 0; pool->spares != NULL && freed < bytes;) {
    freed += free_spare(pool);
  }
  return NULL;
}

static chunk *new_chunk(arena *pool, size_t bytes) {
  size_t usual = pool->top.chunk == NULL ? SMALLEST_CHUNK : 2 * pool->top.chunk->bytes;
  usual = usual < LARGEST_SHARED_CHUNK ? usual : LARGEST_SHARED_CHUNK;
  bytes = bytes > usual || ARENA_IS_CHECKED ? bytes : usual;
  /* A large chunk starts on a huge page. What lies before that is never touched. */
  const size_t slack = bytes >= HUGE_PAGE && !ARENA_IS_CHECKED ? HUGE_PAGE : 0;
  chunk *const fresh = heap_take_with_slack(pool->owner, sizeof(chunk) + bytes, slack);
  fresh->memory = (char *)(fresh + 1);
  fresh->bytes = bytes;
  if (slack > 0) {
    fresh->memory += pages_to_boundary(fresh->memory, HUGE_PAGE);
    pages_prefer_huge(fresh->memory, bytes);
  }
  return fresh;
}

void *arena_take_chunk(arena *pool, size_t count, size_t size) {
  const double wanted = (double)count * (double)size;
  if (wanted > (double)(SIZE_MAX / 4)) {
    worker_fail(pool->owner, STATUS_OVER_LIMIT, wanted);
  }
  const size_t bytes = ARENA_IS_CHECKED ? count * size : (count * size + 7) & ~(size_t)7;
  chunk *next = reuse_spare(pool, bytes);
  if (next == NULL) {
    next = new_chunk(pool, bytes);
  }
  next->below = pool->top.chunk;
  pool->top = (arena_mark){next, next->memory + bytes, next->memory + next->bytes};
  return next->memory;
}

void arena_unwind(arena *pool, const chunk *keep) {
  while (pool->top.chunk != keep) {
    chunk *const last = pool->top.chunk;
    pool->top.chunk = last->below;
    if (ARENA_IS_CHECKED || pool->spare_bytes + last->bytes > MOST_SPARE_BYTES) {
      heap_free(pool->owner, last);
    } else {
      last->below = pool->spares;
      pool->spares = last;
      pool->spare_bytes += last->bytes;
    }
  }
}

void arena_free(arena *pool) {
  arena_restore(pool, (arena_mark){0});
  while (pool->spares != NULL) {
    free_spare(pool);
  }
}
