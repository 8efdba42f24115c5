/* The part of R's interface that the entry points use. Like R's own, it is strict about types. */
#include "host.h"

#include <math.h>

static struct SEXPREC nothing = {NILSXP, 0, NULL, &nothing, &nothing};
static struct SEXPREC symbols[2];

SEXP R_NilValue = &nothing;
SEXP R_NamesSymbol = &symbols[0];
SEXP R_DimSymbol = &symbols[1];
int R_NaInt = INT32_MIN;
double R_NaReal = NAN;

static void *data_of(SEXP x, SEXPTYPE type) {
  host_check(x->type == type, "a vector is read as its own type");
  return x->data;
}

static SEXP *element_of(SEXP x, SEXPTYPE type, R_xlen_t i) {
  host_check(i >= 0 && (size_t)i < x->length, "an index is within its list");
  return (SEXP *)data_of(x, type) + i;
}

int TYPEOF(SEXP x) {
  return (int)x->type;
}

R_xlen_t XLENGTH(SEXP x) {
  return (R_xlen_t)x->length;
}

R_len_t Rf_length(SEXP x) {
  return (R_len_t)x->length;
}

SEXP VECTOR_ELT(SEXP x, R_xlen_t i) {
  return *element_of(x, VECSXP, i);
}

SEXP SET_VECTOR_ELT(SEXP x, R_xlen_t i, SEXP v) {
  host_free(VECTOR_ELT(x, i));
  return *element_of(x, VECSXP, i) = v;
}

SEXP STRING_ELT(SEXP x, R_xlen_t i) {
  return *element_of(x, STRSXP, i);
}

const char *R_CHAR(SEXP x) {
  return data_of(x, CHARSXP);
}

double *REAL(SEXP x) {
  return data_of(x, REALSXP);
}

const double *REAL_RO(SEXP x) {
  return REAL(x);
}

int *INTEGER(SEXP x) {
  return data_of(x, INTSXP);
}

const int *INTEGER_RO(SEXP x) {
  return INTEGER(x);
}

const int *LOGICAL_RO(SEXP x) {
  return data_of(x, LGLSXP);
}

SEXP Rf_getAttrib(SEXP x, SEXP name) {
  return name == R_NamesSymbol ? x->names : x->dim;
}

Rboolean Rf_isMatrix(SEXP x) {
  return x->dim->type == INTSXP && x->dim->length == 2;
}
