/* The entry point for representative cycles. */
#include "entries.h"

#include "cycles/cycles.h"
#include "objects.h"

/* The arguments `birth` and `death` are on the scale of sublevel sets. */
void run_cycles(const call *current) {
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  const int32_t degree = integer_field(self, current->arguments, "degree");
  worker_require(self, degree >= 0 && degree < 60);
  SEXP birth = typed_field(self, current->arguments, "birth", REALSXP);
  SEXP death = typed_field(self, current->arguments, "death", REALSXP);
  worker_require(self, XLENGTH(birth) == XLENGTH(death));
  const diagram bars = {worker_narrow(self, (size_t)XLENGTH(birth)), REAL(birth), REAL(death)};
  cycle_rows rows = cycles_find(self, &input, degree, &bars);
  SEXP result = call_result(current, (const char *[]){"bar", "simplex", "vertex", ""});
  write_buffer(current, result, 0, INTSXP, &rows.bar);
  write_buffer(current, result, 1, INTSXP, &rows.cell);
  write_buffer(current, result, 2, INTSXP, &rows.vertex);
}
