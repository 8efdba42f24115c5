#include "support/posix.h"

#include <stdlib.h>
#include <sys/time.h>

#include "support/job_state.h"

enum { WORK_BETWEEN_CHECKS = 1 << 20 };
static const double POLL_SECONDS = 0.1;

double job_clock(void) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return (double)now.tv_sec + 1e-6 * (double)now.tv_usec;
}

job *job_create(const job_options *options) {
  const size_t count = options->threads > 1 ? (size_t)options->threads : 1;
  job *const work = calloc(1, sizeof(job));
  worker *const workers = calloc(count, sizeof(worker));
  pthread_t *const threads = calloc(count, sizeof(pthread_t));
  allocation_list *const allocation_lists = calloc(count, sizeof(allocation_list));
  if (work == NULL || workers == NULL || threads == NULL || allocation_lists == NULL) {
    free(allocation_lists);
    free(work);
    free(workers);
    free(threads);
    return NULL;
  }
  work->options = *options;
  work->options.threads = (int32_t)count;
  work->workers = workers;
  work->threads = threads;
  work->allocation_lists = allocation_lists;
  pthread_mutex_init(&work->lock, NULL);
  pthread_cond_init(&work->changed, NULL);
  for (size_t i = 0; i < count; i++) {
    pthread_mutex_init(&allocation_lists[i].lock, NULL);
    worker *const member = &workers[i];
    *member = (worker){.job = work,
                       .stack = {.owner = member},
                       .scratch = {.owner = member},
                       .work_left = WORK_BETWEEN_CHECKS};
  }
  return work;
}

void job_destroy(job *work) {
  job_join_threads(work);
  for (allocation_list *list = work->allocation_lists;
       list < work->allocation_lists + work->options.threads; list++) {
    while (list->first != NULL) {
      allocation *const first = list->first;
      list->first = first->next;
      free(first);
    }
    pthread_mutex_destroy(&list->lock);
  }
  pthread_cond_destroy(&work->changed);
  pthread_mutex_destroy(&work->lock);
  free(work->allocation_lists);
  free(work->workers);
  free(work->threads);
  free(work);
}

static status current_status(job *work) {
  pthread_mutex_lock(&work->lock);
  const status outcome = work->outcome;
  pthread_mutex_unlock(&work->lock);
  return outcome;
}

void job_attempt(worker *self, task body, void *context, int64_t index) {
  jmp_buf start;
  jmp_buf *const outer = self->escape;
  self->origin = outer == NULL ? (uintptr_t)&start : self->origin;
  self->escape = &start;
  if (setjmp(start) == 0) {
    body(self, context, index);
  }
  self->escape = outer;
}

status job_run(job *work, task body, void *context) {
  if (current_status(work) == STATUS_OK) {
    job_attempt(&work->workers[0], body, context, 0);
  }
  return current_status(work);
}

double job_detail(const job *work) {
  return work->detail;
}

void job_record(job *work, status reason, double detail) {
  pthread_mutex_lock(&work->lock);
  if (work->outcome == STATUS_OK) {
    work->outcome = reason;
    work->detail = detail;
  }
  pthread_cond_broadcast(&work->changed);
  pthread_mutex_unlock(&work->lock);
}

void job_poll(worker *self) {
  job *const work = self->job;
  if (self != work->workers || work->options.poll == NULL) {
    return;
  }
  const double now = job_clock();
  /* The second test holds when the clock has been set back. */
  if (now >= work->next_poll || now < work->next_poll - 2 * POLL_SECONDS) {
    work->next_poll = now + POLL_SECONDS;
    pthread_mutex_lock(&work->lock);
    const int64_t done = work->done;
    const bool running = work->outcome == STATUS_OK;
    pthread_mutex_unlock(&work->lock);
    if (running && !work->options.poll(work->options.host, done)) {
      job_record(work, STATUS_CANCELLED, 0);
    }
  }
}

void worker_fail(worker *self, status reason, double detail) {
  job_record(self->job, reason, detail);
  longjmp(*self->escape, 1);
}

void worker_check(worker *self) {
  self->work_left = WORK_BETWEEN_CHECKS;
  job_poll(self);
  if (current_status(self->job) != STATUS_OK) {
    longjmp(*self->escape, 1);
  }
}

void worker_advance(worker *self, int64_t units) {
  pthread_mutex_lock(&self->job->lock);
  self->job->done += units;
  pthread_mutex_unlock(&self->job->lock);
}

void worker_post(worker *self, message *item) {
  pthread_mutex_lock(&self->job->lock);
  item->next = self->job->posted;
  self->job->posted = item;
  pthread_mutex_unlock(&self->job->lock);
}

message *worker_collect(worker *self) {
  job *const work = self->job;
  if (self != work->workers) {
    return NULL;
  }
  pthread_mutex_lock(&work->lock);
  message *const first = work->posted;
  work->posted = NULL;
  pthread_mutex_unlock(&work->lock);
  return first;
}
