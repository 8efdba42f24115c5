/* The D'Orsogna model of a swarm, as a source of examples. */
#ifndef PDBUNDLE_SWARM_H
#define PDBUNDLE_SWARM_H

#include "support/job.h"

typedef struct {
  size_t particles;
  double repulsion, reach, propulsion, friction;
} swarm;

/* The state holds x, y, vx and vy of one particle after another. */
void swarm_advance(worker *self, const swarm *model, double duration, double *state);

#endif
