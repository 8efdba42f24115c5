/* Checked access to the elements of R lists, which may come from a damaged file. */
#include "call.h"

SEXP field(SEXP list, const char *name) {
  if (TYPEOF(list) != VECSXP) {
    return R_NilValue;
  }
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; TYPEOF(names) == STRSXP && i < XLENGTH(names) && i < XLENGTH(list); i++) {
    SEXP label = STRING_ELT(names, i);
    if (TYPEOF(label) == CHARSXP && strcmp(CHAR(label), name) == 0) {
      return VECTOR_ELT(list, i);
    }
  }
  return R_NilValue;
}

SEXP typed_field(worker *self, SEXP list, const char *name, int type) {
  SEXP element = field(list, name);
  worker_require(self, TYPEOF(element) == type);
  return element;
}

static SEXP sized_field(worker *self, SEXP list, const char *name, int type, size_t length) {
  SEXP element = typed_field(self, list, name, type);
  worker_require(self, (size_t)XLENGTH(element) == length);
  return element;
}

const double *reals_field(worker *self, SEXP list, const char *name, size_t length) {
  return REAL_RO(sized_field(self, list, name, REALSXP, length));
}

const int32_t *integers_field(worker *self, SEXP list, const char *name, size_t length) {
  return INTEGER_RO(sized_field(self, list, name, INTSXP, length));
}

double real_field(worker *self, SEXP list, const char *name) {
  return *reals_field(self, list, name, 1);
}

int32_t integer_field(worker *self, SEXP list, const char *name) {
  return *integers_field(self, list, name, 1);
}

bool flag_field(worker *self, SEXP list, const char *name) {
  const int flag = *LOGICAL_RO(sized_field(self, list, name, LGLSXP, 1));
  worker_require(self, flag == 0 || flag == 1);
  return flag;
}

int32_t choice_field(worker *self, SEXP list, const char *name, const char *const *choices) {
  SEXP label = STRING_ELT(sized_field(self, list, name, STRSXP, 1), 0);
  worker_require(self, TYPEOF(label) == CHARSXP);
  for (int32_t i = 0; choices[i][0] != '\0'; i++) {
    if (strcmp(choices[i], CHAR(label)) == 0) {
      return i;
    }
  }
  worker_fail(self, STATUS_DAMAGED, 0);
}

SEXP matrix_field(worker *self, SEXP list, const char *name, int type, int32_t shape[2]) {
  SEXP element = typed_field(self, list, name, type);
  SEXP dim = Rf_getAttrib(element, R_DimSymbol);
  worker_require(self, TYPEOF(dim) == INTSXP && XLENGTH(dim) == 2);
  shape[0] = INTEGER_RO(dim)[0];
  shape[1] = INTEGER_RO(dim)[1];
  worker_require(self, shape[0] >= 0 && shape[1] >= 0 &&
                           (double)shape[0] * shape[1] == (double)XLENGTH(element));
  return element;
}
