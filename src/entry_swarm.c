/* The entry point of the swarm simulator. It returns the states one time after another. */
#include "entries.h"

#include "models/swarm.h"

void run_swarm(const call *current) {
  worker *const self = current->self;
  SEXP given = current->arguments;
  SEXP start = typed_field(self, given, "state", REALSXP);
  SEXP times = typed_field(self, given, "time", REALSXP);
  const size_t size = (size_t)XLENGTH(start);
  const swarm model = {size / 4, real_field(self, given, "repulsion"),
                       real_field(self, given, "reach"), real_field(self, given, "propulsion"),
                       real_field(self, given, "friction")};
  const double *const time = REAL_RO(times);
  double *state = call_reals_in(current, current->holder, 0, size * (size_t)XLENGTH(times));
  for (R_xlen_t i = 0; size > 0 && i < XLENGTH(times); i++, state += size) {
    memcpy(state, i == 0 ? REAL_RO(start) : state - size, size * sizeof(double));
    swarm_advance(self, &model, time[i] - (i == 0 ? 0 : time[i - 1]), state);
  }
}
