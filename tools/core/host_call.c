/* What src/call.c does, for the stand-in host. */
#include "entries.h"
#include "host.h"

SEXP call_vector_in(const call *current, SEXP parent, R_xlen_t position, SEXPTYPE type,
                    size_t length) {
  worker_expect(current->self, (double)length * (double)host_element_size(type));
  return SET_VECTOR_ELT(parent, position, host_vector(type, length));
}

SEXP call_list_in(SEXP parent, R_xlen_t position, const char **names) {
  size_t count = 0;
  while (names[count][0] != '\0') {
    count++;
  }
  return SET_VECTOR_ELT(parent, position, host_vector(VECSXP, count));
}

void call_guard(const call *current, task body, void *context) {
  body(current->self, context, 0);
}

SEXP call_list_like(SEXP parent, R_xlen_t position, SEXP model) {
  return SET_VECTOR_ELT(parent, position, host_vector(VECSXP, (size_t)XLENGTH(model)));
}

typedef struct {
  call current;
  void (*body)(const call *);
} hosted_call;

static void run_body(worker *self, void *context, int64_t index) {
  (void)index;
  hosted_call *const hosted = context;
  hosted->current.self = self;
  hosted->body(&hosted->current);
}

status host_run(SEXP recorded, const job_options *options, SEXP *result) {
#define NAME_AND_BODY(name) {#name, run_##name},
  static const struct {
    const char *name;
    void (*body)(const call *);
  } ENTRIES[] = {FOR_EACH_ENTRY(NAME_AND_BODY)};
  hosted_call hosted = {{NULL, field(recorded, "arguments"), host_vector(VECSXP, 1), NULL}, NULL};
  for (size_t i = 0; i < sizeof(ENTRIES) / sizeof(ENTRIES[0]); i++) {
    if (strcmp(ENTRIES[i].name, CHAR(STRING_ELT(field(recorded, "routine"), 0))) == 0) {
      hosted.body = ENTRIES[i].body;
    }
  }
  job *const work = job_create(options);
  host_check(work != NULL && hosted.body != NULL, "the routine can be run");
  const status outcome = job_run(work, run_body, &hosted);
  job_destroy(work);
  *result = hosted.current.holder;
  return outcome;
}
