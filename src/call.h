/* What all entry points share. Each takes one named list, and runs as one job of the core.
 *
 * The body of a call is a task on R's own thread, so it may use both R and its worker. The job is
 * destroyed however the body ends. The body protects nothing, since a failure leaves it without
 * unwinding: what it allocates in R goes straight into the call's result. */
#ifndef PDBUNDLE_CALL_H
#define PDBUNDLE_CALL_H

#define R_NO_REMAP
#define STRICT_R_HEADERS
#include <Rinternals.h>

#include "support/job.h"

typedef struct {
  worker *self;
  SEXP arguments;
  SEXP holder; /* a protected list whose one element is the result */
  struct call_state *state;
} call;

/* Returns the body's result, or a list of class "failure" with the job's status and detail. */
SEXP call_run(SEXP arguments, void (*body)(const call *));

/* Runs a task that uses R while other threads are at work. It must not call worker_spend(). */
void call_guard(const call *current, task body, void *context);

/* Makes a named list, whose names end with "", and puts it in its parent or in the result. */
SEXP call_list_in(SEXP parent, R_xlen_t position, const char **names);

/* The same, with the very names of another list, which is quicker. */
SEXP call_list_like(SEXP parent, R_xlen_t position, SEXP model);

static inline SEXP call_result(const call *current, const char **names) {
  return call_list_in(current->holder, 0, names);
}

/* Allocates a vector, not yet filled, as an element of a list. */
SEXP call_vector_in(const call *current, SEXP parent, R_xlen_t position, SEXPTYPE type,
                    size_t length);

static inline double *call_reals_in(const call *current, SEXP parent, R_xlen_t position,
                                    size_t length) {
  return REAL(call_vector_in(current, parent, position, REALSXP, length));
}

static inline int32_t *call_integers_in(const call *current, SEXP parent, R_xlen_t position,
                                        size_t length) {
  return INTEGER(call_vector_in(current, parent, position, INTSXP, length));
}

/* R_NilValue if `list` is no list, or has no such element. */
SEXP field(SEXP list, const char *name);

/* These fail the job as damaged unless the element has the type, and the length where given. */
SEXP typed_field(worker *self, SEXP list, const char *name, int type);
const double *reals_field(worker *self, SEXP list, const char *name, size_t length);
const int32_t *integers_field(worker *self, SEXP list, const char *name, size_t length);
double real_field(worker *self, SEXP list, const char *name);
int32_t integer_field(worker *self, SEXP list, const char *name);
bool flag_field(worker *self, SEXP list, const char *name);
/* The position of the element's string among the choices, which end with "". */
int32_t choice_field(worker *self, SEXP list, const char *name, const char *const *choices);
/* Sets the numbers of rows and columns. */
SEXP matrix_field(worker *self, SEXP list, const char *name, int type, int32_t shape[2]);

#endif
