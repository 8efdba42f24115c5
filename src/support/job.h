/* A job is one call into the core: its memory, its threads and its status.
 *
 * The job owns every byte that its workers allocate, and job_destroy() frees whatever is left.
 * A worker that cannot go on calls worker_fail(), which leaves the running task at once. So
 * algorithms neither test allocations nor unwind, and callers get a status from job_run(). */
#ifndef PDBUNDLE_JOB_H
#define PDBUNDLE_JOB_H

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/status.h"

#if defined(__GNUC__)
#define NEVER_RETURNS __attribute__((noreturn))
#else
#define NEVER_RETURNS
#endif

/* So many bytes keep what one thread writes off the cache lines that another uses. */
enum { CACHE_LINE = 128 };

typedef struct job job;

typedef struct worker {
  job *job;
  arena stack;       /* what a recursion keeps while it descends */
  arena scratch;     /* what one step needs */
  jmp_buf *escape;   /* the start of the running task */
  int64_t work_left; /* work left until the next look at the job's status */
  uintptr_t origin;  /* an address near the start of this thread's share of the stack */
  char padding[CACHE_LINE];
} worker;

typedef struct {
  int32_t threads;
  double memory_limit; /* in bytes */
  /* Called some ten times a second, only on the thread that made the job. False cancels it. */
  bool (*poll)(void *host, int64_t done);
  void *host;
  int64_t failing_allocation; /* if positive, that allocation fails: the way to test recovery */
} job_options;

typedef void (*task)(worker *self, void *context, int64_t index);

/* NULL if there is no memory. */
job *job_create(const job_options *options);
void job_destroy(job *work);

/* Runs one task on the calling thread. Memory that it leaves on the heap or on its worker's stack
 * arena lasts until the job is destroyed. After a failure the job runs nothing more. */
status job_run(job *work, task body, void *context);
double job_detail(const job *work);

/* Runs body for each index below count, on any threads, and returns when all have ended. Each
 * task gives back what it took from the arenas. Loops may nest. */
void worker_for(worker *self, int64_t count, task body, void *context);
/* The same for light work on each of many items, which goes in ranges from `first` up to `end`.
 */
typedef void (*range_task)(worker *self, void *context, size_t first, size_t end);
void worker_for_ranges(worker *self, size_t count, range_task body, void *context);
int32_t worker_threads(const worker *self);

static inline bool worker_has_threads(const worker *self) {
  return worker_threads(self) > 1;
}

/* Any worker may post a message, which starts a larger struct on the job's heap. The thread that
 * made the job collects all that wait, as a list; other threads get NULL. */
typedef struct message {
  struct message *next;
} message;

void worker_post(worker *self, message *item);
message *worker_collect(worker *self);

NEVER_RETURNS void worker_fail(worker *self, status reason, double detail);
void worker_check(worker *self);
/* Counts units of progress for the host. */
void worker_advance(worker *self, int64_t units);
/* Fails at once if so many more bytes would pass the job's limit. */
void worker_expect(worker *self, double bytes);
double worker_memory_limit(const worker *self);

/* Long loops report their work, in rough nanoseconds, which is what lets a job be cancelled. */
static inline void worker_spend(worker *self, int64_t work) {
  self->work_left -= work;
  if (self->work_left < 0) {
    worker_check(self);
  }
}

static inline void worker_require(worker *self, bool sound) {
  if (!sound) {
    worker_fail(self, STATUS_DAMAGED, 0);
  }
}

static inline int32_t worker_narrow(worker *self, size_t count) {
  if (count >= (size_t)INT32_MAX) {
    worker_fail(self, STATUS_TOO_MANY, (double)count);
  }
  return (int32_t)count;
}

/* Like realloc() and free(), for memory that the job owns. Any worker may free it. */
void *heap_resize(worker *self, void *memory, size_t count, size_t size);
void heap_free(worker *self, void *memory);
/* With room for alignment, which is never touched and so is not counted. */
void *heap_take_with_slack(worker *self, size_t bytes, size_t slack);

#endif
