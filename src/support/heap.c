/* Memory that a job owns: counted against its limit, and listed so that none outlives it. */
#include "support/posix.h"

#include <stdlib.h>

#include "support/job_state.h"

static void enlist(job *work, allocation *header) {
  pthread_mutex_lock(&work->lock);
  header->previous = NULL;
  header->next = work->allocations;
  if (header->next != NULL) {
    header->next->previous = header;
  }
  work->allocations = header;
  work->bytes += (double)header->bytes;
  pthread_mutex_unlock(&work->lock);
}

static void delist(job *work, const allocation *header) {
  pthread_mutex_lock(&work->lock);
  if (header->previous != NULL) {
    header->previous->next = header->next;
  } else {
    work->allocations = header->next;
  }
  if (header->next != NULL) {
    header->next->previous = header->previous;
  }
  work->bytes -= (double)header->bytes;
  pthread_mutex_unlock(&work->lock);
}

double worker_memory_limit(const worker *self) {
  return self->job->options.memory_limit;
}

void worker_expect(worker *self, double bytes) {
  pthread_mutex_lock(&self->job->lock);
  const double total = self->job->bytes + bytes;
  pthread_mutex_unlock(&self->job->lock);
  if (total > worker_memory_limit(self)) {
    worker_fail(self, STATUS_OVER_LIMIT, total);
  }
}

static bool is_told_to_fail(job *work) {
  pthread_mutex_lock(&work->lock);
  const bool fail = ++work->allocation_count == work->options.failing_allocation;
  pthread_mutex_unlock(&work->lock);
  return fail;
}

void *heap_resize(worker *self, void *memory, size_t count, size_t size) {
  job *const work = self->job;
  allocation *const old = memory == NULL ? NULL : (allocation *)memory - 1;
  const double wanted = (double)count * (double)size;
  worker_expect(self, wanted - (old == NULL ? 0 : (double)old->bytes));
  if (wanted > (double)(SIZE_MAX / 2) || is_told_to_fail(work)) {
    worker_fail(self, STATUS_NO_MEMORY, wanted);
  }
  if (old != NULL) {
    delist(work, old);
  }
  allocation *const header = realloc(old, sizeof(allocation) + count * size);
  if (header == NULL) {
    free(old);
    worker_fail(self, STATUS_NO_MEMORY, wanted);
  }
  header->bytes = count * size;
  enlist(work, header);
  return header + 1;
}

void heap_free(worker *self, void *memory) {
  if (memory != NULL) {
    allocation *const header = (allocation *)memory - 1;
    delist(self->job, header);
    free(header);
  }
}
