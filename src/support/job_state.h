/* The inside of a job, shared by the files that implement job.h. */
#ifndef PDBUNDLE_JOB_STATE_H
#define PDBUNDLE_JOB_STATE_H

#include <pthread.h>

#include "support/job.h"

/* Its four words keep the memory after it aligned to 16 bytes. */
typedef struct allocation {
  struct allocation *previous, *next;
  struct allocation_list *list;
  size_t bytes;
} allocation;

/* What one worker has allocated. */
typedef struct allocation_list {
  pthread_mutex_t lock; /* guards the list, from which any worker may free */
  allocation *first;
  double unreported,
      last_total; /* bytes not yet in the job's count, and that count when last seen */
  char padding[CACHE_LINE];
} allocation_list;

typedef struct loop {
  task body;
  void *context;
  int64_t count, started, running;
  struct loop *newer;
} loop;

struct job {
  job_options options;
  worker *workers;                   /* the first is the thread that made the job */
  allocation_list *allocation_lists; /* one per worker */
  pthread_t *threads;
  double next_poll;
  char padding[CACHE_LINE];

  pthread_mutex_t lock; /* guards all below */
  pthread_cond_t changed;
  int32_t thread_count; /* threads started */
  bool closing;
  loop *oldest;
  status outcome;
  double detail;
  int64_t done;
  message *posted;
  int64_t allocation_count;
  double bytes;
};

/* Seconds on the clock that timed waits use. */
double job_clock(void);
/* Keeps the first failure and wakes all waiting workers. */
void job_record(job *work, status reason, double detail);
/* Lets the host look in, if it is due and this is its thread. */
void job_poll(worker *self);
/* Runs a task, and comes back here if it fails. */
void job_attempt(worker *self, task body, void *context, int64_t index);
void job_join_threads(job *work);

#endif
