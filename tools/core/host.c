#include "host.h"

#include <stdio.h>
#include <stdlib.h>

void host_check(bool holds, const char *claim) {
  if (!holds) {
    (void)fprintf(stderr, "Failed: %s\n", claim);
    abort();
  }
}

static bool holds_objects(SEXPTYPE type) {
  return type == VECSXP || type == STRSXP;
}

size_t host_element_size(SEXPTYPE type) {
  if (holds_objects(type)) {
    return sizeof(SEXP);
  }
  if (type == CHARSXP) {
    return 1;
  }
  return type == REALSXP ? sizeof(double) : sizeof(int32_t);
}

static void *allocate(size_t bytes) {
  void *const memory = calloc(bytes > 0 ? bytes : 1, 1);
  host_check(memory != NULL, "the host has memory");
  return memory;
}

SEXP host_vector(SEXPTYPE type, size_t length) {
  SEXP object = allocate(sizeof(struct SEXPREC));
  void *const data = allocate(length * host_element_size(type));
  *object = (struct SEXPREC){type, length, data, R_NilValue, R_NilValue};
  for (size_t i = 0; holds_objects(type) && i < length; i++) {
    ((SEXP *)data)[i] = R_NilValue;
  }
  return object;
}

SEXP host_copy(SEXP object) {
  if (object == R_NilValue) {
    return object;
  }
  SEXP copy = host_vector(object->type, object->length);
  memcpy(copy->data, object->data, object->length * host_element_size(object->type));
  for (size_t i = 0; holds_objects(object->type) && i < object->length; i++) {
    ((SEXP *)copy->data)[i] = host_copy(((SEXP *)object->data)[i]);
  }
  copy->names = host_copy(object->names);
  copy->dim = host_copy(object->dim);
  return copy;
}

void host_free(SEXP object) {
  if (object == R_NilValue) {
    return;
  }
  for (size_t i = 0; holds_objects(object->type) && i < object->length; i++) {
    host_free(((SEXP *)object->data)[i]);
  }
  host_free(object->names);
  host_free(object->dim);
  free(object->data);
  free(object);
}

bool host_identical(SEXP a, SEXP b) {
  if (a == b || a->type != b->type || a->length != b->length) {
    return a == b;
  }
  if (!holds_objects(a->type)) {
    return memcmp(a->data, b->data, a->length * host_element_size(a->type)) == 0;
  }
  size_t i = 0;
  while (i < a->length && host_identical(((SEXP *)a->data)[i], ((SEXP *)b->data)[i])) {
    i++;
  }
  return i == a->length;
}

static void read_bytes(FILE *file, void *to, size_t bytes) {
  host_check(fread(to, 1, bytes, file) == bytes, "the file of calls is whole");
}

/* The type and length, the elements, and then the names and dimensions as two more objects. */
static SEXP read_object(FILE *file) {
  int32_t header[2];
  read_bytes(file, header, sizeof(header));
  if (header[0] == NILSXP) {
    return R_NilValue;
  }
  SEXP object = host_vector((SEXPTYPE)header[0], (size_t)header[1]);
  if (!holds_objects(object->type)) {
    read_bytes(file, object->data, object->length * host_element_size(object->type));
  }
  for (size_t i = 0; holds_objects(object->type) && i < object->length; i++) {
    ((SEXP *)object->data)[i] = read_object(file);
  }
  if (object->type != CHARSXP) {
    object->names = read_object(file);
    object->dim = read_object(file);
  }
  return object;
}

SEXP host_read(const char *path) {
  FILE *const file = path == NULL ? NULL : fopen(path, "rb");
  host_check(file != NULL, "the file of calls can be opened");
  SEXP calls = read_object(file);
  host_check(fclose(file) == 0 && calls->length > 0, "the file has calls");
  return calls;
}
