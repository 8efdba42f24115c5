/* Memory that a job owns: counted against its limit, and listed so that none outlives it. Each
 * worker has a list and a count of its own, since threads that share one wait for each other. */
#include "support/posix.h"

#include <math.h>
#include <stdlib.h>

#include "support/job_state.h"

/* The job's count may miss this many bytes of each worker. */
enum { UNREPORTED_LIMIT = 1 << 16 };

static allocation_list *allocation_list_of(const worker *self) {
  return &self->job->allocation_lists[self - self->job->workers];
}

static void link_allocation(allocation_list *list, allocation *header) {
  pthread_mutex_lock(&list->lock);
  header->list = list;
  header->previous = NULL;
  header->next = list->first;
  if (header->next != NULL) {
    header->next->previous = header;
  }
  list->first = header;
  pthread_mutex_unlock(&list->lock);
}

static void unlink_allocation(const allocation *header) {
  allocation_list *const list = header->list;
  pthread_mutex_lock(&list->lock);
  if (header->previous != NULL) {
    header->previous->next = header->next;
  } else {
    list->first = header->next;
  }
  if (header->next != NULL) {
    header->next->previous = header->previous;
  }
  pthread_mutex_unlock(&list->lock);
}

static void report(const worker *self) {
  allocation_list *const list = allocation_list_of(self);
  pthread_mutex_lock(&self->job->lock);
  list->last_total = self->job->bytes += list->unreported;
  pthread_mutex_unlock(&self->job->lock);
  list->unreported = 0;
}

static void count_bytes(const worker *self, double change) {
  allocation_list *const list = allocation_list_of(self);
  list->unreported += change;
  if (fabs(list->unreported) > UNREPORTED_LIMIT) {
    report(self);
  }
}

double worker_memory_limit(const worker *self) {
  return self->job->options.memory_limit;
}

void worker_expect(worker *self, double bytes) {
  const allocation_list *const list = allocation_list_of(self);
  if (bytes > UNREPORTED_LIMIT ||
      list->last_total + list->unreported + bytes > worker_memory_limit(self)) {
    report(self);
    if (list->last_total + bytes > worker_memory_limit(self)) {
      worker_fail(self, STATUS_OVER_LIMIT, list->last_total + bytes);
    }
  }
}

static bool is_told_to_fail(job *work) {
  if (work->options.failing_allocation <= 0) {
    return false;
  }
  pthread_mutex_lock(&work->lock);
  const bool fail = ++work->allocation_count == work->options.failing_allocation;
  pthread_mutex_unlock(&work->lock);
  return fail;
}

static void *resize(worker *self, void *memory, size_t count, size_t size, size_t slack) {
  allocation *const old = memory == NULL ? NULL : (allocation *)memory - 1;
  const double wanted = (double)count * (double)size;
  const double growth = wanted - (old == NULL ? 0 : (double)old->bytes);
  worker_expect(self, growth);
  if (wanted > (double)(SIZE_MAX / 2) || is_told_to_fail(self->job)) {
    worker_fail(self, STATUS_NO_MEMORY, wanted);
  }
  if (old != NULL) {
    unlink_allocation(old);
  }
  allocation *const header = realloc(old, sizeof(allocation) + count * size + slack);
  if (header == NULL) {
    free(old);
    worker_fail(self, STATUS_NO_MEMORY, wanted);
  }
  header->bytes = count * size;
  link_allocation(allocation_list_of(self), header);
  count_bytes(self, growth);
  return header + 1;
}

void *heap_resize(worker *self, void *memory, size_t count, size_t size) {
  return resize(self, memory, count, size, 0);
}

void *heap_take_with_slack(worker *self, size_t bytes, size_t slack) {
  return resize(self, NULL, bytes, 1, slack);
}

void heap_free(worker *self, void *memory) {
  if (memory != NULL) {
    allocation *const header = (allocation *)memory - 1;
    count_bytes(self, -(double)header->bytes);
    unlink_allocation(header);
    free(header);
  }
}
