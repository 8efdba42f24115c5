/* How a job ended. The binding turns each failure into a classed R error. */
#ifndef PDBUNDLE_STATUS_H
#define PDBUNDLE_STATUS_H

typedef enum {
  STATUS_OK,
  STATUS_CANCELLED,    /* the host asked to stop */
  STATUS_NO_MEMORY,    /* the system refused an allocation */
  STATUS_OVER_LIMIT,   /* the job needs more bytes than it may use; the detail says how many */
  STATUS_TOO_MANY,     /* a count does not fit 32 bits; the detail is the count */
  STATUS_TOO_DEEP,     /* cuts nest deeper than DEPTH_LIMIT */
  STATUS_DAMAGED,      /* stored data breaks an invariant of its format */
  STATUS_PATH_OUTSIDE, /* a path leaves the base; the detail is the position */
  STATUS_HOPELESS      /* an arrangement is too large to build; the detail is its size in bytes */
} status;

/* The deepest recursion over cuts. It keeps a worker within half of R's usual 8 MB of stack. */
enum { DEPTH_LIMIT = 4000 };

#endif
