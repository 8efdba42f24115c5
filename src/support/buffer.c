#include "support/buffer.h"

void buffer_grow(worker *self, arena *pool, buffer *list, size_t extra, size_t size) {
  const size_t needed = (size_t)worker_narrow(self, (size_t)list->count + extra) + 1;
  size_t capacity = (size_t)list->capacity * 2 + 16;
  capacity = capacity < needed ? needed : capacity;
  capacity = capacity > INT32_MAX ? INT32_MAX : capacity;
  if (pool == NULL) {
    list->data = heap_resize(self, list->data, capacity, size);
  } else {
    void *const data = arena_take(pool, capacity, size);
    list->data = list->count == 0 ? data : memcpy(data, list->data, (size_t)list->count * size);
  }
  list->capacity = (int32_t)capacity;
}

void buffer_free(worker *self, buffer *list) {
  heap_free(self, list->data);
  *list = (buffer){0};
}
