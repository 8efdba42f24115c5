#include "models/swarm.h"

#include <math.h>

static const double LONGEST_STEP = 0.02;

static void find_rates(worker *self, const swarm *model, const double *state, double *rate) {
  for (size_t i = 0; i < 4 * model->particles; i += 4) {
    const double *const velocity = state + i + 2;
    const double drive = model->propulsion -
                         model->friction * (velocity[0] * velocity[0] + velocity[1] * velocity[1]);
    for (size_t axis = 0; axis < 2; axis++) {
      rate[i + axis] = velocity[axis];
      rate[i + 2 + axis] = drive * velocity[axis];
    }
    for (size_t j = 0; j < i; j += 4) {
      const double apart[2] = {state[i] - state[j], state[i + 1] - state[j + 1]};
      const double distance = sqrt(apart[0] * apart[0] + apart[1] * apart[1]);
      const double push =
          model->repulsion / model->reach * exp(-distance / model->reach) - exp(-distance);
      for (size_t axis = 0; distance > 0 && axis < 2; axis++) {
        rate[i + 2 + axis] += push * apart[axis] / distance;
        rate[j + 2 + axis] -= push * apart[axis] / distance;
      }
    }
    worker_spend(self, 20 + 5 * (int64_t)i);
  }
}

void swarm_advance(worker *self, const swarm *model, double duration, double *state) {
  static const double AHEAD[4] = {0.5, 0.5, 1, 0};
  static const double SHARE[4] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  const size_t size = 4 * model->particles;
  const double steps = ceil(duration / LONGEST_STEP);
  if (steps >= INT32_MAX) {
    worker_fail(self, STATUS_TOO_MANY, steps);
  }
  const arena_mark mark = arena_save(&self->scratch);
  double *const start = arena_take(&self->scratch, 3 * size, sizeof(double));
  double *const trial = start + size;
  double *const rate = trial + size;
  for (int32_t done = 0; size > 0 && done < (int32_t)steps; done++) {
    memcpy(start, state, size * sizeof(double));
    for (int32_t stage = 0; stage < 4; stage++) {
      find_rates(self, model, stage == 0 ? start : trial, rate);
      for (size_t i = 0; i < size; i++) {
        trial[i] = start[i] + AHEAD[stage] * duration / steps * rate[i];
        state[i] += SHARE[stage] * duration / steps * rate[i];
      }
    }
  }
  arena_restore(&self->scratch, mark);
}
