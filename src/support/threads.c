/* Parallel loops. Open loops wait in a list, oldest first. An idle thread takes the next index of
 * the oldest, which holds the largest tasks. A worker that waits for the rest of its own loop
 * helps with newer ones only, which are the ones that it may be waiting for. */
#include "support/posix.h"

#include <signal.h>
#include <time.h>

#include "support/job_state.h"

enum { THREAD_STACK_BYTES = 16 << 20, HELPING_STACK_BYTES = 1 << 17 };

static loop *first_with_work(const job *work, loop *from) {
  while (from != NULL && from->started == from->count) {
    from = from->newer;
  }
  return work->outcome == STATUS_OK ? from : NULL;
}

static void run_and_release(worker *self, task body, void *context, int64_t index) {
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  job_attempt(self, body, context, index);
  arena_restore(&self->stack, stack);
  arena_restore(&self->scratch, scratch);
}

/* Entered and left with the lock held. */
static void run_next(worker *self, loop *open) {
  job *const work = self->job;
  const int64_t index = open->started++;
  open->running++;
  pthread_mutex_unlock(&work->lock);
  run_and_release(self, open->body, open->context, index);
  pthread_mutex_lock(&work->lock);
  if (--open->running == 0) {
    pthread_cond_broadcast(&work->changed);
  }
}

static void *run_thread(void *member) {
  worker *const self = member;
  job *const work = self->job;
  pthread_mutex_lock(&work->lock);
  while (!work->closing) {
    loop *const open = first_with_work(work, work->oldest);
    if (open != NULL) {
      run_next(self, open);
    } else {
      pthread_cond_wait(&work->changed, &work->lock);
    }
  }
  pthread_mutex_unlock(&work->lock);
  return NULL;
}

/* Threads last for one job, so a forked child inherits none. If the system grants fewer than were
 * asked for, the job is only slower. Signals stay with the host's thread. */
static void start_threads(job *work) {
  pthread_attr_t attributes;
  if (work->thread_count > 0 || pthread_attr_init(&attributes) != 0) {
    return;
  }
  pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
#ifndef _WIN32
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
#endif
  while (work->thread_count + 1 < work->options.threads &&
         pthread_create(&work->threads[work->thread_count], &attributes, run_thread,
                        &work->workers[work->thread_count + 1]) == 0) {
    work->thread_count++;
  }
#ifndef _WIN32
  pthread_sigmask(SIG_SETMASK, &before, NULL);
#endif
  pthread_attr_destroy(&attributes);
}

void job_join_threads(job *work) {
  pthread_mutex_lock(&work->lock);
  work->closing = true;
  pthread_cond_broadcast(&work->changed);
  pthread_mutex_unlock(&work->lock);
  for (int32_t i = 0; i < work->thread_count; i++) {
    pthread_join(work->threads[i], NULL);
  }
}

/* The wait is timed because the host's thread must go on polling. */
static void wait_briefly(worker *self) {
  job *const work = self->job;
  const double until = job_clock() + 0.05;
  struct timespec deadline = {.tv_sec = (time_t)until};
  deadline.tv_nsec = (long)((until - (double)deadline.tv_sec) * 999e6);
  pthread_cond_timedwait(&work->changed, &work->lock, &deadline);
  pthread_mutex_unlock(&work->lock);
  job_poll(self);
  pthread_mutex_lock(&work->lock);
}

static loop **link_to(job *work, const loop *target) {
  loop **link = &work->oldest;
  while (*link != target) {
    link = &(*link)->newer;
  }
  return link;
}

/* Another worker's task may need a whole stack's depth, so only a worker near the top takes one. */
static bool is_shallow(const worker *self, const void *local) {
  const uintptr_t here = (uintptr_t)local;
  return (here > self->origin ? here - self->origin : self->origin - here) < HELPING_STACK_BYTES;
}

static void share(worker *self, loop *own) {
  job *const work = self->job;
  pthread_mutex_lock(&work->lock);
  start_threads(work);
  *link_to(work, NULL) = own;
  pthread_cond_broadcast(&work->changed);
  for (;;) {
    loop *const open = first_with_work(work, own);
    if (open == own) {
      run_next(self, own);
    } else if (own->running == 0) {
      break;
    } else if (open != NULL && is_shallow(self, own)) {
      run_next(self, open);
    } else {
      wait_briefly(self);
    }
  }
  *link_to(work, own) = own->newer;
  pthread_mutex_unlock(&work->lock);
}

int32_t worker_threads(const worker *self) {
  return self->job->options.threads;
}

void worker_for(worker *self, int64_t count, task body, void *context) {
  if (count > 1 && worker_has_threads(self)) {
    loop own = {.body = body, .context = context, .count = count};
    share(self, &own);
    worker_check(self);
    return;
  }
  const arena_mark stack = arena_save(&self->stack);
  const arena_mark scratch = arena_save(&self->scratch);
  for (int64_t index = 0; index < count; index++) {
    body(self, context, index);
    arena_restore(&self->stack, stack);
    arena_restore(&self->scratch, scratch);
  }
}

enum { RANGE_LENGTH = 1 << 14 };

typedef struct {
  size_t count;
  range_task body;
  void *context;
} index_ranges;

static void run_range(worker *self, void *context, int64_t index) {
  const index_ranges *const all = context;
  const size_t first = (size_t)index * RANGE_LENGTH;
  all->body(self, all->context, first,
            all->count - first < RANGE_LENGTH ? all->count : first + RANGE_LENGTH);
}

void worker_for_ranges(worker *self, size_t count, range_task body, void *context) {
  index_ranges all = {count, body, context};
  worker_for(self, (int64_t)((count + RANGE_LENGTH - 1) / RANGE_LENGTH), run_range, &all);
}
