/* A libFuzzer target. An input picks one of the calls in the file that CALLS names, and then edits
 * what a saved object or a user could have changed: the call's bundle, filtration or base. */
#include <math.h>
#include <stdlib.h>

#include "host.h"

typedef struct {
  const uint8_t *next;
  size_t left;
} script;

static uint64_t take(script *edits, size_t bytes) {
  uint64_t word = 0;
  for (; bytes > 0 && edits->left > 0; bytes--, edits->left--) {
    word = word << 8 | *edits->next++;
  }
  return word;
}

static double take_real(script *edits, double old) {
  static const double ODD[] = {0,     -0.0,   1,       -1,  0x1p-1074, 1e-300,   1e300,     -1e300,
                               1e307, -1e307, 1.7e308, 0.5, 2,         INFINITY, -INFINITY, NAN};
  const uint64_t way = take(edits, 1);
  if (way < 128) {
    return ODD[way % (sizeof(ODD) / sizeof(ODD[0]))];
  }
  if (way < 224) {
    return way < 192 ? (double)(way % 8) : nextafter(old, way % 2 == 0 ? INFINITY : -INFINITY);
  }
  const uint64_t word = take(edits, 8);
  memcpy(&old, &word, sizeof(old));
  return old;
}

static int32_t take_integer(script *edits) {
  static const int32_t ODD[] = {INT32_MIN, INT32_MAX, INT32_MAX - 1, -2, 1 << 16, 1 << 30};
  const uint64_t way = take(edits, 1);
  if (way < 224) {
    return (int32_t)(way % (way < 128 ? 8 : 96)) - 1;
  }
  return way < 248 ? ODD[way % (sizeof(ODD) / sizeof(ODD[0]))] : (int32_t)(uint32_t)take(edits, 4);
}

/* Keeps what fits, if the type stays. */
static void resize(SEXP *place, SEXPTYPE type, size_t length) {
  SEXP old = *place;
  *place = host_vector(type, length);
  if (old->type == type && (type == INTSXP || type == REALSXP)) {
    memcpy((*place)->data, old->data,
           (length < old->length ? length : old->length) * host_element_size(type));
    (*place)->dim = host_copy(old->dim);
  }
  host_free(old);
}

static void edit(script *edits, SEXP *place) {
  static const SEXPTYPE TYPES[] = {INTSXP, REALSXP, LGLSXP, VECSXP, STRSXP};
  SEXP object = *place;
  const uint64_t way = take(edits, 1);
  const size_t i =
      object->length == 0 ? 0 : take(edits, object->length > 256 ? 2 : 1) % object->length;
  if (way >= 250 || object->length == 0) {
    resize(place, TYPES[way % (sizeof(TYPES) / sizeof(TYPES[0]))], take(edits, 1) % 8);
  } else if (way >= 240 && object->dim != R_NilValue) {
    edit(edits, &object->dim);
  } else if (object->type == VECSXP && way >= 235) {
    SET_VECTOR_ELT(object, (R_xlen_t)i,
                   host_copy(VECTOR_ELT(object, (R_xlen_t)(take(edits, 1) % object->length))));
  } else if (object->type == VECSXP) {
    edit(edits, (SEXP *)object->data + i);
  } else if (way >= 225 || object->type == STRSXP) {
    resize(place, object->type, way % 2 == 0 ? i : object->length + i % 8);
  } else if (object->type == REALSXP) {
    double *const value = object->data;
    value[i] = way < 50 ? value[take(edits, 1) % object->length] : take_real(edits, value[i]);
  } else {
    ((int32_t *)object->data)[i] = take_integer(edits);
  }
}

static bool is_saved(SEXP name) {
  return strcmp(CHAR(name), "bundle") == 0 || strcmp(CHAR(name), "filtration") == 0 ||
         strcmp(CHAR(name), "base") == 0;
}

/* A job that polls stops at an interrupt, so one that is merely long is cancelled. One that does
 * not poll runs into libFuzzer's time limit. */
static bool is_patient(void *polls, int64_t done) {
  (void)done;
  return ++*(int32_t *)polls < 10;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static SEXP calls;
  calls = calls == NULL ? host_read(getenv("CALLS")) : calls;
  script edits = {data, size};
  SEXP recorded = host_copy(VECTOR_ELT(calls, (R_xlen_t)(take(&edits, 2) % calls->length)));
  SEXP arguments = field(recorded, "arguments");
  while (edits.left > 0) {
    size_t i = take(&edits, 1) % arguments->length;
    while (!is_saved(STRING_ELT(arguments->names, (R_xlen_t)i))) {
      i = (i + 1) % arguments->length;
    }
    edit(&edits, (SEXP *)arguments->data + i);
  }
  int32_t polls = 0;
  const job_options options = {1, 2e8, is_patient, &polls, 0};
  SEXP result = R_NilValue;
  host_run(recorded, &options, &result);
  host_free(result);
  host_free(recorded);
  return 0;
}
