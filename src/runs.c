#include "runs.h"

#include <R_ext/Altrep.h>

#include "support/pages.h"

/* The first datum of a column is a list of these, and the second is the plain vector once there is
 * one. The cursor is the run that was read last. */
enum { VALUES, ENDS, CURSOR };

/* Set once, when the package is loaded. */
static R_altrep_class_t integer_runs, real_runs;

static SEXP part_of(SEXP column, int32_t part) {
  return VECTOR_ELT(R_altrep_data1(column), part);
}

static R_xlen_t length_of(SEXP column) {
  SEXP ends = part_of(column, ENDS);
  return INTEGER_RO(ends)[XLENGTH(ends) - 1];
}

static SEXP write_out(SEXP column) {
  SEXP values = part_of(column, VALUES);
  SEXP plain = PROTECT(Rf_allocVector((SEXPTYPE)TYPEOF(values), length_of(column)));
  const int32_t *const ends = INTEGER_RO(part_of(column, ENDS));
  const R_xlen_t runs = XLENGTH(values);
  if (TYPEOF(values) == INTSXP) {
    int32_t *const out = INTEGER(plain);
    const int32_t *const value = INTEGER_RO(values);
    pages_prepare(out, (size_t)ends[runs - 1] * sizeof(int32_t));
    for (R_xlen_t run = 0, row = 0; run < runs; run++) {
      for (const R_xlen_t end = ends[run]; row < end; row++) {
        out[row] = value[run];
      }
    }
  } else {
    double *const out = REAL(plain);
    const double *const value = REAL_RO(values);
    pages_prepare(out, (size_t)ends[runs - 1] * sizeof(double));
    for (R_xlen_t run = 0, row = 0; run < runs; run++) {
      for (const R_xlen_t end = ends[run]; row < end; row++) {
        out[row] = value[run];
      }
    }
  }
  UNPROTECT(1);
  return plain;
}

static void *memory_of(SEXP plain) {
  return TYPEOF(plain) == INTSXP ? (void *)INTEGER(plain) : (void *)REAL(plain);
}

static void *memory(SEXP column, Rboolean writable) {
  (void)writable;
  if (R_altrep_data2(column) == R_NilValue) {
    R_set_altrep_data2(column, write_out(column));
  }
  return memory_of(R_altrep_data2(column));
}

static const void *memory_if_written(SEXP column) {
  return R_altrep_data2(column) == R_NilValue ? NULL : memory_of(R_altrep_data2(column));
}

/* Rows are mostly read in order, so the last run is tried first. */
static int32_t run_of(SEXP column, R_xlen_t row) {
  SEXP list = part_of(column, ENDS);
  const int32_t *const ends = INTEGER_RO(list);
  int32_t *const cursor = INTEGER(part_of(column, CURSOR));
  int32_t run = *cursor;
  if (row >= ends[run] || (run > 0 && row < ends[run - 1])) {
    run = 0;
    for (int32_t length = (int32_t)XLENGTH(list); length > 1; length -= length / 2) {
      run += ends[run + length / 2 - 1] <= row ? length / 2 : 0;
    }
    *cursor = run;
  }
  return run;
}

static int integer_at(SEXP column, R_xlen_t row) {
  SEXP plain = R_altrep_data2(column);
  return plain != R_NilValue ? INTEGER_RO(plain)[row]
                             : INTEGER_RO(part_of(column, VALUES))[run_of(column, row)];
}

static double real_at(SEXP column, R_xlen_t row) {
  SEXP plain = R_altrep_data2(column);
  return plain != R_NilValue ? REAL_RO(plain)[row]
                             : REAL_RO(part_of(column, VALUES))[run_of(column, row)];
}

/* A copy shares the runs, which never change. R copies a column that has been written out. */
static SEXP copy(SEXP column, Rboolean deep) {
  (void)deep;
  if (R_altrep_data2(column) != R_NilValue) {
    return NULL;
  }
  return R_new_altrep(TYPEOF(column) == INTSXP ? integer_runs : real_runs, R_altrep_data1(column),
                      R_NilValue);
}

static void set_common_methods(R_altrep_class_t runs) {
  R_set_altrep_Length_method(runs, length_of);
  R_set_altrep_Duplicate_method(runs, copy);
  R_set_altvec_Dataptr_method(runs, memory);
  R_set_altvec_Dataptr_or_null_method(runs, memory_if_written);
}

void runs_register(DllInfo *library) {
  integer_runs = R_make_altinteger_class("integer_runs", "pdbundle", library);
  real_runs = R_make_altreal_class("real_runs", "pdbundle", library);
  set_common_methods(integer_runs);
  set_common_methods(real_runs);
  R_set_altinteger_Elt_method(integer_runs, integer_at);
  R_set_altreal_Elt_method(real_runs, real_at);
}

SEXP runs_column(SEXP values, SEXP ends) {
  const bool integers = TYPEOF(values) == INTSXP;
  if ((!integers && TYPEOF(values) != REALSXP) || TYPEOF(ends) != INTSXP || XLENGTH(ends) == 0 ||
      XLENGTH(ends) != XLENGTH(values)) {
    return R_NilValue;
  }
  SEXP parts = PROTECT(Rf_allocVector(VECSXP, 3));
  /* The values may be a user's column, which data.table can change in place. */
  SET_VECTOR_ELT(parts, VALUES, Rf_duplicate(values));
  SET_VECTOR_ELT(parts, ENDS, ends);
  *INTEGER(SET_VECTOR_ELT(parts, CURSOR, Rf_allocVector(INTSXP, 1))) = 0;
  SEXP column = R_new_altrep(integers ? integer_runs : real_runs, parts, R_NilValue);
  UNPROTECT(1);
  return column;
}
