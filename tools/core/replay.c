/* replay <calls> <threads> [faults]
 *
 * Runs recorded calls, on one thread and on several, which must give the same bytes. With `faults`
 * it then makes each allocation of each call fail in turn. Sanitizers see to the rest. */
#include <stdio.h>
#include <stdlib.h>

#include "host.h"
#include "invariants.h"

static int64_t fail_each_allocation(SEXP recorded, job_options options) {
  for (status outcome = STATUS_NO_MEMORY; outcome != STATUS_OK;) {
    SEXP result = R_NilValue;
    options.failing_allocation++;
    outcome = host_run(recorded, &options, &result);
    host_check(outcome == STATUS_OK || outcome == STATUS_NO_MEMORY, "a failure is reported as one");
    host_free(result);
  }
  return options.failing_allocation - 1;
}

int main(int count, char **words) {
  host_check(count >= 3, "usage: replay <calls> <threads> [faults]");
  SEXP calls = host_read(words[1]);
  const job_options alone = {.threads = 1, .memory_limit = 8e9};
  job_options together = alone;
  together.threads = (int32_t)strtol(words[2], NULL, 10);
  int64_t failures = 0;
  for (R_xlen_t i = 0; i < XLENGTH(calls); i++) {
    SEXP first = R_NilValue;
    SEXP second = R_NilValue;
    host_check(host_run(VECTOR_ELT(calls, i), &alone, &first) == STATUS_OK, "a call succeeds");
    host_check(host_run(VECTOR_ELT(calls, i), &together, &second) == STATUS_OK, "so with threads");
    host_check(host_identical(first, second), "threads change no result");
    host_free(first);
    host_free(second);
    if (count > 3) {
      failures += fail_each_allocation(VECTOR_ELT(calls, i), i % 2 == 0 ? alone : together);
    }
  }
  const invariant_counts checked = invariants_checked();
  host_check(checked.transpositions > 0 && checked.dcels > 0, "the invariants were looked at");
  printf("%ld calls, %lld failed allocations, D = RU after %lld transpositions, %lld charts\n",
         (long)XLENGTH(calls), (long long)failures, (long long)checked.transpositions,
         (long long)checked.dcels);
  host_free(calls);
  return 0;
}
