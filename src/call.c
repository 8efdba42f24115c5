#include "call.h"

#include <R_ext/Utils.h>

#include "support/pages.h"

typedef struct call_state {
  call current;
  void (*body)(const call *);
  job *work;
  SEXP progress;     /* an R function of the units done, or NULL */
  SEXP continuation; /* where R was going when a poll stopped it */
  bool jumped;
  int64_t done;
} call_state;

static SEXP check_interrupt(void *data) {
  const call_state *const state = data;
  R_CheckUserInterrupt();
  if (state->progress != R_NilValue) {
    SEXP done = PROTECT(Rf_ScalarReal((double)state->done));
    Rf_eval(PROTECT(Rf_lang2(state->progress, done)), R_BaseEnv);
    UNPROTECT(2);
  }
  return R_NilValue;
}

static void return_from_jump(void *target, Rboolean jumping) {
  if (jumping) {
    longjmp(*(jmp_buf *)target, 1);
  }
}

/* Other threads may be using this thread's stack, so an interrupt or error is held back until the
 * job has wound down, and then resumed. */
static bool hold_jumps(call_state *state, SEXP (*body)(void *), void *data) {
  jmp_buf target;
  if (setjmp(target) == 0) {
    R_UnwindProtect(body, data, return_from_jump, &target, state->continuation);
  } else {
    state->jumped = true;
  }
  return !state->jumped;
}

static bool poll_r(void *host, int64_t done) {
  call_state *const state = host;
  state->done = done;
  return hold_jumps(state, check_interrupt, state);
}

typedef struct {
  job *work;
  task body;
  void *context;
  status outcome;
} guarded_task;

/* A failure of the task must not jump past R's own record of the guard. */
static SEXP run_guarded(void *data) {
  guarded_task *const guarded = data;
  guarded->outcome = job_run(guarded->work, guarded->body, guarded->context);
  return R_NilValue;
}

void call_guard(const call *current, task body, void *context) {
  call_state *const state = current->state;
  jmp_buf *const escape = current->self->escape;
  guarded_task guarded = {state->work, body, context, STATUS_CANCELLED};
  if (state->jumped || !hold_jumps(state, run_guarded, &guarded) || guarded.outcome != STATUS_OK) {
    current->self->escape = escape;
    worker_fail(current->self, guarded.outcome, 0);
  }
}

static void run_body(worker *self, void *context, int64_t index) {
  (void)index;
  call_state *const state = context;
  state->current.self = self;
  state->body(&state->current);
}

static void report(const call *current, status outcome, double detail) {
  static const char *const NAMES[] = {"ok",         "cancelled",    "no_memory",
                                      "over_limit", "too_many",     "too_deep",
                                      "damaged",    "path_outside", "hopeless"};
  SEXP failure = call_result(current, (const char *[]){"status", "detail", ""});
  SET_VECTOR_ELT(failure, 0, Rf_mkString(NAMES[outcome]));
  SET_VECTOR_ELT(failure, 1, Rf_ScalarReal(detail));
  Rf_setAttrib(failure, R_ClassSymbol, PROTECT(Rf_mkString("failure")));
  UNPROTECT(1);
}

static SEXP run_job(void *data) {
  call_state *const state = data;
  SEXP settings = field(state->current.arguments, "settings");
  const job_options options = {.threads = Rf_asInteger(field(settings, "threads")),
                               .memory_limit = Rf_asReal(field(settings, "memory_limit")),
                               .poll = poll_r,
                               .host = state,
                               .failing_allocation =
                                   Rf_asInteger(field(settings, "failing_allocation"))};
  state->progress = field(settings, "progress");
  state->work = job_create(&options);
  const status outcome =
      state->work == NULL ? STATUS_NO_MEMORY : job_run(state->work, run_body, state);
  if (state->jumped) {
    R_ContinueUnwind(state->continuation);
  }
  if (outcome != STATUS_OK) {
    report(&state->current, outcome, state->work == NULL ? 0 : job_detail(state->work));
  }
  return R_NilValue;
}

static void end_job(void *data) {
  const call_state *const state = data;
  if (state->work != NULL) {
    job_destroy(state->work);
  }
}

SEXP call_run(SEXP arguments, void (*body)(const call *)) {
  call_state state = {.current = {.arguments = arguments}, .body = body};
  state.current.state = &state;
  state.current.holder = PROTECT(Rf_allocVector(VECSXP, 1));
  state.continuation = PROTECT(R_MakeUnwindCont());
  R_ExecWithCleanup(run_job, &state, end_job, &state);
  UNPROTECT(2);
  return VECTOR_ELT(state.current.holder, 0);
}

SEXP call_list_in(SEXP parent, R_xlen_t position, const char **names) {
  return SET_VECTOR_ELT(parent, position, Rf_mkNamed(VECSXP, names));
}

SEXP call_list_like(SEXP parent, R_xlen_t position, SEXP model) {
  SEXP list = SET_VECTOR_ELT(parent, position, Rf_allocVector(VECSXP, XLENGTH(model)));
  Rf_setAttrib(list, R_NamesSymbol, Rf_getAttrib(model, R_NamesSymbol));
  return list;
}

typedef struct {
  SEXPTYPE type;
  R_xlen_t length;
} vector_request;

static SEXP allocate(void *data) {
  const vector_request *const wanted = data;
  return Rf_allocVector(wanted->type, wanted->length);
}

static SEXP return_null(SEXP condition, void *data) {
  (void)condition;
  (void)data;
  return R_NilValue;
}

/* Catching R's error takes time, so it is done only where an allocation is likely to fail. */
static SEXP allocate_long(worker *self, vector_request wanted, size_t bytes) {
  worker_expect(self, (double)bytes);
  SEXP vector = R_tryCatchError(allocate, &wanted, return_null, NULL);
  if (vector == R_NilValue) {
    worker_fail(self, STATUS_NO_MEMORY, (double)bytes);
  }
  return vector;
}

SEXP call_vector_in(const call *current, SEXP parent, R_xlen_t position, SEXPTYPE type,
                    size_t length) {
  enum { LONG_VECTOR = 1 << 19 };
  vector_request wanted = {type, (R_xlen_t)length};
  const size_t bytes = length * (type == INTSXP ? sizeof(int32_t) : sizeof(double));
  SEXP vector = SET_VECTOR_ELT(parent, position,
                               length < LONG_VECTOR ? allocate(&wanted)
                                                    : allocate_long(current->self, wanted, bytes));
  if (type != VECSXP) {
    pages_prepare(type == INTSXP ? (void *)INTEGER(vector) : (void *)REAL(vector), bytes);
  }
  return vector;
}
