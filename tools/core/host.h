/* A stand-in for R, so that the entry points and the core run in a plain program: under sanitizers
 * and fuzzers. It has R's vectors and lists, each in an allocation of exactly its own size. */
#ifndef PDBUNDLE_HOST_H
#define PDBUNDLE_HOST_H

#include "call.h"

struct SEXPREC {
  SEXPTYPE type;
  size_t length;
  void *data;
  SEXP names, dim;
};

size_t host_element_size(SEXPTYPE type);
/* Filled with zeros, or with NULL. */
SEXP host_vector(SEXPTYPE type, size_t length);
SEXP host_copy(SEXP object);
void host_free(SEXP object);
bool host_identical(SEXP a, SEXP b);

/* Reads a list of calls as record.R writes it. Each has a `routine` and its `arguments`. */
SEXP host_read(const char *path);

/* The caller frees the result. */
status host_run(SEXP recorded, const job_options *options, SEXP *result);

/* Prints the claim and aborts unless it holds. */
void host_check(bool holds, const char *claim);

#endif
