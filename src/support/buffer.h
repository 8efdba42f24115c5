/* Growable arrays. A zeroed buffer is empty. One buffer grows either always on the job's heap, with
 * buffer_add(), or always in one arena, with buffer_add_in(). Growing moves the elements. */
#ifndef PDBUNDLE_BUFFER_H
#define PDBUNDLE_BUFFER_H

#include "support/job.h"

typedef struct {
  void *data;
  int32_t count, capacity;
} buffer;

void buffer_grow(worker *self, arena *pool, buffer *list, size_t extra, size_t size);
void buffer_free(worker *self, buffer *list);

/* Appends `extra` elements, not yet set, and returns the first. */
static inline void *buffer_add(worker *self, buffer *list, size_t extra, size_t size) {
  if (extra >= (size_t)(list->capacity - list->count)) {
    buffer_grow(self, NULL, list, extra, size);
  }
  list->count += (int32_t)extra;
  return (char *)list->data + ((size_t)list->count - extra) * size;
}

static inline void *buffer_add_in(arena *pool, buffer *list, size_t extra, size_t size) {
  if (extra >= (size_t)(list->capacity - list->count)) {
    buffer_grow(pool->owner, pool, list, extra, size);
  }
  list->count += (int32_t)extra;
  return (char *)list->data + ((size_t)list->count - extra) * size;
}

static inline void buffer_add_index(worker *self, buffer *list, int32_t index) {
  *(int32_t *)buffer_add(self, list, 1, sizeof(int32_t)) = index;
}

static inline void buffer_add_index_in(arena *pool, buffer *list, int32_t index) {
  *(int32_t *)buffer_add_in(pool, list, 1, sizeof(int32_t)) = index;
}

#endif
